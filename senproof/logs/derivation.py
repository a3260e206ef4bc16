"""A theorem's derivation as numbered steps, with all that it rests on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from senproof.terms import Term, subterms
from senproof.verdicts.record import CITED, Record

if TYPE_CHECKING:
    from senproof.kernel import Theorem


@dataclass(frozen=True)
class Step:
    theorem: Theorem
    premises: tuple[int, ...]


@dataclass(frozen=True)
class Derivation:
    """`lemmas` are in an order in which each cites only earlier ones. All is transitive.

    The user's lemmas have logs of their own, and are no part of it.
    """

    steps: tuple[Step, ...]
    lemmas: dict[str, tuple[Step, ...]]
    axioms: tuple[str, ...]
    definitions: tuple[str, ...]

    @property
    def everything(self) -> tuple[Step, ...]:
        return (*self.steps, *(step for proof in self.lemmas.values() for step in proof))


def step_key(theorem: Theorem) -> tuple[Term, frozenset[Term]]:
    return theorem.conclusion, theorem.context


def numbered(root: Theorem, *milestones: Theorem) -> tuple[Step, ...]:
    """Premises first, and the milestones in their order.

    What is proved twice is listed once, and a lemma is a single step.
    """
    positions: dict[tuple[Term, frozenset[Term]], int] = {}
    steps: list[Step] = []
    pending = [root, *reversed(milestones)]
    while pending:
        theorem = pending.pop()
        if step_key(theorem) in positions:
            continue
        premises = () if theorem.rule == "lemma" else theorem.premises
        missing = [premise for premise in premises if step_key(premise) not in positions]
        if missing:
            pending += [theorem, *reversed(missing)]
        else:
            positions[step_key(theorem)] = len(steps)
            steps.append(Step(theorem, tuple(positions[step_key(p)] for p in premises)))
    return tuple(steps[: positions[step_key(root)] + 1])


@cache
def _lemma_steps(lemma: Theorem) -> tuple[Step, ...]:
    return numbered(lemma.premises[0])


def cited(steps: tuple[Step, ...], rule: str) -> list[str]:
    """The names of the lemmas, axioms or definitions that these steps cite directly."""
    names = [step.theorem.detail["name"] for step in steps if step.theorem.rule == rule]
    return [name for name in dict.fromkeys(names) if not name.startswith(CITED)]


def cited_log(theorem: Theorem) -> str | None:
    """The name of the user's lemma that a step cites, if it does."""
    name = theorem.detail["name"] if theorem.rule == "lemma" else ""
    return name.removeprefix(CITED) if name.startswith(CITED) else None


def derivation(record: Record) -> Derivation:
    """The proof of a proved record, or the contradiction of a vacuous one."""
    root = record.proof.theorem if record.proof else record.contradiction
    outline = record.proof.outline if record.proof else ()
    milestones = tuple(remark.theorem for remark in outline if remark.theorem)
    return Derivation((), {}, (), ()) if root is None else _derivation(root, milestones)


@lru_cache(maxsize=64)
def _derivation(root: Theorem, milestones: tuple[Theorem, ...]) -> Derivation:
    from senproof.kernel import AXIOMS, DEFINITIONS  # `replay` shows logs, and loads no kernel

    lemmas: dict[str, tuple[Step, ...]] = {}

    def collect(steps: tuple[Step, ...]) -> None:
        for step in steps:
            own = step.theorem.rule == "lemma" and cited_log(step.theorem) is None
            if own and step.theorem.detail["name"] not in lemmas:
                collect(_lemma_steps(step.theorem))
                lemmas[step.theorem.detail["name"]] = _lemma_steps(step.theorem)

    steps = numbered(root)
    used_steps = {step.theorem for step in steps}
    if reached := [theorem for theorem in milestones if theorem in used_steps]:
        steps = numbered(root, *reached)
    collect(steps)
    everything = (*steps, *(step for proof in lemmas.values() for step in proof))
    # z3 reads gates by their definitions, so an operator that occurs counts as used.
    used = {term.op for term in subterms(*(step.theorem.conclusion for step in everything))}
    used.update(cited(everything, "definition"))
    axioms = cited(everything, "axiom")
    return Derivation(
        steps,
        lemmas,
        tuple(name for name in AXIOMS if name in axioms),
        tuple(name for name in DEFINITIONS if name in used),
    )


@cache
def solver_versions() -> dict[str, str]:
    return {"z3": _version("z3", "z3_solver"), "sympy": _version("sympy", "sympy")}


def _version(package: str, distribution: str) -> str:
    """Read off the installer's folder beside the package; importlib.metadata is slow to load."""
    origin = getattr(find_spec(package), "origin", None)
    found = list(Path(origin).parents[1].glob(f"{distribution}-*.dist-info")) if origin else []
    if len(found) == 1:
        return found[0].stem.partition("-")[2]
    from importlib.metadata import version

    return version(distribution)
