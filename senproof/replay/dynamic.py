"""A released name of `senproof.replay.certificates.dynamic`."""

from senproof.replay.certificates.dynamic import check_dynamic

__all__ = ["check_dynamic"]
