"""Probabilities from a hypothesis that some events are independent. `factoring` is the way in."""
