"""Split on a condition that a lemma or an induction hypothesis needs, and that may fail."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.hints.closing import linearly
from senproof.prover.hints.premises import Premises
from senproof.prover.linear import linear, written
from senproof.terms import EMPTY, INDEX, Term, make, replace, subterms

# Proves a claim from premises, in which these variables have been given these values.
Prove = Callable[[Term, Premises, Mapping[Term, Term]], Theorem]


def where_it_fails(condition: Term, claim: Term, premises: Premises, prove: Prove) -> Theorem:
    """The claim under the negated condition."""
    return with_a_forced_value([condition], claim, premises.aside.assuming(~condition), prove)


def with_a_forced_value(
    failing: Iterable[Term], claim: Term, premises: Premises, prove: Prove
) -> Theorem:
    """Where the failure of a condition leaves a variable one value, as n = 0, that is put in."""
    for variable, value in (edge for condition in failing for edge in _edges(condition, premises)):
        if (equation := linearly(make("eq", variable, value), premises)) is not None:
            values, rest = {variable: value}, premises.rewritten(equation, variable, value)
            return kernel.rewrite(prove(replace(claim, values), rest, values), claim, equation)
    return prove(claim, premises, {})


def _edges(condition: Term, premises: Premises) -> Iterator[tuple[Term, Term]]:
    """The values of a variable at which the condition just fails."""
    match condition:
        case Term("le", (a, b)) if a.sort is INDEX:
            yield from _solved(a, b + 1)
        case Term("not", (Term("le" | "eq", (a, b)),)) if a.sort is INDEX:
            yield from _solved(a, b)
        case Term("member", (index, Term("index_range", (start, stop)))):
            yield from _solved(index, stop)
            yield from _solved(index + 1, start)
        case Term("member", (index, _)):
            listed = [part for part in subterms(*premises.facts) if part.op == "indices"]
            for other in dict.fromkeys(m for part in listed for m in part.args if not m.loose):
                yield from _solved(index, other)
        case Term("nonempty", (Term("var") as members,)):
            yield members, EMPTY
        case Term("nonempty", (Term("index_range", (start, stop)),)):
            yield from _solved(stop, start)


def _solved(a: Term, b: Term) -> Iterator[tuple[Term, Term]]:
    """A variable and its value, if a = b can be solved for one without a difference."""
    for first, second in ((a, b), (b, a)):
        gap = linear(second)
        gap.subtract(linear(first))
        match list((-gap).items()):
            case [(Term("var") as variable, 1)]:
                value = written(+gap)
                if variable.data not in value.free:
                    yield variable, value
