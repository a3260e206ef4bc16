"""Terms as the rows of a log's term table (docs/spec/log-format.md)."""

from fractions import Fraction
from typing import Any

from senproof.terms.core import Term, Var
from senproof.terms.signature import Sort


class Table:
    """Numbers terms in the order of first use, arguments first."""

    def __init__(self) -> None:
        self.rows: list[list[Any]] = []
        self._positions: dict[Term, int] = {}

    def add(self, root: Term) -> int:
        positions, stack = self._positions, [root]
        while stack:
            term = stack.pop()
            if term in positions:
                continue
            missing = [arg for arg in term.args if arg not in positions]
            if missing:
                stack += [term, *reversed(missing)]
            else:
                positions[term] = len(self.rows)
                self.rows.append([term.op, *_data(term), *[positions[a] for a in term.args]])
        return positions[root]


def terms_in(rows: list[list[Any]]) -> list[Term]:
    """The term of each row of a well-formed table."""
    terms: list[Term] = []
    for op, *rest in rows:
        data: object = None
        if op in ("var", "app"):
            data = Var(rest[0], Sort(rest[1]), op == "app")
        elif rest and isinstance(rest[0], str):
            data = Fraction(rest[0]) if op == "num" else int(rest[0])
        terms.append(Term(op, [terms[n] for n in rest if isinstance(n, int)], data))
    return terms


def _data(term: Term) -> list[str]:
    if isinstance(term.data, Var):
        return [term.data.name, term.data.sort.value]
    return [] if term.data is None else [str(term.data)]
