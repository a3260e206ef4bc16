"""The Theorem type, and the one function that builds it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, NoReturn

from senproof.terms import PROP, Term


class KernelError(Exception):
    """A rule refused a step. The message names the rule and the condition that failed."""


@dataclass(frozen=True, slots=True, eq=False, init=False, repr=False)
class Theorem:
    """The conclusion holds wherever all of the context holds. It keeps its own derivation."""

    context: frozenset[Term]
    conclusion: Term
    rule: str
    premises: tuple[Theorem, ...]
    detail: Mapping[str, Any]

    def __new__(cls, *args: object, **kwargs: object) -> Theorem:
        raise KernelError("only the kernel's rules make a theorem")

    def __reduce__(self) -> NoReturn:
        raise KernelError("a theorem cannot be copied or pickled; write its log instead")

    def __repr__(self) -> str:
        return f"{', '.join(sorted(map(repr, self.context)))} ⊢ {self.conclusion!r}".lstrip()


def require(condition: bool, rule: str, problem: str) -> None:
    if not condition:
        raise KernelError(f"{rule}: {problem}")


def _conclude(
    rule: str,
    conclusion: Term,
    premises: Sequence[Theorem] = (),
    *,
    assumed: Iterable[Term] = (),
    discharged: Iterable[Term] = (),
    **detail: Any,
) -> Theorem:
    """Make the theorem once a rule has checked its step. Only this package may call it."""
    require(all(type(p) is Theorem for p in premises), rule, "a premise is not a theorem")
    closed = type(conclusion) is Term and conclusion.sort is PROP and not conclusion.loose
    require(closed, rule, "the conclusion is not a closed proposition")
    context = frozenset(assumed).union(*[p.context for p in premises]).difference(discharged)
    theorem = object.__new__(Theorem)
    values = (context, conclusion, rule, tuple(premises), MappingProxyType(detail))
    for field, value in zip(Theorem.__slots__, values, strict=True):
        object.__setattr__(theorem, field, value)
    return theorem
