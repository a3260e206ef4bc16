"""Small combinations of kernel rules: instances of lemmas, and steps with stand-ins."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.equations import left, right
from senproof.terms import BOUND, Term, Var, replace, var

# The same small steps recur, within a proof and from one statement to the next.
assume, smt = lru_cache(4096)(kernel.assume), lru_cache(4096)(kernel.smt)


def _conclusion_of(theorem: Theorem) -> Term:
    statement = theorem.conclusion
    return statement.args[1] if statement.op == "implies" else statement


def instance(theorem: Theorem, **values: Term) -> Theorem:
    """Instantiate variables by name. A family takes a body with one bound index."""
    variables = {variable.name: variable for variable in theorem.conclusion.free}
    return _instantiate(theorem, {variables[name]: value for name, value in values.items()})


@lru_cache(4096)
def matched(theorem: Theorem, term: Term) -> Theorem:
    """The instance of a lemma, conditions included, whose left side (or whole claim) is `term`."""
    pattern, values = _conclusion_of(theorem), dict[Var, Term]()
    pending = [(pattern.args[0] if pattern.op == "eq" else pattern, term)]
    while pending:
        shape, part = pending.pop()
        if shape.op == "var" or (shape.op == "app" and shape.args[0] is BOUND):
            values[shape.data] = part
        else:
            pending += reversed(list(zip(shape.args, part.args, strict=True)))
    return _instantiate(theorem, values)


def _instantiate(theorem: Theorem, values: dict[Var, Term]) -> Theorem:
    changed = {
        variable: value
        for variable, value in values.items()
        if value.data != variable or value.args[:1] not in ((), (BOUND,))
    }
    return kernel.instantiate(theorem, changed) if changed else theorem


def stand_ins(parts: Iterable[Term], around: Iterable[Term]) -> dict[Term, Term]:
    """A new variable for each part, named apart from everything in `around`."""
    taken = {variable.name for term in around for variable in term.free}
    names: dict[Term, Term] = {}
    number = 0
    for part in dict.fromkeys(parts):
        number += 1
        while f"x{number}" in taken:
            number += 1
        names[part] = var(f"x{number}", part.sort)
    return names


def put_back(theorem: Theorem, names: dict[Term, Term]) -> Theorem:
    used = theorem.conclusion.free
    return _instantiate(theorem, {v.data: part for part, v in names.items() if v.data in used})


def abstractly(goal: Term, parts: Iterable[Term], *premises: Theorem) -> Theorem:
    """Prove the goal with z3 without showing it the inside of the given closed subterms."""
    around = [goal, *(t for p in premises for t in (p.conclusion, *p.context))]
    names = stand_ins(parts, around)
    return put_back(smt(replace(goal, names), *premises), names)


def calculate(goal: Term, *equations: Theorem) -> Theorem:
    """Rewrite an equation of reals with each equation in turn, and close it as a polynomial."""
    if not equations:
        a, b = goal.args
        return kernel.congruence(a, b) if a is b else kernel.ring(a, b)
    first, *rest = equations
    simpler = calculate(replace(goal, {left(first): right(first)}), *rest)
    return kernel.rewrite(simpler, goal, first)


def detach(implication: Theorem, *facts: Theorem) -> Theorem:
    """Cut off an implication's conditions. One that is not among the facts goes to z3."""
    known = {fact.conclusion: fact for fact in facts}
    conditions = implication.conclusion.args[0].args
    return kernel.cut(implication, *[known.get(c) or kernel.smt(c, *facts) for c in conditions])


def under(conditions: Sequence[Term], prove: Callable[..., Theorem]) -> Theorem:
    return kernel.discharge(prove(*map(kernel.assume, conditions)), *conditions)


def apply_law(law: Theorem, *facts: Theorem, **values: Term) -> Theorem:
    """An instance of a lemma, with its conditions met by the facts in order."""
    return kernel.cut(instance(law, **values), *facts)
