"""A term that is written as Python comes back when that is run."""

import pytest

import senproof
from senproof import *
from senproof import exp, library
from senproof.language import Family
from senproof.language.source import as_python
from senproof.terms import CERTAIN, IMPOSSIBLE, PROP, make, num, var

A, B, L, t = lifetime("A"), lifetime("B"), index_set("L"), instant("t")
x, m, n = parameter("x"), natural("m"), natural("n")
M, N = make("to_real", m), make("to_real", n)


def run(term):
    names = {v.name: Family(*v[:2]) if v.family else var(*v[:2]) for v in term.free}
    language = {name: getattr(senproof, name) for name in senproof.__all__}
    return eval(as_python(term, term.free), language | {"exp": exp} | names)


def test_the_library_comes_back_term_for_term():
    stated = {part for s in library.statements().values() for part in (*s.assume, s.claim)}
    changed = [part for part in stated if run(part) is not part]
    assert len(changed) < len(stated) / 50
    for part in changed:  # a conjunction of many is nested, for example
        assert prove(Statement("same", [], eq(run(part), part)), witness=False)


@pytest.mark.parametrize(
    "term",
    [
        le(M - 1, 1 - N),
        le(m - 1, m - n - (n - m)),
        le(-(x**n), (-x) ** (n + 1) * Fraction(-1, 2) ** n),
        le(x - (x - 1), 2**n * (m * n) ** 3),
        lt(where(lt(m, n), 1, 0), card(L - indices(m) & index_range(0, n))),
        le(parameter("exp"), parameter("a b") + parameter("lambda")),
        forall(L, lambda i: forall(L, lambda j: le(i, j + natural("i")))),
        le(0, A) & ~(le(A, B) | eq(pand(A, B), vote(n, L, lambda i: A))),
    ],
    ids=repr,
)
def test_the_same_term_comes_back(term):
    assert run(term) is term


@pytest.mark.parametrize(
    "term",
    [
        le(M - N, 0),
        le(make("sub", num(1), num(3)), make("power", num(2), make("monus", n, n))),
        eq(make("min", A, B), make("max", A, make("at", num(0)))),
        eq(dft_event(A, t), CERTAIN) | eq(dft_event(B, t), IMPOSSIBLE),
        make("implies", make("and", le(0, x), le(x, 1), le(m, n)), make("or")),
    ],
    ids=repr,
)
def test_the_prover_s_own_terms_keep_their_meaning(term):
    assert prove(Statement("same", [], eq(run(term), term)), witness=False)


def test_what_the_language_cannot_say_is_not_written():
    wide = x
    for _ in range(40):
        wide = wide * x + wide
    for term in (le(A, make("at", t)), le(0, wide)):
        assert as_python(term, term.free) is None
    assert as_python(var("c", PROP), ()) is None
