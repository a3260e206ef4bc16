"""First-order formulas as a table of shared rows, which is what the solver is given.

A row is a symbol or a constant, or one of cvc5's operators followed by positions of earlier rows.
Symbols are numbered, so no name from a log ever reaches the solver.
"""

from collections.abc import Hashable, Iterable, Sequence

from senproof.replay.proofs.terms import Terms, require

MAX_ROWS = 100_000

Row = tuple[str | int, ...]
FALSE, TRUE = 0, 1


class Formulas:
    """Builds rows, and simplifies away the constants FALSE and TRUE."""

    def __init__(self, terms: Terms) -> None:
        self.rows: dict[Row, int] = {("false",): FALSE, ("true",): TRUE}
        self._terms = terms
        self._symbols: dict[Hashable, int] = {}

    def row(self, *row: str | int) -> int:
        self._terms.spend(len(row))
        require(len(self.rows) < MAX_ROWS, "the solver's query is too large")
        return self.rows.setdefault(row, len(self.rows))

    def variable(self, sort: str) -> int:
        """A new variable, for a quantifier to bind."""
        return self.row("variable", len(self.rows), sort)

    def unknown(self, key: Hashable, sort: str, args: Sequence[tuple[int, str]]) -> int:
        """The function that the key stands for, applied to arguments given with their sorts."""
        number = self._symbols.setdefault(key, len(self._symbols))
        symbol = self.row("symbol", number, *[arg_sort for _, arg_sort in args], sort)
        return self.row("APPLY_UF", symbol, *[arg for arg, _ in args]) if args else symbol

    def no(self, fact: int) -> int:
        return TRUE if fact == FALSE else FALSE if fact == TRUE else self.row("NOT", fact)

    def all(self, facts: Iterable[int]) -> int:
        return self._join("AND", facts, neutral=TRUE, decisive=FALSE)

    def any(self, facts: Iterable[int]) -> int:
        return self._join("OR", facts, neutral=FALSE, decisive=TRUE)

    def _join(self, op: str, facts: Iterable[int], neutral: int, decisive: int) -> int:
        kept = [fact for fact in dict.fromkeys(facts) if fact != neutral] or [neutral]
        return decisive if decisive in kept else kept[0] if len(kept) == 1 else self.row(op, *kept)

    def at_least(self, k: int, facts: Sequence[int]) -> int:
        if k > len(facts):
            return FALSE
        self._terms.spend(k * len(facts))
        reached = [TRUE] + [FALSE] * k  # reached[n]: n or more of the facts so far hold
        for fact in facts:
            for n in range(k, 0, -1):
                reached[n] = self.any([reached[n], self.all([fact, reached[n - 1]])])
        return reached[k]

    def implies(self, condition: int, fact: int) -> int:
        return self.any([self.no(condition), fact])

    def equal(self, a: int, b: int) -> int:
        return TRUE if a == b else self.row("EQUAL", min(a, b), max(a, b))

    def choose(self, test: int, a: int, b: int) -> int:
        return a if test == TRUE or a == b else b if test == FALSE else self.row("ITE", test, a, b)

    def forall(self, variable: int, fact: int) -> int:
        if fact in (FALSE, TRUE):  # no sort is empty
            return fact
        return self.row("FORALL", self.row("VARIABLE_LIST", variable), fact)
