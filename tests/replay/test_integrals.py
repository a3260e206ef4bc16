"""Format 3's laws: steps to accept, and those of docs/spec/log-format.md to reject."""

import json
from pathlib import Path

import pytest

SAMPLES = sorted((Path(__file__).parents[1] / "logs/format-3/laws").glob("*.json"))
INDEPENDENT = "independent_lifetimes(S, X[_0])"
TWO = "independent_lifetimes(indices(0, 1), X[_0])"
GUARD = "and_(le('0', s0), le(s0, t))"
DECAY = "forall_real(implies(and_(le('0', s0)), eq(rel(a, s0), exp(sub('0', s0)))))"


def integrate(f="cdf(a, s0)", g="'1'", given="le", then="le", guard=GUARD, right="Y, t"):
    return (
        f"given: forall_real(implies({guard}, {given}({f}, {g})));"
        f"integrate 0: {then}(integral(Y, t, {f}), integral({right}, {g}))"
    )


def linearity(c="x", f="mul(power(s0, n), exp(s0), rel(a, sub(t, s0)))", g="div(x, y)", out="x"):
    both = f"add(mul({out}, integral(Y, t, {f})), integral(Y, t, {g}))"
    return f"linearity: eq(integral(Y, t, add(mul({c}, {f}), {g})), {both})"


def window(Y="X[1]", t="t"):
    return f"inter(complement(fails(before({Y}, at('0')))), dft_event({Y}, {t}))"


def pinned(i, k=1, y="s0"):
    return f"where(eq({i}, {k}), at({y}), X[{i}])"


def conditioning(event="dft_event({}, u)", i=0, then=None, given=TWO, Y="X[1]", inside=None):
    before, after = event.format(f"X[{i}]"), event.format(then or pinned(i, Y[2]))
    return (
        f"given: {given}; conditioning 0: eq(prob(inter({before}, {inside or window(Y)})),"
        f"integral({Y}, t, prob({after})))"
    )


def exchange(
    law="forall(S, forall_real(eq(cdf(X[_1], s0), cdf(X[add(_1, 1)], s0))))",
    second="independent_lifetimes(S, X[add(_0, 1)])",
    event="dft_event(X[k], t)",
    then="dft_event(X[add(k, 1)], t)",
):
    return (
        f"given: {INDEPENDENT}; given: {second}; given: {law}; given: member(k, S);"
        f"exchange 0 1 2 3: eq(prob({event}), prob({then}))"
    )


def independence(first, second="dft_event(X[1], u)", given=TWO):
    product = f"mul(prob({first}), prob({second}))"
    return f"given: {given}; independence 0: eq(prob(inter({first}, {second})), {product})"


def grouping(body, given=INDEPENDENT):
    return f"given: {given}; grouping 0: independent_lifetimes(S, {body})"


