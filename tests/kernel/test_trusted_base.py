"""What PROVED rests on is pinned here: change it only together with docs/trust.md."""

import ast
from pathlib import Path

from senproof.kernel import AXIOMS, DEFINITIONS

PACKAGE = Path(__file__).parents[2] / "senproof"


def test_the_axioms():
    assert {name: repr(axiom) for name, axiom in AXIOMS.items()} == {
        "nonnegativity": "0 ≤ P(A)",
        "total_mass": "P(Ω) = 1",
        "additivity": "A ∩ B = ∅ ⇒ P(A ∪ B) = P(A) + P(B)",
    }


def test_the_definitions():
    expected = {
        "d_or": "D_OR(a, b) = min(a, b)",
        "d_and": "D_AND(a, b) = max(a, b)",
        "r_and": "R_AND(a, b) = min(a, b)",
        "r_or": "R_OR(a, b) = max(a, b)",
        "wsp": "WSP(Y, Xa, Xd) = min(min(max(Y, Xd ◁ Y), max(Xa, Y ◁ Xa)), min(Y Δ Xa, Y Δ Xd))",
        "r_wsp": "R_WSP(Y, Xa, Xd) = min(Xa ▷ Y, Y ▷ Xd)",
        "drbd_event": "DRBD_event(a, t) = DFT_event(a, t)ᶜ",
        "cdf": "F(a, t) = P(DFT_event(a, t))",
        "rel": "Rel(a, t) = P(DRBD_event(a, t))",
        "finite_empty": "FINITE({})",
        "finite_insert": "FINITE(S) ⇒ FINITE(S ∪ {k})",
        "product_empty": "∏[i ∈ {}](f[i]) = 1",
        "product_insert": "FINITE(S) ∧ k ∉ S ⇒ ∏[i ∈ S ∪ {k}](f[i]) = f[k] · ∏[i ∈ S](f[i])",
    }
    for op, start, step in [
        ("n_OR", "+∞", "min"),
        ("nR_AND", "+∞", "min"),
        ("n_AND", "const(0)", "max"),
        ("nR_OR", "const(0)", "max"),
    ]:
        expected[f"{op.lower()}_empty"] = f"{op}(X[i] | i ∈ {{}}) = {start}"
        expected[f"{op.lower()}_insert"] = (
            f"FINITE(S) ∧ k ∉ S ⇒ {op}(X[i] | i ∈ S ∪ {{k}}) = {step}(X[k], {op}(X[i] | i ∈ S))"
        )
    assert {name: repr(definition) for name, definition in DEFINITIONS.items()} == expected


def test_no_code_outside_the_kernel_can_conclude():
    outside = [file for file in PACKAGE.rglob("*.py") if file.parent.name != "kernel"]
    assert len(outside) > 50
    for file in outside:
        names = {
            getattr(node, "attr", None) or getattr(node, "name", None) or getattr(node, "id", None)
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        }
        assert "_conclude" not in names, file
