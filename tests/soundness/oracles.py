"""Values for independent exponential parts, from the Markov engine's exact laws and quadrature.

Neither shares code with the kernel or with the evaluator of finite models, which is only asked for
indices, sets and the values of variables.
"""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import count

from scipy.integrate import quad

from senproof import InputError
from senproof.finite_models import evaluate
from senproof.finite_models.model import NEVER
from senproof.terms import REAL, apply, nat, temporal, var
from senproof.trees import parse
from senproof.trees.dynamic import valuations
from senproof.trees.dynamic.chains import chain_of
from senproof.trees.dynamic.circuit import circuit_of
from senproof.trees.dynamic.closed_forms import exact_terms
from senproof.trees.dynamic.exploration import Limits, explore
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.wiring import Wiring

KINDS = {
    **dict.fromkeys(["min", "d_or", "r_and", "n_or", "nr_and"], "or"),
    **dict.fromkeys(["max", "d_and", "r_or", "n_and", "nr_or"], "and"),
    "before": "por-excl",
}
ARITHMETIC = {
    **dict.fromkeys(["add", "total"], lambda *v: sum(v)),
    **dict.fromkeys(["mul", "product"], lambda *v: math.prod(v)),
    **{"sub": lambda x, y: x - y, "div": lambda x, y: x / y, "exp": math.exp},
}


class NoOracle(Exception):
    """The term is no fault tree, or no formula in the laws of some."""


def members(binder, model):
    return [apply(binder.args[1], nat(i)) for i in sorted(evaluate(binder.args[0], model))]


class Galileo:
    """A lifetime as the lines of a fault tree. `roles` keeps each source to one part in it."""

    def __init__(self, model):
        self.model, self.lines, self.names, self.roles, self.numbers = model, {}, {}, {}, count()

    def rate(self, life, role):
        value = evaluate(life, self.model) if life.op in ("var", "app", "never") else None
        if value is NEVER:
            return 0
        if getattr(value, "shape", 0) != 1 or value.start:
            raise NoOracle
        if self.roles.setdefault(value.source, (life, role)) != (life, role):
            raise NoOracle
        return value.rate

    def line(self, key, words):
        if words.count("None"):
            raise NoOracle
        name = self.names.setdefault(key, f"N{next(self.numbers)}")
        self.lines[name] = f"{name} {words};"
        return name

    def name(self, life):
        op, args = life.op, life.args
        if op in ("var", "app", "never"):
            return self.line(life, f"lambda={decimal(self.rate(life, 'event'))}")
        if op == "plus":
            return self.spare(args[0], args[1], None)
        if op == "wsp" and args[1].op == "plus" and args[1].args[0] is args[0]:
            return self.spare(args[0], args[1].args[1], args[2])
        kind = KINDS.get(op)
        if temporal.is_temporal(life):
            kind = "pand" if op == "d_and" else "por"
            args = temporal.pand_inputs(life) or temporal.inclusive_before_inputs(life)
        elif op == "vote" or op.startswith(("n_", "nr_")):
            args = members(life, self.model)
            k = evaluate(life.args[2], self.model) if op == "vote" else 1
            kind = (kind or f"{k}of{len(args)}") if 0 < k <= len(args) else None
        return self.line(life, " ".join([str(kind), *map(self.name, args)]))

    def spare(self, main, service, wait):
        """`d_or(wait, other)` for the wait says that the spare of another gate is the same."""
        mains = [main]
        if wait is not None and wait.op == "d_or":
            wait, other = wait.args
            mains.append(other)
        if len({*mains}) < len(mains) or any(part.op not in ("var", "app") for part in mains):
            raise NoOracle
        role = frozenset(mains), service, wait
        active, dormant = self.rate(service, role), 0 if wait is None else self.rate(wait, role)
        if not active or service is wait:
            raise NoOracle
        spare = self.line(role, f"lambda={decimal(active)} dorm={decimal(dormant / active)}")
        return [self.line((role, m), f"wsp {self.name(m)} {spare}") for m in mains][0]  # noqa: RUF015


def decimal(number):
    return float(number) if Fraction(str(float(number))) == number else None


def markov_law(life, model):
    """The terms (c, k, r) of F(t) = Σ c · t^k · exp(−r · t)."""
    tree = Galileo(model)
    top = tree.name(life)
    return solved("\n".join(["toplevel T;", f"T or {top};", *tree.lines.values()]))


@lru_cache(maxsize=4096)
def solved(text):
    try:
        tree = parse(text)
        wiring = Wiring(tree)
        circuit = circuit_of(
            Partition(wiring), [Cut(wiring.own("T"))], valuations.numeric(tree, {})
        )
    except InputError:
        raise NoOracle from None
    terms = exact_terms(chain_of(explore(circuit, [], Limits(2000, math.inf, math.inf, False))))
    if terms is None:
        raise NoOracle
    return terms


def function_of(term, model):
    """A real term as a function of the values of the integrals' variables around it."""
    op, args = term.op, term.args
    if op == "var" and term.data.name.startswith("\0"):
        return lambda bound: bound[term]
    if op in ("num", "var", "app", "to_real"):
        value = evaluate(term, model)
        if not isinstance(value, Fraction):
            raise NoOracle
        return lambda _: float(value)
    if op == "power":
        base, n = function_of(args[0], model), evaluate(args[1], model)
        return lambda bound: base(bound) ** n
    if op in ARITHMETIC:
        inputs = members(term, model) if op in ("total", "product") else args
        parts = [function_of(part, model) for part in inputs]
        return lambda bound: ARITHMETIC[op](*[part(bound) for part in parts])
    if op == "prob" and args[0].op == "fails":
        limit = sum(c for c, _, r in markov_law(args[0].args[0], model) if not r)
        return lambda _: float(limit)
    if op not in ("cdf", "rel", "mean_life", "integral"):
        raise NoOracle
    law = [(float(c), k, float(r)) for c, k, r in markov_law(args[0], model)]

    def cdf(t):
        return sum(c * t**k * math.exp(-r * t) for c, k, r in law) if t > 0 else 0.0

    def density(t):
        return sum(c * (k * t ** max(k - 1, 0) - r * t**k) * math.exp(-r * t) for c, k, r in law)

    if op == "mean_life":
        if cdf(200) < 1 - 1e-9:
            raise NoOracle
        return lambda _: quad(lambda s: 1 - cdf(s), 0, 200, points=[1, 5, 20])[0]
    end = function_of(args[1], model)
    if op != "integral":
        return lambda bound: cdf(end(bound)) if op == "cdf" else 1 - cdf(end(bound))
    y = var(f"\0{term.depth}", REAL)
    g = function_of(apply(args[2], y), model)
    return lambda bound: quad(lambda v: g(bound | {y: v}) * density(v), 0, max(end(bound), 0))[0]


def oracle_value(term, model):
    """None if the oracles have none."""
    try:
        sources = [getattr(value, "source", None) for value in model.values.values()]
        if model.factors or len(model.sources) < sum(source is not None for source in sources):
            raise NoOracle
        return function_of(term, model)({})
    except (NoOracle, ZeroDivisionError, OverflowError):
        return None
