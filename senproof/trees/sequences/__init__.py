"""Minimal cut sequences, from the gates' own machine. docs/spec/sequences.md has their meaning."""
