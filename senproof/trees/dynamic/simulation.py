"""Estimate a tree's unreliability from seeded runs, also where it is very small."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.laws.parameters import Floats, Parameter, instants, quietly
from senproof.runtime.limits import check_time
from senproof.trees.dynamic import valuations
from senproof.trees.dynamic.circuit import Circuit, circuit_of
from senproof.trees.dynamic.machine import EndlessRace, Machine, columns, single
from senproof.trees.dynamic.planes import Flags, flags, plane_of
from senproof.trees.dynamic.preconditions import precondition, tossed
from senproof.trees.dynamic.values import at
from senproof.trees.formats import Files, read
from senproof.trees.formats.settings import with_settings
from senproof.trees.laws.basic_events import basic_law, described
from senproof.trees.model import BasicEvent, Tree, quoted
from senproof.trees.model.settings import checked_values
from senproof.trees.static.sampling import Condition, Draws
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.wiring import Wiring, name_of

MAX_RUNS = 10**9
_CELLS = 1 << 21  # events times runs that are held at once
_RARE = 0.1  # an instant gets runs of its own if its condition is so much less likely
_MOST_SERIES = 8
_TINY = 1e-280  # a condition that is less likely may have lost its digits
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Estimate:
    """At each time, the share of runs that had failed, and its Clopper-Pearson interval.

    Both are multiplied by `condition`, the probability of the cases from which the runs were drawn.
    """

    time: Floats
    unreliability: Floats
    low: Floats
    high: Floats
    runs: int
    seed: int
    confidence: float
    warnings: tuple[str, ...]
    chose: bool  # whether runs picked among orders that may matter, so that there may be a range
    condition: Floats = field(default_factory=lambda: np.ones(1))


@quietly
def simulate(
    tree: Tree | Files,
    times: Parameter,
    values: Mapping[str, float] | None = None,
    runs: int = 100_000,
    seed: int = 0,
    confidence: float = 0.95,
) -> Estimate:
    """Run the whole tree as docs/spec/dynamic.md says, with each choice made at random."""
    from scipy.special import betaincinv

    tree = with_settings(tree if isinstance(tree, Tree) else read(tree), values)
    time, values = instants(times), checked_values(tree, values or {})
    for name, number, least, most in (("runs", runs, 1, MAX_RUNS), ("seed", seed, 0, 2**63)):
        if isinstance(number, bool) or not isinstance(number, int) or not least <= number <= most:
            raise InputError(f"{name} must be a whole number from {least} to {most:,}")
    if not 0 < confidence < 1:
        raise InputError(f"the confidence must lie strictly between 0 and 1, not {confidence}")
    partition, top = Partition(Wiring(tree)), Cut(tree.top)
    elements = [tree.elements[name_of(node)] for node in partition.module(top)]
    for gate in partition.wiring.gates:
        if gate.kind == "not":
            raise tree.error(gate, f"a simulation cannot follow the not gate {quoted(gate.name)}")
    valuations.require_lifetimes(tree, elements, values, "in a simulation")
    circuit = circuit_of(partition, [top], valuations.numeric(tree, values))
    runner = _Runner(circuit, tree, values, np.random.default_rng(seed))
    failures, batch = np.zeros(len(time)), max(_CELLS // len(circuit.cells), 64)
    scale = np.ones(len(time))
    with progress.working("Simulating"):
        for served, draws in _series(runner, time):
            scale[served] = draws.probability if draws else 1
            for done in range(0, runs, batch):
                progress.note(f"{done:,} of {runs:,} runs")
                try:
                    ends = runner.run(min(batch, runs - done), float(time[served].max()), draws)
                except EndlessRace as race:
                    raise race.refusal(tree, circuit) from None
                failures[served] += np.searchsorted(np.sort(ends), time[served], side="right")
    risk = (1 - confidence) / 2
    low = np.where(failures > 0, betaincinv(failures, runs - failures + 1, risk), 0)
    high = np.where(failures < runs, betaincinv(failures + 1, runs - failures, 1 - risk), 1)
    warnings = [*partition.wiring.warnings, *partition.dormancy.warnings()]
    if runner.chose:
        warnings.append(
            f"{tree.source}: the order of simultaneous failures may matter; each run takes a "
            "random one, so the estimate lies somewhere in the range that other orders give"
        )
    figures = scale * (failures / runs), scale * low, scale * high * (1 + _ROUNDING * (scale < 1))
    return Estimate(time, *figures, runs, seed, confidence, tuple(warnings), runner.chose, scale)


def _series(runner: "_Runner", time: Floats) -> Iterator[tuple[Flags, Draws | None]]:
    """The instants that share a series of runs, and what that is drawn from, if not all cases.

    The choice looks at no run, so that each interval keeps its confidence.
    """
    order = np.argsort(-time, kind="stable")
    chances = runner.condition.probabilities(runner.tails(time[order]))
    least = chances[chances >= _TINY].min(initial=1)
    step = min(_RARE, (least / max(chances.max(initial=0), least)) ** (1 / _MOST_SERIES))
    first, limit, draws = 0, _RARE, None
    for n, chance in enumerate(chances):
        if _TINY <= chance < limit:
            if n:
                yield np.isin(time, time[order[first:n]]), draws
            draws = Draws(runner.condition, runner.tails(time[order[n : n + 1]])[:, :, 0])
            first, limit = n, chance * step
    if len(time):
        yield np.isin(time, time[order[first:]]), draws


def _quantiles(law: Mapping[str, str | float], shares: Floats) -> Floats:
    from scipy.special import gammaincinv, ndtri

    given = {key: value for key, value in law.items() if not isinstance(value, str)}
    if law["kind"] == "lognormal":
        return np.asarray(np.exp(given["mean"] + given["stddev"] * ndtri(shares)))
    if law["kind"] == "erlang":
        return np.asarray(gammaincinv(given["phases"], shares) / given["lambda"])
    hazards = -np.log1p(-shares)
    if law["kind"] == "weibull":
        return np.asarray(given["scale"] * hazards ** (1 / given["shape"]))
    return hazards / given["lambda"]


class _Runner:
    def __init__(
        self, circuit: Circuit, tree: Tree, values: Mapping[str, float], source: np.random.Generator
    ) -> None:
        self._circuit, self._machine, self._source = circuit, Machine(circuit), source
        elements = (circuit.elements[clock.event] for clock in circuit.clocks)
        events = [element for element in elements if isinstance(element, BasicEvent)]
        self._laws = [described(tree, event, values) for event in events]
        self._curves = [basic_law(tree, event, values) for event in events]
        self._tosses = {n: at(circuit.demands[n].probability, {}) for n in tossed(circuit)}
        self.condition = Condition(precondition(circuit))
        self._dorms = np.array([float(at(clock.dorm, {})) for clock in circuit.clocks])[:, None]
        self.chose = False  # whether an order was picked that may matter

    def tails(self, time: Floats) -> Floats:
        """Those of the condition's variables. A clock runs no faster than active or dormant."""
        speeds = np.maximum(self._dorms, 1)
        clocks = [law.tails(time * s)[::-1] for law, s in zip(self._curves, speeds, strict=True)]
        tosses = [np.outer([float(p), float(1 - p)], time >= 0) for p in self._tosses.values()]
        return np.reshape([*clocks, *tosses], (len(clocks) + len(tosses), 2, len(time)))

    def _drawn(self, width: int, draws: Draws | None) -> tuple[Floats, dict[int, Flags]]:
        """The lifetimes, and where each toss is a hit. One that cannot end in time is infinite."""
        random, clocks = self._source.random, len(self._laws)
        if draws is None:
            left = np.reshape([self._lifetimes(law, width) for law in self._laws], (-1, width))
            return left, {n: random(width) < float(p) for n, p in self._tosses.items()}
        rows, left = draws.draw(width, self._source), np.full((clocks, width), np.inf)
        for law, (share, _), ends, row in zip(self._laws, draws.tails, rows, left, strict=False):
            row[ends] = _quantiles(law, share * random(np.count_nonzero(ends)))
        return left, dict(zip(self._tosses, rows[clocks:], strict=True))

    def _lifetimes(self, law: Mapping[str, str | float], count: int) -> Floats:
        given = {key: value for key, value in law.items() if not isinstance(value, str)}
        if law["kind"] == "weibull":
            return given["scale"] * self._source.weibull(given["shape"], count)
        if law["kind"] == "lognormal":
            return self._source.lognormal(given["mean"], given["stddev"], count)
        return self._source.standard_gamma(given.get("phases", 1), count) / given["lambda"]

    def run(self, width: int, horizon: float, draws: Draws | None) -> Floats:
        """When the top event fails in each run; infinity if not by the horizon."""
        machine, circuit, everywhere = self._machine, self._circuit, (1 << width) - 1
        state, going = machine.start(everywhere), everywhere
        left, hits = self._drawn(width, draws)
        now, ends = np.zeros(width), np.full(width, np.inf)
        while True:
            while self._demand(state, going, width, hits):
                check_time()
            ends = np.where(flags([going & state[circuit.outputs[0]]], width)[0], now, ends)
            going &= ~state[circuit.outputs[0]]
            if not going or not circuit.clocks:
                return ends
            events = [clock.event for clock in circuit.clocks]
            able = [going & ~state[event] for event in events]
            able = [
                where & ~machine.forbidden(state, event, where, everywhere)
                for event, where in zip(events, able, strict=True)
            ]
            asleep = flags([machine.asleep(state, event) for event in events], width)
            speeds = np.where(asleep, self._dorms, 1.0) * flags(able, width)
            waits = np.where(speeds > 0, np.maximum(left, 0) / speeds, np.inf)
            wait = waits.min(axis=0)
            moving = now + wait <= horizon
            wait[~moving] = 0
            now, left, going = now + wait, left - speeds * wait, plane_of(moving)
            first = waits.argmin(axis=0)
            self._fail(state, events, (first == np.arange(len(events))[:, None]) & moving)
            check_time()

    def _demand(self, state: list[int], going: int, width: int, hits: dict[int, Flags]) -> bool:
        """Carry out one due demand in each run that has one. Returns whether any had."""
        machine, demands, everywhere = self._machine, self._circuit.demands, (1 << width) - 1
        due = [
            going & where & ~machine.forbidden(state, demand.target, going & where, everywhere)
            for demand, where in zip(demands, machine.pending(state, everywhere), strict=True)
        ]
        if not (numbers := [n for n, where in enumerate(due) if where]):
            return False
        self.chose = self.chose or any(machine.order.crowded(due).values())
        offered = flags([due[n] for n in numbers], width)
        picked = (offered * (1 + self._source.random(offered.shape))).argmax(axis=0)
        chosen = offered & (picked == np.arange(len(numbers))[:, None])
        for row, n in enumerate(numbers):
            if n in machine.spent:
                missed = chosen[row] & ~hits[n]
                state[machine.spent[n]] |= plane_of(missed)
                chosen[row] &= ~missed
        self._fail(state, [demands[n].target for n in numbers], chosen)
        return True

    def _fail(self, state: list[int], events: list[int], where: Flags) -> None:
        machine, before = self._machine, state.copy()
        failing = dict.fromkeys(events, 0)
        for event, row in zip(events, where, strict=True):
            failing[event] |= plane_of(row)
        raced = machine.step(state, failing, (1 << where.shape[1]) - 1)[1]
        if not raced:
            return
        table, earlier = flags(state, where.shape[1]), flags(before, where.shape[1])
        known: dict[tuple[bytes, int], list[list[int]]] = {}
        for run in columns(raced):
            key = (earlier[:, run].tobytes(), events[where[:, run].argmax()])
            if key not in known:
                known[key] = machine.outcomes(single(before, run), key[1])
                self.chose = self.chose or len(known[key]) > 1
            table[:, run] = known[key][self._source.integers(len(known[key]))]
        state[:] = map(plane_of, table)