ACCEPTED = [
    "smt: le(u, u); generalise_real 0 variable=u: forall_real(le(s0, s0))",
    "given: forall_real(forall(S, le(f[_0], s1))); specialise_real 0 value=t:"
    "forall(S, le(f[_0], t))",
    "given: forall(S, forall_real(le(f[_1], s0))); given: member(k, S);"
    "specialise 0 1: forall_real(le(f[k], s0))",
    "smt: implies(forall(S, le(f[_0], x)), forall(S, le(f[_0], x)));"
    "instantiate 0 f[_0]->integral(X[_0],t,g[_1]):"
    "implies(forall(S, le(integral(X[_0], t, g[_1]), x)),"
    "forall(S, le(integral(X[_0], t, g[_1]), x)))",
    integrate(),
    integrate(f="div('1', s0)", given="eq", then="eq"),
    linearity(),
    conditioning(),
    conditioning("fails(plus({}, at(u)))", i=1),
    f"given: {TWO}; conditioning 0: eq(prob(inter(fails(n_or(indices(0), X[_0])), {window()})),"
    f"integral(X[1], t, prob(fails(n_or(indices(0), {pinned('_0', y='s1')})))))",
    exchange(),
    independence("fails(plus(X[0], at(t)))"),
    grouping("plus(X[_0], X[_0])"),
]
FOLLOW = [
    "le(at('0'), b) => le(a, plus(a, b))",
    "eq(fails(plus(a, b)), inter(fails(a), fails(b)))",
    "eq(x, y) => eq(div(x, t), div(y, t))",
    "le(0, index_power(k, n))",
    "forall(S, forall_real(le(f[_1], s0))) => member(k, S) => forall_real(le(f[k], s0))",
]
REJECTED = [
    ("given: forall_real(le(f[_0], x))", "wrong sort"),
    ("given: forall(S, le(s0, x))", "wrong sort"),
    ("given: le(total(S, integral(a, t, s1)), x)", "wrong sort"),
    ("given: le(integral(at(s0), t, x), x)", "not a closed"),
    ("given: le(integral(a, s0, x), x)", "not a closed"),
    ("smt: le(x, x); instantiate 0 x->s0: le(x, x)", "without a binder"),
    ("smt: le(f[k], f[k]); instantiate 0 f[_0]->s0: le(to_real(k), x)", "without a binder"),
    (
        "smt: le(f[k], f[k]); instantiate 0 f[_0]->integral(a,t,g[_1]):"
        "le(integral(a, t, s0), integral(a, t, s0))",
        "not that instance",
    ),
    ("given: le('0', u); generalise_real 0 variable=u: forall_real(le('0', s0))", "is free"),
    ("smt: le(u, u); generalise_real 0 variable=u: forall_real(le(u, s0))", "is free"),
    ("smt: le(k, k); generalise_real 0 variable=k: forall_real(le(k, k))", "real var"),
    ("smt: le(f[k], f[k]); generalise_real 0 variable=f[k]: forall_real(le(s0, s0))", "real var"),
    ("smt: le(u, u); generalise_real 0 variable=u: forall_real(le(s0, t))", "not the body"),
    ("smt: le(u, u); generalise 0 variable=u: forall(S, le(t, t))", "index var"),
    ("given: forall(S, p); specialise_real 0 value=t: p", "must be forall_real"),
    ("given: forall_real(p); specialise_real 0 value=k: p", "closed real"),
    ("given: forall_real(p); specialise_real 0 value=s0: p", "closed real"),
    (f"given: {DECAY}; specialise_real 0 value=t: eq(rel(a, t), exp(sub('0', t)))", "instance"),
    ("ring: eq(mul(div(x, y), y), x)", "different"),
    ("ring: eq(integral(a, t, add(x, y)), add(integral(a, t, x), integral(a, t, y)))", "different"),
    (
        "given: eq(rel(a, t), x); congruence 0: eq(integral(b, t, rel(a, s0)), integral(b, t, x))",
        "no equation",
    ),
    ("given: forall_real(eq(rel(a, s0), x)); congruence 0: eq(rel(a, t), x)", "an equation"),
    ("congruence: eq(integral(a, t, s0), integral(b, t, s0))", "no equation"),
    (integrate(guard="and_(le('1', s0), le(s0, t))"), "premise is not"),
    (integrate(guard="and_(le('0', s0), le(s0, u))"), "premise is not"),
    (integrate(right="a, t"), "different lifetimes"),
    (integrate(right="Y, u"), "different lifetimes or ends"),
    (integrate(then="eq"), "premise is not"),
    (integrate(g="div('1', s0)"), "no integrand"),
    (linearity(c="s0"), "factor mentions"),
    (linearity(out="y"), "right side"),
    (linearity(g="div('1', s0)"), "no integrand"),
    (linearity(f="where(le(s0, x), x, y)"), "no integrand"),
    (linearity(f="prob(dft_event(a, s0))"), "no integrand"),
    (linearity(f="cdf(plus(a, at(s0)), t)"), "no integrand"),
    (linearity(f="power(x, where(le(s0, x), 0, 1))"), "no integrand"),
    (conditioning(given="independent(indices(0, 1), E[_0])"), "must be independent_lifetimes"),
    (conditioning(given="independent_lifetimes(indices(0, 1), X[0])"), "about a family"),
    (conditioning(Y="X[2]"), "refutes"),
    (conditioning(Y="Y[1]"), "not over a member"),
    (conditioning(i=2), "refutes"),
    (conditioning("dft_event(plus({}, a), u)"), "not built from"),
    (conditioning("dft_event(plus({}, Y[0]), u)"), "not built from"),
    (conditioning("dft_event(never, cdf({}, u))"), "family occurs in"),
    (conditioning("where(proper({}), certain, impossible)"), "family occurs in"),
    (conditioning(then="X[0]"), "body is not"),
    (conditioning(then=pinned(0, 0)), "body is not"),
    (conditioning(inside="dft_event(X[1], t)"), "second event"),
    (conditioning(inside=window("X[0]")), "second event"),
    (conditioning(inside=window(t="u")), "second event"),
    (exchange(second="finite(S)"), "must be independent_lifetimes"),
    (exchange(second="independent_lifetimes(T, X[add(_0, 1)])"), "different sets"),
    (exchange(second="independent_lifetimes(S, Y[_0])"), "laws are the same"),
    (exchange(law="forall(S, eq(cdf(X[_0], t), cdf(X[add(_0, 1)], t)))"), "must be forall_real"),
    (exchange(law="forall(S, forall_real(eq(cdf(X[_1], t), cdf(X[add(_1, 1)], t))))"), "laws are"),
    (exchange(event="dft_event(X[n], t)", then="dft_event(X[add(n, 1)], t)"), "refutes"),
    (exchange(then="dft_event(X[add(add(k, 1), 1)], t)"), "right side"),
    (
        exchange(event="fails(at(cdf(X[k], t)))", then="fails(at(cdf(X[add(k, 1)], t)))"),
        "family occurs in",
    ),
    (independence("fails(plus(X[0], X[1]))"), "refutes"),
    (independence("fails(wsp(X[0], never, X[1]))"), "refutes"),
    (independence("fails(n_and(indices(0, 1), X[_0]))"), "refutes"),
    (independence("dft_event(X[0], t)", given="independent(indices(0, 1), E[_0])"), "not built"),
    (independence("fails(never)", "E[1]", "independent(indices(0, 1), E[_0])"), "not built"),
    (grouping("plus(X[_0], X[0])"), "cvc5"),
    (grouping("X[_0]", given="independent(S, E[_0])"), "must be independent("),
]
DO_NOT_FOLLOW = [
    "eq(rel(a, t), x) => forall_real(eq(rel(a, s0), x))",
    f"{DECAY} => eq(rel(a, t), rel(a, u))",
    "eq(integral(a, t, s0), integral(b, t, s0))",
    "eq(integral(a, t, s0), integral(a, u, s0))",
    "eq(integral(a, t, rel(b, s0)), integral(a, t, rel(b, t)))",
    "forall_real(le(cdf(X[k], s0), x)) => forall_real(le(cdf(X[n], s0), x))",
    "eq(mean_life(X[k]), mean_life(X[n]))",
    "eq(div(x, x), '1')",
    "eq(div(x, '0'), '0')",
    "le(1, index_mul(k, n))",
    "eq(index_mul(k, n), index_power(k, n))",
    "eq(fails(a), certain)",
    "le(a, plus(a, b))",
    f"{INDEPENDENT} => independent(S, dft_event(X[_0], t))",
    f"independent(S, dft_event(X[_0], t)) => {INDEPENDENT}",
]


