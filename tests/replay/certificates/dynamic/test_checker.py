"""Certificates to accept, and their alterations to reject. Expected values are known formulas."""

import json
from contextlib import suppress
from math import exp
from random import Random

import pytest

from senproof.replay.certificates.dynamic import chain, curves, steps, work
from senproof.replay.proofs.terms import Rejected

UNIT = {"kind": "exponential", "lambda": 1.0}
HALF = {"kind": "fixed", "prob": 0.5}
GIVEN = {"kind": "given"}
F = 1 - exp(-1)
ERLANG = 1 - 2 * exp(-1)
ABC = "; a lambda=1; b lambda=1; c lambda=1"
ENDLESS = f"T csp a x; x lambda=1 phases={10**30}"


@pytest.fixture
def good(certify):
    """Two cold spare gates share a spare, beside an event that a pdep can fail."""
    text = "T or M x; M and G H; G csp a c; H csp b c; D pdep=0.5 y x; x lambda=1; y lambda=1"
    failed = 1 - 4 * exp(-1) + 5 * exp(-2)  # the sum of lifetimes at the rates 2, 2 and 1
    form = [["1", 0, "0"], ["-4", 0, "1"], ["3", 0, "2"], ["2", 1, "2"]]
    leaves = [("M", "all", failed), ("x", UNIT), ("y", UNIT), ("D", HALF)]
    return json.loads(json.dumps(certify(text + ABC, *leaves, closed_form=form)))


GOOD = ("union", 0, 1, ("inter", 2, 3))


def put(certificate, path, value):
    """Set the value at a path, in which an element is known by its name. `...` deletes it."""
    places = {e["name"]: e for e in certificate["dynamic"]["elements"]}
    places |= certificate | {"module": certificate["dynamic"]["modules"][0]}
    first, *keys, last = [int(key) if key.isdigit() else key for key in path.split()]
    place = places[first]
    for key in keys:
        place = place[key]
    if value is ...:
        del place[last]
    else:
        place[last] = value


def test_accepts(good, confirm):
    confirm(good, GOOD)
    put(good, "module method", "parts")
    confirm(good, GOOD)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("a lambda", "1000000000001/1000000000000", "closed_form is not its chain's"),
        ("c dorm", "1/1000", "closed_form is not its chain's"),
        ("x lambda", "1000001/1000000", "not that of its element"),
        ("D probability", "1/3", "not that of its element"),
        ("leaves 1 law", {"kind": "erlang", "lambda": 1, "phases": 2}, "not that of its element"),
        ("leaves 1 law", {"kind": "fixed", "prob": 0}, "not that of its element"),
        ("module closed_form 1 0", "-4000000000001/1000000000000", "closed_form is not"),
        ("module closed_form 3 1", 2, "closed_form is not"),
        ("module closed_form 3 2", "3", "closed_form is not"),
        ("module closed_form 3", ..., "closed_form is not"),
        ("module closed_form 3 1", True, "term of its form is malformed"),
        ("module closed_form 3 0", ["+", "1", "1"], "term of its form is malformed"),
        ("leaves 0 curve failed 0", 0.2051587, "curve at time 0"),
        ("leaves 0 curve working 0", 0.7948413, "curve at time 0"),
        ("leaves 0 low", {"failed": [0.1], "working": [0.9]}, "low at time 0"),
        ("M kind", "or", "closed_form is not"),
        ("G kind", "wsp", "closed_form is not"),
        ("H inputs", ["b"], "closed_form is not"),
        ("T kind", "and", "top event is not E"),
        ("T inputs", ["M", "x", "a"], "'a' other than through a leaf"),
        ("D inputs", ["c", "x"], "no free event"),
        ("M inputs", ["G", "H", "y"], "not independent, because of 'y'"),
        ("x transient", True, "no free event"),
        ("dynamic top", "M", "no free event"),
        ("module element", "G", "other than through a leaf"),
        ("module element", "T", "not independent"),
        ("module element", "D", "no event or gate that matters"),
        ("module scope", ["G"], "other than through a leaf"),
        ("module scope", ["a"], "no list of the gate's inputs"),
        ("module scope", [], "no list of the gate's inputs"),
        ("module scope", "some", "scope is not"),
        ("module leaf", 1, "has no module"),
        ("module leaf", 4, "must be a position"),
        ("dynamic modules", [], "has no module"),
        ("leaves 0 law", UNIT, "must be 'chain' or 'given'"),
        ("leaves 0 law", GIVEN, "no closed or symbolic form"),
        ("leaves 2 name", "x", "not independent"),
        ("a kind", "other", "no Markov chain, because of 'a'"),
        ("a lambda", ["param", "k"], "'k' has no value"),
        ("a lambda", "-1", "negative"),
        ("a lambda", "1/0", "integer or a fraction"),
        ("a lambda", ["/", "1", "0"], "divides by zero"),
        ("a lambda", ["^", ["^", "3", 10000], 10000], "more than 200000 bits"),
        ("D probability", "2", "greater than 1"),
        ("a name", "b", "two elements are named 'b'"),
        ("G inputs", ["a", "M"], "below itself"),
        ("G inputs", ["a", "z"], "'z' is no element"),
        ("G inputs", ["D"], "nothing left as an input"),
        ("D inputs", ["D", "x"], "a dependency or a restriction as an input"),
        ("dynamic top", "D", "top event is no basic event or gate"),
    ],
)
def test_rejects_an_alteration(good, confirm, path, value, reason):
    put(good, path, value)
    with pytest.raises(Rejected, match=reason):
        confirm(good, GOOD)


