"""The report's theorems are proved, and false variants of them are refuted."""

from importlib import import_module
from pathlib import Path

import pytest

from senproof import *
from senproof.prover import Obligation, find_proof
from senproof.terms import nat, replace, subterms
from senproof.theorems import report, weaker

misprinted = import_module("senproof.theorems.misprinted")

REPORT = report()
X, t = lifetimes("X"), instant("t")
L, L1, L2, L3 = map(index_set, ["L", "L1", "L2", "L3"])
ERRATA = (Path(__file__).parents[2] / "docs/spec/errata.md").read_text(encoding="utf-8")


def test_the_names():
    sections = {2: 11, 3: 2, 4: 8, 5: 3}
    numbered = [f"{s}.{n}" for s, count in sections.items() for n in range(1, count + 1)]
    extra = ["network-sen-spares", "network-senplus", "network-senplus-spares"]
    assert list(REPORT) == numbered + extra


@pytest.mark.parametrize("statement", [*REPORT.values(), *weaker().values()], ids=lambda s: s.name)
def test_proved_with_a_witness_for_generic_sets(statement):
    result = prove(statement)
    assert result.verdict == "proved" and result.witness is not None
    assert result.proof.theorem.conclusion is statement.term
    assert any(variable.sort == "set" for variable in statement.claim.free)


def variant(name, *, drop=(), add=(), change=None):
    statement = REPORT[name]
    assume = [fact for fact in statement.assume if fact.op not in drop]
    changed = [replace(fact, change or {}) for fact in (*assume, *add, statement.claim)]
    return Statement("variant", changed[:-1], changed[-1])


def with_right_side(name, change):
    left, right = REPORT[name].claim.args
    return Statement("variant", REPORT[name].assume, eq(left, change(right)))


def each_set_independent():
    (hypothesis,) = [fact for fact in REPORT["2.11"].assume if fact.op == "independent"]
    events = hypothesis.args[1]
    parts = [indices(0) | L1, L2 | indices(3)]
    add = [type(hypothesis)("independent", [part, events]) for part in parts]
    return variant("2.11", drop=["independent"], add=add)


def neighbouring_pairs():
    def pair(i):
        return d_and(X[i], X[i + 1])

    events = independent(L | image(L, lambda i: i + 1), lambda i: dft_event(X[i], t))
    formula = 1 - product(L, lambda i: 1 - cdf(X[i], t) * cdf(X[i + 1], t))
    return Statement("variant", [finite(L), events], eq(cdf(n_or(L, pair), t), formula))


def other_range(right):
    (wrong,) = [p for p in subterms(right) if p.op == "product" and p.args[0] is L3]
    return replace(right, {wrong: type(wrong)("product", [L2, wrong.args[1]])})


FALSE_VARIANTS = {
    "overlapping sets, terminal": lambda: variant("2.7", drop=["pairwise_disjoint"]),
    "overlapping sets, network": lambda: variant("4.7", drop=["pairwise_disjoint"]),
    "overlapping spares": lambda: variant("4.1", drop=["disjoint"]),
    "no independence": lambda: variant("2.2", drop=["independent"]),
    "no independence, network": lambda: variant("4.3", drop=["independent"]),
    "each set independent": each_set_independent,
    "index 0 inside L": lambda: variant("2.9", drop=["disjoint"]),
    "right side complemented": lambda: with_right_side("3.2", lambda right: 1 - right),
    "right side squared": lambda: with_right_side("2.5", lambda right: right * right),
    "right side over another set": lambda: with_right_side("4.4", other_range),
    "pairs (i, i + 1)": neighbouring_pairs,
    "all indices of a pair alike": lambda: variant(
        "4.3", change={nat(2): nat(1)}, drop=["forall", "pairwise_disjoint"]
    ),
    "no distinctness": lambda: variant("5.2", drop=["distinct"]),
    "no distinctness, many spares": lambda: variant("network-senplus-spares", drop=["forall"]),
    "negative instant": lambda: variant("2.4", drop=["le"]),
    "2.3 as printed": lambda: misprinted.printed_2_3,
    "2.11 as printed": lambda: misprinted.printed_2_11,
}


@pytest.mark.parametrize("name", FALSE_VARIANTS)
def test_false_variants_are_not_proved_but_refuted(name, monkeypatch):
    statement = FALSE_VARIANTS[name]()
    assert prove(statement).verdict == "refuted"
    monkeypatch.setattr("senproof.prover.budget.MAX_EFFORT", 20_000)  # or it searches for minutes
    assert isinstance(find_proof(statement), Obligation)


def test_a_long_search_for_a_proof_gives_way_to_a_counterexample():
    asked = []
    stopped = find_proof(each_set_independent(), lambda obligation: not asked.append(obligation))
    assert asked == [stopped]


def test_an_infinite_set_gets_no_formula():
    result = prove(variant("2.2", drop=["finite"]))
    assert result.verdict == "unknown" and "finite" in str(result.obligation)


@pytest.mark.parametrize("statement", [misprinted.printed_2_3, misprinted.printed_2_11])
def test_the_errata_show_the_counterexamples(statement):
    assert "\n".join(prove(statement).counterexample.lines()) in ERRATA


def test_the_errata_list_every_repair():
    repairs = [(name, repair) for name, s in REPORT.items() for repair in s.repairs]
    assert {"2.2", "2.3", "2.5", "2.11", "3.2", "4.1", "4.5", "5.3"} <= {
        name for name, _ in repairs
    }
    for name, repair in repairs:
        (row,) = [
            line
            for line in ERRATA.splitlines()
            if f"| `{repair.printed}` | `{repair.repaired}` |" in line
        ]
        assert name in row.split("|")[1].replace(",", " ").split()
