"""Numbers from proved formulas (docs/numbers.md)."""
