"""Compare two trees: does one fail only when the other does? docs/spec/diff.md has the meaning."""
