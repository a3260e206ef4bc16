"""A row in one of the three tables is all that it takes to extend the prover."""

import pytest

from senproof import *
from senproof import kernel
from senproof.prover import Obligation, Proof, find_proof, strategy
from senproof.prover.lemmas.power_lemmas import exp_tangent
from senproof.prover.linear import truth
from senproof.prover.notation import exp
from senproof.prover.rules import instance
from senproof.prover.tables import Facts, Tactic
from senproof.terms import ZERO, make

A, B, t = lifetime("A"), lifetime("B"), instant("t")
r, k, m, n, p = parameter("r"), natural("k"), natural("m"), natural("n"), parameters("p")


def test_tactics_run_in_order_until_a_final_one_gives_up(monkeypatch):
    def giving_up(reason):
        return lambda goal, context: context.give_up(reason, goal)

    rows = [
        Tactic("not mine", lambda goal, context: None),
        Tactic("other heads", giving_up("a"), ("and",)),
        Tactic("first", giving_up("b"), ("le real",)),
        Tactic("second", giving_up("c"), final=True),
        Tactic("never", lambda goal, context: kernel.smt(goal)),
    ]
    monkeypatch.setitem(strategy.TACTICS, "goal", rows)
    stopped = find_proof(Statement("s", [], le(r, r)))
    assert [(a.tactic, a.left.reason) for a in stopped.attempts] == [
        ("first", "b"),
        ("second", "c"),
    ]
    assert stopped.reason == "c"


def test_a_tactic_that_gives_up_leaves_no_remark(monkeypatch):
    def talkative(goal, context):
        context.remark("in vain", goal)
        context.give_up("it fails", goal)

    def plain(goal, context):
        context.remark("by z3", goal)
        return kernel.smt(goal)

    monkeypatch.setitem(strategy.TACTICS, "goal", [Tactic("a", talkative), Tactic("b", plain)])
    assert [each.words for each in find_proof(Statement("s", [], le(r, r))).outline] == ["by z3"]


def test_a_rewrite_is_found_by_its_operator(monkeypatch):
    statement = Statement("s", [], eq(cdf(A, t), prob(dft_event(A, t))))
    monkeypatch.setitem(strategy.TACTICS, "probabilities", strategy.TACTICS["probabilities"][:1])
    assert isinstance(find_proof(statement), Proof)
    monkeypatch.delitem(strategy.REWRITES["real"], "cdf")
    assert isinstance(find_proof(statement), Obligation)


def test_a_fact_is_asked_for_by_its_operator(monkeypatch):
    statement = Statement("s", [], le(1 + r, exp(r)))
    monkeypatch.setitem(strategy.NUMBER_FACTS, "as stated", [])
    assert isinstance(find_proof(statement), Obligation)

    def above_tangent(problem):
        return [
            instance(exp_tangent(), x=ZERO, y=a.args[0]) for a in problem.stated if a.op == "exp"
        ]

    rows = [Facts(("choose",), pytest.fail), Facts(("exp",), above_tangent)]
    monkeypatch.setitem(strategy.NUMBER_FACTS, "as stated", rows)
    assert isinstance(find_proof(statement), Proof)


E, F, G = (dft_event(lifetimes("X")[i], t) for i in range(3))


def larger(a, b):
    return where(le(a, b), b, a)


def smaller(a, b):
    return where(le(a, b), a, b)


def summed(start, stop):
    return total(index_range(start, stop), p)


GENERAL = {
    "ditlevsen": (
        [],
        le(
            prob(E | F | G),
            prob(E) + prob(F) + prob(G) - prob(E & F) - larger(prob(E & G), prob(F & G)),
        ),
    ),
    "frechet": ([], le(larger(0 * r, prob(E) + prob(F) - 1), prob(E & F))),
    "nested": ([], le(prob(E & F & G), smaller(prob(E), smaller(prob(F), prob(G))))),
    "both_sides": ([], le(smaller(prob(E & F), prob(G)), larger(prob(E | G), prob(F)))),
    "in_a_hypothesis": ([le(larger(prob(E), prob(F)), r)], le(prob(E | F), 2 * r)),
    "in_a_hypothesis_on_numbers": ([le(larger(p[0], p[1]), r)], le(p[0] + p[1], 2 * r)),
    "equal_ends": (
        [le(n, m), le(m, n), le(m, k)],
        le(summed(n, m) + summed(0, k), summed(0, k) + summed(m, n) + summed(0, m) - summed(0, n)),
    ),
    "five_exponentials": (
        [],
        le(5 + sum(p[i] for i in range(5)), sum(exp(p[i]) for i in range(5))),
    ),
}


@pytest.mark.parametrize("name", GENERAL)
def test_a_where_a_long_list_or_equal_ends_are_no_obstacle(name, proved_and_replayed):
    proved_and_replayed(Statement(name, *GENERAL[name]))


def test_a_false_branch_is_the_goal_left():
    stopped = find_proof(Statement("s", [], le(larger(prob(E), prob(F)), prob(E & F))))
    assert stopped.reason == "it is false in a small model of what is known"


@pytest.mark.parametrize(
    ("condition", "value"),
    [
        (member(1, indices(0, 1)), True),
        (~member(k + 2, indices(0, 1)), True),
        (member(k, indices(0, 1)), None),
        (eq(2 * k + 1, 0), False),
        (eq(k + 1, n), None),
        (eq(k + n, n), None),
        (eq(k + n, n + k), True),
        (le(k, k + n), True),
        (le(k + n + 1, k), False),
        (le(k + n, k), None),
        (make("nonempty", indices()), False),
    ],
)
def test_conditions_that_need_no_solver(condition, value):
    assert truth(condition) is value
