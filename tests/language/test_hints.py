"""Hints are checked as they are given, and change nothing that is stated."""

from dataclasses import replace

import pytest

from senproof import *
from senproof.language.hints import with_lemmas
from senproof.terms import substitute

x, y, n, L, p = parameter("x"), parameter("y"), natural("n"), index_set("L"), parameters("p")
lemma = Statement("lemma", [le(0, x)], le(0, x**n * p[n] ** 2))


def claim(name="claim", **hints):
    return Statement(name, [finite(L), le(1, n)], le(0, y * y), **hints)


def test_hints_change_nothing_that_is_stated():
    hinted = claim(using=[lemma], have=[le(0, 1)], induct=n)
    assert hinted == claim() == hinted.without_hints()
    assert hinted.term is claim().term
    assert not hinted.without_hints().hinted


def test_hints_survive_where_a_statement_is_rebuilt():
    hinted = claim(using=lemma.at({x: y}), have=[[le(0, 1)], le(0, 2)], induct=n)
    for rebuilt in (replace(hinted, name="other"), hinted.assuming([le(1, n)], "other")):
        assert (rebuilt.using, rebuilt.have, rebuilt.induct) == (hinted.using, hinted.have, n)
    assert hinted.assuming([], "without n").induct is None


def test_values_are_put_in_at_once():
    instance = lemma.at({x: n, "n": n + 1, p: lambda i: i * x})
    expected = le(0, n ** (n + 1) * ((n + 1) * x) ** 2)
    assert repr(substitute(lemma.claim, dict(instance.values))).startswith("0 ≤ n^(n + 1)")
    assert substitute(lemma.claim, dict(instance.values)).free == expected.free
    assert repr(instance) == "lemma at x := n, n := n + 1, p[i] := i · x"


def escaped_argument():
    found = []
    total(L, lambda i: found.append(i) or 0)
    return found[0]


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda: lemma.at({y: 1}), r"no such variable y; it has n \(an index\), p \(a family of"),
        (lambda: lemma.at({natural("x"): 1}), "no such variable x"),
        (lambda: lemma.at({x: L}), "the value of x must be a real, not an index set"),
        (lambda: lemma.at({x: 0.5}), "write an int or a Fraction"),
        (lambda: lemma.at({n: -1}), "must be a natural number"),
        (lambda: lemma.at({n: x}), "the value of n must be an index"),
        (lambda: lemma.at({p: x}), "p is a family, so its value must be a function"),
        (lambda: lemma.at({p: lifetimes("X")}), "for the family p.*must be a real"),
        (lambda: lemma.at({p[n]: x}), "each key must be a variable or a family"),
        (lambda: lemma.at({x: 1, "x": 2}), "two values"),
        (lambda: lemma.at([(x, 1)]), "it takes a dict"),
        (lambda: lemma.at({n: escaped_argument()}), "outside its lambda"),
        (lambda: claim(using=[le(0, x)]), "a proposition goes in have"),
        (lambda: claim(using=["lemma"]), "senproof.library"),
        (lambda: claim(using={lemma}), "using must be a list"),
        (lambda: claim(have=[le(0, x), x]), "have 2 must be a proposition"),
        (lambda: claim(have=[lemma]), "have 1 must be a proposition; a lemma goes in using"),
        (lambda: claim(have=[x is y]), "do not state anything"),
        (lambda: claim(have=[le(0, escaped_argument())]), "outside its lambda"),
        (lambda: claim(induct=y), "induct must be one variable"),
        (lambda: claim(induct=n + 1), "induct must be one variable"),
        (lambda: claim(induct=[n, L]), "induct must be one variable"),
        (lambda: claim(induct=natural("k")), "which the statement does not have"),
        (lambda: claim("lemma", using=[lemma]), "circular: lemma uses lemma"),
        (lambda: claim("lemma", using=[claim(using=[lemma])]), "lemma uses claim uses lemma"),
        (lambda: claim(using=[lemma, claim("lemma")]), "two different statements are named"),
    ],
)
def test_a_wrong_hint_is_refused_at_once(wrong, words):
    with pytest.raises((TypeError, ValueError), match=words):
        wrong()


def test_lemmas_come_first_and_once():
    left, right = claim("left", using=[lemma]), claim("right", using=[replace(lemma)])
    ordered = with_lemmas([claim("top", using=[left, right]), left])
    assert [each.name for each in ordered] == ["lemma", "left", "right", "top"]
