"""Laws proved by hand from the kernel's facts: one of each kind. Each gives its hypotheses too."""

from derived_rules import *

from senproof import *
from senproof import exp
from senproof import kernel as K
from senproof.terms import ONE, ZERO, abstract, apply, laws, make, nat, num

A, B, C, D, Y, Z, Xd = map(lifetime, ["A", "B", "C", "D", "Y", "Z", "Xd"])
a, b, t, k, n = parameter("a"), parameter("b"), instant("t"), natural("k"), natural("n")
DERIVATIONS = {}


def derivation(*assume, claim):
    """The function takes a theorem for each hypothesis, and proves the claim."""

    def add(prove):
        statement = Statement(prove.__name__, assume, claim)

        def derive():
            theorem = prove(claim, *map(K.assume, statement.assume))
            return statement, K.discharge(theorem, *statement.assume)

        DERIVATIONS[prove.__name__] = derive

    return add


def is_named(name, Q, u):
    """For `conditioned`: the event is {Q ≤ u}, or {Q > u}, wherever 0 ≤ y ≤ t."""

    def value(event):
        named = entry(name, a=Q, t=u)
        same = same_prob(event, right(named).args[0], FROM_ZERO, K.assume(le(y, t)))
        return K.rewrite(same, eq(prob(event), named.conclusion.args[0]), named)

    return value


def pand_from_zero(apart):
    return conditioned(apart, dft_event(pand(A, B), t), B, t, is_named("cdf", A, y))


def left_event(equation):
    return equation.conclusion.args[0].args[0]


def without_window(Q, found, law):
    """F(Q, t) in place of P(Q ≤ t and 0 ≤ Y ≤ t), for an exponential Y."""
    same = almost(dft_event(Q, t), left_event(found), surely_positive(law))
    return K.smt(eq(cdf(Q, t), right(found)), same, found, entry("cdf", a=Q, t=t))


@derivation(independent_lifetimes(A, B, C, D), claim=independent_lifetimes(pand(A, B), d_or(C, D)))
def gates_of_separate_parts(claim, apart):
    over, body = claim.args
    return on_members(apart, lambda given, to: K.grouping(given, over, to(body)))


@derivation(
    independent_lifetimes(A, B),
    le(0, B),
    claim=eq(cdf(pand(A, B), t), integral(B, t, lambda y: cdf(A, y))),
)
def pand_integral(claim, apart, sign):
    found = pand_from_zero(apart)
    same = same_prob(dft_event(pand(A, B), t), left_event(found), sign)
    return K.smt(claim, found, same, entry("cdf", a=pand(A, B), t=t))


@derivation(
    independent_lifetimes(Y, Z, Xd),
    le(0, Y),
    le(0, Z),
    claim=eq(
        cdf(wsp(Y, Y + Z, Xd), t),
        integral(Y, t, lambda y: cdf(Xd, y) + rel(Xd, y) * cdf(Z, t - y)),
    ),
)
def warm_spare_integral(claim, apart, main, service):
    def value(event):
        lost, waits, spent = dft_event(Xd, y), drbd_event(Xd, y), dft_event(Z, t - y)
        same = same_prob(event, lost | (waits & spent), service, K.assume(le(y, t)))
        cases = use(entry("additivity", A=lost, B=waits & spent))
        found = replaced(replaced(same, cases), multiplied(apart, waits, spent))
        names = *tails(Xd, y)[:2], entry("cdf", a=Z, t=t - y)
        return K.rewrite(found, eq(prob(event), apply(claim.args[1].args[2], y)), *names)

    spare = wsp(Y, Y + Z, Xd)
    found = conditioned(apart, dft_event(spare, t), Y, t, value)
    same = same_prob(dft_event(spare, t), left_event(found), main, service)
    return K.smt(claim, found, same, entry("cdf", a=spare, t=t))


@derivation(le(0, B), claim=le(integral(B, t, lambda y: cdf(A, y)), cdf(A, t) * cdf(B, t)))
def integral_below_the_and(claim, sign):
    rises = monotone(dft_event(A, y), dft_event(A, t), K.assume(le(y, t)))
    pointwise = K.smt(le(cdf(A, y), cdf(A, t)), rises, tails(A, y)[0], tails(A, t)[0])
    flat = entry("integral_constant", Y=B, t=t, x=cdf(A, t))
    flat = replaced(flat, same_prob(laws.window(B, t), dft_event(B, t), sign))
    return K.rewrite(replaced(integrated(B, t, pointwise), flat), claim, tails(B, t)[0])


