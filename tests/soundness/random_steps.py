"""For each kernel rule, a function that tries one random step: valid, or nearly so.

Each takes a `Terms` of random_terms.py, and returns the kernel's theorem or lets its error pass.
"""

from senproof import kernel
from senproof.finite_models.grounding import uses
from senproof.kernel import assume
from senproof.terms import *
from senproof.terms.signature import OF_FORMAT_3

# The entries of the table before format 3; random_law_steps.py has the others.
AXIOMS, DEFINITIONS = (
    [name for name, entry in table.items() if not uses(OF_FORMAT_3, entry)]
    for table in (kernel.AXIOMS, kernel.DEFINITIONS)
)

k, S, T, U, t = var("k", INDEX), var("S", SET), var("T", SET), var("U", SET), var("t", REAL)
E = app("E", EVENT, BOUND)


def slip(g, term):
    """The term, or half of the time one that differs a little."""
    return g.near(term) if g.rng.random() < 0.5 else term


def weakened(g, fact):
    """A theorem of the fact: assumed, or concluded from an assumption that says more."""
    if g.rng.random() < 0.7:
        return assume(fact)
    return kernel.smt(fact, assume(make("and", fact, g.term(PROP, 1))))


def step_assume(g):
    return assume(g.term(PROP))


def step_discharge(g):
    fact = g.term(PROP)
    return kernel.discharge(weakened(g, fact), *[slip(g, fact)][: g.rng.randrange(2) + 1])


def step_cut(g):
    facts = [g.term(PROP, 1) for _ in range(g.rng.randrange(3))]
    rule = make("implies", make("and", *facts), g.term(PROP, 1))
    return kernel.cut(assume(slip(g, rule)), *[assume(slip(g, fact)) for fact in facts])


def step_generalise(g):
    over, body = g.term(SET, 1), g.term(PROP, 2, bound=1)
    general = assume(make("forall", over, body))
    inside = make("member", k, over)
    instance = kernel.specialise(general, assume(inside))
    theorem = g.rng.choice([instance, instance, assume(instance.conclusion), assume(inside)])
    return kernel.generalise(theorem, slip(g, k), slip(g, over))


def step_specialise(g):
    over = g.term(SET, 1)
    general = make("forall", over, g.term(PROP, 2, bound=1))
    inside = make("member", g.term(INDEX, 1), slip(g, over))
    return kernel.specialise(assume(general), assume(slip(g, inside)))


def step_instantiate(g):
    fact = g.term(PROP, 3)
    table = [*map(kernel.axiom, AXIOMS), *map(kernel.definition, DEFINITIONS)]
    theorem = g.rng.choice(
        [assume(fact), kernel.discharge(assume(fact), fact), g.rng.choice(table)]
    )
    values = {
        variable: g.term(variable.sort, 2, bound=int(variable.family))
        for variable in sorted(theorem.conclusion.free)
        if g.rng.random() < 0.6
    }
    return kernel.instantiate(theorem, values)


def rewritten(g, left):
    """A term like `left`, and an equation that does or does not justify the difference."""
    binders = [part for part in subterms(left) if part.op in BINDERS and not part.loose]
    if binders and g.rng.random() < 0.6:
        old = g.rng.choice(binders)
        over, body, *needed = old.args
        other = g.term(body.sort, 1, bound=1)
        new = make(old.op, over, other, *[slip(g, number) for number in needed])
        equation = make("forall", slip(g, over), make("eq", body, other))
    else:
        old = g.part(left)
        new = g.term(old.sort, 1)
        equation = make("eq", *g.rng.sample([old, new], 2))
    right = replace(left, {old: new})
    return (g.near(right) if g.rng.random() < 0.3 else right), assume(equation)


def step_congruence(g):
    left = g.term(g.rng.choice(list(Sort)))
    return kernel.congruence(left, *rewritten(g, left))


def step_rewrite(g):
    fact = g.term(PROP, 3)
    return kernel.rewrite(assume(fact), *rewritten(g, fact))


def step_extensionality(g):
    a, b = g.term(LIFE, 1), g.term(LIFE, 1)
    left, right, facts = g.rng.choice(
        [
            (make("min", a, b), make("d_or", b, a), []),
            (make("max", a, b), b, [make("le", a, b)]),
            (a, b, [make("eq", make("dft_event", a, t), make("dft_event", b, t))]),
            (make("min", a, make("at", t)), make("at", t), []),
        ]
    )
    same = make("eq", make("dft_event", left, t), make("dft_event", right, t))
    return kernel.extensionality(kernel.smt(same, *map(assume, facts)))


def step_axiom(g):
    return kernel.axiom(g.rng.choice(AXIOMS))


def step_definition(g):
    return kernel.definition(g.rng.choice(DEFINITIONS))


def step_lemma(g):
    fact = g.term(PROP)
    return kernel.lemma("name", kernel.discharge(assume(fact), slip(g, fact)))


