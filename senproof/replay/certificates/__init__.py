"""The checker of a fault tree's certificate: laws, decision diagrams and Markov chains."""
