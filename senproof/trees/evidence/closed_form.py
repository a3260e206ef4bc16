"""A top event's closed form in its leaves' probabilities: the kernel's proof, and its values."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from senproof.language import cdf
from senproof.laws.parameters import Floats
from senproof.numerics import formula
from senproof.numerics.bindings import Bindings
from senproof.numerics.compiler import compile_formula
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.plan import Step
from senproof.numerics.scope import Scope
from senproof.result import Result
from senproof.runtime.limits import refused_after
from senproof.terms import Term
from senproof.trees.evidence.descriptions import symbol
from senproof.trees.evidence.sharing import definitions
from senproof.trees.evidence.statement import Question
from senproof.trees.structure.blocks import TIME, Block, X
from senproof.verdicts.derivation import derive_probability

# The prover's count of effort decides. The clock is far behind it, so that load does not.
_SECONDS = 600


@dataclass(frozen=True, eq=False)
class ClosedForm:
    result: Result
    top: Block

    def lines(self, subject: str) -> list[str]:
        """The formula, then the shared parts that it names."""
        names = {a: symbol(leaf.name) for a, leaf in zip(self._atoms, self.top.leaves, strict=True)}
        *parts, (_, whole) = definitions(self.result.formula, names, "p")
        return [f"{subject} = {whole}", *(f"{name} = {text}" for name, text in parts[::-1])]

    def tails(self, failed: Floats, working: Floats) -> tuple[Floats, Floats]:
        """Those of the top event, from the leaves': a row for each leaf, a column for each time."""
        given = dict(zip(self._atoms, zip(failed, working, strict=True), strict=True))
        found = formula.values(self._plan, np.zeros(failed.shape[1]), given)
        return found.value, found.complement

    @cached_property
    def _atoms(self) -> list[Term]:
        return [cdf(X[k], TIME) for k in range(len(self.top.leaves))]

    @cached_property
    def _plan(self) -> Step:
        scope, atoms = Scope(Bindings(), None), dict.fromkeys(self._atoms)
        return compile_formula(self.result.formula, scope, Lifetimes(), atoms)


def closed_form(top: Block, asked: Question, title: str) -> ClosedForm:
    """Raises InputError, with the cause, if there is none within the prover's limits."""
    with refused_after(_SECONDS, "no closed form was found"):
        record = derive_probability(
            asked.event,
            asked.assume,
            name=asked.name,
            title=title,
            assumed=asked.assumed,
            legend=asked.legend,
        )
    return ClosedForm(Result.of(record), top)
