"""The entries of the table of facts: what z3 and the arithmetic are told about a term."""
