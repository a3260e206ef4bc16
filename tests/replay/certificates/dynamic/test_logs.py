"""The logs that `senproof analyze` writes for dynamic trees are accepted.

SENPROOF_TREES=500 draws more trees, and SENPROOF_ALL_TREES=1 takes every public one.
"""

import csv
import json
import os
import re
from collections import Counter
from pathlib import Path
from random import Random

import pytest

from senproof.errors import InputError
from senproof.replay import check_log
from senproof.trees import analyze, parse

PUBLIC = Path(__file__).parents[5] / "shared" / "galileo"
QUICK = ["dftcalc/tests/cas.dft", "dftcalc/puptol/test2.dft", "dftcalc/puptol/cases/mcs_4CM.dft"]


def written(analysis, folder, times):
    analysis.write(folder, times)
    (path,) = folder.glob("*.json")
    return path


def joined(texts, random):
    """Several trees under static gates, with free events and dependencies between them."""
    lines = [re.sub(r"\b(top|[egd]\d)\b", rf"\1_{n}", text) for n, text in enumerate(texts)]
    lines += ["f0 lambda=0.5", "f1 lambda=2 phases=2", "f2 prob=0.25"]
    names = [f"{name}_{n}" for n in range(len(texts)) for name in ("top", "g0")]
    names += ["f0", "f1", "f2"]
    for name in "h0", "h1", "h2", "top":
        inputs = {*random.sample(names, 3), names[-1]}
        lines.append(f"{name} {random.choice(['and', 'or', 'vot2'])} {' '.join(sorted(inputs))}")
        names.append(name)
    for n in range(random.randrange(4)):
        inputs = random.sample(random.choice([names, names[-7:]]), random.randint(2, 3))
        lines.append(f"k{n} {random.choice(['fdep', 'pdep=0.25'])} {' '.join(inputs)}")
    return "; ".join(lines)


def drawn(random_tree, seed):
    random = Random(f"log {seed}")
    if seed % 3:
        return varied(random_tree(random, random.choice([4, 5, 7])), random)
    return varied(
        joined([random_tree(random, 3) for _ in range(random.randrange(4))], random), random
    )


def varied(text, random):
    """The tree in Galileo, perhaps with parameters, stiff rates or more kinds of input."""
    top, values = "top", None
    match random.randrange(8):
        case 0 | 1:
            text = text.replace("lambda=0.5", "lambda=a").replace("lambda=2", "lambda=2*b")
            text = "param a; param b; param c; " + re.sub("=0.(25|5)", "=c", text)
            values = {"a": random.choice([0.5, 1]), "b": 0.5, "c": random.choice([0, 0.3, 1])}
        case 2:
            text = text.replace("lambda=0.5", "lambda=1e-9").replace("lambda=2", "lambda=1e7")
        case 3:
            top, text = "root", f"root and top n; n not x; x rate=2 shape=3; {text}"
        case 4:
            text = re.sub("(; g0 [^;]*)", r"\1 d0", text) if " d0 " in text else text
    return f"toplevel {top}; {text};", values


def test_random_trees(tmp_path, solver, random_tree):
    seen = Counter()
    for seed in range(int(os.environ.get("SENPROOF_TREES", "21"))):
        text, values = drawn(random_tree, seed)
        try:
            analysis = analyze(parse(text), values, quick=seed % 4 > 0)
            path = written(analysis, tmp_path / str(seed), [0, 0.01, 1, 20])
        except InputError:
            seen["refused"] += 1
            continue
        assert check_log(path, solver).reason is None, (seed, text, values)
        certificate = json.loads(path.read_text())["certificate"]
        modules = certificate.get("dynamic", {}).get("modules", [])
        seen.update(["accepted", *certificate, *{key for module in modules for key in module}])
    print(seen)
    assert seen["accepted"] > 4 * seen["refused"]
    assert all(seen[key] for key in ("closed_form", "symbolic_form"))


def test_a_range_whose_best_choice_changes_with_time(tmp_path, solver):
    tree = parse(
        "toplevel T; T or P Q; P pand a b c; Q pand b a d; D fdep x a b; x lambda=2;"
        " a lambda=0.1; b lambda=0.1; c lambda=1; d lambda=5 phases=3;"
    )
    path = written(analyze(tree, quick=True), tmp_path, [0.1, 1, 10])
    assert "low" in json.loads(path.read_text())["certificate"]
    assert check_log(path, solver).reason is None


def public_rows():
    if not (PUBLIC / "dynamic.tsv").is_file():
        return [pytest.param(None, marks=pytest.mark.skip(reason="../shared is not there"))]
    rows = csv.DictReader((PUBLIC / "dynamic.tsv").read_text().splitlines(), delimiter="\t")
    wanted = [row for row in rows if "SENPROOF_ALL_TREES" in os.environ or row["file"] in QUICK]
    return [pytest.param(row, id=row["file"]) for row in wanted]


@pytest.mark.parametrize("row", public_rows())
def test_public_trees(tmp_path, solver, row):
    path = written(analyze(PUBLIC / row["file"]), tmp_path, [float(row["time"])])
    outcome = check_log(path, solver)
    assert (outcome.reason, outcome.trusted) == (None, 0)
    failed = json.loads(path.read_text())["certificate"]["curve"]["failed"]
    assert failed == pytest.approx([float(row["high"])], rel=1e-6, abs=0)
