"""Opening and closing binders, and substitution. Trusted."""

from collections.abc import Callable, Mapping
from functools import lru_cache

from senproof.terms.core import Term, Var
from senproof.terms.signature import BINDERS


def _rebuild(root: Term, visit: Callable[[Term, int], Term | None]) -> Term:
    """Replace each outermost subterm for which `visit(subterm, binders above)` gives a term."""
    done: dict[tuple[Term, int], Term] = {}

    def walk(term: Term, level: int) -> Term:
        result = done.get((term, level))
        if result is None:
            result = visit(term, level)
        if result is None:
            binds = term.op in BINDERS
            args = [walk(arg, level + (binds and n == 1)) for n, arg in enumerate(term.args)]
            result = Term(term.op, args, term.data)
        done[term, level] = result
        return result

    return walk(root, 0)


def _shift(root: Term, by: int) -> Term:
    def visit(term: Term, level: int) -> Term | None:
        if term.loose <= level:
            return term
        return Term("bound", (), term.data + by) if term.op == "bound" else None

    return _rebuild(root, visit) if root.loose and by else root


@lru_cache(maxsize=1 << 14)
def apply(body: Term, index: Term) -> Term:
    """A binder's body with `index` for its bound index."""

    def visit(term: Term, level: int) -> Term | None:
        if term.loose <= level:
            return term
        if term.op != "bound":
            return None
        return _shift(index, level) if term.data == level else Term("bound", (), term.data - 1)

    return _rebuild(body, visit)


def abstract(root: Term, variable: Term) -> Term:
    """The body that gives `root` back when it is applied to the index variable."""

    def visit(term: Term, level: int) -> Term | None:
        if term is variable:
            return Term("bound", (), level)
        return None if variable.data in term.free else term

    return _rebuild(_shift(root, 1), visit)


def substitute(root: Term, values: Mapping[Var, Term]) -> Term:
    """Replace variables all at once. A family's value is a body with one bound index."""
    for variable, value in values.items():
        if value.sort is not variable.sort or value.loose > variable.family:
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
