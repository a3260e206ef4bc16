"""The normal forms, which run the table of rewrites, and the moves that they all need."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.equations import Equation, result, right, then, with_args
from senproof.prover.lemmas import by_cases, where_cases
from senproof.prover.linear import truth
from senproof.prover.propositions import eq
from senproof.prover.rules import instance, put_back, stand_ins
from senproof.prover.tables import Finish
from senproof.terms import INDEX, PROP, Term, abstract, apply, make, subterms

Conversion = Callable[[Term, Context], Equation]


@dataclass(frozen=True, eq=False)
class Form:
    """A normal form: the conversion that applies one table of rewrites for as long as it can."""

    table: str
    apart: bool = False  # a range is split only into disjoint parts, as products need

    def __call__(self, term: Term, context: Context) -> Equation:
        if term.sort is PROP or term.op in ("num", "nat"):
            return None
        return context.remember((self, term), lambda: self._rewrite(term, context))

    def _rewrite(self, term: Term, context: Context) -> Equation:
        tables = context.search.strategy.rewrites
        rows = tables["index" if self is simplify and term.sort is INDEX else self.table]
        for entry in rows.get(term.op) or rows["*"]:
            if step := (entry.rewrite if isinstance(entry, Finish) else entry)(term, context, self):
                return step if isinstance(entry, Finish) else self.onward(step, context)
        return None

    def onward(self, step: Equation, context: Context) -> Equation:
        return step and then(step, self(right(step), context))


normal, normal_apart = Form("event"), Form("event", apart=True)
normal_real, simplify = Form("real"), Form("simple")


def arguments(term: Term, context: Context, convert: Conversion) -> Equation:
    return with_args(term, [convert(arg, context) for arg in term.args])


def decided_branch(term: Term, context: Context, _: Conversion) -> Equation:
    return take_branch(term, context)


def both_branches(term: Term, context: Context, convert: Conversion) -> Equation:
    """The cases of a `where` that is the term, or its first argument."""
    where = term if term.op == "where" else term.args[0]
    return in_cases(term, where.args[0], context, convert) if where.op == "where" else None


def normal_range(binder: Term, context: Context, convert: Conversion) -> Equation:
    form = convert if convert is normal_apart else normal
    return with_args(binder, [form(binder.args[0], context), None])


def under_binder(term: Term, context: Context, convert: Conversion) -> Equation:
    """Convert a binder's body at an arbitrary member of its set."""
    over, body, *rest = term.args
    index, inner = context.inside(over)
    equation = convert(apply(body, index), inner)
    if equation is None:
        return None
    changed = make(term.op, over, abstract(right(equation), index), *rest)
    return kernel.congruence(term, changed, kernel.generalise(equation, index, over))


def in_cases(term: Term, condition: Term, context: Context, convert: Conversion) -> Equation:
    """Convert a term under a condition and under its negation, and join the two by `where`."""
    cases = [condition, make("not", condition)]
    found = [convert(term, context.assuming(case)) for case in cases]
    a, b = (result(term, equation) for equation in found)
    if term is (a if a is b else make("where", condition, a, b)):
        return None
    proofs = [equation or kernel.congruence(term, term) for equation in found]
    if a is b:
        return by_cases(condition, *proofs)
    law = instance(where_cases(term.sort), c=condition, x=term, a=a, b=b)
    return kernel.cut(law, *map(kernel.discharge, proofs, cases))


def decide(condition: Term, context: Context) -> tuple[bool, list[Theorem]] | None:
    """Whether the condition holds here, and by which facts; None if that is open."""
    if (value := truth(condition)) is not None:
        return value, []
    if condition in context.facts:
        return True, [context.facts[condition]]
    for value in (condition.op == "le", condition.op != "le"):  # the likelier answer first
        if (facts := context.grounds(condition if value else ~condition)) is not None:
            return value, facts
    return None


def take_branch(term: Term, context: Context) -> Equation:
    """Follow a `where` for as long as its conditions are decided, in one step."""
    path, premises, branch = [], dict[Theorem, None](), term
    while branch.op == "where" and (decision := decide(branch.args[0], context)) is not None:
        path.append((branch, decision[0]))
        premises |= dict.fromkeys(decision[1])
        branch = branch.args[1 if decision[0] else 2]
    if not path:
        return None
    return _along(tuple(path), branch, tuple(premises))


@lru_cache(4096)
def _along(
    path: tuple[tuple[Term, bool], ...], branch: Term, premises: tuple[Theorem, ...]
) -> Theorem:
    """z3 sees variables in place of the branches."""
    parts = [*(node.args[2 if taken else 1] for node, taken in path), branch]
    names = stand_ins(
        parts, [path[0][0], *(t for p in premises for t in (p.conclusion, *p.context))]
    )
    shape = names[branch]
    for node, taken in reversed(path):
        other = names[node.args[2 if taken else 1]]
        shape = make("where", node.args[0], *((shape, other) if taken else (other, shape)))
    return put_back(kernel.smt(eq(shape, names[branch]), *premises), names)


def open_condition(*terms: Term) -> Term | None:
    """The condition of an outermost `where` that no binder inside the terms controls."""
    for part in reversed(list(subterms(*terms))):
        if part.op == "where" and not part.args[0].loose:
            return part.args[0]
    return None
