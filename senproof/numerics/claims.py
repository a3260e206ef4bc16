"""Read a claim as "this probability equals that formula", and tell which tail it is."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from senproof.errors import InputError
from senproof.language import Statement
from senproof.terms import EVENT, ONE, REAL, Term, Var, subterms
from senproof.terms.printing import text, text_name

T = TypeVar("T")


@dataclass(frozen=True)
class Claim:
    """`works` is True if the formula is a reliability at `time`, False if an unreliability."""

    formula: Term
    time: Term | None
    works: bool | None
    mean: bool = False  # whether it is a mean life

    def as_tails(self, value: T, complement: T) -> tuple[T, T]:
        """Reliability and unreliability."""
        if self.works is None:
            raise InputError(
                "the left-hand side is neither the reliability nor the unreliability at an instant "
                "that is left without a value; `probability` evaluates it"
            )
        return (value, complement) if self.works else (complement, value)


@lru_cache(maxsize=32)
def variables_of(statement: Statement) -> frozenset[Var]:
    """Cached, since a statement builds its term anew at each use."""
    return statement.term.free


@lru_cache(maxsize=32)
def read_claim(statement: Statement, bound: frozenset[Var]) -> Claim:
    """The one real variable that is not in `bound` is the time."""
    claim = statement.claim
    if claim.op != "eq" or claim.args[0].sort is not REAL:
        raise InputError(f"{statement.name} has no formula: it is no equation between reals")
    left, formula = claim.args
    flipped = False
    while left.op == "sub" and left.args[0] is ONE:
        left, flipped = left.args[1], not flipped
    mean = claim.args[0].op == "mean_life"
    if left.op not in ("prob", "cdf", "rel") and not mean:
        raise InputError(
            f"the left side of {statement.name} must be prob, cdf or rel, not {text(left):.200}; "
            "or else a mean_life"
        )
    free = sorted(v for v in variables_of(statement) - bound if v.sort is REAL and not v.family)
    names = ", ".join(text_name(variable.name) for variable in free)
    if mean:
        if free:
            raise InputError(f"give a value to {names}: a mean life has no instant")
        return Claim(formula, None, None, mean)
    if len(free) > 1:
        raise InputError(f"give a value to all but one of {names}; the one left is the time")
    time = Term("var", (), free[0]) if free else None
    kinds: dict[Term, set[bool | None]] = {}
    for part in subterms(left):
        if part.op in ("rel", "cdf", "drbd_event", "dft_event"):
            kinds[part] = {part.op in ("rel", "drbd_event") if part.args[1] is time else None}
        elif part.sort is EVENT or part.op == "prob":
            inner = {kind for arg in part.args if arg.sort is EVENT for kind in kinds[arg]}
            flip = part.op == "complement"
            kinds[part] = {None if kind is None else kind != flip for kind in inner}
    works = next(iter(kinds[left])) if len(kinds[left]) == 1 else None
    return Claim(formula, time, None if works is None else works != flipped)
