"""One first-order goal: its facts as literals, and the duties that each literal brings."""

from senproof.coq.search.clauses import Cases, Clash
from senproof.coq.search.facts import (
    Fact,
    Function,
    Meaning,
    Use,
    at_outcome,
    fact,
    negation,
    outcome_name,
    relation,
    substituted,
)
from senproof.coq.search.meanings import Meanings
from senproof.coq.source import fresh
from senproof.terms import INDEX, REAL, Term, Var

# (connective, whether it is affirmed) -> lemmas, each with the operands that clash with that.
# 1 and 2 are the operands, and -1 and -2 their denials.
_CONNECTIVES: dict[tuple[str, bool], dict[str, tuple[int, ...]]] = {
    ("and", True): {"and_left": (-1,), "and_right": (-2,)},
    ("and", False): {"not_and": (1, 2)},
    ("or", True): {"or_cases": (-1, -2)},
    ("or", False): {"not_or_left": (1,), "not_or_right": (2,)},
    ("implies", True): {"implies_cases": (1, -2)},
    ("implies", False): {"not_implies_left": (-1,), "not_implies_right": (2,)},
    ("not", True): {"clash": (1,)},
    ("not", False): {"not_not": (-1,)},
}


class Tableau:
    """`witnesses` defines the indices and outcomes at which denied quantifiers fail, and the
    values of lifetimes, in order."""

    def __init__(self) -> None:
        self.cases, self.meanings = Cases(), Meanings()
        self.numbers: dict[Fact, int] = {}
        self.facts: list[Fact] = []
        self.expanded: set[int] = set()
        self.witnesses: list[tuple[Term | int, Use]] = []
        self.outcomes: dict[int, int] = {}  # the witness of each literal that denies an `always`
        self.times: dict[tuple[Term, int], Term] = {}
        self.generations: dict[Var, int] = {}

    def literal(self, whole: Fact) -> int:
        meaning = self.meanings(whole)
        whole = meaning.subject if meaning.kind in ("atom", "constants") else whole
        if whole not in self.numbers:
            self.facts.append(whole)
            number = self.numbers[whole] = len(self.facts)
            if meaning.kind == "true":
                self.cases.settle(number, Clash((-number,), ("known", whole, meaning.proof)))
            elif meaning.kind == "false":
                self.cases.settle(-number, Clash((number,), meaning.proof))
        return self.numbers[whole]

    def meaning(self, literal: int) -> Meaning:
        return self.meanings.known[self.facts[abs(literal) - 1]]

    def know(self, trigger: int, truth: Fact, *proof: object) -> bool:
        """Bring in a fact that always holds, wherever the trigger matters."""
        use: Use = ("known", truth, proof)  # type: ignore[assignment]
        return self.cases.require([trigger], [-self.literal(truth)], use)

    def time_of(self, life: Term, outcome: int) -> Term:
        """The real that a lifetime is at an outcome, if it is finite there."""
        if (life, outcome) not in self.times:
            value = self.times[life, outcome] = fresh(f"witness{len(self.witnesses)}", REAL)
            self.witnesses.append((value, ("time_of p", life, outcome_name(outcome))))
        return self.times[life, outcome]

    def generation(self, part: Fact | Term) -> int:
        """How many witnesses deep it is."""
        return max((self.generations.get(variable, 0) for variable in part.free), default=0)

    def expand(self, literal: int) -> None:
        if literal in self.expanded:
            return
        self.expanded.add(literal)
        meaning, whole = self.meaning(literal), self.facts[abs(literal) - 1]
        subject = meaning.subject

        def clash(others: list[int], *proof: object) -> None:
            self.cases.require([literal], [literal, *others], proof)  # type: ignore[arg-type]

        for lemma, operands in _CONNECTIVES.get((meaning.kind, literal > 0), {}).items():
            others = [self.literal(subject.parts[abs(n) - 1]) * (n // abs(n)) for n in operands]
            clash(others, lemma, *subject.parts)
        if meaning.kind == "constants":
            subject = relation("le", *[constant.args[0] for constant in subject.parts])
            meaning = Meaning("iff", subject, ("iff_refl", subject))
        if meaning.kind == "iff":
            other = self.literal(subject)
            lemma, other = ("forward", -other) if literal > 0 else ("backward", other)
            clash([other], lemma, whole, subject, meaning.proof)
        elif meaning.kind == "each" and literal < 0:
            over, index, body = subject.parts
            witness, claim = fresh(f"witness{len(self.witnesses)}", INDEX), Function(index, body)
            self.witnesses.append((witness, ("offender", over, claim)))
            self.generations[witness.data] = self.generation(subject) + 1
            fails = negation(substituted(body, {index.data: witness}))
            offends = fact("and", relation("member", witness, over), fails)
            clash([-self.literal(offends)], "offends", claim, over)
        elif meaning.kind == "always" and literal < 0:
            outcome = self.outcomes[literal] = len(self.outcomes) + 2  # 1 is any outcome
            claim = Function(None, subject.parts[0])
            self.witnesses.append((outcome, ("odd_outcome p", claim)))
            clash([self.literal(at_outcome(subject.parts[0], outcome))], "is_odd p", claim)
