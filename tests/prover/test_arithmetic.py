"""Reals, sums, sizes and votes: true statements are proved in steps that need no luck.

A few of the proofs are replayed. `make replay-all` replays all of them.
"""

import os
from pathlib import Path

import pytest

from senproof.cli.statement_files import load_statements
from senproof.prover import Obligation, Proof, find_proof
from senproof.prover.propositions import is_nonlinear

EXHAUSTIVE = bool(os.environ.get("EXHAUSTIVE"))
FILES = [str(Path(__file__).with_name(f"{kind}_statements.py")) for kind in ("real", "vote")]
STATEMENTS = {
    f"{Path(file).stem[:4]}-{name}": statement
    for file in FILES
    for name, statement in load_statements([file]).items()
}
FALSE = [name for name in STATEMENTS if "-false_" in name]
TRUE = [name for name in STATEMENTS if name not in FALSE]
REASONS = {
    "no certificate was found": "threshold infinite bernoulli more_needed",
    "the two sides are different formulas": "pairs_of_dependent_parts",
    "the two sides may differ": "zeroth duality renumbering",
    "a lifetime may be +∞": "proper",
}
NONLINEAR_LEMMAS = {"product_sign(nonnegative)", "product_sign(positive)", "square_sign"}


def nonlinear_steps(theorem, seen):
    pending = [theorem]
    while pending:
        step = pending.pop()
        if step in seen or (step.rule == "lemma" and step.detail["name"] in NONLINEAR_LEMMAS):
            continue
        seen.add(step)
        pending += step.premises
        if step.rule == "smt" and any(is_nonlinear(s.conclusion) for s in (step, *step.premises)):
            yield step


@pytest.mark.parametrize("name", TRUE)
def test_proved_with_linear_solver_steps(name):
    found = find_proof(STATEMENTS[name])
    assert isinstance(found, Proof), str(found)
    assert not list(nonlinear_steps(found.theorem, set()))


@pytest.mark.parametrize("name", TRUE if EXHAUSTIVE else TRUE[1::24])
def test_the_second_checker_agrees(name, proved_and_replayed):
    proved_and_replayed(STATEMENTS[name])


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_stops_for_its_reason(name):
    named = [why for why, names in REASONS.items() if name.split("-false_")[1] in names.split()]
    stopped = find_proof(STATEMENTS[name])
    assert isinstance(stopped, Obligation)
    assert [stopped.reason] == (named or ["it is false in a small model of what is known"])
