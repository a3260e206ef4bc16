"""The law of a module: its range at each time, and its exact form. Equal pieces are solved once."""

from collections.abc import Sequence

import numpy as np

from senproof.replay.certificates.curves import ABSOLUTE
from senproof.replay.certificates.dynamic.arrays import Array
from senproof.replay.certificates.dynamic.chain import Chain, build_chain
from senproof.replay.certificates.dynamic.curves import Law, laws
from senproof.replay.certificates.dynamic.diagram import MonotoneDiagram
from senproof.replay.certificates.dynamic.forms import Form, solve_exactly
from senproof.replay.certificates.dynamic.logic import least_solution
from senproof.replay.certificates.dynamic.parts import Model, Parts, Swap, reached
from senproof.replay.certificates.dynamic.values import Numbers
from senproof.replay.certificates.dynamic.work import Work

SAME = 1e-11  # two results that are this close differ only by rounding

Range = tuple[Array, Array]  # the least curve and the greatest, each with a row for each tail


def close(a: Array, b: Array, tolerance: float) -> bool:
    return bool(np.all(abs(a - b) <= np.maximum(tolerance * np.maximum(a, b), ABSOLUTE)))


class Modules:
    def __init__(self, parts: Parts, times: Sequence[float], numbers: Numbers, work: Work) -> None:
        self._parts, self._times, self._numbers, self._work = parts, times, numbers, work
        self._chains: dict[tuple[Model, Numbers], Chain] = {}
        self._laws: dict[Model, tuple[Law, Law]] = {}
        self._forms: dict[tuple[Model, Numbers], Form] = {}

    def _chain(self, model: Model, numbers: Numbers) -> Chain:
        if (model, numbers) not in self._chains:
            self._chains[model, numbers] = build_chain(model, numbers, self._work)
        return self._chains[model, numbers]

    def form(self, model: Model, numbers: Numbers) -> Form:
        if (model, numbers) not in self._forms:
            chain = self._chain(model, numbers)
            self._forms[model, numbers] = solve_exactly(chain, numbers, self._work)
        return self._forms[model, numbers]

    def _extremes(self, model: Model) -> tuple[Law, Law]:
        """The laws of the outputs when each label is least likely, and most likely."""
        if model not in self._laws:
            self._laws[model] = laws(self._chain(model, self._numbers), self._times, self._work)
        return self._laws[model]

    def by_chain(self, model: Model) -> Range:
        """For a model with one output."""
        least, most = self._extremes(model)
        never = np.zeros(len(self._times))
        low = np.array([least.get(1, never), most.get(0, never)])
        return low, np.array([most.get(1, never), least.get(0, never)])

    def by_parts(self, event: int, swaps: Sequence[Swap] = ()) -> Range | None:
        """None if a choice changes the law of a part with several outputs."""
        parts = self._parts
        equations, part = {}, {}  # those that stay, and the source of each other thing
        for x in reached(parts.equations, event):
            if x not in parts.equations:
                part[x] = parts.source(x)
                continue
            # A static gate over one part is counted to it. An event's equation is not a gate.
            sources = {part.get(y) for y in parts.equations[x].inputs}
            source = sources.pop() if len(sources) == 1 and not parts.nodes[x].basic else None
            if source is None:
                equations[x] = parts.equations[x]
            else:
                part[x] = source
        outputs: dict[int, list[int]] = {}
        for x in reached(equations, event):
            if x not in equations:
                outputs.setdefault(part[x], []).append(x)

        low: dict[int, Law] = {}
        high: dict[int, Law] = {}
        for n, things in enumerate(outputs.values()):
            self._work.spend(sum(1 + len(swap) // 4 for swap in swaps))
            model = parts.model(things, swaps)
            if len(things) == 1:  # the event is monotone in this output
                least, most = self.by_chain(model)
                low[n], high[n] = {1: least[0], 0: least[1]}, {1: most[0], 0: most[1]}
            else:
                low[n], high[n] = self._extremes(model)
                if not all(close(low[n][label], high[n][label], SAME) for label in low[n]):
                    return None
        diagram = MonotoneDiagram(self._work)
        variable = {x: (n, k) for n, xs in enumerate(outputs.values()) for k, x in enumerate(xs)}
        root = least_solution(equations, event, diagram, lambda x: diagram.variable(variable[x]))
        count = len(self._times)
        return diagram.curve(root, low, count), diagram.curve(root, high, count)
