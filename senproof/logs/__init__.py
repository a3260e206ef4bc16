"""Proof logs: JSON for checkers, Markdown for reviewers, and the folder that holds them."""
