"""Steps with proved equations. An `Equation` of None means that a term stays as it is."""

from collections.abc import Callable, Iterable, Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.terms import INDEX, PROP, REAL, Term, make, replace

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


def flipped(equation: Theorem) -> Theorem:
    return kernel.congruence(right(equation), left(equation), equation)


def in_relation(claim: Term, convert: Callable[[Term], Equation]) -> tuple[Term, list[Theorem]]:
    """A proposition with both sides of its relations converted, and the equations that do it."""
    steps: list[Equation] = []

    def visit(part: Term) -> Term:
        if part.sort is not PROP:
            steps.append(convert(part))
            return result(part, steps[-1])
        joins = part.op in ("and", "or", "not", "implies", "eq", "le")
        numeric = all(arg.sort in (PROP, REAL, INDEX) for arg in part.args)
        return Term(part.op, map(visit, part.args)) if joins and numeric else part

    return visit(claim), present(steps)


def converted(fact: Theorem, convert: Callable[[Term], Equation]) -> Theorem:
    claim, equations = in_relation(fact.conclusion, convert)
    return fact if claim is fact.conclusion else kernel.rewrite(fact, claim, *equations)
