"""What the rules must accept and reject on the operators of log format 2, in both checkers."""

import json

import pytest

from senproof import *
from senproof import exp
from senproof import kernel as K
from senproof.kernel import events, logic, solvers
from senproof.logs.json_log import json_log
from senproof.prover import Proof
from senproof.replay import Solver, check_log
from senproof.terms import BOUND, EVENT, app, make, nat
from senproof.verdicts.record import Record

S, T, X, W, t = index_set("S"), index_set("T"), lifetimes("X"), lifetimes("W"), instant("t")
k, n, x, y = natural("k"), natural("n"), parameter("x"), parameter("y")
given = K.assume


def E(i):
    return app("E", EVENT, nat(i) if isinstance(i, int) else i)


def smt(goal, *facts):
    return lambda: K.smt(goal, *map(given, facts))


def votes_alike(other, *facts):
    same = given(forall(S, lambda i: eq(X[i], W[i])))
    return lambda: K.congruence(vote(k, S, X), other, same, *map(given, facts))


def multiply(over, parts, *facts):
    return lambda: K.independence(
        given(make("independent", over, E(BOUND))), parts, *map(given, facts)
    )


ACCEPT = {
    "minus stops at 0": smt(eq(k - n, 0), le(k, n)),
    "range": smt(eq(index_range(k, n + 1), index_range(k, n) | indices(n)), le(k, n)),
    "parts of a set": smt(eq((S & T) | (S - T), S) & disjoint(S & T, S - T)),
    "an index as a real": smt(le(x + 1, n), lt(k, n), le(x, k)),
    "sizes are natural": smt(le(0, card(S)) & le(0, choose(n, k))),
    "a function of values": smt(eq(x**k + exp(x), y ** (n + 1) + exp(y)), eq(x, y), eq(k, n + 1)),
    "choose by value": smt(eq(choose(n, n), choose(k, n)), eq(k, n)),
    "k by value": smt(eq(at_least_of(k, S, E), at_least_of(n + 1, S, E)), eq(k, n + 1)),
    "k also in the set": smt(
        eq(vote(k, index_range(0, n), X), vote(n, index_range(0, n), X)), eq(k, n)
    ),
    "the body of a vote": votes_alike(vote(k, S, W)),
    "its body and its number": votes_alike(vote(n, S, W), eq(k, n)),
    "a vote's support": multiply(S | T, [at_least_of(k, S, E), union(T, E)], disjoint(S, T)),
    "unknowns of a polynomial": lambda: K.ring((x**n + k) * exp(x), exp(x) * k + exp(x) * x**n),
}
REJECT = {
    "minus as of integers": smt(eq(k - n + n, k)),
    "minus as of reals": smt(eq(x + (k - n), x + k - n)),
    "a closed range": smt(member(n, index_range(k, n)), le(k, n)),
    "difference commutes": smt(eq(S - T, T - S)),
    "intersection as union": smt(subset(S, S & T)),
    "a member of a difference": smt(nonempty(S - T), nonempty(S)),
    "one size": smt(eq(card(S), card(T))),
    "one power": smt(eq(x**n, y**n)),
    "one exp": smt(eq(exp(x), exp(y))),
    "one sum": smt(eq(total(S, lambda _: x), total(S, lambda _: y))),
    "choose commutes": smt(eq(choose(n, k), choose(k, n))),
    "any k": smt(eq(at_least_of(k, S, E), at_least_of(n, S, E))),
    "any k inside": smt(eq(cdf(vote(1, S, X), t), cdf(vote(2, S, X), t))),
    "one outcome": smt(
        eq(at_least_of(k, S, E), E(0) | ~E(0)), ~eq(at_least_of(k, S, E), E(0) - E(0))
    ),
    "another number": votes_alike(vote(n, S, W)),
    "another set": votes_alike(vote(k, T, W)),
    "votes that overlap": multiply(S | T, [at_least_of(k, S, E), union(T, E)]),
    "outside an intersection": multiply(indices(0) & indices(1), [E(0), E(1)]),
    "outside a difference": multiply(indices(0, 1) - indices(1), [E(0), E(1)]),
    "inside a power": lambda: K.ring((x + y) ** n, x**n + y**n),
    "inside a cast": lambda: K.ring(x + (k - n), x + k - n),
}


@pytest.fixture(scope="module")
def solver():
    with Solver() as running:
        yield running


def log_of(theorem):
    facts = sorted(theorem.context, key=repr)
    statement = Statement("step", facts, theorem.conclusion)
    return json_log(Record(statement, "proved", Proof(K.discharge(theorem, *facts))))


def replayed(log, folder, solver):
    (folder / "step.json").write_text(log, encoding="utf-8")
    return check_log(folder / "step.json", solver).reason


@pytest.mark.parametrize("name", ACCEPT)
def test_both_accept(name, tmp_path, solver):
    log = log_of(ACCEPT[name]())
    assert json.loads(log)["format"] == 2
    assert replayed(log, tmp_path, solver) is None


@pytest.mark.parametrize("name", REJECT)
def test_both_reject(name, tmp_path, solver, monkeypatch):
    with pytest.raises(K.KernelError):
        REJECT[name]()
    for module in (events, logic, solvers):  # to write the log of the wrong step
        monkeypatch.setattr(module, "require", lambda *_: None)
    assert "step" in replayed(log_of(REJECT[name]()), tmp_path, solver)


@pytest.mark.parametrize("name", list(K.DEFINITIONS)[: list(K.DEFINITIONS).index("div")])
def test_both_have_the_same_definition(name, tmp_path, solver):
    assert replayed(log_of(K.definition(name)), tmp_path, solver) is None


def test_a_log_without_a_new_operator_stays_format_1():
    assert json.loads(log_of(K.smt(le(X[k], pand(W[0], X[k])))))["format"] == 1
