"""Small combinations of kernel rules. An `Equation` of None means that a term stays as it is."""

from collections.abc import Iterable, Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.terms import BOUND, Term, Var, make, replace, var

Equation = Theorem | None


def left(equation: Theorem) -> Term:
    return equation.conclusion.args[0]


def right(equation: Theorem) -> Term:
    return equation.conclusion.args[1]


def result(term: Term, equation: Equation) -> Term:
    return term if equation is None else right(equation)


def present(equations: Iterable[Equation]) -> list[Theorem]:
    """The equations to cite in a rewrite. A mere congruence gives way to its own premises."""
    cited: dict[Theorem, None] = {}
    for equation in equations:
        if equation is not None:
            opened = equation.rule == "congruence" and len(equation.premises) <= 8
            cited |= dict.fromkeys(equation.premises if opened else [equation])
    return list(cited)


def then(first: Theorem, second: Equation) -> Theorem:
    """a = c from a = b and b = c."""
    if second is None:
        return first
    return kernel.rewrite(first, make("eq", left(first), right(second)), *present([second]))


def chain(first: Equation, second: Equation) -> Equation:
    return second if first is None else then(first, second)


def with_args(term: Term, equations: Sequence[Equation]) -> Equation:
    """Rewrite each argument of a term with its equation."""
    if all(equation is None for equation in equations):
        return None
    args = [result(arg, equation) for arg, equation in zip(term.args, equations, strict=True)]
    return kernel.congruence(term, Term(term.op, args, term.data), *present(equations))


def replacing(term: Term, equations: Sequence[Theorem]) -> Equation:
    """Rewrite every occurrence of the equations' left sides, at once."""
    changed = replace(term, {left(equation): right(equation) for equation in equations})
    return None if changed is term else kernel.congruence(term, changed, *equations)


def restore(middle: Equation, goal: Term, *reductions: Equation) -> Theorem:
    """Prove a relation from the same relation between what its sides were reduced to."""
    cited = present(reductions)
    if middle is not None:
        return kernel.rewrite(middle, goal, *cited) if cited else middle
    first, second = reductions
    if first is None or second is None:
        only = first or second
        if only is not None and only.conclusion is goal:
            return only
        return kernel.congruence(goal.args[0], goal.args[1], *cited)
    return kernel.rewrite(first, goal, *present([second]))


def conclusion_of(theorem: Theorem) -> Term:
    statement = theorem.conclusion
    return statement.args[1] if statement.op == "implies" else statement


def instance(theorem: Theorem, **values: Term) -> Theorem:
    """Instantiate variables by name. A family takes a body with one bound index."""
    variables = {variable.name: variable for variable in theorem.conclusion.free}
    return _instantiate(theorem, {variables[name]: value for name, value in values.items()})


def matched(theorem: Theorem, term: Term) -> Theorem:
    """The instance of a lemma, conditions included, whose left side (or whole claim) is `term`."""
    pattern, values = conclusion_of(theorem), dict[Var, Term]()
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
    return put_back(kernel.smt(replace(goal, names), *premises), names)


def calculate(goal: Term, *equations: Theorem) -> Theorem:
    """Rewrite an equation of reals with each equation in turn, and close it as a polynomial."""
    if not equations:
        a, b = goal.args
        return kernel.congruence(a, b) if a is b else kernel.ring(a, b)
    first, *rest = equations
    simpler = calculate(replace(goal, {left(first): right(first)}), *rest)
    return kernel.rewrite(simpler, goal, first)