@pytest.mark.parametrize(
    ("path", "value"), [("a lambda", "1000001/1000000"), ("M kind", "or"), ("c dorm", "1/10000")]
)
@pytest.mark.parametrize("method", ["chain", "parts"])
def test_the_curve_alone_shows_an_alteration(good, confirm, method, path, value):
    for change in [("module closed_form", ...), ("module method", method), (path, value)]:
        put(good, *change)
    with pytest.raises(Rejected, match="curve at time 0"):
        confirm(good, GOOD)


def test_compares_events_of_another_form(good, confirm):
    confirm(good, ("inter", ("union", 0, 1, 2), ("union", 0, 1, 3)))
    working = [("complement", k) for k in (0, 0, 1, 1, 2, 3)]
    confirm(good, ("complement", ("at_least", "5", *working)))
    for event in ("union", 0, 1, 2), ("complement", ("at_least", "4", *working)), ("certain",):
        with pytest.raises(Rejected, match="top event is not E"):
            confirm(good, event)
    with pytest.raises(Rejected, match="not built from the leaves"):
        confirm(good, ("union", 0, 1, ("inter", 2, 4)))


def test_junk_anywhere_raises_nothing_but_rejected(good, confirm):
    def slots(place):
        for key in list(place) if isinstance(place, dict) else range(len(place)):
            yield place, key
            if isinstance(place[key], dict | list):
                yield from slots(place[key])

    junk = [None, True, -1, 1.5, 10**400, "", "a", "0", "seq", "not", [], {}, [[]], ["a", {}]]
    random, rejected = Random(0), 0
    for place, key in [(good, "dynamic"), *slots(good["dynamic"])]:
        kept = place[key]
        for place[key] in random.sample(junk, 7):
            rejected += 1
            with suppress(Rejected):
                confirm(good, GOOD)
                rejected -= 1
        place[key] = kept
    assert rejected > 450


@pytest.mark.parametrize(
    ("text", "failed"),
    [
        ("T pand a b", F**2 / 2),
        ("T pand a a", F),
        ("T pand< a a", 0),
        ("T por a b", (1 - exp(-2)) / 2),
        ("T por< a G; G or a b", 0),
        ("T csp a b", ERLANG),
        ("T wsp a b", F**2),
        ("T and a b; S seq a b", ERLANG),
        ("T or a; G or a b; S seq G a", ERLANG),  # a must wait for G, and cannot fail it
        ("T or H; G or a; H or a; S seq G H", F),  # but gates may fail together
        ("T and a b; S mutex a b", 0),
        ("T or a; S mutex a b", (1 - exp(-2)) / 2),
        ("T vot3 a b S; S seq a b", ERLANG),  # all its listed inputs, so an `and`
        ("T vot3 a b S S; S seq a b", 0),
        ("T and G b; G csp a b", F**2),  # the spare feeds the top event, and so is active
        ("T pand a x; D fdep a x; x lambda=0", F),  # the trigger is first
        ("T pand x a; D fdep a x; x lambda=0", 0),
        ("T and x y; D pdep=0.5 a x y; x lambda=0; y lambda=0", F / 2),  # one toss for both
        ("T and G b; G or b; D fdep a G", F),  # a dependent gate leaves its inputs alone
        ("T csp a x; x lambda=1 phases=2", 1 - 2.5 * exp(-1)),
        ("T and a x; x lambda=1 transient=1", ERLANG),
        ("T csp x a; x prob=0.25", F / 4),
        ("T pand x a; x true", F),
        ("T csp a G; G csp b c", 1 - 2.5 * exp(-1)),
        ("T wsp a b; G csp x b; x lambda=0", F**2),  # also a warm spare, so not cold
    ],
)
@pytest.mark.parametrize("method", ["chain", "parts"])
def test_the_meaning_of_a_construct(certify, confirm, text, failed, method):
    confirm(certify(text + ABC, ("T", "all", failed), method=method))
    with pytest.raises(Rejected, match="curve at time 0"):
        confirm(certify(text + ABC, ("T", "all", failed + 1e-7), method=method))


def test_a_range(certify, confirm):
    text = "T pand x y; D fdep a x y; x lambda=0; y lambda=0" + ABC
    confirm(certify(text, ("T", "all", F, 0)))
    for claim in [(F,), (0,), (F, 1e-9), (F * 1.00001, 0)]:
        with pytest.raises(Rejected, match=r"chain's (least|greatest)"):
            confirm(certify(text, ("T", "all", *claim)))
    with pytest.raises(Rejected, match="has a range, and so no closed form"):
        confirm(certify(text, ("T", "all", F, 0), closed_form=[["1", 0, "0"], ["-1", 0, "1"]]))


