"""Facts about probabilities that arithmetic cannot see: inclusions, sums, and bounds."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES, operands
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.arithmetic.system import relation_atoms
from senproof.prover.context import Context
from senproof.prover.conversions import normal
from senproof.prover.equations import result
from senproof.prover.independence.family import BIG, LEAVES
from senproof.prover.independence.modules import outline
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.lemmas.event_lemmas import prob_complement
from senproof.prover.measure.additivity import by_additivity
from senproof.prover.measure.cells import Literals, Venn, explore
from senproof.prover.measure.envelopes import envelopes
from senproof.prover.measure.monomials import linearly, unknowns
from senproof.prover.measure.readings import compared, needs_independence, reading
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq, is_nonlinear, le, size, topics
from senproof.prover.rules import instance
from senproof.prover.tactics.pointwise import inclusion
from senproof.terms import LIFE, ONE, ZERO, Term, Var, make, num, subterms

MAX_EVENTS = 16
MAX_FACTS = 24


def of_events(problem: Problem) -> Iterator[Theorem]:
    atoms = [atom for atom in problem.all_atoms() if atom.op in ("prob", "product", "total")]
    yield from relations(atoms, problem.context)
    votes = [a for a in problem.atoms() if a.op == "prob" and a.args[0].op == "at_least_of"]
    if not set(votes) <= set(atoms):
        problem.learn("identities")


def by_cells(problem: Problem) -> Iterator[Theorem | None]:
    """The goal itself, if it is linear in sums and in the probabilities of gates."""
    atoms = relation_atoms(problem.simple)
    gates = [atom for atom in atoms if atom.op == "prob" and atom.args[0].op not in LEAVES]
    if gates and any(atom.op == "total" for atom in atoms) and not is_nonlinear(problem.simple):
        facts, found = [f for claim, f in problem.facts.items() if not is_nonlinear(claim)], None
        with problem.context.aside():
            found = by_additivity(problem.simple, facts, problem.context)
        yield found


def relations(atoms: Sequence[Term], context: Context) -> list[Theorem]:
    """Relations between the given probabilities, products and sums."""
    found: list[Theorem] = []
    with context.aside():
        read = {atom: event for atom in atoms if (event := reading(atom)) is not None}
        single = [event for atom, event in read.items() if atom.op in ("prob", "cdf", "rel")]
        compound = [event for event in single if not _is_basic(event)]
        if not (compound and context.has_independence):
            read = {atom: event for atom, event in read.items() if not needs_independence(atom)}
        sums = sum(atom.op == "total" for atom in read)  # arithmetic compares two sums by itself
        if sums > 1 or not any(part.op in BIG for part in subterms(*compound)):
            read = {atom: event for atom, event in read.items() if atom.op != "total"}
        claims = list(_pairs(_related(read, context), context))
        claims += _sums(single, compound, context) if compound else []
        for event in compound:
            claims += _bounds(event, context)
            found += filter(None, _union_bounds(event, context))
            found += filter(None, _product_bounds(event, context))
        claims = context.budget.first(MAX_FACTS, claims, "relations between probabilities")
        found += filter(None, [_proof(claim, context) for claim in claims])
    return found


def _proof(claim: Term, context: Context) -> Theorem | None:
    if claim not in context.proved:
        found = _by_inclusion(claim, context) or by_additivity(claim, [], context)
        if found is not None:
            context.proved[claim] = found
    return context.proved.get(claim)


def _by_inclusion(claim: Term, context: Context) -> Theorem | None:
    """A short way to P(A) ≤ P(B), P(A) + P(B) ≤ 1 and 1 ≤ P(A) + P(B)."""
    probabilities = unknowns([claim])
    if claim.op != "le" or [probability.op for probability in probabilities] != ["prob", "prob"]:
        return None
    a, b = (probability.args[0] for probability in probabilities)
    small, large = (
        opposite(a) if claim.args[0] is ONE else a,
        opposite(b) if claim.args[1] is ONE else b,
    )
    inside = inclusion(small, large, context)
    if inside is None or (small is a and large is b):
        return inside and laws.monotone(inside)
    turned = instance(prob_complement(), A=b if small is a else a)
    return linearly(claim, laws.monotone(inside), turned)


def _is_basic(event: Term) -> bool:
    return event.op in LEAVES and event.args[0].op in ("var", "app")


def _components(term: Term) -> set[Term | Var]:
    """The lifetimes that a term speaks of: a whole family, unless the member is a listed one."""
    return {
        part if part.op == "var" or part.args[0].op == "nat" else part.data
        for part in subterms(term)
        if part.sort is LIFE and part.op in ("var", "app")
    }


def _share(some: set[Term | Var], others: set[Term | Var]) -> bool:
    def families(parts: set[Term | Var]) -> set[Term | Var]:
        return {part.data for part in parts if isinstance(part, Term)}

    return any(
        a & b for a, b in [(some, others), (families(some), others), (some, families(others))]
    )


def _related(read: dict[Term, Term], context: Context) -> dict[Term, Term]:
    """Without the basic events that share their lifetime with no other, nor with a hypothesis."""
    facts = [f for f in context.facts if "life" in topics(f) and "probability" not in topics(f)]
    spoken = {part for fact in facts for part in _components(fact)}
    own = {atom: _components(event) for atom, event in read.items()}
    kept = [
        atom
        for atom, event in read.items()
        if not _is_basic(event)
        or _share(own[atom], spoken)
        or any(_share(own[atom], own[other]) for other in read if other is not atom)
    ]
    return {atom: read[atom] for atom in context.budget.first(MAX_EVENTS, kept, "events to relate")}


def _pairs(read: dict[Term, Term], context: Context) -> Iterator[Term]:
    """What follows for one or two events because they cannot occur, or fail to, together."""
    atoms = list(read)
    events = [result(event, normal(event, context)) for event in read.values()]
    signs = (True, False)

    def job(possible: Callable[[Literals], bool]) -> list[list[tuple[int, bool]]]:
        alone = [[(n, s)] for n in range(len(atoms)) for s in signs if not possible([(n, s)])]
        settled = {case[0][0] for case in alone}
        pairs = combinations([n for n in range(len(atoms)) if n not in settled], 2)
        cases = [[(m, r), (n, s)] for m, n in pairs for r in signs for s in signs]
        return alone + [case for case in cases if not possible(case)]

    for case in (explore(events, context, job, thorough=False) if atoms else None) or ():
        (a, first), (b, second) = [(atoms[n], sign) for n, sign in (case[0], case[-1])]
        if a is b:
            yield eq(a, ZERO if first else ONE)
        elif first == second:
            yield le(a + b, ONE) if first else le(ONE, a + b)
        else:
            yield le(a, b) if first else le(b, a)


def _sums(single: Sequence[Term], compound: Sequence[Term], context: Context) -> Iterator[Term]:
    """Each probability that is a linear combination of those of simpler events."""
    parts = [p for event in compound for p in outline(event, ()) if p.op not in CONNECTIVES]
    parts = [make("dft_event", *p.args) if p.op == "drbd_event" else p for p in parts]
    own = {part for event in compound for part in _components(event)}
    near = [event for event in single if _share(_components(event), own)]
    events = sorted(dict.fromkeys([*near, *parts]), key=size)
    few = context.budget.within(MAX_EVENTS, len(events), "events to relate")
    venn = Venn.of(events, context) if few and len(events) > 2 else None
    if venn is None:
        return
    basis: list[tuple[list[Fraction], dict[int, Fraction]]] = []
    for position, event in enumerate(venn.events):
        column = [Fraction(row[position]) for row in venn.rows]
        mix = {position: Fraction(1)}  # the combination of events that `column` now is
        for earlier, its_mix in basis:
            lead = next(n for n, value in enumerate(earlier) if value)
            scale = column[lead] / earlier[lead]
            column = [value - scale * other for value, other in zip(column, earlier, strict=True)]
            mix |= {n: mix.get(n, 0) - scale * share for n, share in its_mix.items()}
        if any(column):
            basis.append((column, mix))
            continue
        terms = [num(-c) * prob(venn.events[n]) for n, c in mix.items() if c and n != position]
        if terms[1:]:
            yield eq(prob(event), make("add", *terms))


def _bounds(event: Term, context: Context) -> list[Term]:
    both = envelopes(event, context) if context.has_independence else None
    if both is None:
        return []
    lower, upper = both
    if lower is upper:
        return [eq(prob(event), prob(lower))]
    bounds = [le(prob(lower), prob(event))] if lower.args else []
    return bounds + ([le(prob(event), prob(upper))] if upper.args else [])


def _union_bounds(event: Term, context: Context) -> Iterator[Theorem | None]:
    """The event, or its complement, is a union; so are those of its parts that are generic."""
    gate = result(event, normal(event, context))
    if gate.op not in (*BIG, "union", "inter"):
        return
    turn = (lambda part: part) if gate.op.endswith("union") else opposite
    if gate.op in BIG:
        over, each = gate.args[0], turn(gate.args[1])
        total, probability = make("total", over, prob(each)), prob(make("big_union", over, each))
        yield compared(le(probability, total), total, context)
    else:
        parts = operands(gate, gate.op)
        if len(parts) < 2:
            return
        yield (bound := laws.listed_union_bound([turn(part) for part in parts]))
        probability = bound.conclusion.args[0]
        for part in parts:
            yield from _union_bounds(part, context) if part.op == f"big_{gate.op}" else ()
    if probability.args[0] is not event:
        yield _proof(
            eq(prob(event), probability if gate.op.endswith("union") else ONE - probability),
            context,
        )


def _product_bounds(event: Term, context: Context) -> Iterator[Theorem | None]:
    """The event, or its complement, is an intersection of associated events."""
    gate = result(event, normal(event, context))
    if gate.op not in BIG or gate.args[1].op in LEAVES or not context.has_independence:
        return
    over, body = gate.args
    each = body if gate.op == "big_inter" else opposite(body)
    product, probability = make("product", over, prob(each)), prob(make("big_inter", over, each))
    yield (bound := compared(le(product, probability), product, context))
    if bound is not None and probability.args[0] is not event:
        same = probability if gate.op == "big_inter" else ONE - probability
        yield _proof(eq(prob(event), same), context)
