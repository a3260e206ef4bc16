"""Give each leaf of a tree its law, for given values of the parameters."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from senproof.errors import InputError
from senproof.laws import Exponential, Fixed, Law, Tails
from senproof.laws.closed import Erlang
from senproof.laws.densities import SHORTEST, Basic, Curve, Inaccurate, check_range
from senproof.laws.parameters import Floats
from senproof.laws.piecewise import Table
from senproof.laws.priority import Priority
from senproof.laws.spare_chain import Chain, Unit, chain_of
from senproof.laws.spare_integral import Backed
from senproof.laws.subtree import Subtree
from senproof.trees.laws.basic_events import basic_law
from senproof.trees.model import BasicEvent, Tree, quoted
from senproof.trees.model.quantities import checked_value
from senproof.trees.structure.blocks import (
    Block,
    EntangledModule,
    Leaf,
    PandModule,
    SpareModule,
    failure_of,
)

Units = tuple[tuple[Law, float], ...]  # the inputs of a spare gate, each with its dormancy


@contextmanager
def _computing(subject: str) -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except Inaccurate as reason:
        raise InputError(f"{subject} cannot be computed accurately: {reason}") from None


@dataclass(frozen=True)
class ModuleLaw(Law):
    """A module's curve as a law. `subject` names the module in messages."""

    curve: Curve
    subject: str = field(compare=False)

    def tails(self, t: Floats) -> Tails:
        with _computing(self.subject):
            failed, working, _ = self.curve.at(np.ravel(t))
        return Tails(working.reshape(np.shape(t)), failed.reshape(np.shape(t)))

    def density(self, t: Floats) -> Floats:
        with _computing(self.subject):
            return self.curve.at(t).slope / t

    def check_times(self, times: Floats) -> None:
        with _computing(self.subject):
            if not isinstance(self.curve, Chain) and np.any((times > 0) & (times < SHORTEST)):
                raise Inaccurate(f"a time must be 0 or at least {SHORTEST:g}")


class Laws:
    """Leaves with the same data get equal laws, so that each law is computed once."""

    def __init__(self, tree: Tree, values: Mapping[str, float]) -> None:
        self._tree, self._values = tree, values
        self._made: dict[object, Curve] = {}

    def of(self, leaf: BasicEvent | SpareModule | PandModule) -> Law:
        if isinstance(leaf, BasicEvent):
            return self._basic(leaf)
        subject = self._tree.about(leaf.gate, f"the law of {quoted(leaf.name)}")
        with _computing(subject):
            try:
                return ModuleLaw(self._curve(leaf), subject)
            except Inaccurate:
                if isinstance(leaf, SpareModule) and (law := _closed_form(self._units(leaf))):
                    return law
                raise

    def _basic(self, event: BasicEvent) -> Law:
        return basic_law(self._tree, event, self._values)

    def _curve(self, leaf: Leaf) -> Curve:
        if isinstance(leaf, BasicEvent):
            return Basic(self._basic(leaf))
        if isinstance(leaf, EntangledModule):
            raise TypeError(f"{leaf.name} has no integral")
        return self._spare(leaf) if isinstance(leaf, SpareModule) else self._pand(leaf)

    def _units(self, module: SpareModule) -> Units:
        return (
            (self._basic(module.primary), 1.0),
            *(
                (self._basic(e), float(checked_value("dorm", d, self._values)))
                for e, d in module.spares
            ),
        )

    def _spare(self, module: SpareModule) -> Curve:
        units = self._units(module)
        self._made[units] = self._made.get(units) or _spare_gate(units)
        return self._made[units]

    def _pand(self, module: PandModule) -> Curve:
        law, *later = [self._input(block) for block in module.inputs]
        if later and all(curve.at(np.zeros(1)).failed[0] > 0 for curve in (law, later[0])):
            first, second = (quoted(block.name) for block in module.inputs[:2])
            raise self._tree.error(
                module.gate,
                f"the inputs {first} and {second} of the pand gate {quoted(module.name)} can both "
                "have failed from the start (prob=), and the format does not say which came first",
            )
        for curve in later:
            key = (law, curve)
            law = self._made[key] = self._made.get(key) or Priority(law, curve)
        return law

    def _input(self, block: Block) -> Curve:
        leaves = tuple(self._integrand(self._curve(leaf)) for leaf in block.leaves)
        if block.event.op == "dft_event" and len(leaves) == 1:
            return leaves[0]
        key = (block.event, leaves)
        laws = {failure_of(k): curve for k, curve in enumerate(leaves)}
        self._made[key] = self._made.get(key) or Subtree(block.event, laws)
        return self._made[key]

    def _integrand(self, curve: Curve) -> Curve:
        if not isinstance(curve, Backed):
            check_range(curve)
            return curve
        self._made[curve] = self._made.get(curve) or Table(curve)
        return self._made[curve]


def _closed_form(units: Units) -> Law | None:
    """One exponential spare has a formula, which also takes rates too extreme for a chain."""
    from senproof.laws.spares import Spare

    match units:
        case (Exponential() as primary, _), (Exponential() as spare, dorm) if dorm <= 1:
            return Spare(primary, dorm, spare)
    return None


def _spare_gate(units: Units) -> Curve:
    markov = [unit for law, dorm in units if (unit := _unit(law, dorm))]
    if len(markov) == len(units) and (chain := chain_of(markov)):
        return chain
    for law, _ in units:
        check_range(Basic(law))
    curve: Curve = Basic(units[0][0])
    for law, dorm in units[1:]:
        curve = Backed(Table(curve) if isinstance(curve, Backed) else curve, Basic(law), dorm)
    return curve


def _unit(law: Law, dorm: float) -> Unit | None:
    match law:
        case Fixed(probability):
            return Unit(0.0, 1, 1.0, probability)
        case Exponential(rate):
            return Unit(rate, 1, dorm)
        case Erlang(rate, phases):
            return Unit(rate, phases, dorm)
    return None
