"""Random events, with negations, against their truth tables in exact arithmetic."""

import math
import random
from collections import Counter
from dataclasses import astuple
from fractions import Fraction

import numpy as np
import pytest

from senproof.replay.certificates.curves import Curve
from senproof.replay.certificates.gates import GateRow
from senproof.replay.certificates.static import check_diagram
from senproof.replay.proofs.terms import Terms
from senproof.terms import CERTAIN, IMPOSSIBLE, Term, make, subterms
from senproof.trees.static import solve
from senproof.trees.structure.blocks import failure_of

CHANCES = [0.0, 1e-40, 1e-18, 1e-9, 1e-3, 0.1, 0.25, 0.3, 0.5]
SEEDS = range(4)
EVENTS_PER_SEED = 40


def random_event(chance, leaves, negation):
    """Inputs are mostly unused ones, so that there are modules as well as shared parts."""
    made = [failure_of(k) for k in range(leaves)]
    if negation and chance.random() < 0.1:
        made.append(chance.choice([CERTAIN, IMPOSSIBLE]))
    unused, sharing = list(made), chance.choice([0.05, 0.3, 0.5])

    def pick():
        if unused and chance.random() > sharing:
            part = unused.pop(chance.randrange(len(unused)))
        else:
            part = chance.choice(made)
        return make("complement", part) if chance.random() < negation else part

    while len(unused) > 1:
        parts = [pick() for _ in range(chance.randint(2, 4))]
        op = chance.choice(["union", "inter", "union", "inter", "at_least"])
        edge = chance.random() < 0.1
        threshold = chance.choice([0, len(parts) + 1]) if edge else chance.randint(1, len(parts))
        made.append(Term(op, parts, threshold if op == "at_least" else None))
        unused.append(made[-1])
    return pick()


def truth_table(event, leaves):
    """Bit k of a row's number says whether leaf k has failed."""
    rows = np.arange(1 << leaves)
    table = {failure_of(k): rows >> k & 1 for k in range(leaves)}
    table |= {CERTAIN: rows * 0 + 1, IMPOSSIBLE: rows * 0}
    for term in subterms(event):
        if term.op in ("union", "inter", "at_least", "complement"):
            total = sum(table[arg] for arg in term.args)
            needed = {"union": 1, "inter": len(term.args)}.get(term.op, term.data)
            table[term] = 1 - total if term.op == "complement" else (total >= needed) * 1
    return table[event].tolist()


def probability(table, chances):
    for chance in chances:
        pairs = zip(table[::2], table[1::2], strict=True)
        table = [low if low == high else low + chance * (high - low) for low, high in pairs]
    return Fraction(table[0])


def cases(seed):
    chance = random.Random(seed)
    for _ in range(EVENTS_PER_SEED):
        leaves = chance.randint(1, 8)
        event = random_event(chance, leaves, chance.choice([0, 0, 0.1, 0.4]))
        small = [Fraction(chance.choice(CHANCES)) for _ in range(leaves)]
        chances = [1 - p if chance.random() < 0.2 else p for p in small]
        yield event, solve(event, leaves), truth_table(event, leaves), chances


def tails(chances):
    return np.array([[float(p), float(1 - p)] for p in chances]).T


def close(value):
    return pytest.approx(value, rel=1e-13, abs=0, nan_ok=True)


@pytest.mark.parametrize("seed", SEEDS)
def test_both_tails_keep_their_digits(seed):
    for _, solution, table, chances in cases(seed):
        instants = [chances, [1 - p for p in chances], chances[::-1]]
        failed, working = solution.tails(*np.stack(list(map(tails, instants)), axis=2))
        exact = [probability(table, instant) for instant in instants]
        assert failed.tolist() == close([float(q) for q in exact])
        assert working.tolist() == close([float(1 - q) for q in exact])


def ratio(above, under):
    if under:
        return float(above / under)
    return math.copysign(math.inf, above) if above else math.nan


@pytest.mark.parametrize("seed", SEEDS)
def test_importance(seed):
    for _, solution, table, chances in cases(seed):
        q = probability(table, chances)
        for k, found in enumerate(solution.importance(*tails(chances))):
            q0, q1 = (probability(table, [*chances[:k], v, *chances[k + 1 :]]) for v in (0, 1))
            shares = [ratio(part, q) for part in (q - q0, chances[k] * q1, q1)]
            assert list(astuple(found)) == close([float(q1 - q0), *shares, ratio(q, q0)])


def minimal_sets(table, leaves):
    rows = []
    for row, fails in enumerate(table):  # a subset has a smaller number
        if fails and not any(row & other == other for other in rows):
            rows.append(row)
    return [tuple(k for k in range(leaves) if row >> k & 1) for row in rows]


@pytest.mark.parametrize("seed", SEEDS)
def test_cut_sets(seed):
    for _, solution, table, chances in cases(seed):
        sets, failed = minimal_sets(table, len(chances)), tails(chances)[0]
        every = solution.cut_sets(1000, failed)
        assert sorted(found.leaves for found in every.likeliest) == sorted(sets)
        assert (every.count, every.by_order) == (len(sets), Counter(map(len, sets)))
        assert (every.remark is None) == solution.coherent
        ranked = sorted((math.prod(failed[k] for k in members) for members in sets), reverse=True)
        for wanted in (0, 1, 3):
            best = solution.cut_sets(wanted, failed).likeliest
            assert [found.probability for found in best] == close(ranked[:wanted])
            shortest = solution.cut_sets(wanted).likeliest
            assert [len(found.leaves) for found in shortest] == sorted(map(len, sets))[:wanted]
            assert {found.leaves for found in best + shortest} <= set(sets)


def checkers_gates(event, leaves):
    nodes, gates = {failure_of(k): k for k in range(leaves)}, []
    for term in subterms(make("union", event, event)):
        op = {"certain": "inter", "impossible": "union"}.get(term.op, term.op)
        if op in ("union", "inter", "at_least", "complement"):
            nodes[term] = leaves + len(gates)
            gates.append(GateRow(op, tuple(nodes[arg] for arg in term.args), term.data or 0))
    return gates


@pytest.mark.parametrize("seed", SEEDS)
def test_the_second_checker_accepts_the_certificate(seed):
    for event, solution, table, chances in cases(seed):
        failed, working = tails(chances)
        diagram = solution.certificate(failed[:, None], working[:, None])
        curves = [Curve((p,), (q,)) for p, q in zip(failed.tolist(), working.tolist(), strict=True)]
        gates = checkers_gates(event, len(chances))
        (curve,) = check_diagram(diagram, gates, [curves], [1.0], Terms(10**6))
        assert list(curve.failed) == close([float(probability(table, chances))])
