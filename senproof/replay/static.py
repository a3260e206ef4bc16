"""A released name of `senproof.replay.certificates.static`."""

from senproof.replay.certificates.static import check_diagram

__all__ = ["check_diagram"]
