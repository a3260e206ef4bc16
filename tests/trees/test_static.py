"""Static gates and dependencies, against known values and against enumeration."""

import itertools
import math
import random

import pytest

from senproof.errors import InputError
from senproof.replay import Solver, check_log


def close(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def events(names, law):
    return "".join(f"{name} {law};" for name in names)


def test_a_repeated_event_is_not_two_copies(failure):
    assert failure("T and G H; G or A B; H or A C;" + events("ABC", "prob=0.1")) == close(0.109)


def test_votes(failure):
    assert failure("T 2of3 A B C;" + events("ABC", "prob=0.2")) == close(0.104)
    assert failure("T 3of4 A B C D;" + events("ABCD", "prob=1e-5")) == close(4e-15 - 3e-20)
    assert failure("T 2of3 A A B;" + events("AB", "prob=0.2")) == close(0.2)


def test_the_toplevel_may_be_an_inner_gate_or_a_basic_event(failure):
    assert failure("U or T C; T and A B;" + events("ABC", "prob=0.5")) == close(0.25)
    assert failure("U or T C; T lambda=2; C prob=1;") == close(1 - math.exp(-2))


def test_a_tree_that_cannot_fail(solve):
    analysis = solve("T and A B; A lambda=0; B lambda=3;")
    assert list(analysis.curve([1, 1e300]).unreliability) == [0, 0]
    assert analysis.mean_time_to_failure() == math.inf


def test_mean_time_to_failure(solve):
    analysis = solve("T 2of3 A B C;" + events("ABC", "lambda=1e-6"))
    assert analysis.mean_time_to_failure() == close(5e6 / 6)


def test_an_and_of_40_ors_stays_a_product(solve):
    gates = "".join(f"G{n} or A{n} B{n}; A{n} prob=0.1; B{n} prob=0.1;" for n in range(40))
    analysis = solve(f"T and {' '.join(f'G{n}' for n in range(40))}; {gates}")
    assert analysis.curve(1).unreliability[0] == close(0.19**40)
    assert analysis.formula[0].count("F[") == 80


def test_wide_gates(solve, failure):
    names = [f"E{n}" for n in range(64)]
    found = failure(f"T and {' '.join(names)};" + events(names, "lambda=4"))
    assert found == pytest.approx(0.30634, abs=5e-6)
    names = [f"E{n}" for n in range(273)]
    curve = solve(f"T or {' '.join(names)};" + events(names, "lambda=1")).curve([1e-20, 2])
    assert curve.unreliability[0] == close(273e-20)
    assert curve.reliability[1] == close(math.exp(-546))


def test_an_expansion_keeps_its_shared_parts(solve):
    """In the order of the file, this tree would take 2^30 cases."""
    rungs = "".join(
        f"L{n} and X{n} Y{n}; R{n} and X{n} Z{n};" + events([f"X{n}", f"Y{n}", f"Z{n}"], "prob=0.5")
        for n in range(30)
    )
    sides = "".join(f"{s} or {' '.join(f'{s}{n}' for n in range(30))};" for s in "LR")
    analysis = solve(f"T and L R; {sides} {rungs}")
    assert analysis.curve(1).reliability[0] == close(2 * 0.75**30 - 0.625**30)
    assert len("".join(analysis.formula)) < 20_000


def random_tree(seed):
    rng = random.Random(seed)
    chance = {f"E{n}": rng.choice([0.5, 0.9, 0.03, 1e-9]) for n in range(8)}
    gates = {}
    for name in [*(f"G{n}" for n in range(8)), "T"]:
        pool = [*chance, *gates]
        inputs = rng.choices(pool if name != "T" else pool[-5:], k=rng.randint(2, 4))
        gates[name] = (rng.randint(1, len(inputs)), inputs)
    fdeps = [rng.sample([*chance, *gates], 2) for _ in range(seed % 5)]
    return chance, gates, fdeps


def enumerated(chance, gates, fdeps):
    """The unreliability, and each event's probability of being critical."""
    fails = {}
    for state in itertools.product([False, True], repeat=len(chance)):
        failed, before = set(itertools.compress(chance, state)), None
        while failed != before:
            before = set(failed)
            failed |= {g for g, (k, parts) in gates.items() if sum(p in failed for p in parts) >= k}
            failed |= {dependent for trigger, dependent in fdeps if trigger in failed}
        fails[state] = "T" in failed

    def weight(state):
        return math.prod(p if on else 1 - p for p, on in zip(chance.values(), state, strict=True))

    critical = {
        name: sum(
            weight(s) / p for s in fails if s[n] and fails[s] > fails[(*s[:n], False, *s[n + 1 :])]
        )
        for n, (name, p) in enumerate(chance.items())
    }
    return sum(weight(state) for state in fails if fails[state]), critical


@pytest.fixture(scope="module")
def solver():
    with Solver() as running:
        yield running


@pytest.mark.parametrize("seed", range(40))
def test_random_trees_with_cycles_of_dependencies(seed, solve, solver, tmp_path):
    chance, gates, fdeps = random_tree(seed)
    analysis = solve(
        "".join(f"{name} prob={p};" for name, p in chance.items())
        + "".join(f"{name} vot{k} {' '.join(parts)};" for name, (k, parts) in gates.items())
        + "".join(f"F{n} fdep {a} {b};" for n, (a, b) in enumerate(fdeps))
    )
    unreliability, critical = enumerated(chance, gates, fdeps)
    assert analysis.curve(1).unreliability[0] == close(unreliability)
    assert dict.fromkeys(chance, 0) | analysis.importance(1) == close(critical)
    if seed % 4 == 0:
        assert check_log(analysis.result.write(tmp_path), solver).accepted


def test_an_fdep_among_the_inputs_is_left_out(solve):
    analysis = solve("T and A B F;\nF fdep A B;" + events("AB", "prob=0.25"))
    assert analysis.curve(1).unreliability[0] == close(0.25)
    assert 'tree:2: the and gate "T" lists an fdep' in analysis.warnings[0]


def test_parameters_stay_symbolic(solve, refusal):
    body = "param x; param unused; T and A B; A lambda=2*x; B prob=1 - x;"
    analysis = solve(body)
    assert analysis.laws == ["F[A](t) = 1 − exp(−(2*x)·t)", "F[B](t) = (1-x)"]
    found = analysis.with_values({"x": 0.25}).curve(2).unreliability[0]
    assert found == close(0.75 * (1 - math.exp(-1)))
    assert 'tree:2: the param "x" has no value' in refusal(body)
    assert "between 0 and 1" in refusal(body, x=2)
    assert 'no param is named "y"' in refusal(body, y=2)


def test_limits(refusal, solve, monkeypatch):
    chain = "".join(f"G{n} or G{n + 1} E{n}; E{n} prob=0;" for n in range(1000))
    assert "deeper than the limit" in refusal(f"T or G0; {chain} G1000 prob=0;")
    nest = "".join(f"G{n} pand G{n + 1} E{n}; E{n} prob=0;" for n in range(1000))
    assert "deeper than the limit" in refusal(f"T or G0; {nest} G1000 prob=0;")
    names = [f"E{n}" for n in range(400)]
    vote = solve(f"T vot200 {' '.join(names)};" + events(names, "prob=0.5"))
    assert (vote.verdict, vote.formula) == ("checked", [])
    assert vote.curve(1).unreliability[0] == pytest.approx(0.5 + math.comb(400, 200) / 2**401)
    with pytest.raises(InputError, match="no proved closed form"):
        _ = vote.result
    monkeypatch.setattr("senproof.gate_graphs.order_search._BUILDING_STEPS", 5000)
    rng = random.Random(0)
    cuts = "".join(f"C{n} and {' '.join(rng.sample(names[:30], 3))};" for n in range(90))
    top = f"T or {' '.join(f'C{n}' for n in range(90))};"
    assert solve(top + cuts + events(names, "prob=0.5")).verdict == "checked"
