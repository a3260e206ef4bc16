"""What the rules of laws accept and reject."""

import runpy
from pathlib import Path

import pytest

from senproof import *
from senproof import kernel as K
from senproof.terms import BOUND, BOUND_REAL, Term, apply, make, nat

HERE = Path(__file__).parent
STEPS = runpy.run_path(str(HERE / "law_steps.py"))

A, X, S, t = lifetime("A"), lifetimes("X"), index_set("S"), instant("t")


@pytest.mark.parametrize("name", STEPS["ACCEPT"])
def test_accepted(name):
    assert type(STEPS["ACCEPT"][name]()) is K.Theorem


def test_every_rule_of_laws_has_both_kinds_of_case():
    accepted, refusals = {step().rule for step in STEPS["ACCEPT"].values()}, set()
    for step in STEPS["REJECT"].values():
        with pytest.raises(K.KernelError) as refusal:
            step()
        refusals.add(str(refusal.value).partition(":")[0])
    of_reals = {"generalise_real", "specialise_real", "integrate", "linearity"}
    assert accepted & refusals >= {*of_reals, "conditioning", "exchange"}


@pytest.mark.parametrize("name", STEPS["REJECT"])
def test_rejected(name):
    with pytest.raises(K.KernelError):
        STEPS["REJECT"][name]()


@pytest.mark.parametrize(
    ("name", "conclusion"),
    [
        (
            "an instance that has the binder's name",
            "0 ≤ y + t ⇒ ∫[0 ≤ z ≤ y + t](y + t − z) dF(A, z) ≤ y + t",
        ),
        ("an index under a binder of reals", "∀i ∈ S. (∀s. Rel(X[i], s) ≤ Rel(X[i], s))"),
        (
            "conditioning",
            "P(DFT_event(PAND(X[0], X[1]), t) ∩ fails(X[1] ◁ const(0))ᶜ ∩ DFT_event(X[1], t)) = "
            "∫[0 ≤ y ≤ t](P(DFT_event(PAND(if 0 = 1 then const(y) else X[0], "
            "if 1 = 1 then const(y) else X[1]), t))) dF(X[1], y)",
        ),
        (
            "a permutation",
            "P(DFT_event(PAND(X[0], X[1]), t)) = P(DFT_event(PAND(X[2 ∸ 0], X[2 ∸ 1]), t))",
        ),
    ],
)
def test_conclusions(name, conclusion):
    assert repr(STEPS["ACCEPT"][name]().conclusion) == conclusion


def test_conditioning_captures_no_variable():
    theorem = STEPS["ACCEPT"]["conditioning where y is taken"]()
    left, right = theorem.conclusion.args
    assert left.free == right.free


@pytest.mark.parametrize(
    "build",
    [
        lambda: make("forall_real", le(BOUND, 1)),
        lambda: make("integral", A, t, make("to_real", BOUND)),
        lambda: make("total", S, BOUND_REAL),
        lambda: make("forall", S, make("forall_real", le(Term("bound_real", (), 1), 0))),
        lambda: make("forall_real", make("forall", S, le(Term("bound", (), 1), 0))),
        lambda: apply(make("eq", BOUND_REAL, BOUND_REAL), nat(0)),
        lambda: Term("bound_real", (), 10**100),
    ],
)
def test_an_index_and_a_real_are_never_taken_for_each_other(build):
    with pytest.raises(TypeError):
        build()


def test_the_ends_of_an_integral_lie_outside_its_binder():
    assert make("integral", A, BOUND_REAL, BOUND_REAL).loose == 1
    assert make("integral", make("at", BOUND_REAL), t, t).loose == 1
    assert make("integral", A, t, BOUND_REAL).loose == 0
