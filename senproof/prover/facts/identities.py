"""Equations that tie atoms together: powers of one base, exponentials, binomial coefficients."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from math import gcd, lcm

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import fraction, in_order, multiplied
from senproof.prover.arithmetic.hypotheses import in_reals
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import relation_atoms
from senproof.prover.conditions import applied, holds
from senproof.prover.context import Context
from senproof.prover.equations import right
from senproof.prover.lemmas import binomials, expansions, moments, range_lemmas
from senproof.prover.lemmas import power_lemmas as laws
from senproof.prover.lemmas.expansions import binomial_terms, factors_in
from senproof.prover.linear import difference
from senproof.prover.notation import NOUGHT, UNIT, exp, monus, power, span, to_real, total
from senproof.prover.polynomials import size
from senproof.prover.propositions import eq, le, mentions
from senproof.prover.rewrites.indices import as_index
from senproof.prover.rewrites.powers import MAX_POWER, MAX_TERMS, power_in_parts
from senproof.prover.rules import instance
from senproof.terms import BOUND, ONE, Term, nat, num, subterms


def _counting(problem: Problem) -> Context:
    """The context with each equation between sums of sizes as one between indices."""
    atoms, found = problem.all_atoms(), []
    if any(a.op == "power" for a in atoms) and mentions(("card",), *atoms, *problem.context.facts):
        for claim, fact in problem.facts.items():
            sides = [as_index(side) for side in claim.args if claim.op == "eq"]
            plain = [side for side in sides if side is not None and side.op != "monus"]
            if len(plain) == 2 and plain[0] is not plain[1]:
                found.append(linearly(eq(*plain), fact))
    return problem.context.knowing(found)


def of_further_powers(problem: Problem) -> Iterator[Theorem]:
    """If the goal has no power itself, those that the facts have brought in by now."""
    if not any(atom.op == "power" for atom in relation_atoms(problem.simple)):
        yield from _of_powers(problem.atoms(), problem.context, [])


def of_powers(problem: Problem) -> Iterator[Theorem]:
    return _of_powers(problem.atoms(), _counting(problem), problem.cases)


def _of_powers(atoms: Sequence[Term], context: Context, cases: list[Term]) -> Iterator[Theorem]:
    """Powers with equal exponents are equal, and xⁿ = xᵐ · xⁿ⁻ᵐ where m ≤ n, also for m = 1."""
    powers = [atom for atom in atoms if atom.op == "power"]
    kept: list[Term] = []
    by_base: dict[Term, dict[Term, None]] = defaultdict(dict)
    for atom in sorted(powers, key=lambda atom: atom.args[1].depth):
        base, n = atom.args
        equal = (holds(eq(n, m), context) for m in kept if m is not n)
        if n not in kept and (found := next(filter(None, equal), None)):
            n = right(found)
            yield kernel.congruence(atom, power(base, n), found)
        kept += [n] * (n not in kept)
        by_base[base][n] = None
    for base, exponents in by_base.items():
        for n in exponents:
            others = [m for m in exponents if m is not n]
            yield from _in_factors(power(base, n), others, context, cases)
            if base.op == "num" and base.data > 1 and n in by_base.get(num(1 / base.data), ()):
                law = instance(laws.power_of_product(), x=base, y=num(1 / base.data), n=n)
                one = kernel.ring(base * num(1 / base.data), ONE)
                yield kernel.rewrite(law, eq(power(ONE, n), right(law)), one)


def _in_factors(
    atom: Term, others: list[Term], context: Context, cases: list[Term]
) -> Iterator[Theorem]:
    n = atom.args[1]
    lower = {m: fact for m in others if (fact := holds(le(m, n), context))}
    for a, b in combinations(lower, 2):
        if fact := holds(eq(n, a + b), context):
            yield power_in_parts(atom, a, b, fact)
            return
    for m, fact in lower.items():
        yield power_in_parts(atom, m, monus(n, m), fact)
    if not lower and not holds(le(UNIT, n), context):
        cases.append(le(UNIT, n))
    elif not lower:
        facts = ((nat(least), holds(le(nat(least), n), context)) for least in (3, 2, 1))
        yield next(power_in_parts(atom, m, monus(n, m), fact) for m, fact in facts if fact)


def of_exponentials(problem: Problem) -> Iterator[Theorem]:
    """Exponentials of rational multiples of one monomial are powers of one of them."""
    groups: dict[Term, dict[Term, Fraction]] = defaultdict(dict)
    for atom in problem.atoms():
        if atom.op == "exp" and size(atom.args[0]) <= MAX_TERMS:
            algebra = in_order(atom.args[0])
            polynomial = algebra.polynomial(atom.args[0])
            if len(polynomial) == 1:
                groups[multiplied(algebra.factors(polynomial.LM))][atom] = fraction(polynomial.LC)
    for monomial, scales in groups.items():
        values = scales.values()
        unit = Fraction(gcd(*[v.numerator for v in values]), lcm(*[v.denominator for v in values]))
        for atom, scale in scales.items() if len(scales) > 1 else ():
            count = abs(scale) / unit
            if count > 1 and problem.context.budget.within(MAX_POWER, int(count), "equal factors"):
                part = num(scale / count) * monomial
                law = instance(laws.exp_of_multiple(), n=nat(int(count)), x=part)
                plain = same(to_real(nat(int(count))), num(count))
                law = kernel.rewrite(law, eq(exp(num(count) * part), right(law)), plain)
                yield kernel.rewrite(
                    law, eq(atom, right(law)), kernel.ring(atom.args[0], num(count) * part)
                )
        if min(values) < 0 < max(values):
            yield instance(laws.exp_inverse(), x=num(unit) * monomial)


def of_choices(problem: Problem) -> Iterator[Theorem]:
    """Pascal's rule, absorption and symmetry, where they lead from one coefficient to another."""
    atoms, context, cases = problem.atoms(), _counting(problem), problem.cases
    found = [a.args[0] for a in atoms if a.op == "to_real" and a.args[0].op == "choose"]
    for each in found:
        row, place = each.args
        if within := holds(le(place, row), context):
            law = instance(binomials.choose_range(), n=row, j=place)
            yield linearly(le(ONE, to_real(each)), law, within)
        else:
            cases.append(le(place, row))
    for a, b in permutations(found, 2):
        (row, place), (lower, other) = a.args, b.args
        if row is lower and holds(eq(place, other + 1), context):
            yield instance(binomials.choose_absorption(), n=row, j=other)
        elif row is lower and holds(eq(place + other, row), context):
            if mirror := applied(instance(binomials.choose_symmetric(), n=row, j=place), context):
                yield in_reals(mirror)
        elif (
            place is other
            and (fewer := holds(le(lower, row), context))
            and not holds(eq(row, lower + 1), context)
        ):
            law = instance(binomials.choose_grows(), n=row, i=lower, j=place)
            yield in_reals(kernel.cut(law, fewer))
        elif row is not lower and (step := holds(eq(row, lower + 1), context)):
            before = monus(place, UNIT)
            if (some := holds(eq(place, before + 1), context)) is None:
                cases.append(le(UNIT, place))
                continue
            law = binomials.pascal(lower, before)
            yield in_reals(kernel.rewrite(law, eq(a, right(law)), step, some))
            yield instance(binomials.choose_absorption(), n=lower, j=before)


