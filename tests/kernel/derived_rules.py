"""Small rules made of the kernel's, for proofs of laws by hand. None of them searches."""

from functools import reduce

from senproof import *
from senproof import exp
from senproof import kernel as K
from senproof.terms import BOUND, EMPTY, ONE, ZERO, abstract, apply, laws, make, nat, num, replace
from senproof.terms import subterms as parts_of

X, y = lifetimes("member"), instant("y")
FROM_ZERO = K.assume(le(0, y))


def entry(name, **values):
    """An axiom or a definition, with values for its variables."""
    theorem = K.axiom(name) if name in K.AXIOMS else K.definition(name)
    variables = {variable.name: variable for variable in theorem.conclusion.free}
    return K.instantiate(theorem, {variables[key]: value for key, value in values.items()})


def use(implication, *facts):
    """Meet each condition with one of the facts, or by a solver step from them."""
    known = {fact.conclusion: fact for fact in facts}
    conditions = implication.conclusion.args[0].args
    return K.cut(implication, *[known.get(c) or K.smt(c, *facts) for c in conditions])


def right(equation):
    return equation.conclusion.args[1]


def replaced(theorem, *equations):
    """The theorem with each left side of an equation replaced by its right side."""
    values = dict(equation.conclusion.args for equation in equations)
    return K.rewrite(theorem, replace(theorem.conclusion, values), *equations)


def further(equation, *equations):
    """The same, on the right side only."""
    values = dict(other.conclusion.args for other in equations)
    goal = make("eq", equation.conclusion.args[0], replace(right(equation), values))
    return K.rewrite(equation, goal, *equations)


def combination(goal, *weighted):
    """An equation of reals whose difference is the sum of c · (l − r), for pairs (c, ⊢ l = r)."""
    left, last = goal.args

    def mixed(side):
        gaps = [c * (e.conclusion.args[side] - right(e)) for c, e in weighted]
        return make("add", last, *gaps)

    equations = [equation for _, equation in weighted]
    settled = K.rewrite(K.ring(left, mixed(0)), eq(left, mixed(1)), *equations)
    return K.rewrite(settled, goal, K.ring(mixed(1), last))


def quotient(top, bottom, *facts):
    """(top / bottom) · bottom = top."""
    return use(entry("div", x=top, y=bottom), *facts)


def cancelled(goal, factor, weighted, *facts):
    """An equation, from a `combination` that gives it times a factor that is not 0."""
    a, b = goal.args
    scaled = combination(eq(factor * a, factor * b), *weighted)
    inverse = quotient(ONE, factor, *facts)
    return combination(goal, (1 / factor, scaled), (b - a, inverse))


def product_sign(a, b, *facts):
    u, v = parameter("u"), parameter("v")
    general = K.smt(make("implies", le(0, u) & le(0, v), le(0, u * v)))
    return use(K.instantiate(general, {u.data: a, v.data: b}), *facts)


def quotient_sign(a, b, *facts):
    u, v = parameter("u"), parameter("v")
    signs = [K.assume(le(0, u)), K.assume(lt(0, v))]
    general = K.discharge(K.smt(le(0, u / v), quotient(u, v, signs[1]), *signs), le(0, u), lt(0, v))
    return use(K.instantiate(general, {u.data: a, v.data: b}), *facts)


def same_exp(a, b):
    return K.congruence(exp(a), exp(b), K.ring(a, b))


def exp_zero():
    doubled = replaced(entry("exp_add", x=ZERO, y=ZERO), K.ring(ZERO + ZERO, ZERO))
    bound = entry("exp_bound", x=ZERO)
    return cancelled(eq(exp(0), 1), exp(0), [(-1, doubled)], bound)


def power(base, n):
    """base ** n as a product, for a number n."""
    if n == 0:
        return entry("power_zero", x=base)
    step = replaced(entry("power_next", x=base, n=nat(n - 1)), K.smt(eq(nat(n - 1) + 1, n)))
    return replaced(step, power(base, n - 1))


# Probabilities


def same_prob(E, F, *facts):
    return K.congruence(prob(E), prob(F), K.smt(eq(E, F), *facts))


def split(E, F):
    """P(E) = P(E ∩ F) + P(E ∖ F)."""
    parts = use(entry("additivity", A=E & F, B=E - F))
    return replaced(parts, K.smt(eq((E & F) | (E - F), E)))


def monotone(E, F, *facts):
    rest = entry("nonnegativity", A=F - E)
    return K.smt(le(prob(E), prob(F)), split(F, E), same_prob(F & E, E, *facts), rest)


def almost(E, F, null):
    """P(E) = P(F), for events that agree outside one of probability 0."""
    N = null.conclusion.args[0].args[0]
    steps = [(split(G, N), monotone(G & N, N), entry("nonnegativity", A=G & N)) for G in (E, F)]
    return K.smt(eq(prob(E), prob(F)), null, same_prob(E - N, F - N), *steps[0], *steps[1])


def tails(Q, t):
    """F and Rel as probabilities, and that they add up to 1."""
    failed, works, whole = dft_event(Q, t), drbd_event(Q, t), make("certain")
    named = entry("cdf", a=Q, t=t), entry("rel", a=Q, t=t)
    parts = (
        split(whole, failed),
        same_prob(whole & failed, failed),
        same_prob(whole - failed, works),
    )
    return (*named, K.smt(eq(cdf(Q, t), 1 - rel(Q, t)), K.axiom("total_mass"), *parts, *named))


def at(law, t, *facts):
    """An `always` at an instant that is not negative."""
    return use(K.specialise_real(law, t), *facts)


