"""Close an equation of expanded reals in which two atoms are equal, but spelled differently."""

from collections.abc import Iterator
from itertools import combinations

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import in_order
from senproof.prover.context import Context
from senproof.prover.equations import flipped, left, result, right, then
from senproof.prover.laws.closed_forms import expanded, identity
from senproof.prover.laws.comparisons import all_of, earlier
from senproof.prover.laws.hypotheses import without_laws
from senproof.prover.laws.integrals import in_full_by
from senproof.prover.laws.parts import Evaluation
from senproof.prover.lemmas.quotient_lemmas import scaled
from senproof.prover.measure.monomials import by_monomials
from senproof.prover.notation import failed, prob
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import eq, has_probabilities, mentions
from senproof.terms import BOUND_REAL, Term, make, replace

MAX_PAIRS = 6  # of exponents that are compared


def by_equal_atoms(goal: Term, context: Context) -> Theorem | None:
    steps = [expanded(side, context) for side in goal.args]
    plain = eq(*map(result, goal.args, steps))
    found = atoms(*plain.args)
    facts = [*_exchanged_integrals(found, context), *_equal_exponents(found, context)]
    changed = replace(plain, {left(fact): right(fact) for fact in facts})
    if not facts or (same := identity(changed.args[0], changed.args[1], context)) is None:
        return None
    return kernel.rewrite(kernel.rewrite(same, plain, *facts), goal, *filter(None, steps))


def _exchanged_integrals(found: list[Term], context: Context) -> Iterator[Theorem]:
    """∫ F(A, y) dF_B is the probability that A ≤ B ≤ t, which is also an integral over A."""
    integrals = [atom for atom in found if atom.op == "integral"]
    for each in integrals:
        (life, end, body), first = each.args, integrals[0].args[0]
        events = [_event(factor, life) for factor in (body.args if body.op == "mul" else [body])]
        if life is not first and None not in events:
            whole = prob(all_of(failed(life, end), *[e for e in events if e is not None]))
            forms = (Evaluation(integrated=((over,),)) for over in (life, first))
            own = other = None
            with context.aside():
                own, other = (in_full_by(form, whole, context) for form in forms)
            if own and other and right(own) is each:
                yield then(flipped(own), other)


def _event(factor: Term, life: Term) -> Term | None:
    """The event whose probability is the factor, where the lifetime is y."""
    match factor:
        case Term("cdf", (other, y)) if y is BOUND_REAL and not other.loose:
            return ~earlier(life, other)
        case Term("cdf", (other, Term("sub", (end, y)))) if y is BOUND_REAL:
            return None if other.loose or end.loose else failed(make("plus", life, other), end)
    return None


def _equal_exponents(found: list[Term], context: Context) -> Iterator[Theorem]:
    """Those that count members, which takes the laws of sums and powers."""
    powers = [atom for atom in found if atom.op == "exp" and mentions(("total", "power"), atom)]
    pairs = [(a, b) for a, b in combinations([*powers, *_others(found, powers)], 2) if a in powers]
    for a, b in context.budget.first(MAX_PAIRS, pairs, "pairs of exponents"):
        algebra = in_order(a.args[0], b.args[0])
        gap = algebra.polynomial(a.args[0] - b.args[0])
        common = tuple(map(min, zip(*gap, strict=True))), algebra.ring.domain.one
        rest = gap.quo_term(common)
        more = algebra.ring({monomial: c for monomial, c in rest.items() if c > 0})
        claim, same = eq(algebra.term(more), algebra.term(more - rest)), None
        plain = without_laws(context).facts
        facts = [fact for each, fact in plain.items() if not has_probabilities(each)]
        with context.aside():
            same = Context(context.search, facts, context.scope).solve(claim, "numbers")
        if same is not None:
            multiple = scaled(same, algebra.term(algebra.ring(dict([common]))))
            yield kernel.congruence(a, b, by_monomials(eq(a.args[0], b.args[0]), multiple))


def _others(found: list[Term], powers: list[Term]) -> list[Term]:
    return [atom for atom in found if atom.op == "exp" and atom not in powers]
