"""Each kind of reasoning on lifetimes and probabilities proves what is true, and no more."""

import ast
import runpy
from collections import Counter
from pathlib import Path

import pytest

import senproof.prover
from senproof import *
from senproof.cli.statement_files import load_statements
from senproof.prover import Obligation, find_conflict, find_proof

STANDARD = load_statements([str(Path(__file__).with_name("standard_statements.py"))])
MEASURE = runpy.run_path(str(Path(__file__).with_name("measure_statements.py")))

A, B, X, L, t = lifetime("A"), lifetime("B"), lifetimes("X"), index_set("L"), instant("t")


@pytest.mark.parametrize("name", STANDARD)
def test_standard_results(name, proved_and_replayed):
    proved_and_replayed(STANDARD[name])


@pytest.mark.parametrize("name", MEASURE["TRUE"])
def test_their_siblings(name, proved_and_replayed):
    proved_and_replayed(MEASURE["TRUE"][name])


@pytest.mark.parametrize("name", MEASURE["FALSE"])
def test_false_variants_stop_at_an_obligation(name):
    stopped = find_proof(MEASURE["FALSE"][name])
    assert isinstance(stopped, Obligation)
    assert "refused" not in stopped.reason and "limit" not in stopped.reason


@pytest.mark.parametrize(
    ("claim", "blamed"),
    [
        (eq(cdf(d_and(A, B), t), cdf(A, t) * cdf(B, t)), True),
        (eq(cdf(d_or(A, B), t), cdf(A, t) + cdf(B, t)), False),
        (le(cdf(A, t), cdf(d_and(A, B), t)), False),
        (le(total(L, lambda i: cdf(X[i], t)), cdf(n_or(L, X), t)), False),
    ],
)
def test_independence_is_blamed_only_for_a_product(claim, blamed):
    assert ("independent" in find_proof(Statement("s", [finite(L)], claim)).reason) == blamed


def test_probabilities_that_break_monotonicity_are_a_conflict():
    facts = [le(A, B), finite(L), lt(rel(B, t), rel(A, t))]
    assert find_conflict(facts).context == {facts[0], facts[2]}


def test_no_two_lemmas_share_a_name():
    names = Counter(
        node.name
        for path in Path(senproof.prover.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
        and any(ast.unparse(each).startswith("lemma") for each in node.decorator_list)
    )
    assert names and [name for name, uses in names.items() if uses > 1] == []
