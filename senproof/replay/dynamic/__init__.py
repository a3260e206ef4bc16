"""The checker of a certificate's `dynamic`, written from docs/spec/dynamic-certificate.md."""

from senproof.replay.dynamic.checker import check_dynamic

__all__ = ["check_dynamic"]
