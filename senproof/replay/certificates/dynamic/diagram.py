"""A decision diagram of monotone functions, and its probability over independent sources."""

from collections.abc import Mapping, Sequence

import numpy as np

from senproof.replay.certificates.dynamic.arrays import Array
from senproof.replay.certificates.dynamic.curves import Law
from senproof.replay.certificates.dynamic.graphs import postorder
from senproof.replay.certificates.dynamic.logic import FALSE, TRUE
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_JOINS = 3_000_000
MAX_PROBABILITIES = 50_000_000  # nodes times instants

Variable = tuple[int, int]  # a source, and one of its outputs; the least is tested first


class MonotoneDiagram:
    def __init__(self, work: Work) -> None:
        self._work = work
        self._nodes: dict[int, tuple[Variable, int, int]] = {}  # without the variable, and with it
        self._numbers: dict[tuple[Variable, int, int], int] = {}
        self._joined: dict[tuple[int, int, int], int] = {}

    def variable(self, variable: Variable) -> int:
        return self._node(variable, FALSE, TRUE)

    def _node(self, variable: Variable, low: int, high: int) -> int:
        if low == high:
            return low
        number = self._numbers.setdefault((variable, low, high), 2 + len(self._nodes))
        self._nodes[number] = (variable, low, high)
        return number

    def _branches(self, f: int, variable: Variable) -> tuple[int, int]:
        node = self._nodes.get(f)
        return node[1:] if node and node[0] == variable else (f, f)

    def _join(self, neutral: int, f: int, g: int) -> int:
        """The conjunction if `neutral` is TRUE, and the disjunction if it is FALSE."""
        if f in (g, -neutral) or g == neutral:
            return f
        if f == neutral or g == -neutral:
            return g
        key = (neutral, min(f, g), max(f, g))
        if key not in self._joined:
            self._work.spend(5)
            require(len(self._joined) < MAX_JOINS, "its decision diagram is too large")
            variable = min(self._nodes[f][0], self._nodes[g][0])
            (f0, f1), (g0, g1) = self._branches(f, variable), self._branches(g, variable)
            low, high = self._join(neutral, f0, g0), self._join(neutral, f1, g1)
            self._joined[key] = self._node(variable, low, high)
        return self._joined[key]

    def vote(self, threshold: int, operands: Sequence[int]) -> int:
        n = len(operands)
        if threshold > n:
            return FALSE
        reached = [TRUE] + [FALSE] * threshold  # reached[k]: k or more of the operands so far hold
        last_first = sorted(operands, key=lambda f: self._nodes.get(f, ())[:1], reverse=True)
        for seen, f in enumerate(last_first, 1):
            # A count that the remaining operands cannot bring to the threshold is of no use.
            for k in range(min(seen, threshold), max(0, threshold - (n - seen) - 1), -1):
                self._work.spend(2)
                reached[k] = self._join(FALSE, reached[k], self._join(TRUE, f, reached[k - 1]))
        return reached[threshold]

    def curve(self, root: int, laws: Mapping[int, Law], times: int) -> Array:
        """The probabilities that the root is true and that it is false, as two rows."""
        after: dict[int, list[tuple[int, Array]]] = {TRUE: [], FALSE: []}

        def successors(f: int) -> list[int]:
            if f not in after:
                source = self._nodes[f][0][0]
                self._work.spend(len(laws[source]) * (10 + times // 100))
                after[f] = [(self._follow(f, source, x), p) for x, p in laws[source].items()]
                require(len(after) * times <= MAX_PROBABILITIES, "it has too many times")
            return [g for g, _ in after[f]]

        certain = np.array([[1.0] * times, [0.0] * times])
        curves = {TRUE: certain, FALSE: certain[::-1]}
        for f in postorder([root], successors):
            if f not in curves:
                curves[f] = sum((p * curves[g] for g, p in after[f]), np.zeros_like(certain))
        return curves[root]

    def _follow(self, f: int, source: int, label: int) -> int:
        """What is left of f once it is known which outputs of the source have failed."""
        while f in self._nodes and self._nodes[f][0][0] == source:
            (_, output), low, high = self._nodes[f]
            f = high if label >> output & 1 else low
        return f
