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
        "continuity": "(∀s ≥ 0. F(a, s) ≤ x) ⇒ P(fails(a)) ≤ x",
        "no_ties": "indep_lifetimes(X[i] | i ∈ S) ∧ k ∈ S ∧ n ∈ S ∧ k ≠ n ∧ "
        "(∀s. P(fails(X[k] Δ const(s))) = 0) ⇒ P(fails(X[k] Δ X[n])) = 0",
        "integral_constant": "∫[0 ≤ y ≤ t](x) dF(Y, y) = "
        "x · P(fails(Y ◁ const(0))ᶜ ∩ DFT_event(Y, t))",
        "exponential_integral": "0 ≤ r ∧ (∀s ≥ 0. Rel(Y, s) = exp(−r · s)) ∧ 0 ≤ t ⇒ "
        "(r − x) · ∫[0 ≤ y ≤ t](y^n · exp(x · y)) dF(Y, y) = "
        "n · ∫[0 ≤ y ≤ t](y^(n ∸ 1) · exp(x · y)) dF(Y, y) + r · (0^n − t^n · exp((x − r) · t))",
        "mean_life": "FINITE(S) ∧ (∀i ∈ S. 0 < g[i]) ∧ "
        "(∀s ≥ 0. Rel(a, s) = ∑[i ∈ S](f[i] · s^m[i] · exp(−g[i] · s))) ⇒ "
        "mean_life(a) = ∑[j ∈ S](f[j] · (∏[i ∈ [0, m[j])](i + 1) / g[j]^(m[j] + 1)))",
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
        "total_empty": "∑[i ∈ {}](f[i]) = 0",
        "total_insert": "FINITE(S) ∧ k ∉ S ⇒ ∑[i ∈ S ∪ {k}](f[i]) = f[k] + ∑[i ∈ S](f[i])",
        "finite_range": "FINITE([k, n))",
        "card_empty": "|{}| = 0",
        "card_insert": "FINITE(S) ∧ k ∉ S ⇒ |S ∪ {k}| = |S| + 1",
        "choose_zero": "C(n, 0) = 1",
        "choose_empty": "C(0, k + 1) = 0",
        "choose_next": "C(n + 1, k + 1) = C(n, k) + C(n, k + 1)",
        "power_zero": "x^0 = 1",
        "power_next": "x^(n + 1) = x · x^n",
        "div": "y ≠ 0 ⇒ (x / y) · y = x",
        "index_mul": "k · n = k · n",
        "index_power": "k^n = k^n",
        "exp_add": "exp(x + y) = exp(x) · exp(y)",
        "exp_bound": "1 + x ≤ exp(x)",
        "at_least_of_zero": "at_least(0; E[i] | i ∈ S) = Ω",
        "at_least_of_empty": "at_least(n + 1; E[i] | i ∈ {}) = ∅",
        "vote_zero": "VOTE(0; X[i] | i ∈ S) = const(0)",
        "at_least_of_insert": "FINITE(S) ∧ k ∉ S ⇒ at_least(n + 1; E[i] | i ∈ S ∪ {k}) = "
        "at_least(n + 1; E[i] | i ∈ S) ∪ (E[k] ∩ at_least(n; E[i] | i ∈ S))",
        "vote_event": "FINITE(S) ∧ 1 ≤ n ⇒ DFT_event(VOTE(n; X[i] | i ∈ S), t) = "
        "at_least(n; DFT_event(X[i], t) | i ∈ S)",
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
    for name, real in (("index_mul", "mul"), ("index_power", "power")):  # their sides print alike
        left, right = DEFINITIONS[name].args
        assert (left.op, left.args[0].op, right.op) == ("to_real", name, real)


def test_no_code_outside_the_kernel_can_conclude():
    outside = [file for file in PACKAGE.rglob("*.py") if file.parent.name != "kernel"]
    assert len(outside) > 50
    for file in outside:
        names = {
            getattr(node, "attr", None) or getattr(node, "name", None) or getattr(node, "id", None)
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        }
        assert "_conclude" not in names, file
