"""The checker of a certificate's `diagram`, written from docs/spec/static-certificate.md."""

from senproof.replay.certificates.static.checker import check_diagram

__all__ = ["check_diagram"]
