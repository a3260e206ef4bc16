"""The export's own proofs of the steps that the kernel leaves to z3 and sympy.

Nothing here is trusted: the search only writes a proof, which Coq checks.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import prod

from senproof.coq.logs import Malformed, Unsupported
from senproof.coq.search.facts import Writer, holds
from senproof.coq.search.numbers import ARITHMETIC, Abstraction, Numbers
from senproof.coq.search.problem import Tableau
from senproof.coq.search.refinement import Refinement
from senproof.coq.search.writing import Refutation, literal_name
from senproof.coq.source import Printer, Store, call, fresh
from senproof.terms import BOUND, REAL, Term, Var, app, replace, substitute, subterms, var

__all__ = ["entailment", "polynomial_identity"]

_FEW_MONOMIALS = 500


def entailment(show: Printer, goal: Term, premises: Sequence[tuple[Term, str]]) -> str:
    """A proof of the goal from the premises and their proofs. Raises Unsupported."""
    proofs = dict(premises)
    if goal in proofs:
        return proofs[goal]
    terms = [*proofs, goal]
    if repeated := _repeated_parts(terms):
        with suppress(Unsupported):
            outline = [replace(term, repeated) for term in terms]
            values = {name.data: show(term) for term, name in repeated.items()}
            return call(*_lemma(show, outline, values), *proofs.values())
    return call(*_lemma(show, terms, {}), *proofs.values())


def _repeated_parts(terms: Sequence[Term]) -> dict[Term, Term]:
    """Where products would expand into many monomials: a variable for each part that recurs."""
    parts, size = list(subterms(*terms)), dict[Term, int]()
    for term in parts:
        sizes = [size[arg] for arg in term.args if term.op in ARITHMETIC] or [1]
        size[term] = min(prod(sizes) if term.op == "mul" else sum(sizes), _FEW_MONOMIALS + 1)
    if max(size.values()) <= _FEW_MONOMIALS:
        return {}
    uses = Counter(arg for term in parts for arg in term.args)
    compound = [
        t for t in parts if t.op in ARITHMETIC and t.args and t.sort is REAL and not t.loose
    ]
    return {term: fresh(f"part{n}", REAL) for n, term in enumerate(compound) if uses[term] > 1}


def _lemma(show: Printer, terms: Sequence[Term], values: Mapping[Var, str]) -> list[str]:
    """The lemma by which the last term follows from the others, and its variables' values."""
    variables = dict.fromkeys(t.data for t in subterms(*terms) if t.op in ("var", "app"))
    # Goals that differ only in their names are proved once.
    plain = {v: Var(f"\0goal{n}", v.sort, v.family) for n, v in enumerate(variables)}
    renaming = {
        old: app(new.name, new.sort, BOUND) if new.family else var(new.name, new.sort)
        for old, new in plain.items()
    }
    key, goals = tuple(substitute(term, renaming) for term in terms), show.store.goals
    if key not in goals:
        goals[key] = _prove(show.store, list(plain.values()), key[:-1], key[-1])
    return [goals[key], "p", *[values.get(v) or show.name(v) for v in variables]]


def _prove(store: Store, variables: list[Var], premises: Sequence[Term], goal: Term) -> str:
    problem, show = Tableau(), Printer(store)
    denial = -problem.literal(holds(goal))
    given = [problem.literal(holds(premise)) for premise in premises]
    last = problem.cases.refute([denial, *given], problem.expand, Refinement(problem, store))
    pairs = zip(given, premises, strict=True)
    head = " ".join([show.head(variables), *[f"({literal_name(n)} : {show(t)})" for n, t in pairs]])
    start = f"by_contradiction {show(goal)} (fun {literal_name(denial)} : not {show(goal)} =>"
    body = Refutation(problem, show).text(last)
    return store.add("goal", f"{head} : {show(goal)} :=\n  {start}\n{body}).")


def polynomial_identity(show: Printer, left: Term, right: Term) -> str:
    """A proof of left = right by Coq's `ring`, or by `field` where there are fractions."""
    if left.sort is not REAL:
        raise Malformed("the sides are not reals")
    repeated, numbers = _repeated_parts([left, right]), Numbers(show.store, lambda _: None)
    outline = [replace(side, repeated) for side in (left, right)]
    if repeated and numbers.polynomial(outline[0]) == numbers.polynomial(outline[1]):
        left, right = outline
    lemma = Abstraction(show.store)
    claim = f"@eq R {lemma.show(left)} {lemma.show(right)}"
    name, *unknowns = lemma.lemma(claim, "field" if "Rdiv" in claim else "ring")
    values = {name.data: term for term, name in repeated.items()}
    return Writer(show)((name, *[substitute(x, values) for x in unknowns if isinstance(x, Term)]))