TWO_PARTS = independent_lifetimes(A, B), exponential(A, a), exponential(B, b), lt(0, a + b)


@derivation(
    TWO_PARTS,
    le(0, t),
    claim=eq(cdf(pand(A, B), t), a / (a + b) - exp(-b * t) + b / (a + b) * exp(-(a + b) * t)),
)
def exponential_pand(claim, apart, _, first, sign, second, rates, now):
    found = without_window(pand(A, B), pand_from_zero(apart), second)
    decay = exp(-a * y)
    known = tails(A, y)[2], at(first, y, FROM_ZERO), same_exp(-(a * y), -a * y)
    found = replaced(found, integrated(B, t, K.smt(eq(cdf(A, y), -1 * decay + 1), *known)))
    found = replaced(found, K.linearity(B, t, num(-1), abstract(decay, y), ONE))
    found = replaced(found, entry("integral_constant", Y=B, t=t, x=ONE))
    window = laws.window(B, t)
    known = almost(window, dft_event(B, t), surely_positive(second)), at(second, t, now)
    known += (*tails(B, t), same_exp(-(b * t), -b * t))
    found = replaced(found, K.smt(eq(prob(window), 1 - exp(-b * t)), *known))
    part = replaced(wave(second, b, -a, t, sign, now), same_exp((-a - b) * t, -(a + b) * t))
    weighted = [(a + b, found), (-1, part), (-1, quotient(a, a + b, rates))]
    weighted += [(-exp(-(a + b) * t), quotient(b, a + b, rates))]
    return cancelled(claim, a + b, weighted, rates)


@derivation(TWO_PARTS, claim=eq(prob(fails(before(A, B))), a / (a + b)))
def race_of_two(claim, apart, sign, first, _, second, rates):
    Q, share, now = before(A, B), a / (a + b), K.assume(le(0, t))
    found = conditioned(apart, dft_event(Q, t), A, t, is_named("rel", B, y))
    plain = replaced(at(second, y, FROM_ZERO), same_exp(-(b * y), -b * y))
    found = replaced(without_window(Q, found, first), integrated(A, t, plain))
    part = replaced(wave(first, a, -b, t, sign, now), same_exp((-b - a) * t, -((a + b) * t)))
    rest = exp(-((a + b) * t))
    weighted = [(a + b, found), (1, part), (rest - 1, quotient(a, a + b, rates))]
    law = cancelled(eq(cdf(Q, t), share - share * rest), a + b, weighted, rates)
    law = K.generalise_real(K.discharge(law, now.conclusion), t)
    positive = quotient_sign(a, a + b, sign, rates)

    # From above, by the axiom. exp(x) is the square of exp(x / 2).
    half = -((a + b) * t) / 2
    square = replaced(entry("exp_add", x=half, y=half), same_exp(half + half, rest.args[0]))
    u = parameter("u")
    squared = K.instantiate(K.smt(le(0, u * u)), {u.data: exp(half)})
    loss = product_sign(share, rest, positive, K.rewrite(squared, le(0, rest), square))
    below = K.discharge(K.smt(le(cdf(Q, t), share), at(law, t, now), loss), now.conclusion)
    above = K.cut(entry("continuity", a=Q, x=share), K.generalise_real(below, t))

    # From below: F(Q, s) would close any gap by the instant s = (share / gap) / (a + b).
    gap = share - prob(fails(Q))
    short = K.assume(lt(0, gap))
    s = share / gap / (a + b)
    late = quotient_sign(share / gap, a + b, quotient_sign(share, gap, positive, short), rates)
    w = (a + b) * s
    small, large, tangent = exp(-w), exp(w), entry("exp_bound", x=w)
    reached = monotone(make("dft_event", Q, s), fails(Q)), entry("cdf", a=Q, t=s), at(law, s, late)
    one = product_sign(
        share * small - gap, large, *reached, tangent, product_sign(a + b, s, late, rates)
    )
    other = product_sign(gap, large - 1 - w, short, tangent)
    inverse = replaced(replaced(entry("exp_add", x=-w, y=w), same_exp(-w + w, ZERO)), exp_zero())
    together = combination(
        eq(one.conclusion.args[1] + other.conclusion.args[1], -gap),
        (-share, inverse),
        (-gap, quotient(share / gap, a + b, rates)),
        (-1, quotient(share, gap, short)),
    )
    absurd = K.discharge(K.smt(make("or"), one, other, together, short), short.conclusion)
    return K.smt(claim, above, absurd)


