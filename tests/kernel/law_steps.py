"""Single steps on laws: those that the rules must accept, and those that they must reject."""

from senproof import *
from senproof import exp
from senproof import kernel as K
from senproof.terms import BOUND, EVENT, ONE, ZERO, Term, abstract, app, laws, make, nat
from senproof.terms import BOUND_REAL as Y_

A, B, C, X, W = lifetime("A"), lifetime("B"), lifetime("C"), lifetimes("X"), lifetimes("W")
S, T, k, n = index_set("S"), index_set("T"), natural("k"), natural("n")
t, u, x, y, r = map(parameter, "tuxyr")
THREE, given = indices(0, 1, 2), K.assume
APART, EVENTS = independent(THREE, X), make("independent", THREE, app("E", EVENT, BOUND))
FIRST = dft_event(pand(X[0], X[1]), t)


def const(value):
    return make("at", value)


def every(p):
    return make("forall_real", abstract(p, y))


def body(g):
    return abstract(g, y)


def raw_integral(life, end, g):
    return make("integral", life, end, body(g))


def smt(goal, *facts):
    return lambda: K.smt(goal, *map(given, facts))


def integrate(relation, guard=None):
    premise = every(make("implies", le(0, y) & le(y, t) if guard is None else guard, relation))
    return lambda: K.integrate(given(premise), A)


def linearity(f, g=ONE, c=x):
    return lambda: K.linearity(A, t, c, body(f), body(g))


def condition(event, index=1, family=APART, *facts):
    k = nat(index) if isinstance(index, int) else index
    return lambda: K.conditioning(given(family), event, k, t, *map(given, facts))


def exchange(event, f=W, others=None, alike=None):
    others = independent(THREE, f) if others is None else others
    alike = forall(THREE, lambda i: same_law(X[i], f(i))) if alike is None else alike
    return lambda: K.exchange(given(APART), given(others), given(alike), event)


def multiply(*events, family=APART, facts=()):
    return lambda: K.independence(given(family), events, *map(given, facts))


def group(over, f, family=APART):
    return lambda: K.grouping(given(family), over, independent(over, f).args[1])


def switch(i):
    return wsp(X[3 * i], X[3 * i] + X[3 * i + 1], X[3 * i + 2])


def timed(Q):
    return dft_event(Q, t)


EVERY_GATE = where(
    le(k, n),
    r_wsp(r_and(X[0], X[1]), r_or(after(X[2], const(t)), NEVER), make("min", X[0], X[k])),
    d_or(n_or(S, X), n_and(S, X), nr_and(S, X), nr_or(S, X), vote(k, S, lambda i: X[i] + X[0])),
)
EVERY_EVENT = where(
    le(t, u),
    at_least(2, fails(EVERY_GATE), ~drbd_event(X[0], u), make("certain"), make("impossible")),
    union(S, lambda i: intersection(S, lambda j: dft_event(X[i], t + j) | fails(X[j])))
    & at_least_of(n, S, lambda i: timed(X[i])),
)
TRIPLES = union(S, lambda i: indices(3 * i, 3 * i + 1, 3 * i + 2))
IN_CLASS = (x - y) ** n * exp(r * y) * cdf(A, t - y) + make("rel", B + C, cdf(A, y)) * (x / r)

