"""The laws and curves of a tree's leaves, for given values of the parameters."""
