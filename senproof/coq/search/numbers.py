"""Arithmetic in the search: find the comparisons that conflict, and leave them to lia or lra."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from senproof.coq.logs import Unsupported
from senproof.coq.search.facts import Use
from senproof.coq.search.simplex import (
    UNIT,
    Constraint,
    Number,
    Origins,
    Polynomial,
    Solution,
    plus,
    solve,
    times,
    value,
)
from senproof.coq.source import Printer, Store, fresh
from senproof.terms import INDEX, PROP, Term, replace
from senproof.walks import pre_order

ARITHMETIC = ("add", "sub", "mul", "nat", "num")
_MAX_MONOMIALS = 100_000

Conflict = tuple[list[int], Use]  # literals that cannot all hold, and the proof of that


@dataclass(frozen=True)
class Comparison:
    """A literal that affirms or denies `eq` or `le` of two numbers."""

    literal: int
    term: Term

    @property
    def whole(self) -> bool:
        return self.term.args[0].sort is INDEX


def unknowns(*terms: Term) -> list[Term]:
    """The outermost subterms that are not arithmetic, from left to right."""
    seen = pre_order(terms, lambda term: term.args if term.op in ARITHMETIC else ())
    return [term for term in seen if term.op not in ARITHMETIC]


class Abstraction:
    """A lemma about numbers, with a variable for each unknown, so that many steps can share it."""

    def __init__(self, store: Store) -> None:
        self.printer = Printer(store, abbreviate=False)
        self.names: dict[Term, Term] = {}

    def show(self, term: Term) -> str:
        """A number, or a comparison of two."""
        for unknown in unknowns(*term.args) if term.sort is PROP else unknowns(term):
            self.names.setdefault(unknown, fresh(f"x{len(self.names)}", unknown.sort))
        return self.printer(replace(term, self.names))

    def lemma(self, claim: str, script: str) -> Use:
        head = " ".join(self.printer.declared(variable.data) for variable in self.names.values())
        return (
            self.printer.store.add("goal", f"{head} : {claim}.\nProof. {script}. Qed."),
            *self.names,
        )


class Numbers:
    """The polynomials of one search, and a solution of the comparisons that it last accepted."""

    def __init__(self, store: Store, spend: Callable[[int], None]) -> None:
        self.store, self.spend = store, spend
        self.polynomials: dict[Term, Polynomial] = {}
        self.unknowns: list[Term] = []
        self.solution: Solution = {}

    def polynomial(self, term: Term) -> Polynomial:
        if term not in self.polynomials:
            if term.op not in ARITHMETIC:
                total: Polynomial = {(len(self.unknowns),): UNIT}
                self.unknowns.append(term)
            elif not term.args:
                total = {(): Fraction(term.data)} if term.data else {}
            else:
                total, *rest = [self.polynomial(arg) for arg in term.args]
                for part in rest:
                    if len(total) * len(part) > _MAX_MONOMIALS:
                        raise Unsupported("a polynomial is too large")
                    sign = -UNIT if term.op == "sub" else UNIT
                    total = times(total, part) if term.op == "mul" else plus(total, part, sign)
            self.polynomials[term] = total
        return self.polynomials[term]

    def value(self, term: Term) -> Number:
        return value(self.polynomial(term), self.solution)

    def constraints(self, comparisons: Sequence[Comparison]) -> Iterator[Constraint]:
        """A denied equation is none: the search splits it if a solution breaks it."""
        for comparison in comparisons:
            (a, b), origins = comparison.term.args, frozenset([comparison])
            gap = plus(self.polynomial(b), self.polynomial(a), -UNIT)
            if comparison.literal > 0:
                yield Constraint(gap, "=" if comparison.term.op == "eq" else ">=", origins)
            elif comparison.term.op == "le" and a.sort is INDEX:
                yield Constraint(plus({(): -UNIT}, gap, -UNIT), ">=", origins)
            elif comparison.term.op == "le":
                yield Constraint(plus({}, gap, -UNIT), ">", origins)

    def conflict(self, comparisons: Sequence[Comparison]) -> Conflict | None:
        """Literals that cannot all hold, with the proof; or else update the solution."""
        solution: Solution = {}
        for whole in (True, False):
            chosen = [c for c in comparisons if c.whole is whole]
            constraints = list(self.constraints(chosen))
            if whole:
                naturals = dict.fromkeys(m for c in constraints for m in c.polynomial if m)
                constraints += [Constraint({m: UNIT}, ">=", frozenset()) for m in naturals]
            found = solve(constraints, self.spend, whole=whole)
            if not isinstance(found, dict):
                return self.refutation(chosen, found)
            solution |= found
        self.solution = solution
        return self.broken_by_all(comparisons)

    def broken_by_all(self, comparisons: Sequence[Comparison]) -> Conflict | None:
        """A denied equation that the other comparisons imply takes one lemma and no split."""
        for denied in comparisons:
            a, b = denied.term.args
            if denied.literal > 0 or denied.term.op != "eq" or self.value(a) != self.value(b):
                continue
            chosen = [c for c in comparisons if c.whole is denied.whole]
            equations = [c for c in self.constraints(chosen) if c.sign == "="]
            origins: Origins = frozenset([denied])
            for x, y in ((a, b), (b, a)):
                gap = plus(self.polynomial(x), self.polynomial(y), -UNIT)
                found = solve([*equations, Constraint(gap, ">", frozenset())], self.spend)
                if isinstance(found, dict):
                    break
                origins |= found
            else:
                return self.refutation(chosen, origins)
        return None

    def refutation(
        self,
        comparisons: Sequence[Comparison],
        origins: Origins,
        hints: Callable[[Abstraction, list[Comparison]], list[str]] = lambda *_: [],
    ) -> Conflict:
        """The lemma on the comparisons among `origins`, which its `hints` know as h0, h1, …."""
        core = [comparison for comparison in comparisons if comparison in origins]
        lemma = Abstraction(self.store)
        facts = [f"{'' if c.literal > 0 else '~ '}{lemma.show(c.term)} -> " for c in core]
        introduction = " ".join(["intros", *[f"h{n}" for n, _ in enumerate(core)]])
        if core[0].whole:
            script = ["binary_numerals", introduction, "lia"]
        else:
            script = [introduction, *hints(lemma, core), "lra"]
        return [c.literal for c in core], lemma.lemma("".join(facts) + "False", ". ".join(script))