def step_induction(g):
    body, other = g.term(PROP, 1, bound=1), g.leaf(SET)
    shape = g.rng.choice(
        [
            lambda part: make("forall", part, body),
            lambda part: make("subset", part, other),
            lambda part: make("disjoint", part, other),
            lambda part: make("nonempty", part),
            lambda part: make("not", make("nonempty", part)),
        ]
    )
    claim, larger = shape(U), make("union", U, make("indices", k))
    given = [make("finite", U), make("subset", U, S), make("member", k, S)]
    given += [make("not", make("member", k, U)), claim]
    following, base = substitute(claim, {U.data: larger}), substitute(claim, {U.data: EMPTY})
    flaw = g.rng.randrange(8)
    following = claim if flaw == 0 else following
    step = make("implies", make("and", *given), following)
    facts = [] if flaw == 0 else [assume(step)] if flaw == 1 else [assume(shape(S))]
    finiteness = assume(make("finite", T if flaw == 2 else S))
    first = assume(g.near(base) if flaw == 3 else base)
    return kernel.induction(finiteness, first, kernel.smt(step, *facts))


def step_smt(g):
    """Goals that z3 often confirms: a change of a premise, a law of order, a change of one side."""
    fact = g.term(PROP, g.rng.choice((1, 2, 3)))
    match g.rng.randrange(4):
        case 0:
            return kernel.smt(g.near(fact), assume(fact))
        case 1:
            left = g.term(g.rng.choice(list(Sort)), 3)
            return kernel.smt(make("eq", left, g.near(left)))
        case 2:
            sort, relation = g.rng.choice([(LIFE, "le"), (INDEX, "le"), (SET, "subset")])
            left = g.term(sort)
            return kernel.smt(make(relation, left, g.near(left)), assume(g.term(PROP, 1)))
    return kernel.smt(fact, *[assume(g.term(PROP, 1)) for _ in range(2)])


def step_ring(g):
    a, b, c = (g.term(REAL, 1) for _ in range(3))
    left, right = g.rng.choice(
        [
            (a * (b + c), c * a + a * b),
            ((a - b) * (a + b), a * a - b * b),
            (ONE - (ONE - a) * (ONE - b), a + b - a * b),
            (a - (b - c), c + a - b),
        ]
    )
    return kernel.ring(left, slip(g, right))


def built_from(g, members, depth=2):
    """An event that is built from E[i] for i in a set, or in a list of indices."""
    rng = g.rng
    if isinstance(members, Term):
        body = rng.choice([E, make("complement", E)])
        if rng.random() < 0.3:
            return make("at_least_of", members, body, g.leaf(INDEX))
        return make(rng.choice(["big_union", "big_inter"]), members, body)
    if depth == 0 or rng.random() < 0.3:
        return app("E", EVENT, rng.choice(members))
    a, b = built_from(g, members, depth - 1), built_from(g, members, depth - 1)
    dispatch = make("where", make("member", members[0], T), a, b)
    return rng.choice([a | b, a & b, ~a, Term("at_least", (a, b, a), 2), dispatch])


def step_independence(g):
    if g.rng.random() < 0.5:
        numbers = [nat(n) for n in g.rng.sample(range(4), 4)]
        over, facts = make("indices", *numbers[g.rng.random() < 0.2 :]), []
        events = [built_from(g, numbers[:2]), built_from(g, numbers[2 - (g.rng.random() < 0.4) :])]
    else:
        over, facts = slip(g, S | T), [assume(slip(g, make("disjoint", S, T)))]
        events = [built_from(g, S), built_from(g, T)]
    events[0] = g.near(events[0]) if g.rng.random() < 0.2 else events[0]
    return kernel.independence(assume(make("independent", over, E)), events, *facts)


def step_grouping(g):
    if g.rng.random() < 0.5:
        stride = nat(g.rng.choice((1, 2, 2))) * BOUND
        members, facts = [stride, stride + 1], []
        over = make("image", S, members[0]) | make("image", S, members[1])
    else:
        members = app("S", SET, BOUND)
        over = make("big_union", S, members)
        facts = [assume(slip(g, make("pairwise_disjoint", S, members)))]
    body = built_from(g, members)
    body = g.near(make("independent", S, body)).args[1:] if g.rng.random() < 0.2 else [body]
    family = assume(make("independent", g.near(over) if g.rng.random() < 0.2 else over, E))
    return kernel.grouping(family, S, body[0] if body else E, *facts)


def step_shannon(g):
    event = g.term(EVENT, 3)
    pivots = [part for part in subterms(event) if part.sort is EVENT and not part.loose]
    return kernel.shannon(event, g.rng.choice(pivots))


def step_regroup(g):
    sort, op = g.rng.choice([(EVENT, "union"), (EVENT, "inter"), (SET, "union")])
    a, b, c = (g.term(sort, 1) for _ in range(3))
    return kernel.regroup(make(op, make(op, a, b), c), slip(g, make(op, c, a, make(op, b, a))))


STEPS = {name[5:]: step for name, step in list(globals().items()) if name.startswith("step_")}
