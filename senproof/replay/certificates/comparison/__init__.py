"""The checker of a log's `comparison`, written from docs/spec/diff-certificate.md."""

from senproof.replay.certificates.comparison.checker import check_comparison

__all__ = ["check_comparison"]
