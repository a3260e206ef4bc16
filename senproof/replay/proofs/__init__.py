"""The checker of proofs: terms, rules and the solver. It knows nothing of fault trees."""
