"""k out of n, for any k and any finite set: `at_least_of` and `vote`.

`forms` has their normal form, `inclusions` tells z3 which lies inside which, `probabilities` has
facts for the arithmetic, and `sums` reads a sum over the choices of k inputs as a probability.
"""