def of_all_expansions(problem: Problem) -> Iterable[Theorem]:
    return () if problem.goal.op == "eq" else of_expansions(problem, every=True)


def of_expansions(problem: Problem, *, every: bool = False) -> Iterator[Theorem]:
    """The binomial theorem, cut where a sum ends. Unless `every`, only for sums up to about n."""
    for atom in problem.atoms():
        for row, x, y in binomial_terms(atom):
            start, stop = atom.args[0].args
            to_the_end = not any(n for part, n in difference(stop, row).items() if part is not None)
            for end in (start, stop) if every or to_the_end else ():
                yield instance(expansions.head_and_tail(), n=row, j=end, x=x, y=y)
            degree = factors_in(atom.args[1]).count(to_real(BOUND))
            if degree:
                yield instance(moments.binomial_mean(), n=row, x=x, y=y)
            for lower in range(1, degree):
                weight = multiplied([to_real(BOUND)] * lower)
                yield instance(moments.next_moment(), n=row, x=x, y=y, f=weight)


def _shape(body: Term) -> Term | None:
    """Terms of one binomial law have the same shape, whatever the number of trials."""
    return next((x for _, x, _ in binomial_terms(total(span(NOUGHT, NOUGHT), body))), body)


def of_series(problem: Problem) -> Iterator[Theorem]:
    """Sums of iᵈ · xⁱ, each from those of a lower degree, and folds that count down."""
    atoms, context, cases = problem.atoms(), problem.context, problem.cases
    folds = [a for a in atoms if a.op in ("total", "product") and a.args[0].op == "index_range"]
    for atom in folds:
        (start, stop), body = atom.args[0].args, atom.args[1]
        factors = factors_in(body)
        laws = []
        bases = [f.args[0] for f in factors if f.op == "power" and f.args[1] is BOUND]
        degree = factors.count(to_real(BOUND))
        if (
            atom.op == "total"
            and len(bases) + degree == len(factors)
            and not multiplied(bases).loose
        ):
            growth = [power(multiplied(bases), BOUND)] if bases else [to_real(BOUND)]
            for lower in range(degree + 1):
                each = multiplied([to_real(BOUND)] * lower + growth)
                laws.append(instance(range_lemmas.telescoping_sum(), f=each, j=start, n=stop))
        tops = [p.args[0] for p in subterms(body) if p.op == "monus" and p.args[1] is BOUND]
        others = {_shape(other.args[1]) for other in folds} - {_shape(body)}
        if tops and not tops[0].loose and (others or len(factors) == 1):
            law = range_lemmas.fold_reversed(atom.op)
            laws.append(instance(law, f=body, j=start, n=stop, c=tops[0]))
        for law in laws:
            if found := applied(law, context):
                yield found
            else:
                cases += law.conclusion.args[0].args


def of_rows(problem: Problem) -> Iterator[Theorem]:
    """Pascal's rule for the first terms of the expansions of powers one or two apart."""
    atoms, context, cases = problem.atoms(), problem.context, problem.cases
    found = [(atom.args[0].args, *terms) for atom in atoms for terms in binomial_terms(atom)]
    rows = dict.fromkeys(row for _, row, _, _ in found)
    for (start, stop), row, x, y in found:
        for lower in [lower for lower in rows if start is NOUGHT and lower is not row]:
            if holds(eq(row, lower + 1), context):
                steps = [(row, lower, stop)]
            elif holds(eq(row, lower + 2), context):
                middle = [(lower + 1, lower, end) for end in (stop, monus(stop, UNIT))]
                steps = [(row, lower + 1, stop), *middle]
            else:
                continue
            for upper, under, end in steps:
                law = instance(expansions.head_next(), n=under, j=monus(end, UNIT), x=x, y=y)
                step = holds(eq(upper, under + 1), context)
                if step and (some := holds(eq(end, monus(end, UNIT) + 1), context)):
                    claim = eq(expansions.head(upper, end, x, y), right(law))
                    yield kernel.rewrite(law, claim, step, some)
                else:
                    cases.insert(0, le(UNIT, end))
