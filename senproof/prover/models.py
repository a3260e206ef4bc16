"""Small random models of the facts. What is false in one is not worth a search.

A model gives a variable its value when it is first asked for it, and its components fail
independently. This only saves time: a counterexample for the user comes from `finite_models`.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations
from operator import add, and_, mul, or_
from random import Random
from typing import Any

from senproof.prover.context import Context
from senproof.prover.propositions import topics
from senproof.runtime.limits import check_time
from senproof.terms import EVENT, INDEX, LIFE, REAL, SET, Term, apply, make, nat

MODELS, TRIES = 24, 25
MAX_MEMBERS, MAX_STEPS = 200, 5000
ENOUGH_STEPS = 600  # for one claim in all models, so that a large one is tried in few

_EARLIEST = ("d_or", "r_and", "min", "n_or", "nr_and")
_LATEST = ("d_and", "r_or", "max", "n_and", "nr_or")

# An event: ("component", its key), (how many must occur, events), or (None, its complement alone).
Formula = Any


class Unclear(Exception):
    """A term has no value in such a model, or too costly a one."""


class Model:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.values: dict[Any, Any] = {}
        self.steps = 0

    def satisfy(self, fact: Term) -> bool:
        """Choose the values that are still open so that the fact holds."""
        if fact.op == "and":
            return all(map(self.satisfy, fact.args))
        if fact.op == "forall":
            return all(map(self.satisfy, self._each(fact)))
        known = len(self.values)
        for _ in range(TRIES):
            if (fact.op == "eq" and self._assign(*fact.args)) or self(fact):
                return True
            if len(self.values) == known:
                break
            while len(self.values) > known:
                self.values.popitem()
        return False

    def _assign(self, a: Term, b: Term) -> bool:
        for side, other in ((a, b), (b, a)):
            probability = side.op in ("cdf", "rel") and side.args[0].op in ("var", "app")
            if probability or (side.op in ("var", "app") and side.sort in (REAL, INDEX, SET)):
                key = self._key(side.args[0] if probability else side)
                value = None if key in self.values else self(other)
                if (
                    value is not None
                    and key not in self.values
                    and (not probability or 0 <= value <= 1)
                ):
                    failed = 1 - value if side.op == "rel" else value
                    self.values[key] = (failed, self(side.args[1])) if probability else value
                    return True
        return False

    def _key(self, variable: Term) -> Any:
        return variable.data, *map(self, variable.args)

    def _draw(self, sort: object) -> Any:
        random = self.random
        if sort is INDEX:
            return random.choice((0, 1, 1, 2, 2, 3, 4, 5, random.randrange(12)))
        if sort is REAL:
            return Fraction(random.randint(*random.choice([(0, 8), (0, 8), (-24, 24)])), 8)
        if sort is not SET:
            raise Unclear
        earlier = [value for value in self.values.values() if isinstance(value, frozenset)]
        near = random.choice([range(4), range(12), *map(sorted, earlier[-2:])])
        return frozenset(random.sample(near, min(len(near), random.choice((0, 1, 2, 2, 3, 4)))))

    def _each(self, binder: Term) -> list[Term]:
        return [apply(binder.args[1], nat(i)) for i in sorted(self(binder.args[0]))]

    def __call__(self, term: Term) -> Any:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise Unclear
        op, args = term.op, term.args
        if op in ("nat", "num"):
            return term.data
        if op in ("var", "app"):
            if (key := self._key(term)) not in self.values:
                self.values[key] = self._draw(term.sort)
            return self.values[key]
        if op == "where":
            return self(args[1] if self(args[0]) else args[2])
        if op in _OF_EACH:
            return _OF_EACH[op]([self(part) for part in self._each(term)])
        if op in ("prob", "cdf", "rel"):
            event = args[0] if op == "prob" else make("dft_event", *args)
            probability = self._probability(self._event(event))
            return 1 - probability if op == "rel" else probability
        if op == "independent":
            return _apart([set(_components(self._event(part))) for part in self._each(term)])
        if op == "proper" and args[0].op in ("var", "app"):
            return self.values.setdefault("proper", True)
        if op not in _OF_VALUES or any(arg.sort in (LIFE, EVENT) for arg in args):
            raise Unclear
        return _OF_VALUES[op](*map(self, args))

    def _event(self, event: Term) -> Formula:
        op, args = event.op, event.args
        if op in ("dft_event", "drbd_event"):
            failed = self._failed(args[0], self(args[1]))
            return failed if op == "dft_event" else (None, (failed,))
        if op == "where":
            return self._event(args[1] if self(args[0]) else args[2])
        if op in ("var", "app"):
            raise Unclear
        listed = op not in ("big_union", "big_inter", "at_least_of")
        parts = tuple(map(self._event, args if listed else self._each(event)))
        if op in ("complement", "at_least", "at_least_of"):
            return self(args[2]) if op == "at_least_of" else event.data, parts
        return 1 if op in ("union", "big_union", "impossible") else len(parts), parts

    def _failed(self, life: Term, instant: Any) -> Formula:
        op, args = life.op, life.args
        if op == "where":
            return self._failed(args[1] if self(args[0]) else args[2], instant)
        if op in ("var", "app"):
            key, probability = self._key(life), Fraction(self.random.randint(0, 8), 8)
            when = self.values.setdefault(key, (probability, instant))[1]
            if when != instant or (instant < 0 and "proper" in self.values):
                raise Unclear
            return "component", key
        if op not in (*_EARLIEST, *_LATEST, "vote") or instant < 0:
            raise Unclear
        inputs = self._each(life) if args[0].sort is SET else args
        parts = tuple(self._failed(part, instant) for part in inputs)
        return self(args[2]) if op == "vote" else 1 if op in _EARLIEST else len(parts), parts

    def _probability(self, event: Formula) -> Any:
        """By cases on the components that the inputs share, and otherwise by counting."""
        self.steps += 5
        if self.steps > MAX_STEPS:
            raise Unclear
        needed, parts = event
        if needed == "component":
            return self.values[parts][0]
        if needed is None:
            return 1 - self._probability(parts[0])
        seen: set[Any] = set()
        for part in parts:
            own = dict.fromkeys(_components(part))
            for key in [key for key in own if key in seen][:1]:
                yes, no = (self._probability(_settled(event, key, value)) for value in (0, 1))
                return self.values[key][0] * (yes - no) + no
            seen |= own.keys()
        counts: list[Any] = [1]
        for probability in map(self._probability, parts):
            pairs = zip([*counts, 0], [0, *counts], strict=True)
            counts = [same * (1 - probability) + fewer * probability for same, fewer in pairs]
        return sum(counts[needed:])


def _components(event: Formula) -> Iterator[Any]:
    if event[0] == "component":
        yield event[1]
    else:
        for part in event[1]:
            yield from _components(part)


def _settled(event: Formula, key: Any, missing: int) -> Formula:
    """The event, given that a component has failed (0 more events are needed) or works (1)."""
    if event[0] == "component":
        return (missing, ()) if event[1] == key else event
    return event[0], tuple(_settled(part, key, missing) for part in event[1])


def _apart(sets: Sequence[Any]) -> bool:
    return all(a.isdisjoint(b) for a, b in combinations(sets, 2))


def _clear(a: Any, b: Any) -> bool:
    """Floats come from `exp`; two that are close are neither equal nor different."""
    if float in (type(a), type(b)) and math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-9):
        raise Unclear
    return True


def _range(start: int, stop: int) -> frozenset[int]:
    if stop - start > MAX_MEMBERS:
        raise Unclear
    return frozenset(range(start, stop))


def _quotient(top: Any, bottom: Any) -> Any:
    if not (_clear(bottom, 0) and bottom):
        raise Unclear
    return top / bottom


def _small(count: int) -> int:
    if count > 10 * MAX_MEMBERS:
        raise Unclear
    return count


_OF_EACH: dict[str, Any] = {
    "product": math.prod,
    "total": sum,
    "forall": all,
    "image": frozenset,
    "big_union": lambda sets: frozenset().union(*sets),
    "pairwise_disjoint": _apart,
}
_OF_VALUES: dict[str, Any] = {
    "add": lambda *values: reduce(add, values),
    "mul": lambda *values: reduce(mul, values),
    "sub": lambda a, b: a - b,
    "monus": lambda a, b: max(a - b, 0),
    "power": lambda x, n: x ** _small(n),
    "exp": math.exp,
    "div": _quotient,
    "index_mul": mul,
    "index_power": lambda m, n: _small(m ** _small(n)),
    "choose": lambda n, k: math.comb(_small(n), k),
    "to_real": Fraction,
    "card": len,
    "indices": lambda *members: frozenset(members),
    "index_range": _range,
    "union": lambda *sets: reduce(or_, sets),
    "set_inter": and_,
    "set_minus": lambda a, b: a - b,
    "member": lambda i, members: i in members,
    "subset": lambda a, b: a <= b,
    "disjoint": lambda *sets: _apart(sets),
    "finite": lambda _: True,
    "nonempty": bool,
    "eq": lambda a, b: _clear(a, b) and a == b,
    "le": lambda a, b: _clear(a, b) and a <= b,
    "not": lambda a: not a,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "implies": lambda a, b: b or not a,
}


def _order(fact: Term) -> tuple[bool, bool]:
    """Sets first, and what only needs checking last, since it fixes every value that it meets."""
    return "independent" in topics(fact), "real" in topics(fact)


@lru_cache(maxsize=4096)
def _model(facts: tuple[Term, ...], seed: int) -> Model | None:
    check_time()
    model = Model(seed)
    with suppress(Unclear, OverflowError):
        return model if all(map(model.satisfy, sorted(facts, key=_order))) else None
    return None


def is_false(claim: Term, context: Context) -> bool:
    """Whether the claim fails in some model of the facts. Reals count only if it has some."""
    plain = claim.free and "real" not in topics(claim)
    facts = [f for f in context.facts if not plain or topics(f) <= {"nonempty"}]
    return _is_false(claim, tuple(fact for fact in facts if fact.op != "finite"))


@lru_cache(maxsize=4096)
def _is_false(claim: Term, facts: tuple[Term, ...]) -> bool:
    steps = 0
    for known in filter(None, (_model(facts, seed) for seed in range(MODELS))):
        model = Model(known.steps)
        model.values = dict(known.values)
        with suppress(Unclear, OverflowError):
            if not model(claim):
                return True
        if (steps := steps + model.steps) > ENOUGH_STEPS:
            break
    return False
