"""Random kernel steps on laws, valid or nearly so, and random models with continuous lifetimes."""

from fractions import Fraction

import random_steps
from random_steps import slip
from random_terms import Terms, random_evaluator

from senproof import kernel
from senproof.finite_models.budget import Budget
from senproof.finite_models.evaluation import Evaluator
from senproof.finite_models.model import Cell, Continuous, FiniteModel
from senproof.kernel import assume
from senproof.terms import *
from senproof.terms import laws
from senproof.terms.signature import FORMAT_3, REAL_BINDERS

t, u = var("t", REAL), var("u", REAL)
X = app("X", LIFE, BOUND)
THREE = make("indices", *map(nat, range(3)))
OF_LAWS = [
    *(name for name in kernel.AXIOMS if name not in random_steps.AXIOMS),
    *(name for name in kernel.DEFINITIONS if name not in random_steps.DEFINITIONS),
]


class LawTerms(Terms):
    """Terms that have the operators of format 3 too. A binder of reals takes what is called u."""

    def term(self, sort, depth=2, bound=0):
        shapes = [shape for shape, result in FORMAT_3.items() if result is sort]
        if depth == 0 or not shapes or self.rng.random() < 0.6:
            return super().term(sort, depth, bound)
        op, *sorts = self.rng.choice(shapes)
        args = [
            self.term(part, depth - 1, bound + (op in BINDERS and n == 1))
            for n, part in enumerate(sorts)
        ]
        if op in REAL_BINDERS:
            moving = make(self.rng.choice(["cdf", "rel"]), self.leaf(LIFE, bound), u)
            last = make("le", moving, self.leaf(REAL, bound)) if sort is PROP else moving
            args[-1] = abstract(self.rng.choice([args[-1], last]), u)
        return Term(op, args)

    def integrand(self):
        life = self.leaf(LIFE)
        plain = [u, u * u, make("exp", u), make("cdf", life, u), make("rel", life, t - u), 1 / u]
        return self.rng.choice([*plain, self.term(REAL, 1)])

    def gate(self, members, depth=1):
        if depth == 0 or self.rng.random() < 0.3:
            return app("X", LIFE, nat(self.rng.choice(members)))
        op = self.rng.choice(["min", "max", "before", "simultaneous", "after", "plus"])
        return make(op, self.gate(members, depth - 1), self.gate(members, depth - 1))

    def event(self, members):
        life = self.gate(members, 2)
        return self.rng.choice([make("fails", life), make("dft_event", life, self.leaf(REAL))])


def apart(g):
    return assume(
        make("independent_lifetimes", THREE if g.rng.random() < 0.8 else g.near(THREE), X)
    )


def members(g):
    return range(3 + (g.rng.random() < 0.3))


def step_generalise_real(g):
    general = make("forall_real", abstract(make("le", g.integrand(), g.term(REAL, 1)), u))
    instance = kernel.specialise_real(assume(general), u)
    return kernel.generalise_real(g.rng.choice([instance, assume(instance.conclusion)]), slip(g, u))


def step_specialise_real(g):
    body = abstract(make("le", g.integrand(), g.term(REAL, 1)), u)
    general = g.rng.choice([laws.always(body), make("forall_real", body)])
    return kernel.specialise_real(assume(general), g.term(g.rng.choice([REAL, REAL, INDEX]), 1))


def step_integrate(g):
    f = g.integrand()
    relation = make(
        g.rng.choice(["le", "le", "eq"]), f, g.rng.choice([g.integrand(), f + u, f + t - u])
    )
    guard = make("and", make("le", g.rng.choice([ZERO, ZERO, ONE]), u), make("le", u, t))
    premise = make("forall_real", abstract(make("implies", guard, relation), u))
    return kernel.integrate(assume(premise), g.term(LIFE, 1))


def step_linearity(g):
    f, h = (abstract(g.integrand(), u) for _ in range(2))
    return kernel.linearity(g.term(LIFE, 1), g.leaf(REAL), g.term(REAL, 1), f, h)


def step_conditioning(g):
    return kernel.conditioning(
        apart(g), slip(g, g.event(members(g))), nat(g.rng.choice(members(g))), t
    )


def step_exchange(g):
    order = g.rng.choices(range(3), k=3) if g.rng.random() < 0.3 else g.rng.sample(range(3), 3)
    others = laws.independent_lifetimes([app("X", LIFE, nat(i)) for i in order])
    alike = make("forall", THREE, laws.same_law(X, others.args[1]))
    premises = [apart(g), g.rng.choice([assume(others)] * 3 + [apart(g)]), assume(alike)]
    return kernel.exchange(*premises, g.event(members(g)))


def step_independence(g):
    return kernel.independence(
        apart(g), [g.event([0, 1]), g.event(members(g)[g.rng.choice((1, 2, 2)) :])]
    )


def step_grouping(g):
    lives = laws.independent_lifetimes(
        [g.gate([0, 1]), g.gate(members(g)[g.rng.choice((1, 2, 2)) :])]
    )
    return kernel.grouping(apart(g), *lives.args)


def step_table(g):
    """An instance of an axiom or a definition of laws, in which its conditions often hold."""
    name = g.rng.choice(OF_LAWS)
    theorem = (kernel.axiom if name in kernel.AXIOMS else kernel.definition)(name)
    values = {
        v: g.term(v.sort, g.rng.randrange(2), int(v.family))
        for v in sorted(theorem.conclusion.free)
    }
    if name in ("exponential_integral", "mean_life"):
        first, second, zero = app("X", LIFE, nat(0)), app("X", LIFE, nat(1)), nat(0)
        fitting = {"Y": first, "r": ONE, "a": first + second, "S": make("indices", zero, nat(1))}
        fitting |= {"f": ONE, "g": ONE, "m": BOUND}
        values |= {v: fitting[v.name] for v in values if v.name in fitting}
    elif name == "no_ties":
        values = {
            v: THREE if v.sort is SET else value for v, value in values.items() if v.name != "X"
        }
    theorem = kernel.instantiate(theorem, values)
    given = theorem.conclusion.args[0].args if theorem.conclusion.op == "implies" else ()
    return kernel.cut(theorem, *map(assume, given)) if given else theorem


# The older rules meet the new operators in their terms.
OLDER = ("generalise", "specialise", "instantiate", "congruence", "rewrite", "smt", "ring")
STEPS = {name: random_steps.STEPS[name] for name in OLDER} | {
    name[5:]: step for name, step in list(globals().items()) if name.startswith("step_")
}


def law_evaluator(rng):
    """A random model, in half of which lifetimes are continuous. x / 0 has some value in it."""
    plain, kind = random_evaluator(rng), rng.randrange(6)
    undefined = {op: Fraction(rng.randrange(-1, 3)) for op in ("div", "mean_life")}
    sources = iter(range(1, 10**6))

    def draw(cell):
        if cell.variable.sort is not LIFE or kind < 2 or (kind == 2 and rng.random() < 0.5):
            return plain.draw(cell)
        if kind > 3:
            return Continuous(next(sources), Fraction(1))
        source, rate = rng.choice([0, next(sources)]), Fraction(rng.choice((1, 2)))
        return Continuous(source, rate, start=Fraction(rng.choice((0, 0, -1))))

    values = {Cell(Var("unused", LIFE)): Continuous(0, Fraction(1))} if kind > 1 else {}
    return Evaluator(FiniteModel(plain.model.factors, values, undefined), Budget(20_000), draw)
