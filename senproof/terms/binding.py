"""Opening and closing binders, and substitution. Trusted."""

from collections.abc import Callable, Mapping
from functools import lru_cache

from senproof.terms.core import Term, Var
from senproof.terms.signature import BODY, REAL

_BOUND = ("bound", "bound_real")


def _rebuild(root: Term, visit: Callable[[Term, int], Term | None]) -> Term:
    """Replace each outermost subterm for which `visit(subterm, binders above)` gives a term."""
    done: dict[tuple[Term, int], Term] = {}

    def walk(term: Term, level: int) -> Term:
        result = done.get((term, level))
        if result is None:
            result = visit(term, level)
        if result is None:
            body = BODY.get(term.op)
            args = [walk(arg, level + (n == body)) for n, arg in enumerate(term.args)]
            result = Term(term.op, args, term.data)
        done[term, level] = result
        return result

    return walk(root, 0)


def shift(root: Term, by: int = 1) -> Term:
    """The same term, as it is written under that many more binders."""

    def visit(term: Term, level: int) -> Term | None:
        if term.loose <= level:
            return term
        return Term(term.op, (), term.data + by) if term.op in _BOUND else None

    return _rebuild(root, visit) if root.loose and by else root


@lru_cache(maxsize=1 << 14)
def apply(body: Term, index: Term) -> Term:
    """A binder's body with `index` for its bound index, or for its bound real."""

    def visit(term: Term, level: int) -> Term | None:
        if term.loose <= level:
            return term
        if term.op not in _BOUND:
            return None
        if term.data > level:
            return Term(term.op, (), term.data - 1)
        if term.sort is not index.sort:
            raise TypeError(f"the binder's variable is of sort {term.sort}, not {index.sort}")
        return shift(index, level)

    return _rebuild(body, visit)


def abstract(root: Term, variable: Term) -> Term:
    """The body that gives `root` back when it is applied to the variable, an index or a real."""

    def visit(term: Term, level: int) -> Term | None:
        if term is variable:
            return Term("bound_real" if term.sort is REAL else "bound", (), level)
        return None if variable.data in term.free else term

    return _rebuild(shift(root), visit)


def substitute(root: Term, values: Mapping[Var, Term]) -> Term:
    """Replace variables all at once. A family's value is a body with one bound index."""
    for variable, value in values.items():
        if value.sort is not variable.sort or value.unbound > variable.family:
            raise TypeError(f"the value for {variable.name} is no closed {variable.sort}")

    def visit(term: Term, level: int) -> Term | None:
        if term.free.isdisjoint(values):
            return term
        if term.op == "var":
            return values[term.data]
        if term.op == "app" and term.data in values:
            return apply(values[term.data], substitute(term.args[0], values))
        return None

    return _rebuild(root, visit)


def replace(root: Term, values: Mapping[Term, Term]) -> Term:
    """Replace the outermost occurrences of closed subterms. The kernel does not use this."""
    return _rebuild(root, lambda term, _: values.get(term, None if term.args else term))