def surely_positive(law):
    """P(Y ≤ 0) = 0, for an exponential Y."""
    start = at(law, ZERO)
    Y, exponent = start.conclusion.args[0].args[0], right(start).args[0]
    goal = eq(prob(dft_event(Y, 0)), 0)
    return K.smt(goal, start, same_exp(exponent, ZERO), exp_zero(), *tails(Y, ZERO))


# Independent lifetimes


def settled(term):
    """Equations that take the branch of each closed `where` on two numbers."""

    def branch(part):
        while part.op == "where" and all(side.op == "nat" for side in part.args[0].args):
            part = part.args[1 if len(set(part.args[0].args)) == 1 else 2]
        return part

    closed = [part for part in parts_of(term) if not part.loose]
    return [K.smt(make("eq", part, branch(part))) for part in closed if branch(part) is not part]


def on_members(independence, rule):
    """`rule(⊢ the X[i] are independent, to X)`, with the listed lifetimes then put for the X[i]."""
    over, body = independence.conclusion.args
    lives = laws.listed_lifetimes(independence.conclusion)
    members = {life: X[n] for n, life in enumerate(lives)}
    given = K.assume(independent(over, X))
    general = rule(given, lambda term: replace(term, members))
    special = K.instantiate(K.discharge(general, given.conclusion), {X[0].data: body})
    special = K.cut(special, independence)
    return replaced(special, *settled(special.conclusion))


def multiplied(independence, *events):
    return on_members(independence, lambda given, to: K.independence(given, [*map(to, events)]))


def integrated(Y, t, pointwise):
    """From a relation in y that may assume 0 ≤ y and y ≤ t: the same of the integrals."""
    return K.integrate(K.generalise_real(K.discharge(pointwise, le(0, y), le(y, t)), y), Y)


def conditioned(independence, event, Y, t, value):
    """P(event ∩ {0 ≤ Y ≤ t}) = ∫ g dF_Y, where `value(the event with y for Y)` is ⊢ P(…) = g(y)."""
    raw = on_members(
        independence, lambda given, to: K.conditioning(given, to(event), to(Y).args[0], t)
    )
    pinned, plain = apply(right(raw).args[2], y), replace(event, {Y: make("at", y)})
    tidy = K.congruence(pinned, prob(plain), *settled(pinned))
    found = value(plain)
    pointwise = K.rewrite(tidy, eq(pinned, right(found)), found)
    return replaced(raw, integrated(Y, t, pointwise))


# Exponential parts


def wave(law, rate, growth, t, *facts):
    """(rate − growth) · ∫ exp(growth · y) dF = rate · (1 − exp((growth − rate) · t))."""
    Y = laws.always_body(law.conclusion).args[0].args[0]
    by_parts = use(entry("exponential_integral", Y=Y, n=nat(0), r=rate, t=t, x=growth), law, *facts)
    plain = exp(growth * y)
    bare = combination(eq(y ** nat(0) * plain, plain), (plain, power(y, 0)))
    zero = K.smt(eq(make("to_real", nat(0)), ZERO))
    known = replaced(by_parts, integrated(Y, t, bare), zero, power(ZERO, 0), power(t, 0))
    goal = eq(known.conclusion.args[0], rate * (1 - exp((growth - rate) * t)))
    return combination(goal, (1, known))


def chain(n):
    """{0, …, n − 1}, one member after another, and that it is finite."""
    members, is_finite = EMPTY, K.definition("finite_empty")
    for k in map(nat, range(n)):
        is_finite = use(entry("finite_insert", S=members, k=k), is_finite)
        members |= indices(k)
    return members, is_finite


def unrolled(op, n, body):
    """A `total` or a `product` over `chain(n)`, written out."""
    if n == 0:
        return entry(f"{op}_empty", f=body)
    members, is_finite = chain(n - 1)
    step = use(entry(f"{op}_insert", S=members, f=body, k=nat(n - 1)), is_finite)
    return replaced(step, unrolled(op, n - 1, body))


def mean_life_from(Q, terms, reliability, *facts):
    """The sum of c · m! / gᵐ⁺¹, from ⊢ Rel(Q, y) = the sum of c · yᵐ · exp(−g · y) for 0 ≤ y.

    `terms` lists (c, m, g), and `facts` show that each g is positive.
    """

    def family(values):
        cases = reversed(list(enumerate(values[:-1])))
        return reduce(lambda rest, c: where(eq(BOUND, c[0]), c[1], rest), cases, values[-1])

    def written_out(total):
        found = unrolled("total", len(terms), total.args[1])
        return replaced(found, *settled(found.conclusion))

    f, m, g = zip(*[(c, nat(n), rate) for c, n, rate in terms], strict=True)
    members, is_finite = chain(len(terms))
    fact = entry("mean_life", S=members, a=Q, f=family(f), m=family(m), g=family(g))
    _, positive, law = fact.conclusion.args[0].args
    series = written_out(apply(laws.always_body(law), y).args[1])
    series = further(series, *[power(y, n.data) for n in m])
    pointwise = combination(apply(laws.always_body(law), y), (1, reliability), (-1, series))
    always_so = K.generalise_real(K.discharge(pointwise, le(0, y)), y)
    value = K.cut(fact, is_finite, K.smt(positive, *facts), always_so)
    value = replaced(value, written_out(right(value)))
    for n in dict.fromkeys(m):
        factors = abstract(make("to_real", natural("j")) + ONE, natural("j"))
        listed = K.smt(eq(make("index_range", nat(0), n), chain(n.data)[0]))
        value = replaced(replaced(value, listed), unrolled("product", n.data, factors))
        casts = [K.smt(eq(make("to_real", nat(j)), num(j))) for j in range(n.data)]
        value = replaced(value, K.smt(eq(n + 1, n.data + 1)), *casts)
    return replaced(value, *[power(rate, n + 1) for _, n, rate in terms])
