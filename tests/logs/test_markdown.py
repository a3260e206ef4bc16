import re

import pytest

from senproof import *
from senproof.logs.layout import layout
from senproof.theorems import report


def test_a_log_has_what_a_reviewer_needs():
    log = prove(report()["2.11"]).log
    headings = re.findall(r"^## (.*)", log, re.MULTILINE)
    assert headings == [
        "Statement",
        "Repairs",
        "Outline",
        "Witness",
        "What it rests on",
        "Steps",
        "Side conditions for z3",
        "Identities for sympy",
        "Appendix: proofs of the lemmas",
        "Solvers",
    ]
    assert len(log[log.index("## Outline") : log.index("## Witness")].splitlines()) < 45
    assert "H7.  indep_sets(" in log and "(check-sat)" in log
    # The product law is a lemma's, and so is the only use of this axiom.
    basis = log[log.index("## What it rests on") : log.index("## Steps")]
    assert "additivity" in basis and "product_insert" in basis and "nonnegativity" not in basis


def test_the_logged_queries_are_unsatisfiable_as_printed():
    import z3

    queries = re.findall(r"```smt2\n(.*?)```", prove(report()["5.2"]).log, re.DOTALL)
    assert len(queries) > 10
    for query in queries:
        solver = z3.Solver(ctx=z3.Context())
        solver.from_string(query)
        assert solver.check() == z3.unsat


def test_a_users_text_stays_text():
    from markdown_it import MarkdownIt

    nasty = "<img src=x> [a](b) ``` *c* \n# d"
    Y, t = lifetime(nasty), instant("t")
    claim = eq(cdf(Y, t) + rel(Y, t), 1)
    statement = Statement(
        "s", [proper(Y)], claim, title=nasty, notes=[nasty], repairs=[Repair(*[nasty] * 3)]
    )
    html = MarkdownIt().enable("table").render(prove(statement).log)
    assert not re.search("<img|<a |<em>", html) and html.count("<h1>") == 1


@pytest.mark.parametrize("name", ["2.7", "4.3", "4.6"])
def test_layout_only_adds_line_breaks(name):
    formula = repr(report()[name].term)
    lines = layout(formula, "H1. ")
    assert "".join(lines).replace(" ", "") == f"H1.{formula}".replace(" ", "")
    assert max(map(len, lines)) <= 110 < len(formula)
    assert not any(re.search(r"\bif \w+$", line) for line in lines)