ACCEPT = {
    "for every real": lambda: K.generalise_real(K.smt(le(y, y + 1)), y),
    "under a binder of an index": lambda: K.generalise_real(
        K.smt(forall(S, lambda i: le(y, y + i))), y
    ),
    "an instance that has the binder's name": lambda: K.specialise_real(
        given(always(lambda s: le(integral(A, s, lambda y: s - y), s))), y + t
    ),
    "an index under a binder of reals": lambda: K.generalise(
        K.generalise_real(K.smt(le(rel(X[k], y), rel(X[k], y))), y), k, S
    ),
    "a family under a binder of reals": lambda: K.instantiate(
        K.smt(make("implies", *[forall(S, lambda i: exponential(X[i], r))] * 2)),
        {X[0].data: make("at", make("integral", A, t, Y_ * Term("bound", (), 1)))},
    ),
    "equals under a binder of reals": lambda: K.congruence(
        integral(A, t, lambda y: x * y),
        integral(A, u, lambda y: r * y),
        given(eq(x, r)),
        given(eq(t, u)),
    ),
    "equal members": lambda: K.congruence(
        independent(S, X), independent(S, W), given(forall(S, lambda i: eq(X[i], W[i])))
    ),
    "sums commute": smt(eq(A + B, B + A)),
    "sums associate": smt(eq((A + B) + C, A + (B + C))),
    "a sum with +∞": smt(eq(A + NEVER, NEVER)),
    "a sum is later": smt(le(A, A + B), le(0, B)),
    "a sum shifts an instant": smt(eq(timed(const(y) + B), dft_event(B, t - y))),
    "a cold spare is a sum": smt(eq(wsp(A, A + B, NEVER), A + B), le(0, B)),
    "sums of members": smt(forall(S, lambda i: le(X[i], X[i] + X[k])), le(0, X[n]), eq(k, n)),
    "a sum fails with both": smt(eq(fails(A + B), fails(A) & fails(B))),
    "failing by t is failing": smt(subset(timed(A), fails(A))),
    "the window": smt(eq(laws.window(A, t), timed(A)), le(0, A)),
    "a quotient by value": smt(eq(x / y, r / u), eq(x, r), eq(y, u)),
    "indices by value": smt(eq(indices(k * n, 2**k), indices(n * n, 2**n)), eq(k, n)),
    "a power is natural": smt(member(2**k, index_range(0, 2**k + 1))),
    "a law at a member": smt(
        exponential(X[k], r), forall(S, lambda i: exponential(X[i], r)), member(k, S)
    ),
    "an integral by its indices": smt(
        eq(*[integral(X[i], t, lambda y: y) + mean_life(X[i]) for i in (k, n)]), eq(k, n)
    ),
    "quotients as unknowns": lambda: K.ring(x / y * 2 + x / 2, Fraction(1, 2) * x + x / y + x / y),
    "equal integrands of any kind": integrate(eq(1 / y, prob(timed(const(y))))),
    "ordered integrands": integrate(le(IN_CLASS, y)),
    "every integrand": linearity(IN_CLASS, make("add", y, y, x)),
    "conditioning": condition(FIRST),
    "conditioning on a member that is absent": condition(FIRST, 2),
    "conditioning on any member": condition(
        EVERY_EVENT, k, independent(T, X), subset(S | THREE, T), member(k, T)
    ),
    "conditioning where y is taken": condition(dft_event(X[0] + X[1], y + parameter("y'"))),
    "other lifetimes": exchange(FIRST),
    "a permutation": exchange(FIRST, lambda i: X[2 - i]),
    "gates multiply": multiply(FIRST, fails(X[2])),
    "folds multiply": multiply(
        timed(n_or(S, X)),
        drbd_event(vote(k, T, X), u),
        make("certain"),
        family=independent(S | T, X),
        facts=[disjoint(S, T)],
    ),
    "events at their own instants": group(THREE, lambda i: dft_event(X[i], t + i)),
    "switches with spares": group(S, switch, independent(TRIPLES, X)),
}

LAW = always(lambda s: eq(rel(A, s), exp(-r * s)))
AT_T = eq(rel(A, t), r)
SUM = integral(A, t, lambda y: y) + integral(A, t, lambda y: x)

