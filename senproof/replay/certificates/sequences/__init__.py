"""The checker of `cut_sequences` and `cut_sets`, written from docs/spec/sequences.md."""

from senproof.replay.certificates.sequences.checker import check_cut_sequences, check_cut_sets

__all__ = ["check_cut_sequences", "check_cut_sets"]
