"""What a proof with hints has to say when it stops."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from senproof.prover.trace import Names, Obligation
from senproof.terms import Term
from senproof.terms.printing import text


@dataclass(frozen=True)
class Unmet(Obligation):
    """A stop in a proof with hints. `hint` names the one that failed, if one did.

    If that needs a proposition, this is `needed`, `subject` is its name in a sentence, and `known`
    is what held there. A `counterexample` shows that the hint is false.
    """

    hint: str = ""
    needed: Term | None = None
    subject: str = ""
    known: tuple[Term, ...] = ()
    counterexample: tuple[str, ...] = ()
    is_final: bool = False  # the fault lies in a lemma itself, so no step here can mend it

    @classmethod
    def at(cls, where: str, stop: Obligation, hint: str = "") -> Unmet:
        """The same stop, with its place in the proof. One that has a place already keeps it."""
        if isinstance(stop, Unmet):
            return stop
        return replace(cls(**vars(stop)), reason=f"{where} ({stop.reason})", hint=hint)

    @classmethod
    def of(
        cls, hint: str, subject: str, needed: Term, stop: Obligation, known: Iterable[Term]
    ) -> Unmet:
        """The search for what a hint needs has come to this stop."""
        shown = subject if stop.goal is needed else f"{subject}, {text(needed)},"
        found = cls.at(f"{shown} is not proved", stop, hint)
        return replace(found, needed=needed, subject=subject, known=tuple(known))

    @classmethod
    def of_lemma(cls, name: str, problem: str, claim: Term) -> Unmet:
        return cls(f"the lemma {name} {problem}", claim, hint=f"using {name}", is_final=True)

    def refuted_by(self, model: Sequence[str], subject: str) -> Unmet:
        """A counterexample speaks of "the claim", which is not the statement's."""
        lines = tuple(line.replace("the claim", subject, 1) for line in model)
        return replace(self, counterexample=lines)

    def lines(self, names: Names = None) -> Iterator[str]:
        yield from super().lines(names)
        yield from (f"  {line}" for line in self.counterexample)

    def to_json(self, names: Names = None) -> dict[str, Any]:
        more = {"hint": self.hint, "counterexample": list(self.counterexample)}
        return super().to_json(names) | {key: value for key, value in more.items() if value}


class Failed(Exception):
    """A goal that the hints left is not proved. The argument is the obligation."""

    @property
    def stop(self) -> Obligation:
        obligation: Obligation = self.args[0]
        return obligation
