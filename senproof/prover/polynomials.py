"""Prove polynomial identities in steps small enough to expand.

Values at a pseudo-random point tell which parts are equal; the kernel then checks each such guess.
A product of k factors 1 − x has 2^k terms, so parts that both sides share become one unknown.
"""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from functools import reduce
from random import Random

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.budget import Budget
from senproof.prover.equations import Equation, chain, restore, result, with_args
from senproof.prover.lemmas.event_lemmas import twice_complemented
from senproof.prover.rules import matched, put_back, stand_ins
from senproof.terms import ONE, ZERO, Term, make, replace

ARITHMETIC = ("add", "sub", "mul")
PRIME = 2**89 - 1
SMALL, SHORT, LARGE = 64, 2000, 50_000  # bounds on the number of terms in an expansion
MAX_SHARED = 400  # parts that are tried, one by one, as unknowns of their own

Sum = dict[tuple[int, ...], Fraction | int]  # a coefficient for each list of atoms


def parts(*roots: Term, opaque: Collection[Term] = ()) -> list[Term]:
    """The polynomial's subterms, each after its arguments."""
    found: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in found:
            for arg in term.args if term.op in ARITHMETIC and term not in opaque else ():
                visit(arg)
            found[term] = None

    for root in roots:
        visit(root)
    return list(found)


def atoms(*roots: Term, opaque: Collection[Term] = ()) -> list[Term]:
    found = parts(*roots, opaque=opaque)
    return [part for part in found if part in opaque or part.op not in (*ARITHMETIC, "num")]


class Sample:
    """The values of polynomials at one point, modulo a prime."""

    def __init__(self, opaque: Collection[Term] = ()) -> None:
        self.opaque, self.random, self.values = opaque, Random(0), dict[Term, int]()

    def __call__(self, term: Term) -> int:
        if term not in self.values:
            self.values[term] = self._value(term) % PRIME
        return self.values[term]

    def _value(self, term: Term) -> int:
        if term.op == "num":
            return int(term.data.numerator * pow(term.data.denominator, PRIME - 2, PRIME))
        if term in self.opaque or term.op not in ARITHMETIC:
            return self.random.randrange(PRIME)
        values = [self(arg) for arg in term.args]
        if term.op == "mul":
            return reduce(lambda a, b: a * b % PRIME, values)
        return sum(values) if term.op == "add" else values[0] - values[1]


def agree(a: Term, b: Term, *, opaque: Collection[Term] = ()) -> bool:
    sample = Sample(opaque)
    return sample(a) == sample(b)


def size(*roots: Term, opaque: Collection[Term] = ()) -> int:
    """A bound on the number of terms that expanding takes."""
    sizes: dict[Term, int] = {}
    degrees: dict[Term, dict[Term, int]] = {}
    for part in parts(*roots, opaque=opaque):
        if part in opaque or part.op not in ARITHMETIC:
            sizes[part], degrees[part] = 1, {} if part.op == "num" else {part: 1}
            continue
        total, degree, monomials = int(part.op == "mul"), dict[Term, int](), 1
        for arg in part.args:
            total = total * sizes[arg] if part.op == "mul" else total + sizes[arg]
            for atom, power in degrees[arg].items():
                before = degree.get(atom, 0)
                degree[atom] = before + power if part.op == "mul" else max(before, power)
        for power in degree.values():
            monomials = min(monomials * (power + 1), LARGE + 1)
        sizes[part], degrees[part] = min(total, monomials), degree
        if sizes[part] > LARGE:
            break
    return max(sizes.values())


def identity(a: Term, b: Term, budget: Budget) -> Theorem | None:
    """a = b for polynomials that `agree`; None if no small steps lead there."""
    if (found := _expand(a, b, SMALL, budget)) is not None:
        return found
    sweep = _Sweep(budget)
    first, second = sweep(a), sweep(b)
    left, right = result(a, first), result(b, second)
    middle = None if left is right else _expand(left, right, LARGE, budget)
    if middle is None and left is not right:
        return None
    return restore(middle, make("eq", a, b), first, second)


def _expand(a: Term, b: Term, limit: int, budget: Budget) -> Theorem | None:
    opaque: set[Term] = set()
    if size(a, b) > SMALL:
        others = set(parts(b))
        common = [part for part in reversed(parts(a)) if part in others and part.op in ARITHMETIC]
        opaque = set(common)
        if not agree(a, b, opaque=opaque):
            opaque = set()
            for part in budget.first(MAX_SHARED, common, "shared parts of two polynomials"):
                opaque |= {part} if agree(a, b, opaque=opaque | {part}) else set()
    names = stand_ins(atoms(a, b, opaque=opaque), [a, b])
    if size(a, b, opaque=opaque) <= limit:
        return put_back(kernel.ring(replace(a, names), replace(b, names)), names)
    # In the unknowns y = 1 − x, a + b − a·b is 1 − y·z, and any nest of it stays as short.
    turned = {part: ONE - unknown for part, unknown in names.items()}
    sides = replace(a, turned), replace(b, turned)
    if None in map(Monomials(LARGE, SHORT).value, sides):
        return None
    proof = put_back(kernel.ring(*sides), {ONE - part: unknown for part, unknown in names.items()})
    cancelled = [matched(twice_complemented(), ONE - (ONE - part)) for part in names]
    return kernel.rewrite(proof, make("eq", a, b), *cancelled)


class Monomials:
    """Polynomials multiplied out, within limits on their terms and on those of one product."""

    def __init__(self, most: int, pairs: int) -> None:
        self.most, self.pairs = most, pairs
        self.atoms: dict[Term, int] = {}
        self.values: dict[Term, Sum | None] = {}

    def value(self, term: Term) -> Sum | None:
        if term not in self.values:
            self.values[term] = self._value(term)
        return self.values[term]

    def _value(self, term: Term) -> Sum | None:
        if term.op == "num":
            return {(): term.data.numerator if term.data.denominator == 1 else term.data}
        if term.op not in ARITHMETIC:
            return {(self.atoms.setdefault(term, len(self.atoms)),): 1}
        total, *rest = map(self.value, term.args)
        for other in rest:
            if total is None or other is None or len(total) * len(other) > self.pairs:
                return None
            if term.op == "mul":
                terms = [(m + n, c * d) for m, c in total.items() for n, d in other.items()]
            else:
                sign = 1 if term.op == "add" else -1
                terms = [*total.items(), *((n, sign * d) for n, d in other.items())]
            sums: Sum = defaultdict(int)
            for monomial, coefficient in terms:
                sums[tuple(sorted(monomial))] += coefficient
            total = {monomial: c for monomial, c in sums.items() if c}
        return total if total is not None and len(total) <= self.most else None


class _Sweep:
    """Replace each part, from the leaves up, by the first part seen that has its value."""

    def __init__(self, budget: Budget) -> None:
        self.sample, self.budget = Sample(), budget
        self.first = {0: ZERO, 1: ONE}
        self.done: dict[Term, Equation] = {}

    def __call__(self, term: Term) -> Equation:
        if term not in self.done:
            step = None
            if term.op in ARITHMETIC:
                step = with_args(term, [self(arg) for arg in term.args])
            current = result(term, step)
            known = self.first.setdefault(self.sample(current), current)
            if known is not current:
                step = chain(step, _expand(current, known, LARGE // 20, self.budget))
            for relative in (ONE - known, ZERO - known) if known.op != "num" else ():
                self.first.setdefault(self.sample(relative), relative)
            self.done[term] = step
        return self.done[term]
