"""The checker of a certificate's `dynamic`, written from docs/spec/dynamic-certificate.md."""

from senproof.replay.certificates.dynamic.checker import check_dynamic

__all__ = ["check_dynamic"]