@derivation(exponential(A, a), lt(0, a), claim=eq(mean_life(A), 1 / a))
def mean_life_of_one_part(claim, _, law, positive):
    found = mean_life_from(A, [(ONE, 0, a)], at(law, y, FROM_ZERO), positive)
    return combination(claim, (1, replaced(found, K.ring(a * ONE, a))))


ERLANG = always(lambda s: eq(rel(A, s), (1 + a * s) * exp(-(a * s))))


@derivation(ERLANG, lt(0, a), claim=eq(mean_life(A), 1 / a + a * (1 / (a * a))))
def mean_life_of_two_stages(claim, law, positive):
    found = mean_life_from(A, [(ONE, 0, a), (a, 1, a)], at(law, y, FROM_ZERO), positive)
    tidy = K.ring(a * ONE, a), K.ring(a * (a * ONE), a * a), K.ring((ZERO + ONE) * ONE, ONE)
    return combination(claim, (1, replaced(found, *tidy)))


@derivation(
    independent_lifetimes(A, B),
    same_law(A, B),
    continuous(A),
    claim=eq(2 * cdf(pand(A, B), t), cdf(d_and(A, B), t)),
)
def pand_of_identical_inputs(claim, apart, alike, atomless):
    first, second, both = [dft_event(Q, t) for Q in (pand(A, B), pand(B, A), d_and(A, B))]
    over, body = apart.conclusion.args

    def swapped(given, to):
        others = K.grouping(given, over, to(independent_lifetimes(B, A).args[1]))
        wanted = make(
            "forall", over, laws.same_law(given.conclusion.args[1], others.conclusion.args[1])
        )
        same = K.assume(to(alike.conclusion))
        instance = K.specialise_real(same, y)
        back = K.generalise_real(K.smt(eq(*instance.conclusion.args[::-1]), instance), y)
        cases = [apply(wanted.args[1], nat(i)) for i in (0, 1)]
        each = [K.rewrite(law, c, *settled(c)) for law, c in zip((same, back), cases, strict=True)]
        i = natural("i")
        goal, inside = apply(wanted.args[1], i), K.assume(member(i, over))
        at_each = [
            K.discharge(K.rewrite(law, goal, K.assume(eq(i, j))), eq(i, j))
            for j, law in enumerate(each)
        ]
        laws_agree = K.generalise(K.smt(goal, inside, *at_each), i, over)
        return K.discharge(K.exchange(given, others, laws_agree, to(first)), same.conclusion)

    symmetric = K.cut(on_members(apart, swapped), alike)
    ties = entry("no_ties", S=over, X=body, k=nat(0), n=nat(1))
    ties = use(replaced(ties, *settled(ties.conclusion)), apart, atomless)
    cases = use(entry("additivity", A=first, B=second - first))
    steps = almost(second - first, second, ties), same_prob(first | (second - first), both)
    names = [entry("cdf", a=Q, t=t) for Q in (pand(A, B), d_and(A, B))]
    return K.smt(claim, symmetric, cases, *steps, *names)


@derivation(claim=eq(indices(k * n, 2 ** (n + 1)), indices(n * k, 2 * 2**n)))
def products_and_powers_of_indices(claim):
    turned = K.ring(k * n, n * k), entry("index_mul", k=k, n=n), entry("index_mul", k=n, n=k)
    two = K.smt(eq(make("to_real", nat(2)), num(2)))
    powers = [replaced(entry("index_power", k=nat(2), n=m), two) for m in (n, n + 1)]
    (p, q), (r, s) = [side.args for side in claim.args]
    doubled = K.smt(eq(q, s), *powers, entry("power_next", x=num(2), n=n))
    return K.congruence(*claim.args, K.smt(eq(p, r), *turned), doubled)
