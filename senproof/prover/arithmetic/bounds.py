"""Facts about single atoms, and comparisons of two, whose conditions are proved term by term."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover import event_lemmas
from senproof.prover.arithmetic import expansions, fold_lemmas, power_lemmas
from senproof.prover.arithmetic.algebra import multiplied
from senproof.prover.arithmetic.conditions import finiteness, holds
from senproof.prover.arithmetic.expansions import binomial_terms
from senproof.prover.arithmetic.hypotheses import is_relation, shared_reals
from senproof.prover.arithmetic.order_lemmas import le
from senproof.prover.arithmetic.steps import NOUGHT, UNIT, linearly, monus, n, to_real
from senproof.prover.context import Context
from senproof.prover.lemmas import axiom, eq, lemma
from senproof.prover.polynomials import agree
from senproof.prover.tactics import instance
from senproof.terms import INDEX, ONE, ZERO, Term, apply, num
from senproof.terms.coercion import as_real

Show = Callable[[Term, Context], Theorem | None]

MAX_PAIRS = 40
ROOT = 16  # exp of a number is also bounded through this root of it


@lemma
def prob_at_most_one() -> Theorem:
    return linearly(le(event_lemmas.prob(event_lemmas.A), ONE), event_lemmas.prob_bounds())


@lemma
def index_sign() -> Theorem:
    return kernel.smt(le(ZERO, to_real(n)))


def plain_bounds(atom: Term) -> list[Theorem]:
    """The bounds that have no conditions."""
    match atom.op:
        case "prob":
            laws = axiom("nonnegativity"), prob_at_most_one()
            return [instance(law, A=atom.args[0]) for law in laws]
        case "to_real":
            return [instance(index_sign(), n=atom.args[0])]
        case "exp":
            return [instance(power_lemmas.exp_positive(), x=atom.args[0])]
    return []


class Bounds:
    """`show` proves a relation between reals with little effort. `strict` asks for < as well."""

    def __init__(self, context: Context, show: Show, cases: list[Term], strict: bool) -> None:
        self.context, self.show, self.cases, self.strict = context, show, cases, strict

    def _plain(self, goal: Term) -> Theorem | None:
        return self.show(goal, self.context)

    def _each(self, over: Term, claim: Term) -> Theorem | None:
        index, inner = self.context.inside(over)
        found = self.show(apply(claim, index), inner)
        return found and kernel.generalise(found, index, over)

    def concluded(self, law: Theorem, *facts: Theorem) -> Theorem | None:
        """A lemma's conclusion, if its conditions hold."""
        proofs, known = [], {fact.conclusion: fact for fact in facts}
        for condition in law.conclusion.args[0].args:
            if condition in known:
                found: Theorem | None = known[condition]
            elif condition.op == "finite":
                found = finiteness(condition.args[0], self.context)
            elif condition.op == "forall":
                found = self._each(*condition.args)
            elif is_relation(condition, INDEX):
                found = holds(condition, self.context)
            else:
                found = self._plain(condition)
            if found is None:
                return None
            proofs.append(found)
        return kernel.cut(law, *proofs)

    def _folds(self, op: str, over: Term, low: Term, high: Term) -> Theorem | None:
        return self.concluded(instance(fold_lemmas.fold_monotone(op), S=over, f=low, h=high))

    def _powers(self, low: Term, high: Term, exponent: Term) -> Theorem | None:
        return self.concluded(instance(power_lemmas.power_monotone(), x=low, y=high, n=exponent))

    def _sign(self, law: Callable[[str], Theorem], **values: Term) -> Theorem | None:
        weak = self.concluded(instance(law("nonnegative"), **values))
        strong = (
            self.concluded(instance(law("positive"), **values)) if weak and self.strict else None
        )
        return strong or weak

    def of(self, atom: Term) -> Iterator[Theorem | None]:
        match atom:
            case Term("product", (over, body)):
                if sign := self._sign(fold_lemmas.product_of_signs, S=over, f=body):
                    yield sign
                    yield self._folds("product", over, body, ONE) or self._folds(
                        "product", over, ONE, body
                    )
            case Term("total", (over, body)):
                yield self._folds("total", over, ZERO, body) or self._folds(
                    "total", over, body, ZERO
                )
                yield self._folds("total", over, body, ONE) or self._folds("total", over, ONE, body)
            case Term("power", (base, exponent)):
                if sign := self._sign(power_lemmas.power_sign, x=base, n=exponent):
                    yield sign
                    yield self._powers(base, ONE, exponent) or self._powers(ONE, base, exponent)
                    if self.strict:
                        yield self._strictly(base, ONE, exponent) or self._strictly(
                            ONE, base, exponent
                        )
            case Term("exp", (x,)):
                yield self._exponentials(x, ZERO) or self._exponentials(ZERO, x)
            case Term("to_real", (index,)):
                yield from self._of_index(atom, index)

    def _strictly(self, low: Term, high: Term, exponent: Term) -> Theorem | None:
        if not holds(le(UNIT, exponent), self.context):
            return None
        law = instance(power_lemmas.power_strictly_monotone(), x=low, y=high, n=exponent)
        return self.concluded(law)

    def _exponentials(self, low: Term, high: Term) -> Theorem | None:
        weak = self.concluded(instance(power_lemmas.exp_monotone("nonnegative"), x=low, y=high))
        if weak and self.strict:
            return (
                self.concluded(instance(power_lemmas.exp_monotone("positive"), x=low, y=high))
                or weak
            )
        return weak

    def _of_index(self, atom: Term, index: Term) -> Iterator[Theorem | None]:
        if positive := holds(le(UNIT, index), self.context):
            yield linearly(le(ONE, atom), positive)
        if index.op == "card" and index.args[0].op == "image":
            over, mapped = index.args[0].args
            yield self.concluded(instance(fold_lemmas.size_of_image(), S=over, g=mapped))
        if index.op == "monus":
            a, b = index.args
            yield linearly(le(as_real(a) - as_real(b), atom))
            yield linearly(le(atom, as_real(a)))
            self.cases.append(le(b, a))

    def tangents(self, atoms: Sequence[Term]) -> Iterator[Theorem | None]:
        """A power lies above its tangent at 1, and `exp` above those at 0 and at each argument."""
        for atom in atoms if any(atom.op == "to_real" for atom in atoms) else ():
            if atom.op == "power":
                yield self.concluded(
                    instance(power_lemmas.power_tangent(), x=atom.args[0], n=atom.args[1])
                )
        points = [ZERO, *(atom.args[0] for atom in atoms if atom.op == "exp")][:5]
        for x, y in permutations(points, 2):
            yield instance(power_lemmas.exp_tangent(), x=x, y=y)
        for number in [point for point in points[1:] if not point.free]:
            step = num(Fraction(1, ROOT)) * number
            yield instance(power_lemmas.exp_tangent(), x=ZERO, y=step)
            yield instance(power_lemmas.exp_tangent(), x=step, y=ZERO)

    def summands(self, atoms: Sequence[Term]) -> Iterator[Theorem | None]:
        """A term of a binomial expansion is at most the whole."""
        powers = [atom.args for atom in atoms if atom.op == "power"]
        for atom in atoms if powers else ():
            if atom.op == "to_real" and atom.args[0].op == "choose":
                row, place = atom.args[0].args
                x, y, whole = (
                    multiplied([base for base, each in powers if holds(eq(each, n), self.context)])
                    for n in (place, monus(row, place), row)
                )
                law = instance(expansions.summand_below_whole(), n=row, j=place, x=x, y=y)
                yield None if x is y is whole is ONE else self.concluded(law)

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
        for a, b in pairs[:MAX_PAIRS]:
            both = [self._compare(a, b), self._compare(b, a)]
            if both[0] and both[1] and both[0].conclusion.op == both[1].conclusion.op == "le":
                yield linearly(eq(a, b), both[0], both[1])
            else:
                yield from both
        plain = [atom for atom in atoms if atom.op in ("var", "app", "prob")][:3]
        for a, b in permutations([fold for fold in folds if fold.op == "total"][:4], 2):
            if a.args[0] is b.args[0] and a.args[1].op == "mul" and b.args[1] in a.args[1].args:
                for value in plain:  # a weighted sum, against the sum of its weights
                    yield self._folds("total", a.args[0], a.args[1], value * b.args[1])
                    yield self._folds("total", a.args[0], value * b.args[1], a.args[1])
        for fold in folds:
            for value in self._constants(fold, atoms)[:4]:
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
            if same := self._plain(eq(a.args[0], b.args[0])):
                return linearly(le(a, b), kernel.congruence(a, b, same))
            weak = self._powers(a.args[0], b.args[0], a.args[1])
            strong = self._strictly(a.args[0], *b.args) if weak and self.strict else None
            return strong or weak
        for (row, x, y), (other, u, v) in zip(binomial_terms(b), binomial_terms(a), strict=False):
            laws = agree(x + y, ONE) and agree(u + v, ONE) and x is not u
            if laws and row is other and a.args[0].args[0] is NOUGHT:
                law = instance(expansions.head_falls(), n=row, j=a.args[0].args[1], x=x, y=u)
                return self.concluded(law)
        if same := self._each(a.args[0], eq(a.args[1], b.args[1])):
            return linearly(le(a, b), kernel.congruence(a, b, same))
        return self._folds(a.op, a.args[0], a.args[1], b.args[1])
