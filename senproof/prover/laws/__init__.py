"""Laws of lifetimes: independence at all instants, integrals, closed forms, races and mean lives.

`tactics` evaluates both sides of a claim by the table "laws", whose entries are in `probabilities`,
`integrals` and `limits`. It compares them in the form "expanded", which `closed_forms` has.
"""
