"""Solve the dynamic leaves of a tree: their laws, their closed forms and their certificate."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from senproof import progress
from senproof.errors import InputError
from senproof.laws.parameters import Floats, quietly
from senproof.trees.dynamic import closed_forms, symbolic, valuations
from senproof.trees.dynamic.causes import cause_of
from senproof.trees.dynamic.certificate import listed, tree_part
from senproof.trees.dynamic.chains import chain_of
from senproof.trees.dynamic.circuit import Circuit, circuit_of
from senproof.trees.dynamic.closed_forms import exact_terms
from senproof.trees.dynamic.exploration import Limits, explore
from senproof.trees.dynamic.machine import EndlessRace
from senproof.trees.dynamic.notation import ClosedForm
from senproof.trees.dynamic.solutions import ChainLaw, Course, Extremes, Remembered, Solution
from senproof.trees.dynamic.symmetries import swapped_names, swaps_of
from senproof.trees.dynamic.values import at
from senproof.trees.laws.basic_events import basic_law
from senproof.trees.model import BasicEvent, Element, Tree, quoted
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.model.settings import unset
from senproof.trees.structure.blocks import Block, EntangledModule, Leaf, PandModule, SpareModule
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.wiring import Wiring, name_of

MAX_REPLAYED = 1_500_000  # transitions in a module's chains, for the second checker to build
_SMALL = closed_forms.MAX_STATES  # also the limit for a gate whose law has an integral
# A part with more outputs is slow to combine, so a chain of the whole is tried with its symmetries.
_FEW_OUTPUTS, _MIRRORED = 8, 20_000
_MAX_ROWS = 1 << 13  # combinations of one part's outputs

Module = SpareModule | PandModule | EntangledModule


class Modules:
    """The dynamic leaves of `top`, at these values of the parameters. Nothing is done until asked.

    Exploration ends after `seconds` in all, or at `states` states in one chain. It then leaves
    bounds, from the states that are likeliest by the time `horizon`. With `repeat`, no limit on
    transitions ends it sooner, so that the same number of states gives the same bounds again.
    """

    def __init__(
        self,
        tree: Tree,
        top: Block,
        values: Mapping[str, float],
        horizon: float | None = None,
        seconds: float = 30,
        states: int = MAX_STATES,
        repeat: bool = False,
    ) -> None:
        self._tree, self._top, self._values = tree, top, values
        self.horizon, self._repeat = horizon, repeat
        self._seconds, self._states = seconds, states
        self._partition = Partition(Wiring(tree))
        self._solutions: dict[str, Solution | None] = {}
        self._solvable: dict[str, bool] = {}
        self._courses: dict[Circuit, Course] = {}
        self._too_large: dict[Circuit, int] = {}  # than this many states
        self._exact: dict[object, ClosedForm | None] = {}

    @quietly
    def solve(self, leaf: Leaf) -> Solution | None:
        """None for a basic event, and for a private gate that has no small chain.

        Raises InputError if an entangled module has no numbers, or NeedsSimulation.
        """
        if isinstance(leaf, BasicEvent):
            return None
        if leaf.name not in self._solutions:
            with progress.working(f"Exploring the states of {quoted(leaf.name)}"):
                self._solutions[leaf.name] = self._solve(leaf)
        return self._solutions[leaf.name]

    def closed_form(self, leaf: Leaf) -> ClosedForm | None:
        """With symbolic parameters if the module is small and its conditions allow their values."""
        if isinstance(leaf, BasicEvent):
            return None
        general, known = self._symbolic_form(leaf), self._has_values(leaf)
        if general and not (
            known and any(at(a, self._values) == at(b, self._values) for a, b in general.unequal)
        ):
            return general
        return self._numeric_form(leaf)

    def general_form(self, leaf: Module) -> ClosedForm | None:
        """For any values of the parameters that its conditions allow, whichever are set."""
        if not valuations.is_symbolic(self._elements(leaf), {}):
            return None
        has_parameters = any(unset(self._elements(leaf), {}))
        return self._symbolic_form(leaf) if has_parameters else self._numeric_form(leaf)

    def law_kind(self, leaf: Leaf) -> str:
        """The kind of a module's law in the certificate."""
        if isinstance(leaf, BasicEvent):
            raise TypeError(f"{leaf.name} is no module")
        if not self._has_values(leaf):
            return "chain" if self._symbolic_form(leaf) else "given"
        solution = self._solution_if_any(leaf)
        return "chain" if solution and solution.checkable else "given"

    def certificate(self) -> dict[str, Any]:
        found = tree_part(self._tree, self._top, self._values)
        for entry in found["modules"]:
            leaf = self._top.leaves[entry["leaf"]]
            if self.law_kind(leaf) == "given":
                continue
            solution = self._solution_if_any(leaf)
            entry["method"] = solution.method if solution else "chain"
            entry["states"] = solution.states if solution else symbolic.MAX_STATES
            if solution and solution.swaps:
                entry["swaps"] = solution.swaps
            if form := self._numeric_form(leaf):
                entry["closed_form"] = listed(form.terms)
            if form := self._symbolic_form(leaf):
                entry["symbolic_form"] = listed(form.terms)
        return found

    def _cut(self, leaf: Module) -> Cut:
        if isinstance(leaf, EntangledModule):
            return leaf.cut
        return Cut(self._partition.wiring.own(leaf.name))

    def _elements(self, leaf: Module) -> list[Element]:
        names = dict.fromkeys(map(name_of, self._partition.module(self._cut(leaf))))
        return [self._tree.elements[name] for name in names]

    def _has_values(self, leaf: Module) -> bool:
        return not any(unset(self._elements(leaf), self._values))

    def _solution_if_any(self, leaf: Module) -> Solution | None:
        if leaf.name not in self._solvable:
            known, elements = self._has_values(leaf), self._elements(leaf)
            self._solvable[leaf.name] = known and valuations.is_symbolic(elements, self._values)
        return self.solve(leaf) if self._solvable[leaf.name] else None

    def _circuit(self, outputs: Sequence[Cut]) -> Circuit:
        return circuit_of(self._partition, outputs, valuations.numeric(self._tree, self._values))

    def _course(self, circuit: Circuit, limit: int, partial: bool = False) -> Course | None:
        """None past the limit, unless a part of the chain will do."""
        if circuit in self._courses or (not partial and self._too_large.get(circuit, 0) >= limit):
            return self._courses.get(circuit)
        start = time.monotonic()
        # A search that may be in vain leaves time for another, and a late one still gets a little.
        seconds = max(self._seconds / (1 if partial else 2), 5 if limit <= _SMALL else 1)
        swaps = (
            swaps_of(circuit) if len(circuit.outputs) == 1 and (partial or limit > _SMALL) else []
        )
        horizon = math.inf if self.horizon is None else self.horizon
        limits = Limits(limit, start + seconds, horizon, partial, self._repeat)
        try:
            graph = explore(circuit, swaps, limits)
        except EndlessRace as race:
            raise race.refusal(self._tree, circuit) from None
        self._seconds -= time.monotonic() - start
        if not partial and not graph.complete:
            self._too_large[circuit] = limit
            return None
        progress.note(f"merging {graph.states:,} states")
        self._courses[circuit] = Course(chain_of(graph), swaps)
        return self._courses[circuit]

    def _solve(self, leaf: Module) -> Solution | None:
        entangled = isinstance(leaf, EntangledModule)
        try:
            valuations.require_markovian(self._tree, self._elements(leaf), self._values, leaf.name)
        except InputError:
            if entangled:
                raise
            return None
        circuit = self._circuit([self._cut(leaf)])
        course = self._course(circuit, min(_SMALL, self._states))
        if course is None and entangled:
            if solution := self._by_parts(leaf, circuit):
                return solution
            course = self._course(circuit, self._states, partial=True)
        if course is None:
            return None
        return self._solution(leaf, course.extremes, course.density, [(circuit, course)], "chain")

    def _by_parts(self, leaf: Module, whole: Circuit) -> Solution | None:
        """None if one chain for the whole module is the better way, or the only one."""
        from senproof.trees.dynamic.by_parts import Combination, layout_of
        from senproof.trees.static import TooLarge

        layout = layout_of(self._partition, self._cut(leaf))
        if layout is None or (
            max(map(len, layout.parts)) > _FEW_OUTPUTS
            and self._states > _MIRRORED
            and self._course(whole, _MIRRORED)
        ):
            return None
        parts = []
        for outputs in layout.parts:
            circuit = self._circuit(list(outputs.values()))
            course = self._course(circuit, self._states, partial=len(outputs) == 1)
            if course is None or len(course.chain.outputs) > _MAX_ROWS:
                return None
            if len(outputs) > 1 and course.chain.has_choices:
                return None
            parts.append((circuit, course))
        try:
            combination = Combination(
                layout,
                [course for _, course in parts],
                lambda event: basic_law(self._tree, event, self._values),
            )
        except TooLarge:
            return None
        return self._solution(
            leaf, Remembered(combination.extremes), combination.density, parts, "parts"
        )

    def _solution(
        self,
        leaf: Module,
        extremes: Extremes,
        density: Callable[[Floats], Floats],
        parts: list[tuple[Circuit, Course]],
        method: str,
    ) -> Solution:
        chains = [course.chain for _, course in parts]
        causes = [
            f"only the likeliest {chain.states:,} states of {quoted(leaf.name)} were explored, "
            "and the rest count once as safe and once as failed"
            for chain in chains
            if not chain.complete
        ]
        bounded = bool(causes)
        causes = causes or [cause_of(c, x.chain) for c, x in parts if x.chain.has_choices]
        subject = self._tree.about(leaf.gate, f"the module {quoted(leaf.name)}")
        high = ChainLaw(extremes, 1, subject, None if causes else density)
        return Solution(
            ChainLaw(extremes, 0, subject) if causes else high,
            high,
            causes[0] if causes else None,
            bounded,
            not bounded and sum(chain.transitions for chain in set(chains)) <= MAX_REPLAYED,
            max(chain.states for chain in chains),
            method,
            chains[0] if method == "chain" else None,
            [swapped_names(circuit, swap) for circuit, course in parts for swap in course.swaps],
        )

    def _numeric_form(self, leaf: Module) -> ClosedForm | None:
        solution = self._solution_if_any(leaf)
        if solution is None or (chain := solution.chain) is None:
            return None
        if chain not in self._exact:
            terms = exact_terms(chain)
            self._exact[chain] = None if terms is None else ClosedForm(terms)
        return self._exact[chain]

    @quietly
    def _symbolic_form(self, leaf: Module) -> ClosedForm | None:
        elements = self._elements(leaf)
        if not any(unset(elements, {})) or not valuations.is_symbolic(elements, self._values):
            return None
        circuit = circuit_of(self._partition, [self._cut(leaf)], valuations.symbolic(self._values))
        if circuit not in self._exact:
            self._exact[circuit] = None
            try:
                course = self._course(circuit, symbolic.MAX_STATES)
                with progress.working(f"Solving {quoted(leaf.name)} for its parameters"):
                    found = course and symbolic.symbolic_terms(course.chain, circuit.parameters)
            except ZeroDivisionError:  # a rate such as 1/(x − x)
                return None
            self._exact[circuit] = ClosedForm(*found) if found else None
        return self._exact[circuit]
