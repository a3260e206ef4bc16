"""Facts about single atoms, and comparisons of two, whose conditions are proved term by term."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import multiplied
from senproof.prover.arithmetic.hypotheses import shared_reals
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.conditions import applied, holds
from senproof.prover.lemmas import expansions, fold_lemmas, power_lemmas
from senproof.prover.lemmas.expansions import binomial_terms
from senproof.prover.notation import NOUGHT, UNIT, monus
from senproof.prover.polynomials import agree
from senproof.prover.propositions import eq, le
from senproof.prover.rules import instance
from senproof.terms import ONE, ZERO, Term, make, num
from senproof.terms.coercion import as_real

MAX_PAIRS = 40
ROOT = 16  # exp of a number is also bounded through this root of it


def of_atoms(problem: Problem) -> Iterator[Theorem | None]:
    return _Bounds(problem).among(problem.atoms())


def as_stated(problem: Problem) -> Iterator[Theorem | None]:
    stated = list(problem.stated)
    return _Bounds(problem).among([] if set(stated) <= set(problem.atoms()) else stated)


def tangents(problem: Problem) -> Iterator[Theorem | None]:
    """A power lies above its tangent at 1, and `exp` above those at 0 and at each argument."""
    atoms, context = list(problem.stated), problem.context
    for atom in atoms if any(atom.op == "to_real" for atom in atoms) else ():
        if atom.op == "power":
            law = instance(power_lemmas.power_tangent(), x=atom.args[0], n=atom.args[1])
            yield applied(law, context)
    points = [atom.args[0] for atom in atoms if atom.op == "exp"]
    pairs = list(combinations([ZERO, *points], 2))
    pairs = pairs[: len(points)] + context.budget.first(
        MAX_PAIRS, pairs[len(points) :], "pairs of exp"
    )
    pairs += [(ZERO, num(Fraction(1, ROOT)) * point) for point in points if not point.free]
    for pair in pairs:
        yield from (instance(power_lemmas.exp_tangent(), x=x, y=y) for x, y in permutations(pair))


def summands(problem: Problem) -> Iterator[Theorem | None]:
    """A term of a binomial expansion is at most the whole."""
    atoms, context = problem.all_atoms(), problem.context
    powers = [atom.args for atom in atoms if atom.op == "power"]
    for atom in atoms if powers and problem.goal.op != "eq" else ():
        if atom.op == "to_real" and atom.args[0].op == "choose":
            row, place = atom.args[0].args
            x, y, whole = (
                multiplied([base for base, each in powers if holds(eq(each, n), context)])
                for n in (place, monus(row, place), row)
            )
            law = instance(expansions.summand_below_whole(), n=row, j=place, x=x, y=y)
            yield None if x is y is whole is ONE else applied(law, context)


class _Bounds:
    def __init__(self, problem: Problem) -> None:
        self.context, self.cases = problem.context, problem.cases
        claims = (problem.simple, *problem.facts, *problem.context.facts)
        self.strict = any(claim.op == "not" for claim in claims)  # whether < is of use

    def among(self, atoms: Sequence[Term]) -> Iterator[Theorem | None]:
        for atom in atoms:
            yield from self.of(atom)
        yield from self.between(atoms)

    def concluded(self, law: Theorem, **values: Term) -> Theorem | None:
        return applied(instance(law, **values), self.context)

    def _folds(self, op: str, over: Term, low: Term, high: Term) -> Theorem | None:
        return self.concluded(fold_lemmas.fold_monotone(op), S=over, f=low, h=high)

    def _powers(self, exponent: Term, low: Term, high: Term) -> Theorem | None:
        return self.concluded(power_lemmas.power_monotone(), x=low, y=high, n=exponent)

    def _sign(self, law: Callable[[str], Theorem], **values: Term) -> Theorem | None:
        weak = self.concluded(law("nonnegative"), **values)
        return (weak and self.strict and self.concluded(law("positive"), **values)) or weak

    def of(self, atom: Term) -> Iterator[Theorem | None]:
        match atom:
            case Term("product", (over, body)):
                if sign := self._sign(fold_lemmas.product_of_signs, S=over, f=body):
                    yield sign
                    yield _either(partial(self._folds, "product", over), body, ONE)
            case Term("total", (over, body)):
                yield _either(partial(self._folds, "total", over), ZERO, body)
                yield _either(partial(self._folds, "total", over), body, ONE)
            case Term("power", (base, exponent)):
                if sign := self._sign(power_lemmas.power_sign, x=base, n=exponent):
                    yield sign
                    yield _either(partial(self._powers, exponent), base, ONE)
                    yield _either(partial(self._strictly, exponent), base, ONE)
            case Term("exp", (x,)):
                yield _either(self._exponentials, x, ZERO)
            case Term("to_real", (index,)):
                yield from self._of_index(atom, index)

    def _strictly(self, exponent: Term, low: Term, high: Term) -> Theorem | None:
        if not self.strict or not holds(le(UNIT, exponent), self.context):
            return None
        return self.concluded(power_lemmas.power_strictly_monotone(), x=low, y=high, n=exponent)

    def _exponentials(self, low: Term, high: Term) -> Theorem | None:
        return self._sign(power_lemmas.exp_monotone, x=low, y=high)

    def _of_index(self, atom: Term, index: Term) -> Iterator[Theorem | None]:
        if positive := holds(le(UNIT, index), self.context):
            yield linearly(le(ONE, atom), positive)
        if index.op == "card" and index.args[0].op == "image":
            over, mapped = index.args[0].args
            yield self.concluded(fold_lemmas.size_of_image(), S=over, g=mapped)
        if index.op == "monus":
            a, b = index.args
            yield linearly(le(as_real(a) - as_real(b), atom))
            yield linearly(le(atom, as_real(a)))
            self.cases.append(le(b, a))

    def between(self, atoms: Sequence[Term]) -> Iterator[Theorem | None]:
        """Comparisons of folds over one set, of powers with one exponent, and of exponentials."""
        folds = [atom for atom in atoms if atom.op in ("product", "total")]
        pairs = [
            (a, b)
            for a, b in combinations(atoms, 2)
            if a.op == b.op
            and (
                a.op == "exp"
                or (a.op == "power" and a.args[1] is b.args[1])
                or (a in folds and a.args[0] is b.args[0])
            )
        ]
        for a, b in self.context.budget.first(
            MAX_PAIRS, pairs, "pairs of sums, products or powers"
        ):
            both = [self._compare(a, b), self._compare(b, a)]
            if both[0] and both[1] and both[0].conclusion.op == both[1].conclusion.op == "le":
                yield linearly(eq(a, b), both[0], both[1])
            else:
                yield from both
        plain = [atom for atom in atoms if atom.op in ("var", "app", "prob")]
        for a, b in permutations([fold for fold in folds if fold.op == "total"], 2):
            if a.args[0] is b.args[0] and a.args[1].op == "mul" and b.args[1] in a.args[1].args:
                for value in plain:  # a weighted sum, against the sum of its weights
                    yield self._folds("total", a.args[0], a.args[1], value * b.args[1])
                    yield self._folds("total", a.args[0], value * b.args[1], a.args[1])
        for fold in folds:
            for value in self._constants(fold, atoms):
                over, body = fold.args
                yield self._folds(fold.op, over, body, value)
                yield self._folds(fold.op, over, value, body)

    def _constants(self, fold: Term, atoms: Sequence[Term]) -> list[Term]:
        """The reals to compare a fold's terms with, for the sake of their power or multiple."""
        if fold.op == "product":
            bases = [atom.args[0] for atom in atoms if atom.op == "power"]
            stated = [value for _, value in shared_reals(self.context) if value not in (ZERO, ONE)]
            return list(dict.fromkeys([*bases, *stated]))
        counted = any(atom.op == "to_real" for atom in atoms)
        return [atom for atom in atoms if counted and atom.op in ("var", "app", "prob")]

    def _compare(self, a: Term, b: Term) -> Theorem | None:
        if a.op == "exp":
            return self._exponentials(a.args[0], b.args[0])
        if a.op == "power":
            if same := holds(eq(a.args[0], b.args[0]), self.context):
                return linearly(le(a, b), kernel.congruence(a, b, same))
            weak = self._powers(a.args[1], a.args[0], b.args[0])
            return weak and (self._strictly(a.args[1], a.args[0], b.args[0]) or weak)
        for (row, x, y), (other, u, v) in zip(binomial_terms(b), binomial_terms(a), strict=False):
            laws = agree(x + y, ONE) and agree(u + v, ONE) and x is not u
            if laws and row is other and a.args[0].args[0] is NOUGHT:
                return self.concluded(expansions.head_falls(), n=row, j=a.args[0].args[1], x=x, y=u)
        if same := holds(make("forall", a.args[0], eq(a.args[1], b.args[1])), self.context):
            return linearly(le(a, b), kernel.congruence(a, b, same))
        return self._folds(a.op, a.args[0], a.args[1], b.args[1])


def _either(compare: Callable[[Term, Term], Theorem | None], a: Term, b: Term) -> Theorem | None:
    return compare(a, b) or compare(b, a)