REJECT = {
    "generalising an assumed real": lambda: K.generalise_real(given(le(0, y)), y),
    "generalising an assumed instant": lambda: K.generalise_real(given(AT_T), t),
    "generalising an index as a real": lambda: K.generalise_real(K.smt(le(0, k)), k),
    "generalising a real as an index": lambda: K.generalise(K.smt(le(t, t)), t, S),
    "generalising a member": lambda: K.generalise_real(K.smt(le(t, t)), parameters("f")[0]),
    "generalising a number": lambda: K.generalise_real(K.smt(le(ZERO, ONE)), ZERO),
    "specialising a ∀ of indices": lambda: K.specialise_real(given(forall(S, lambda i: AT_T)), t),
    "specialising at an index": lambda: K.specialise_real(given(LAW), k),
    "specialising at a bound real": lambda: K.specialise_real(given(every(AT_T)), Y_),
    "specialising a ∀ of reals to a member": lambda: K.specialise(given(LAW), given(member(k, S))),
    "a bound real for a variable": lambda: K.instantiate(
        K.smt(every(AT_T) | ~every(AT_T)), {t.data: Y_}
    ),
    "a bound real for a family": lambda: K.instantiate(
        K.smt(le(X[0], X[0])), {X[0].data: const(Y_)}
    ),
    "one instant for all": smt(always(lambda s: eq(rel(A, s), r)), AT_T),
    "the instant 0 for all": smt(every(eq(rel(A, y), r)), eq(rel(A, 0), r)),
    "its own variable for all": smt(every(eq(rel(A, y), r)), eq(rel(A, y), r)),
    "a law as a constant": smt(eq(rel(A, t), rel(A, u)), LAW, le(0, t), le(0, u)),
    "a law as a contradiction": smt(make("or"), always(lambda s: eq(rel(A, s), s))),
    "a law at a negative instant": smt(eq(rel(A, t), exp(-r * t)), LAW),
    "another member's law": smt(exponential(X[k], r), exponential(X[n], r)),
    "another lifetime's integral": smt(eq(*[integral(Q, t, lambda y: y) for Q in (A, B)])),
    "another end": smt(eq(*[integral(A, end, lambda y: y) for end in (t, u)])),
    "another integrand": smt(eq(integral(A, t, lambda y: y), integral(A, t, lambda _: y))),
    "the outer real for the inner": smt(
        eq(
            integral(A, t, lambda y: integral(B, t, lambda z: y)),
            integral(A, t, lambda y: integral(B, t, lambda z: z)),
        )
    ),
    "x / x": smt(eq(x / x, 1)),
    "x / 0": smt(eq(x / 0, 0)),
    "a product of indices is positive": smt(member(k * n, index_range(1, k * n + 1))),
    "every lifetime fails": smt(eq(fails(A), make("certain"))),
    "a sum is later, whatever the sign": smt(le(A, A + B)),
    "sums cancel": smt(eq(A, B), eq(A + C, B + C)),
    "one instant makes lifetimes independent": smt(
        APART, independent(THREE, lambda i: timed(X[i]))
    ),
    "a mean life is not negative": smt(le(0, mean_life(A))),
    "ring cancels": lambda: K.ring(x / y * y, x),
    "ring integrates": lambda: K.ring(integral(A, t, lambda y: y + x), SUM),
    "an instant's equation under the binder": lambda: K.congruence(
        integral(B, t, lambda y: rel(A, y)), integral(B, t, lambda _: r), given(AT_T)
    ),
    "a ∀ of reals as an equation": lambda: K.congruence(
        integral(B, t, lambda y: rel(A, y)),
        integral(B, t, lambda _: r),
        given(every(eq(rel(A, y), r))),
    ),
    "a guard that leaves out 0": integrate(eq(y, x), le(1, y) & le(y, t)),
    "a guard with more": integrate(eq(y, x), make("and", le(0, y), le(y, t), le(y, u))),
    "a guard on another real": integrate(eq(y, x), le(0, y) & le(u, t)),
    "an end that moves": integrate(eq(y, x), le(0, y) & le(y, y * y)),
    "a pole below": integrate(le(0, 1 / y)),
    "integrating lifetimes": integrate(eq(const(y), B)),
    "integrating a negation": integrate(~eq(y, x)),
    "a factor that moves": linearity(y, c=Y_),
    "a pole": linearity(1 / y),
    "a pole in the second": linearity(y, exp(1 / y)),
    "a quotient that may be by 0": linearity(y / x),
    "a test on y": linearity(where(le(y, x), y, x)),
    "a probability": linearity(prob(dft_event(A, y))),
    "a lifetime that moves": linearity(cdf(A + const(y), t)),
    "an exponent that moves": linearity(x ** where(le(y, x), k, n)),
    "a sum over any set": linearity(total(S, lambda i: y)),
    "an inner integral": linearity(raw_integral(B, y, x)),
    "conditioning on events": condition(app("E", EVENT, nat(0)), 0, EVENTS),
    "conditioning on one instant": condition(FIRST, 1, independent(THREE, lambda i: timed(X[i]))),
    "conditioning on a stranger": condition(FIRST, 3),
    "conditioning beside a stranger": condition(timed(pand(X[3], X[1]))),
    "conditioning beside a variable": condition(timed(pand(A, X[1]))),
    "conditioning beside another family": condition(timed(pand(W[0], X[1]))),
    "conditioning a lifetime": condition(X[0]),
    "conditioning inside an instant": condition(make("dft_event", X[0], cdf(X[1], t))),
    "conditioning inside a constant": condition(timed(const(mean_life(X[1])))),
    "conditioning inside a test": condition(where(le(X[0], X[1]), FIRST, ~FIRST)),
    "conditioning inside an index": condition(timed(X[where(le(X[0], X[1]), 0, 2)])),
    "conditioning inside a set": condition(timed(n_or(where(proper(X[1]), THREE, indices()), X))),
    "exchanging for dependent lifetimes": exchange(FIRST, lambda i: X[0], APART),
    "exchanging over another set": exchange(FIRST, W, independent(indices(0, 2), W)),
    "exchanging for independent events": exchange(
        FIRST, W, independent(THREE, lambda i: timed(W[i]))
    ),
    "laws that agree from 0 on": exchange(
        FIRST, alike=forall(THREE, lambda i: always(lambda s: eq(cdf(X[i], s), cdf(W[i], s))))
    ),
    "laws that agree on fewer": exchange(
        FIRST, alike=forall(indices(0), lambda i: same_law(X[i], W[i]))
    ),
    "exchanging a stranger": exchange(timed(X[3])),
    "exchanging inside an instant": exchange(make("dft_event", X[0], mean_life(X[1]))),
    "a shared member": multiply(FIRST, fails(X[1])),
    "a member shared by a sum": multiply(timed(X[0] + X[1]), timed(X[2] + X[1])),
    "a member shared by a fold": multiply(timed(n_and(THREE, X)), timed(X[2])),
    "a shared spare": group(indices(0, 1), lambda i: wsp(X[i], X[i] + X[2], NEVER)),
    "one lifetime for all": group(THREE, lambda i: X[0]),
    "lifetimes from events": group(THREE, lambda i: NEVER, EVENTS),
    "gates from events": multiply(timed(NEVER), app("E", EVENT, nat(0)), family=EVENTS),
}
