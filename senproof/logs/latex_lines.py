r"""Let TeX break a printed formula into lines, at its outermost operators first.

TeX breaks nothing between \left and \right, or inside a script, a fraction or cases. So where such
a part is long, it is written in a form that stays on the line. Each place to break gets a penalty
that grows with its depth, and the width of the column is left to TeX.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

WHOLE = 26  # characters that always stay on one line
WHOLE_CASES = 44

_TOKEN = re.compile(
    r"\{\\[{}]\}|\{ [<>|] \}|\\(?:text|mathrm|mathit)\{[^{}]*\}|\\mathbin\{\\(?:dot\{-\}|Delta)\}"
    r"|\\(?:begin|end)\{cases\}|\\(?:left|right)[][()|]|\\[A-Za-z]+|\\.|\d+|.",
    re.DOTALL,
)
_OPENING = re.compile(r"[{(\[]|\\\{|\\left[(\[|]|\\begin\{cases\}")
_CLOSING = re.compile(r"[})\]]|\\\}|\\right[)\]|]|\\end\{cases\}")
# From the loosest to the tightest. A line breaks before the sign, or after the punctuation.
_BREAKS = {
    sign: rank
    for rank, signs in enumerate(
        [
            r"\Rightarrow \mid . ; , \lor \land",
            r"= \le < \neq \subseteq",
            r"+ - \cup \setminus \lhd \rhd \unlhd \mathbin{\Delta} \mathbin{\dot{-}}",
            r"\cdot \cap",
        ]
    )
    for sign in signs.split()
}
_NEEDLESS = re.compile(r"\\penalty\d+ ?(?=\\penalty|\\bigr|[,;^_]|\{\}|$)")
_DEEPER = 4  # ranks, inside brackets


class _Group(NamedTuple):
    """What stands between two brackets. `width` is an estimate, in characters."""

    opening: str
    parts: "list[str | _Group]"
    closing: str
    width: int

    def __str__(self) -> str:
        return f"{self.opening}{''.join(map(str, self.parts))}{self.closing}"


def breakable(formula: str) -> str:
    r"""The formula, for a paragraph in which \binoppenalty and \relpenalty forbid other breaks."""
    whole = _group("", iter(_TOKEN.findall(formula)))
    return _NEEDLESS.sub("", re.sub(" +", " ", _inside(whole.parts, 0)))


def _group(opening: str, tokens: Iterator[str]) -> _Group:
    parts: list[str | _Group] = []
    closing = ""
    for token in tokens:
        if _CLOSING.fullmatch(token):
            closing = token
            break
        parts.append(_group(token, tokens) if _OPENING.fullmatch(token) else token)
    if opening == r"\begin{cases}":
        columns = zip(*(_split(row, "&") for row in _split(parts, "\\\\")), strict=True)
        return _Group(opening, parts, closing, 3 + sum(max(map(_width, c)) for c in columns))
    return _Group(opening, parts, closing, _width(parts) + (0 if opening == "{" else 2))


def _split(parts: list[str | _Group], sign: str) -> list[list[str | _Group]]:
    pieces: list[list[str | _Group]] = [[]]
    for part in parts:
        if part == sign:
            pieces.append([])
        else:
            pieces[-1].append(part)
    return pieces


def _width(parts: list[str | _Group]) -> int:
    def width(token: str) -> int:
        if token in _BREAKS:
            return 1 + (token not in ",.;")
        if token.startswith((r"\text{", r"\mathrm{", r"\mathit{")):
            return len(token.partition("{")[2]) - 1
        return 0 if token in " _^" else 2 if token[0] in "\\{" else len(token)

    return sum(part.width if isinstance(part, _Group) else width(part) for part in parts)


def _penalty(rank: int) -> str:
    return f"\\penalty{min(10 * rank, 900)} "


def _inside(parts: list[str | _Group], depth: int) -> str:
    if _width(parts) <= WHOLE:
        return "".join(map(str, parts)).strip()
    out: list[str] = []
    pending = parts[::-1]
    while pending:
        part = pending.pop()
        if isinstance(part, _Group):
            out.append(_long(part, depth))
        elif part in ("_", "^", r"\overline", r"\frac", r"\binom"):
            args = [pending.pop() for _ in range(1 + (part in (r"\frac", r"\binom")))]
            out.append(_with_arguments(part, [a for a in args if isinstance(a, _Group)], depth))
        elif part in (",", ".", ";"):
            out.append(part + _penalty(depth))
        elif part in _BREAKS and "".join(out[-2:]).strip():
            out.append(_penalty(depth + _BREAKS[part]) + part)
        else:
            out.append(part)
    return "".join(out).strip()


def _long(group: _Group, depth: int) -> str:
    """A group, which can break if it is long."""
    if group.opening == r"\begin{cases}":
        if group.width <= WHOLE_CASES:
            return str(group)
        return rf"\bigl({_in_words(group, depth + _DEEPER)}\bigr)"
    if group.width <= WHOLE:
        return f"{group}{_penalty(depth + 2 * _DEEPER) * (group.width > WHOLE // 2)}"
    if group.opening == "{":  # the base of a script, which needs no braces of its own
        return _inside(group.parts, depth) + " {}"
    left, right = group.opening.removeprefix(r"\left"), group.closing.removeprefix(r"\right")
    return _bracketed(left, group.parts, right, depth)


def _bracketed(left: str, parts: list[str | _Group], right: str, depth: int) -> str:
    last_resort = _penalty(depth + 4 * _DEEPER)
    match parts:
        case [_Group(r"\begin{cases}") as cases] if cases.width > WHOLE_CASES:
            inside = _in_words(cases, depth + _DEEPER)
        case _:
            inside = _inside(parts, depth + _DEEPER)
    return rf"\bigl{left}{last_resort}{inside}\bigr{right}{last_resort}"


def _with_arguments(command: str, args: list[_Group], depth: int) -> str:
    if max(arg.width for arg in args) <= WHOLE:
        return command + "".join(map(str, args))
    if command == "_":
        return _bracketed("[", args[0].parts, "]", depth)
    if command == r"\binom":
        return r"\mathrm{C}" + _bracketed("(", [*args[0].parts, ",", *args[1].parts], ")", depth)
    first, *others = (_bracketed("(", arg.parts, ")", depth) for arg in args)
    if command == r"\frac":
        return rf"\bigl({first} / {others[0]}\bigr)"
    return rf"\mathbin{{\hat{{}}}} {first}" if command == "^" else first + r"{}^{\mathsf{c}}"


def _in_words(cases: _Group, depth: int) -> str:
    *rows, (last, _) = (_split(row, "&") for row in _split(cases.parts, "\\\\"))
    words = [
        rf"\text{{if }} {_inside(test[2:], depth + _DEEPER)} {_penalty(depth + 1)}"
        rf"\text{{ then }} {_inside(value, depth + _DEEPER)} {_penalty(depth)}\text{{ else }} "
        for value, test in rows  # a test starts with a space and the word "if"
    ]
    return "".join(words) + _inside(last, depth + _DEEPER)
