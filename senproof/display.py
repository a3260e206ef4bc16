"""A figure as text that does not overstate it."""

import math

STANDINGS = ("proved", "checked", "computed", "assumed")  # of evidence, the strongest first


def probability(
    value: float, complement: float | None = None, digits: int = 12, uncertain: bool = False
) -> str:
    """A probability for a reader. It is 1 or 0 only if it is just that.

    >>> probability(1 - 1e-14), probability(1.0, 1e-30), probability(0.0, 1.0, uncertain=True)
    ('0.99999999999999', '0.9999999999999999', '<1e-300')
    """
    if value == 0 and uncertain:
        return "<1e-300"
    if f"{value:.{digits}g}" != "1":
        return f"{value:.{digits}g}"
    if (1 - value if complement is None else complement) <= 0 and not uncertain:
        return "1"
    below = min(value, math.nextafter(1, 0))
    return next(text for n in range(digits, 18) if (text := f"{below:.{n}g}") != "1")


def figure(value: str | int | float, digits: int = 10) -> str:
    """The cell of a table, for a reader. A ratio of 0 to 0 has no value."""
    if not isinstance(value, float):
        return str(value)
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞"
    return probability(value, digits=digits) if value <= 1 else f"{value:.{digits}g}"


def span(low: str, high: str) -> str:
    return high if low == high else f"{low} to {high}"
