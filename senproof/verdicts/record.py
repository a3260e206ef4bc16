"""What is known about a statement: everything that its logs are written from."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from senproof.language import Statement
from senproof.terms import FALSE, Term

if TYPE_CHECKING:
    from senproof.finite_models import Counterexample, Witness
    from senproof.kernel import Theorem
    from senproof.prover import Obligation, Proof

Verdict = Literal["proved", "refuted", "vacuous", "unknown"]

CITED = "cited:"  # starts the name by which a step cites a user's lemma


@dataclass(frozen=True, repr=False)
class Record:
    statement: Statement
    verdict: Verdict
    proof: Proof | None = None
    counterexample: Counterexample | None = None
    witness: Witness | None = None
    obligation: Obligation | None = None
    contradiction: Theorem | None = None
    # For each hypothesis in turn, the record of the statement without it.
    without: tuple[Record, ...] | None = None
    assumed: tuple[str, ...] = ()  # what a use of the theorem takes on trust, in words
    legend: tuple[tuple[Term, str], ...] = ()  # what the variables stand for
    model: Term | None = None  # what `derive` was given, or what `dual` found
    timed_out: bool = False  # the clock decided some of this, so another try may find more
    # The records of the statements in `using`.
    lemmas: tuple[Record, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        """A verdict needs its evidence. This is the one gate between the kernel and PROVED."""
        from senproof.kernel import Theorem

        if self.verdict == "proved":
            theorem = self.proof.theorem if self.proof else None
            holds = type(theorem) is Theorem and not theorem.context
            holds = holds and theorem is not None and theorem.conclusion is self.statement.term
        elif self.verdict == "vacuous":
            theorem = self.contradiction
            holds = type(theorem) is Theorem and theorem.conclusion is FALSE
            holds = holds and theorem is not None and theorem.context <= set(self.statement.assume)
        else:
            holds = self.verdict == "unknown" or self.counterexample is not None
        if not holds:
            raise ValueError(f"the verdict {self.verdict!r} lacks its evidence")

    @property
    def conflict(self) -> tuple[int, ...]:
        """The numbers, from 1, of the hypotheses that contradict each other."""
        used = self.contradiction.context if self.contradiction else frozenset()
        return tuple(n for n, fact in enumerate(self.statement.assume, 1) if fact in used)

    @property
    def trace(self) -> list[str]:
        """Where the proof stopped, in the statement's names, and what was tried there.

        It ends with the goal that is left, or with a counterexample to the hint that failed.
        """
        lines = list(self.obligation.lines(self.statement.names)) if self.obligation else []
        goal = self.goal_left
        return lines if goal is None else [*lines, f"the goal that is left, for have: {goal}"]

    @property
    def needs(self) -> tuple[str, ...]:
        """For each hypothesis: "needed", "not needed" or "undecided". Empty unless asked for."""
        words = {"refuted": "needed", "proved": "not needed"}
        return tuple(words.get(record.verdict, "undecided") for record in self.without or ())

    @property
    def citations(self) -> tuple[Record, ...]:
        """The lemmas that the log cites."""
        return self.lemmas if self.verdict == "proved" else ()

    @property
    def goal_left(self) -> str | None:
        """Where a proof that ended "unknown" stopped, as Python that can be pasted into `have`."""
        if self.verdict != "unknown" or self.obligation is None:
            return None
        from senproof.verdicts.goal_left import goal_left

        return goal_left(self.statement, self.obligation)

    def __bool__(self) -> bool:
        """Whether the statement is proved, so that `assert prove(statement)` can fail."""
        return self.verdict == "proved"

    @property
    def formula(self) -> Term:
        """The right side of a proved equation."""
        claim = self.statement.claim
        if self.verdict != "proved" or claim.op != "eq":
            raise ValueError(f"{self.statement.name} is no proved equation ({self.verdict})")
        return claim.args[1]

    def __repr__(self) -> str:
        lines = [f"{self.verdict.upper()}: {self.statement!r}"]
        if self.counterexample:
            lines += ["Counterexample:", *(f"  {line}" for line in self.counterexample.lines())]
        elif self.obligation:
            lines.append("Stopped because " + "\n".join(self.trace))
        elif self.conflict:
            lines.append("In conflict: " + ", ".join(f"H{n}" for n in self.conflict))
        lines += [f"H{n} is {need}" for n, need in enumerate(self.needs, 1)]
        return "\n".join(lines)
