"""One step towards the simplest form of a sum or a product."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import ascending, in_order, multiplied, number
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.conditions import applied, finiteness, holds
from senproof.prover.context import Context
from senproof.prover.conversions import Conversion, under_binder
from senproof.prover.equations import Equation, chain, flipped, result, right, then, with_args
from senproof.prover.lemmas import definition, expansions, set_lemmas
from senproof.prover.lemmas import fold_lemmas as laws
from senproof.prover.lemmas.induction import by_induction
from senproof.prover.linear import difference, linear, written
from senproof.prover.notation import NOUGHT, span
from senproof.prover.polynomials import agree, size
from senproof.prover.propositions import eq, le
from senproof.prover.rewrites.powers import MAX_TERMS, factors_of, respelled
from senproof.prover.rules import calculate, instance, matched
from senproof.terms import (
    BOUND,
    EMPTY,
    INDEX,
    ONE,
    SET,
    ZERO,
    Term,
    abstract,
    apply,
    make,
    subterms,
)

MAX_LISTED = 130  # members of a range of literal length that is written out


def reduce_fold(term: Term, context: Context, simplify: Conversion) -> Equation:
    if step := _range(term, context, simplify):
        return step
    if finiteness(term.args[0], context) is None:
        return under_binder(term, context, simplify)
    return (
        _completed(term, context)
        or under_binder(term, context, simplify)
        or _by_condition(term, context)
        or (_distribute_total if term.op == "total" else _distribute_product)(term, context)
        or _exchange(term, context)
        or _from_the_start(term, context)
    )


def _range(term: Term, context: Context, simplify: Conversion) -> Equation:
    over = term.args[0]
    if none := context.facts.get(~make("nonempty", over)):
        return with_args(term, [kernel.smt(eq(over, EMPTY), none), None])
    if over.op != "index_range":
        return None
    if step := with_args(over, [simplify(end, context) for end in over.args]):
        return with_args(term, [step, None])
    start, stop = over.args
    length = difference(stop, start)
    if not any(value for part, value in length.items() if part is not None):
        if not context.budget.within(MAX_LISTED, length[None], "members of a range to write out"):
            return None
        members = [written(linear(start + n)) for n in range(length[None])]
        return with_args(term, [kernel.smt(eq(over, make("indices", *members))), None])
    if none := holds(le(stop, start), context):
        return with_args(term, [kernel.smt(eq(over, EMPTY), none), None])
    return None


def in_parts(term: Term, first: Term, second: Term, context: Context) -> Equation:
    """A fold as the folds over two sets, if its range is their disjoint union."""
    op, (over, body) = term.op, term.args
    whole = holds(eq(over, first | second), context)
    law = whole and applied(instance(set_lemmas.fold_union(op), A=first, B=second, f=body), context)
    return whole and law and kernel.rewrite(law, eq(term, right(law)), whole)


def _completed(term: Term, context: Context) -> Equation:
    """An inner fold whose range follows an outer index, by way of a range that is easier to share.

    A sum over all members but one is the whole less that term, and a range from the outer index
    gives up its last member.
    """
    match term.args[0]:
        case Term("set_minus", (whole, Term("indices", (index,)) as one)) if term.op == "total":
            inner = context.binder_depth(index) > context.binder_depth(whole)
            full = make("total", whole, term.args[1])
            if inner and (parts := in_parts(full, one, term.args[0], context)):
                return linearly(eq(term, full - right(parts).args[0]), parts)
        case Term("index_range", (start, stop)) if linear(stop)[None] > 0:
            last = linear(stop)
            last[None] -= 1
            if context.binder_depth(start) > context.binder_depth(stop):
                rest, end = span(start, written(+last)), make("indices", written(+last))
                return in_parts(term, rest, end, context)
    return None


def _by_condition(term: Term, context: Context) -> Equation:
    """Split the range by a `where` that asks whether the index is in a set."""
    over, body = term.args
    for part in reversed(list(subterms(body))):
        if part.op == "where" and (chosen := _chosen(part.args[0])) is not None:
            inside, outside = over & chosen, over - chosen
            if chosen not in list(subterms(over)):
                inside = chosen if holds(make("subset", chosen, over), context) else inside
                return in_parts(term, inside, outside, context)
    return None


def _chosen(condition: Term) -> Term | None:
    """The set of the bound indices at which a condition holds, or of those at which it fails."""
    match condition:
        case Term("not", (inner,)):
            return _chosen(inner)
        case Term(op, (a, b)) if op in ("member", "eq", "le") and a.sort is INDEX:
            other = b if a is BOUND else a
            if other.loose or BOUND not in (a, b):
                return None
            if op == "le":
                return make("index_range", NOUGHT, other + 1 if a is BOUND else other)
            return make("indices", other) if op == "eq" else other if a is BOUND else None
    return None


def _with_body(term: Term, index: Term, body: Term) -> tuple[Equation, Term]:
    """The fold with another spelling of its body at the index."""
    over = term.args[0]
    other = make(term.op, over, abstract(body, index))
    same = respelled(apply(term.args[1], index), body)
    return same and kernel.congruence(term, other, kernel.generalise(same, index, over)), other


def _then(step: Equation, law: Theorem, term: Term, context: Context) -> Equation:
    return chain(step, applied(matched(law, term), context))


def _distribute_product(term: Term, context: Context) -> Equation:
    body = term.args[1]
    if not body.loose:
        return _then(None, laws.product_of_equals(), term, context)
    index, _ = context.inside(term.args[0])
    factors = factors_of(apply(body, index), context.budget) or [ONE]
    varying = [factor for factor in factors if index.data in factor.free]
    if len(factors) > 1:
        first, *rest = factors
        step, other = _with_body(term, index, first * multiplied(rest))
        return _then(step, laws.product_of_products(), other, context)
    step, other = _with_body(term, index, factors[0])
    if varying and factors[0].op == "power" and index.data not in factors[0].args[1].free:
        return _then(step, laws.product_of_powers(), other, context)
    return step


def _distribute_total(term: Term, context: Context) -> Equation:
    over, body = term.args
    if body is ZERO or body is ONE:
        return _then(
            None, laws.total_of_zeros() if body is ZERO else laws.total_of_ones(), term, context
        )
    index, _ = context.inside(over)
    opened = apply(body, index)
    if not context.budget.within(MAX_TERMS, size(opened), "terms in the body of a sum"):
        return None
    algebra = in_order(opened)
    polynomial = algebra.polynomial(opened)
    entries = ascending(polynomial)
    if len(entries) != 1:
        half = algebra.ring(dict(entries[: len(entries) // 2]))
        both = algebra.term(half) + algebra.term(polynomial - half) if entries else ZERO
        step, other = _with_body(term, index, both)
        return _then(step, laws.total_of_sums(), other, context) if entries else step
    monomial, value = entries[0]
    factors = algebra.factors(monomial)
    fixed = [number(value)] * (value != 1) + [f for f in factors if index.data not in f.free]
    varying = [factor for factor in factors if index.data in factor.free]
    inner = multiplied(sorted(varying, key=lambda factor: repr(abstract(factor, index))))
    step, other = _with_body(term, index, multiplied(fixed) * inner if fixed else inner)
    return _then(step, laws.total_of_multiples(), other, context) if fixed else step


def _from_the_start(term: Term, context: Context) -> Equation:
    """The last terms of a binomial expansion are the whole less the first ones."""
    for row, x, y in expansions.binomial_terms(term):
        over, (index, _) = term.args[0], context.inside(term.args[0])
        summand = expansions.summand(row, index, x, y)
        to_the_end = over.args[1] is written(linear(row + 1))
        if to_the_end and over.args[0] is not NOUGHT and agree(apply(term.args[1], index), summand):
            step, other = _with_body(term, index, summand)
            law = instance(expansions.head_and_tail(), n=row, j=over.args[0], x=x, y=y)
            end = kernel.smt(eq(over.args[1], row + 1))
            return chain(step, kernel.rewrite(law, eq(other, right(law)), end))
    return None


def _exchange(term: Term, context: Context) -> Equation:
    """Of two nested folds over fixed sets, put that one outside whose set is spelled first."""
    op, (over, body) = term.op, term.args
    i, inside = context.inside(over)
    opened = apply(body, i)
    factors = list(opened.args) if opened.op == "mul" and op == "total" else [opened]
    for inner in factors:
        if inner.op != op or i.data in inner.args[0].free:
            continue
        second = inner.args[0]
        j, _ = inside.inside(second)
        others = list(factors)
        others.remove(inner)
        entry = apply(inner.args[1], j)
        entry = multiplied(others) * entry if others else entry
        swapped = make(op, second, abstract(make(op, over, abstract(entry, i)), j))
        alike = second is over and not others
        if not (repr(swapped) < repr(term) if alike else repr(second) < repr(over)):
            continue
        finite = finiteness(over, context), finiteness(second, context)
        if finite[0] is None or finite[1] is None:
            continue
        step = None
        if others:
            law = instance(
                laws.total_of_multiples(), S=second, f=inner.args[1], x=multiplied(others)
            )
            moved = flipped(kernel.cut(law, finite[1]))
            ordered = respelled(opened, multiplied(others) * inner)
            same = then(ordered, moved) if ordered else moved
            pushed = make(op, over, abstract(right(same), i))
            step = kernel.congruence(term, pushed, kernel.generalise(same, i, over))
        return chain(
            step, _exchanged(result(term, step), (i, j), entry, finite[0], finite[1], context)
        )
    return None


def _exchanged(
    term: Term,
    indices: tuple[Term, Term],
    entry: Term,
    outer: Theorem,
    inner: Theorem,
    context: Context,
) -> Theorem:
    """By induction on the outer set. A lemma cannot say it, as a family has only one index."""
    op, (i, j), second = term.op, indices, inner.conclusion.args[0]
    row = term.args[1]

    def column(members: Term) -> Term:
        return abstract(make(op, members, abstract(entry, i)), j)

    def each(equation: Theorem) -> Theorem:
        return kernel.generalise(equation, j, second)

    def base(goal: Term) -> Theorem:
        nothing = set_lemmas.empty(op, abstract(entry, i))
        neutral = make(op, second, right(nothing))
        columns = kernel.congruence(goal.args[1], neutral, each(nothing))
        law = kernel.cut(matched(laws.of_neutral(op), neutral), inner)
        return calculate(goal, columns, law, set_lemmas.empty(op, row))

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        def unfolded(body: Term) -> Theorem:
            law = instance(definition(f"{op}_insert"), S=members, k=new, f=body)
            return kernel.cut(law, facts[0], facts[3])

        longer = unfolded(abstract(entry, i))
        both = make(op, second, abstract(right(longer), j))
        columns = kernel.congruence(goal.args[1], both, each(longer))
        law = kernel.cut(matched(laws.of_combined(op), both), inner)
        return calculate(goal, columns, law, unfolded(row), facts[-1])

    members, new = context.unused("T", SET), context.unused("l", INDEX)
    motive = eq(make(op, members, row), make(op, second, column(members)))
    return by_induction(outer, motive, base, step, members, new)
