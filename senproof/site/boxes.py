"""Lay out MathML so that it wraps.

Browsers do not break a <math> element into lines. So a long formula is written as short ones in
nested inline blocks: a block that does not fit starts a new line, and breaks inside only if it
is longer than a whole line. The outermost operators break first.
"""

from collections.abc import Sequence
from typing import NamedTuple

NARROW = 30  # characters that always stay on one line, which a phone has room for
LONG_SIGNS = 150  # characters of MathML; so much before a box may have a line of its own
MAX_PIECES = 1500  # of one formula; a term with shared parts can be exponentially long
MAX_NESTING = 8  # of indented blocks
MAX_CASES_NESTING = 30

CUT = '<span class="where">… (cut off; the JSON log has the whole formula)</span>'


class Part(NamedTuple):
    """A box, with the MathML of the signs that stay on a line with its start and its end."""

    before: str
    box: "Box"
    after: str = ""


class Box(NamedTuple):
    """Either `mathml`, or `parts` with line breaks between them. Cases are pairs of parts."""

    width: int
    mathml: str = ""
    parts: tuple[Part, ...] = ()
    cases: bool = False


def row(parts: Sequence[Part], signs: int, *, whole: bool = False) -> Box:
    """The parts side by side. `signs` is the width of their signs; `whole` discourages a break."""
    width, broken = signs, False
    for _, box, _ in parts:
        width += box.width
        broken = broken or not box.mathml
    if broken or width > (2 * NARROW if whole else NARROW):
        return Box(2 * NARROW, "", tuple(parts))
    return Box(width, "".join([before + box.mathml + after for before, box, after in parts]))


def wrapped(before: str, box: Box, after: str, signs: int) -> Box:
    """One box between signs."""
    if box.parts or box.width + signs > NARROW:
        return Box(2 * NARROW, "", (Part(before, box, after),))
    return Box(box.width + signs, before + box.mathml + after)


def flow(box: Box) -> str:
    """The HTML of a formula."""
    out: list[str] = []
    return "".join(out) if _flow(box, "", "", 0, 0, out) else "".join(out) + CUT


def _flow(box: Box, before: str, after: str, nesting: int, cases: int, out: list[str]) -> bool:
    """Append the box to `out`, and say whether all of it had room."""
    while len(box.parts) == 1:
        start, box, end = box.parts[0]
        before, after = before + start, end + after
    if len(out) > MAX_PIECES or cases > MAX_CASES_NESTING:
        return False
    if not box.parts:
        if len(before) > LONG_SIGNS or ("<mtext>" in before and box.width > NARROW * 2 // 3):
            out.append(f"<math>{before}</math><wbr/>")
            before = ""
        out.append(f"<math>{before}{box.mathml}{after}</math><wbr/>")
        return True
    complete, last = True, len(box.parts) - 1
    indented = nesting < MAX_NESTING
    out.append('<span class="group">' * indented)
    if box.cases:
        out.append(f'{before and f"<math>{before}</math>"}<span class="cases">')
    for n, (start, inner, end) in enumerate(box.parts):
        if box.cases:
            out.append("<span>")
            complete = _flow(inner, start, end, nesting + 1, cases + 1, out)
            out.append("</span>")
        else:
            start, end = before * (n == 0) + start, end + after * (n == last)
            complete = _flow(inner, start, end, nesting + 1, cases, out)
        if not complete:
            break
    if box.cases:
        out.append(f"</span><math>{after}</math>" if after and complete else "</span>")
    out.append("</span>" * indented)
    return complete