@pytest.mark.parametrize("script", ACCEPTED)
def test_a_step_is_accepted(check, draft, script):
    assert check(draft.script(script).log(3)).reason is None


@pytest.mark.parametrize(("script", "reason"), REJECTED)
def test_a_step_is_rejected(check, draft, script, reason):
    assert reason in check(draft.script(script).log(3)).reason


@pytest.mark.parametrize("text", FOLLOW + DO_NOT_FOLLOW)
def test_first_order_steps(check, draft, text):
    reason = check(draft.follows(text).log(3)).reason
    assert reason is None if text in FOLLOW else "cvc5 refutes" in reason


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_sample_is_accepted_in_format_3_alone(check, path):
    log = json.loads(path.read_bytes())
    assert check(log, name=path.stem).reason is None
    assert "format 2 has no operator" in check(log | {"format": 2}, name=path.stem).reason


def test_each_axiom_is_the_table_s(check):
    seen = set()
    for path in SAMPLES:
        log = json.loads(path.read_bytes())
        for n, entry in enumerate(log["axioms"]):
            op, *args = log["terms"][entry["statement"]]
            if op == "implies" and entry["name"] not in seen:
                seen.add(entry["name"])
                axioms = [*log["axioms"][:n], entry | {"statement": args[1]}]
                assert "has been changed" in check(log | {"axioms": axioms}, name=path.stem).reason
    assert seen >= {"continuity", "no_ties", "exponential_integral", "mean_life"}


def test_a_bound_real_is_shown_by_its_binder(check, draft):
    claim = "forall(S, le(integral(X[_0], t, mul(s0, f[_1])), x))"
    shown = check(draft.script(f"given: {claim}").log(3)).statement
    assert "forall(S, #1 ↦ le(integral(X[#1], t, #2 ↦ mul(#2, f[#1])), x))" in shown