def test_demands_that_enter_a_gate_by_one_input_need_no_orders(certify, confirm):
    names = [f"p{n}" for n in range(30)]
    text = f"T por G a; G or {' '.join(names)}" + "".join(f"; {p} prob=0.01" for p in names)
    confirm(certify(text + ABC, ("T", "all", 1 - 0.99**30)))


def test_scopes(certify, confirm):
    text = "T or G H c; G csp a b; H csp a b"
    confirm(certify(text + ABC, ("T", ["G", "H"], F), ("c", UNIT)), ("union", 0, 1))
    text = "T csp a b; D fdep c T"
    confirm(certify(text + ABC, ("T", "own", ERLANG), ("c", UNIT)), ("union", 0, 1))
    with pytest.raises(Rejected, match="not independent"):
        confirm(certify(text + ABC, ("T", "all", ERLANG), ("c", UNIT)), ("union", 0, 1))
    with pytest.raises(Rejected, match="no and gate or or gate"):
        confirm(certify("T vot2 a b c" + ABC, ("T", ["a", "b"], F**2), ("c", UNIT)))
    with pytest.raises(Rejected, match="cannot be split off"):
        confirm(certify("T or a b; S mutex T c" + ABC, ("T", ["a"], F)))


def test_a_cycle_has_its_least_solution(certify, confirm):
    text = "T and a N; N not c; G and a c; D fdep G b; H fdep b a" + ABC
    certificate = certify(text, *[(name, UNIT) for name in "abc"])
    confirm(certificate, ("inter", ("union", 0, 1), ("complement", 2)))
    with pytest.raises(Rejected, match="top event is not E"):
        confirm(certificate, ("inter", 0, ("complement", 2)))
    text = "T or c; D fdep a b; G fdep b c; H fdep c a" + ABC
    confirm(certify(text, *[(name, UNIT) for name in "abc"]), ("union", 0, 1, 2))


@pytest.mark.parametrize("text", ["T pand N b", "T or b; D fdep N b", "T and N G; G csp a b"])
def test_rejects_a_not_gate_in_a_module(certify, confirm, text):
    with pytest.raises(Rejected, match="'N'"):
        confirm(certify(text + "; N not a" + ABC, ("T", "all", 0.5)))


def test_a_given_leaf_is_not_solved_but_must_be_independent(certify, confirm):
    certificate = certify("T and G b; G csp a x; x other" + ABC, ("G", "all", 0.5), ("b", GIVEN))
    certificate["leaves"][0]["law"] = GIVEN
    confirm(certificate, ("inter", 0, 1))
    put(certificate, "G inputs", ["a", "b"])
    with pytest.raises(Rejected, match="no free event"):
        confirm(certificate, ("inter", 0, 1))


def test_a_symbolic_form(certify, confirm):
    p, q = ["param", "p"], ["param", "q"]
    form = [["1", 0, "0"], [["/", q, ["-", p, q]], 0, p], [["/", p, ["-", q, p]], 0, q]]
    text = "T csp a b; a lambda=p; b lambda=q"
    certificate = certify(text, ("T", "all", ERLANG), symbolic_form=form)
    with pytest.raises(Rejected, match="has no value"):
        confirm(certificate)
    confirm(certificate | {"times": []})
    certificate["dynamic"]["values"] = {"p": "1", "q": "1"}
    confirm(certificate)
    form[1][0] = ["/", ["*", q, ["+", p, q]], ["-", ["^", p, 2], ["^", q, 2]]]
    confirm(certificate)
    form[1][0] = ["/", p, ["-", p, q]]
    with pytest.raises(Rejected, match="symbolic_form is not its chain's"):
        confirm(certificate)
    form[1][0] = ["/", p, ["-", p, p]]
    with pytest.raises(Rejected, match="divides by zero"):
        confirm(certificate)


def test_a_deep_tree(certify, confirm):
    text = "".join(f"g{n} or g{n + 1} a;" for n in range(3000)) + "g3000 and a b" + ABC
    confirm(certify(text, ("a", UNIT), ("b", UNIT)), ("union", 0, ("inter", 0, 1)))


@pytest.mark.parametrize(
    ("module", "limit", "most", "text", "reason"),
    [
        (chain, "MAX_STATES", 1000, ENDLESS, "too many states"),
        (work, "MAX_WORK", 10_000, ENDLESS, "work limit"),
        (chain, "MAX_TRANSITIONS", 2, "T csp a b c", "too many transitions"),
        (steps, "MAX_UPDATES", 4, "T and G H K; G wsp a b; H wsp a b; K wsp a b", "many orders"),
        (curves, "MAX_SPREAD", 1e280, "T csp a x; x lambda=1e400", "rate times a time is too"),
    ],
)
def test_limits(certify, confirm, monkeypatch, module, limit, most, text, reason):
    monkeypatch.setattr(module, limit, most)
    with pytest.raises(Rejected, match=reason):
        confirm(certify(text + ABC, ("T", "all", 0)))
