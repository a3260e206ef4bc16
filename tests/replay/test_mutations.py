"""Alter the prover's own logs, and require each alteration to be rejected.

Some alterations leave a valid proof, such as dropping a premise that a solver step does not need.
Those below are chosen to be invalid whatever the proof is. Set SENPROOF_MUTATIONS to the number of
each kind to try on each of the report's logs, for a longer run.
"""

import json
import os
import random
import subprocess
import sys

import pytest

from senproof.terms.table import Table
from senproof.theorems import report

LONG = int(os.environ.get("SENPROOF_MUTATIONS", "0"))
NAMES = list(report()) if LONG else ["2.2", "2.7", "4.5", "5.1"]
LENIENT = {"smt", "congruence", "rewrite", "independence", "grouping"}  # may have spare premises


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("logs")
    command = [sys.executable, "-m", "senproof", "verify", "--out", str(out), "--only", *NAMES]
    subprocess.run(command, check=True, capture_output=True)
    return out


def add(log, *row):
    log["terms"].append(list(row))
    return len(log["terms"]) - 1


def some_step(log, rng, wanted=lambda step: True):
    proofs = [log, *log["lemmas"]]
    return rng.choice([(p["steps"], s) for p in proofs for s in p["steps"] if wanted(s)])


def unknown_rule(log, rng):
    some_step(log, rng)[1]["rule"] = "admit"


def other_rule(log, rng):
    _, step = some_step(log, rng, lambda step: step["premises"])
    step["rule"] = rng.choice(["ring", "axiom", "assume", "shannon", "regroup"])


def assumed_step(log, rng):
    rng.choice([log, *log["lemmas"]])["steps"][-1].update(rule="assume", premises=[])


def negated_step(log, rng):
    """A copy of a step with the opposite conclusion, which no later step gives away."""
    steps, step = some_step(log, rng, lambda step: step["rule"] != "assume")
    steps += [step | {"conclusion": add(log, "not", step["conclusion"])}, steps[-1]]


def truncated_proof(log, rng):
    steps = rng.choice([log, *log["lemmas"]])["steps"]
    del steps[rng.randrange(len(steps)) :]


def dropped_premise(log, rng):
    _, step = some_step(log, rng, lambda step: step["premises"] and step["rule"] not in LENIENT)
    del step["premises"][rng.randrange(len(step["premises"]))]


def other_premise(log, rng):
    steps, step = some_step(log, rng, lambda step: step["rule"] == "cut" and step["premises"][1:])
    n = rng.randrange(1, len(step["premises"]))
    old = steps[step["premises"][n]]["conclusion"]
    earlier = enumerate(steps[: steps.index(step)])
    step["premises"][n] = rng.choice([i for i, other in earlier if other["conclusion"] != old])


def circular_premise(log, rng):
    steps, step = some_step(log, rng)
    step.update(rule="rewrite", premises=[steps.index(step)])


def dropped_hypothesis(log, rng):
    _, facts, claim = log["terms"][log["statement"]]
    kept = log["terms"][facts][1:]
    del kept[rng.randrange(len(kept))]
    statement = add(log, "implies", add(log, "and", *kept), claim)
    log["statement"] = log["steps"][-1]["conclusion"] = statement


def false_hypothesis(log, rng):
    """A valid proof, of a weaker statement."""
    _, facts, claim = log["terms"][log["statement"]]
    log["statement"] = add(log, "implies", add(log, *log["terms"][facts], add(log, "or")), claim)
    log["steps"] = log["steps"] + [
        {"rule": "smt", "premises": [len(log["steps"]) - 1], "conclusion": log["statement"]}
    ]


def changed_symbol(log, rng):
    """A constant, a name or an operator changes everywhere, and so in the statement."""
    rows, inside = log["terms"], {log["statement"]}
    for n in reversed(range(len(rows))):
        inside |= {arg for arg in rows[n] if isinstance(arg, int)} if n in inside else set()
    swaps = {"n_or": "n_and", "nr_and": "nr_or", "cdf": "rel", "finite": "nonempty", "sub": "add"}
    changeable = {"nat", "num", "var", "app", *swaps}
    row = rows[rng.choice([n for n in sorted(inside) if rows[n][0] in changeable])]
    if row[0] in swaps:
        row[0] = swaps[row[0]]
    else:
        row[1] = f"1{row[1].lstrip('-')}"


def changed_ring_constant(log, rng):
    steps, _ = some_step(log, rng)
    t = add(log, "var", "t", "real")
    ring = [s["conclusion"] for s in steps if s["rule"] == "ring"] or [add(log, "eq", t, t)]
    _, left, right = log["terms"][rng.choice(ring)]
    wrong = add(log, "eq", left, add(log, "add", right, add(log, "num", f"1/{10**30}")))
    steps += [{"rule": "ring", "premises": [], "conclusion": wrong}, steps[-1]]


def changed_table_entry(log, rng):
    """An axiom or a definition changes, both where it is listed and where it is cited."""
    entry = rng.choice(log["axioms"] + log["definitions"])
    entry["statement"] = add(log, "and", entry["statement"])
    for proof in [log, *log["lemmas"]]:
        for step in proof["steps"]:
            if step["rule"] in ("axiom", "definition") and step["name"] == entry["name"]:
                step["conclusion"] = entry["statement"]


def missing_entry(log, rng):
    _, step = some_step(log, rng, lambda step: step["rule"] in ("axiom", "definition", "lemma"))
    key = f"{step['rule']}s"
    log[key] = [entry for entry in log[key] if entry["name"] != step["name"]]


def changed_lemma(log, rng):
    """A lemma that is still proved, and no longer says what is cited."""
    _, step = some_step(log, rng, lambda step: step["rule"] == "lemma")
    (lemma,) = (lemma for lemma in log["lemmas"] if lemma["name"] == step["name"])
    lemma["statement"] = add(log, "and")
    lemma["steps"] = [{"rule": "smt", "premises": [], "conclusion": lemma["statement"]}]


MUTATIONS = [
    *(unknown_rule, other_rule, assumed_step, negated_step, truncated_proof),
    *(dropped_premise, other_premise, circular_premise, dropped_hypothesis, false_hypothesis),
    *(changed_symbol, changed_ring_constant, changed_table_entry, missing_entry, changed_lemma),
]


def expected(name):
    table = Table()
    return table.rows, table.add(report()[name].term)


@pytest.mark.parametrize("name", NAMES)
def test_the_unaltered_log_is_accepted(name, folder, check):
    assert check((folder / f"{name}.json").read_bytes(), expected(name), name).reason is None


@pytest.mark.parametrize("mutate", MUTATIONS)
@pytest.mark.parametrize("name", NAMES)
def test_an_altered_log_is_rejected(name, mutate, folder, check):
    text, statement = (folder / f"{name}.json").read_bytes(), expected(name)
    for seed in range(LONG or 3):
        log = json.loads(text)
        mutate(log, random.Random(f"{name} {seed}"))
        assert not check(log, statement, name).accepted, f"seed {seed}"
