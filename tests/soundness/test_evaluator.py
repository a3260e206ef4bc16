"""The evaluator, which never lists outcomes, agrees with one that lists them all."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

from senproof.finite_models import FiniteModel, evaluate
from senproof.finite_models.budget import Exhausted
from senproof.finite_models.exponentials import Real, exp
from senproof.finite_models.model import Cell, Random
from senproof.finite_models.quotients import Quotient, divide
from senproof.terms import BINDERS, EVENT, LIFE, Sort, apply, nat, num, subterms
from senproof.terms.signature import FIXED, REAL_BINDERS, VARIADIC

INF = math.inf


def spare(y, active, dormant):
    """The DFT spare gate by cases, not by its formula."""
    return y if dormant <= y or active == y else active if active > y else INF


AT_ONE_OUTCOME = {
    **dict.fromkeys(["min", "d_or", "r_and", "n_or", "nr_and"], lambda *v: min([*v, INF])),
    "never": lambda: INF,
    **dict.fromkeys(["max", "d_and", "r_or"], max),
    **dict.fromkeys(["n_and", "nr_or"], lambda *v: max([*v, 0])),
    **dict.fromkeys(["union", "big_union", "impossible"], lambda *v: any(v)),
    **dict.fromkeys(["inter", "big_inter", "certain"], lambda *v: all(v)),
    "before": lambda a, b: INF if a >= b else a,
    "simultaneous": lambda a, b: INF if a != b else a,
    "after": lambda a, b: INF if a <= b else a,
    "wsp": spare,
    "r_wsp": lambda y, active, dormant: y if dormant < y else active if active > y else INF,
    "at": lambda r: r,
    "at_least_of": lambda *v: sum(v[:-1]) >= v[-1],
    "vote": lambda *v: [0, *sorted(v[:-1]), INF][min(v[-1], len(v))],
    "plus": lambda a, b: INF if INF in (a, b) else a + b,
    "fails": lambda q: q != INF,
    "complement": lambda e: not e,
    "dft_event": lambda q, t: q <= t,
    "drbd_event": lambda q, t: q > t,
}  # fmt: skip
WITHOUT_OUTCOMES = {
    **dict.fromkeys(["indices", "image"], lambda *v: frozenset(v)),
    **dict.fromkeys(["union", "big_union"], lambda *v: frozenset(i for s in v for i in s)),
    **dict.fromkeys(["mul", "product"], lambda *v: math.prod(v)),
    **dict.fromkeys(["and", "forall"], lambda *v: all(v)),
    **dict.fromkeys(
        ["disjoint", "pairwise_disjoint"], lambda *v: not any(a & b for a, b in combinations(v, 2))
    ),
    **dict.fromkeys(["add", "total", "to_real"], lambda *v: sum(v)),
    "monus": lambda m, n: len(range(n, m)),
    "choose": lambda n, k: len(list(combinations(range(n), k))),
    "index_mul": lambda m, n: m * n,
    "index_power": lambda m, n: math.prod([m] * n),
    "card": len,
    "index_range": lambda m, n: frozenset(i for i in range(n) if i >= m),
    "set_inter": lambda a, b: a - (a - b),
    "set_minus": lambda a, b: frozenset(i for i in a if i not in b),
    "power": lambda x, n: math.prod([x] * n),
    "exp": exp,  # tests/finite_models/test_exponentials.py checks it against mpmath
    "div": divide,  # likewise
    "sub": lambda a, b: a - b,
    "or": lambda *v: any(v),
    "not": lambda p: not p,
    "implies": lambda p, q: q or not p,
    "eq": lambda a, b: a == b,
    "le": lambda a, b: a <= b,
    "member": lambda i, s: i in s,
    "subset": lambda a, b: not a - b,
    "finite": lambda s: True,
    "nonempty": lambda s: len(s) > 0,
    "proper": lambda q: all(0 <= v < INF for v in q),
    "distinct": lambda *qs: all(len(set(row)) == len(row) for row in zip(*qs, strict=True)),
}


class Listing:
    """A lifetime or an event is a list, with an entry for each outcome of the whole space."""

    def __init__(self, model):
        self.model = model
        self.outcomes = list(product(*[range(len(weights)) for weights in model.factors]))
        self.weights = [math.prod(weights) for weights in product(*model.factors)]

    def listed(self, value):
        def at(value, outcome):
            while isinstance(value, Random):
                value = value.values[outcome[value.factor]]
            return value

        return [at(value, outcome) for outcome in self.outcomes]

    def chance(self, *events):
        return sum(w for w, *row in zip(self.weights, *events, strict=True) if all(row))

    def value(self, term):
        op, random_sort = term.op, term.sort in (LIFE, EVENT)
        if op in ("nat", "num"):
            return term.data
        if op in REAL_BINDERS or op in ("mean_life", "independent_lifetimes"):
            return self.of_laws(term)
        if op in BINDERS:
            parts = [self.value(apply(term.args[1], nat(i))) for i in self.value(term.args[0])]
            parts += map(self.value, term.args[2:])
        else:
            parts = [self.value(arg) for arg in term.args]
        if op in ("var", "app"):
            value = self.model[Cell(term.data, *parts)]
            return self.listed(value) if random_sort else value
        if op == "where":
            return parts[1] if parts[0] else parts[2]
        if random_sort:
            function = AT_ONE_OUTCOME.get(op, lambda *v: sum(v) >= term.data)
            columns = [part if isinstance(part, list) else self.listed(part) for part in parts]
            return [function(*row) for _, *row in zip(self.outcomes, *columns, strict=True)]
        if op in ("cdf", "rel"):
            return self.chance([(q <= parts[1]) == (op == "cdf") for q in parts[0]])
        if op == "prob":
            return self.chance(*parts)
        if op == "independent":
            subsets = [c for n in range(len(parts) + 1) for c in combinations(parts, n)]
            return all(self.chance(*c) == math.prod(map(self.chance, c)) for c in subsets)
        if op == "le" and term.args[0].sort is LIFE:
            return all(a <= b for a, b in zip(*parts, strict=True))
        return WITHOUT_OUTCOMES[op](*parts)

    def of_laws(self, term):
        """Every time in the random models is a multiple of 1/2."""
        op, args = term.op, term.args
        if op == "forall_real":
            return all(self.value(apply(args[0], num(Fraction(n, 4)))) for n in range(-24, 25))
        if op == "independent_lifetimes":
            lives = [self.value(apply(args[1], nat(i))) for i in self.value(args[0])]
            choices = [[[v <= t for v in life] for t in set(life)] for life in lives]
            return all(self.chance(*c) == math.prod(map(self.chance, c)) for c in product(*choices))
        rows = [
            (w, y) for w, y in zip(self.weights, self.value(args[0]), strict=True) if w and y >= 0
        ]
        if op == "mean_life":
            return sum(w * y for w, y in rows)
        t = self.value(args[1])
        return sum(w * self.value(apply(args[2], num(y))) for w, y in rows if y <= t)


def test_every_operator_agrees_with_a_listing_of_outcomes(random_terms, law_trials):
    rng, seen = random.Random(0), set()
    for n in range(1400):
        terms = (random_terms.Terms if n < 1000 else law_trials.LawTerms)(rng)
        term = terms.term(rng.choice([*Sort, Sort.PROP, LIFE]), rng.choice((1, 2, 3)))
        evaluator = random_terms.random_evaluator(rng)
        try:
            evaluator.value(term)
            model = FiniteModel(evaluator.model.factors, evaluator.read)
            listing = Listing(FiniteModel.from_json(model.to_json()))
            expected = listing.value(term)
        except (Exhausted, ZeroDivisionError):  # exp of an irrational, or x / 0
            continue
        value = evaluate(term, model)
        assert (listing.listed(value) if term.sort in (LIFE, EVENT) else value) == expected, term
        assert term.sort is not Sort.REAL or isinstance(value, Real | Quotient)
        seen |= {part.op for part in subterms(term)}
    assert seen >= {shape[0] for shape in FIXED} | set(VARIADIC)
