"""Well-sorted, shared terms, and substitution in them.

Terms may be thousands deep. Functions that recurse on them use plain calls and list
comprehensions only, since a generator expression would also use up the C stack.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

MAX_DEPTH = 100_000
MAX_TERMS = 8_000_000

SORTS = {"index": "i", "set": "s", "real": "r", "lifetime": "l", "event": "e", "proposition": "p"}

# For each operator, patterns over the letters of its arguments' sorts, and the sort each gives.
_SIGNATURES = {
    "bound nat": {"": "index"},
    "num": {"": "real"},
    "add mul": {"ii+": "index", "rr+": "real"},
    "sub": {"rr": "real"},
    "where": {f"p{letter}{letter}": sort for sort, letter in SORTS.items()},
    "indices": {"i*": "set"},
    "image": {"si": "set"},
    "union": {"ss+": "set", "ee+": "event"},
    "big_union": {"ss": "set", "se": "event"},
    "inter": {"ee+": "event"},
    "big_inter": {"se": "event"},
    "complement": {"e": "event"},
    "certain impossible": {"": "event"},
    "at_least": {"e+": "event"},
    "dft_event drbd_event": {"lr": "event"},
    "never": {"": "lifetime"},
    "at": {"r": "lifetime"},
    "min max before simultaneous after d_or d_and r_and r_or": {"ll": "lifetime"},
    "wsp r_wsp": {"lll": "lifetime"},
    "n_or n_and nr_and nr_or": {"sl": "lifetime"},
    "product": {"sr": "real"},
    "prob": {"e": "real"},
    "cdf rel": {"lr": "real"},
    "and or": {"p*": "proposition"},
    "not": {"p": "proposition"},
    "implies": {"pp": "proposition"},
    "eq": {r"(.)\1": "proposition"},
    "le": {"ii|rr|ll": "proposition"},
    "member": {"is": "proposition"},
    "subset pairwise_disjoint": {"ss": "proposition"},
    "finite nonempty": {"s": "proposition"},
    "disjoint": {"ss+": "proposition"},
    "distinct": {"ll+": "proposition"},
    "proper": {"l": "proposition"},
    "forall": {"sp": "proposition"},
    "independent": {"se": "proposition"},
}
_FORMAT_2 = {
    "monus choose": {"ii": "index"},
    "card": {"s": "index"},
    "index_range": {"ii": "set"},
    "set_inter set_minus": {"ss": "set"},
    "to_real": {"i": "real"},
    "power": {"ri": "real"},
    "exp": {"r": "real"},
    "total": {"sr": "real"},
    "at_least_of": {"sei": "event"},
    "vote": {"sli": "lifetime"},
}
_FORMAT_3 = {
    "bound_real": {"": "real"},
    "forall_real": {"p": "proposition"},
    "integral": {"lrr": "real"},
    "mean_life": {"l": "real"},
    "independent_lifetimes": {"sl": "proposition"},
    "plus": {"ll": "lifetime"},
    "fails": {"l": "event"},
    "div": {"rr": "real"},
    "index_mul index_power": {"ii": "index"},
}
_FORMATS = {1: _SIGNATURES, 2: _FORMAT_2, 3: _FORMAT_3}
SIGNATURES = {op: new[ops] for new in _FORMATS.values() for ops in new for op in ops.split()}
FIRST_FORMAT = {op: n for n, new in _FORMATS.items() for ops in new for op in ops.split()}
FOLDS = {"n_or", "n_and", "nr_and", "nr_or"}
VOTES = {"at_least_of", "vote"}  # their third argument lies outside the binder, as the set does
BINDERS = FOLDS | VOTES | {"image", "big_union", "big_inter", "product", "total"}
BINDERS |= {"forall", "pairwise_disjoint", "independent", "independent_lifetimes"}
REAL_BINDERS = {"forall_real": 0, "integral": 2}  # which argument is the body
BODY = dict.fromkeys(BINDERS, 1) | REAL_BINDERS
_BOUND = {"bound": 0b01, "bound_real": 0b10}


class Rejected(Exception):
    """The log is not a proof. The message says why."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Term:
    """Made only by `Terms.make`, so that terms of equal structure are the same object."""

    op: str
    data: Any  # (name, sort) for var and app; a number for bound(_real), nat, num, at_least
    args: tuple["Term", ...]
    sort: str
    loose: int  # two bits for each binder above the term: used as an index; used as a real
    depth: int
    indexed: bool  # whether an index `var` occurs in it


Replacement = Callable[[Term, int], Term | None]


@lru_cache(maxsize=4096)
def _sort(op: str, declared: str | None, letters: str) -> str:
    cases = {"i" if op == "app" else "": declared} if declared else SIGNATURES[op]
    for pattern, sort in cases.items():
        if re.fullmatch(pattern, letters):
            return sort
    raise Rejected(f"{op} has the wrong number or sorts of arguments")


def _outside(binder: str, body: Term) -> int:
    if body.loose & _BOUND["bound" if binder in REAL_BINDERS else "bound_real"]:
        raise Rejected(f"the variable of {binder} is used with the wrong sort")
    return body.loose >> 2


class Terms:
    """The terms of one log, and the work that may still be spent on it."""

    def __init__(self, budget: int) -> None:
        self.budget = budget
        self._made: dict[tuple[str, Any, tuple[Term, ...]], Term] = {}
        self._free_of: dict[frozenset[Term], set[Term]] = {}

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise Rejected("its terms expand beyond the work limit for a log of this size")

    def make(self, op: str, *args: Term, data: Any = None) -> Term:
        self.spend(1 + len(args))
        term = self._made.get((op, data, args))
        if term is None:
            loose = _BOUND[op] << 2 * min(data, MAX_DEPTH) if op in _BOUND else 0
            letters, depth, indexed = "", 0, False
            for n, arg in enumerate(args):
                letters += SORTS[arg.sort]
                if arg.loose:
                    self.spend(arg.loose.bit_length() // 256)
                    loose |= _outside(op, arg) if BODY.get(op) == n else arg.loose
                depth = arg.depth if arg.depth > depth else depth
                indexed = indexed or arg.indexed
            sort = _sort(op, data[1] if op in ("var", "app") else None, letters)
            if depth >= MAX_DEPTH or len(self._made) >= MAX_TERMS:
                raise Rejected(f"terms are limited to {MAX_DEPTH} levels and {MAX_TERMS} in all")
            indexed = indexed or (op == "var" and sort == "index")
            term = Term(op, data, args, sort, loose, depth + 1, indexed)
            self._made[op, data, args] = term
        return term

    def transform(self, term: Term, replace: Replacement) -> Term:
        """Rebuild a term, taking `replace(subterm, binders above it)` wherever that is not None."""
        done: dict[tuple[Term, int], Term] = {}

        def visit(part: Term, level: int) -> Term:
            if (part, level) not in done:
                result = replace(part, level)
                if result is None:
                    body = BODY.get(part.op)
                    args = [visit(arg, level + (n == body)) for n, arg in enumerate(part.args)]
                    result = self.make(part.op, *args, data=part.data)
                done[part, level] = result
            return done[part, level]

        return visit(term, 0)

    def _lift(self, term: Term, binders: int) -> Term:
        """The same term, as it is written under that many more binders."""

        def replace(part: Term, level: int) -> Term | None:
            if not part.loose >> 2 * level:
                return part
            return self.make(part.op, data=part.data + binders) if part.op in _BOUND else None

        return self.transform(term, replace)

    def apply(self, body: Term, x: Term) -> Term:
        """f(x), for a body f in which only its own variable, of the sort of x, lacks a binder."""

        def replace(part: Term, level: int) -> Term | None:
            if not part.loose >> 2 * level:
                return part
            return self._lift(x, level) if part.op in _BOUND else None

        return self.transform(body, replace)

    def substitute(self, term: Term, values: Mapping[Term, Term]) -> Term:
        """Replace variables all at once. A family's key is X[bound 0], and its value a body."""
        families = {key.data: value for key, value in values.items() if key.op == "app"}
        done: dict[Term, Term] = {}

        # Values are closed but for a family's own index, so no binder can capture anything.
        def visit(part: Term) -> Term:
            if part not in done:
                args = [visit(arg) for arg in part.args]
                if not args:
                    done[part] = values.get(part, part)
                elif part.op == "app" and part.data in families:
                    done[part] = self.apply(families[part.data], args[0])
                else:
                    done[part] = self.make(part.op, *args, data=part.data)
            return done[part]

        return visit(term)

    def mentions(self, variables: frozenset[Term], *terms: Term) -> bool:
        """Whether one of the variables (a `var`, or X[bound 0]) occurs in one of the terms."""
        names = {(variable.op, variable.data) for variable in variables}
        seen, todo = self._free_of.pop(variables, set()), list(terms)
        while todo:
            part = todo.pop()
            self.spend(1)
            if part not in seen:
                if (part.op, part.data) in names:
                    return True
                seen.add(part)
                todo.extend(part.args)
        self._free_of[variables] = seen  # kept only after a search that found nothing
        return False

    def operands(self, op: str, term: Term) -> list[Term]:
        """What a nest of one operator joins, in order and without repeats."""
        seen: dict[Term, None] = {}
        todo = [term]
        while todo:
            part = todo.pop()
            if part not in seen:
                seen[part] = None
                if part.op == op:
                    self.spend(len(part.args))
                    todo.extend(reversed(part.args))
        return [part for part in seen if part.op != op]


def parts(term: Term, op: str, what: str) -> tuple[Term, ...]:
    """The arguments of a term that must have this operator."""
    if term.op != op:
        raise Rejected(f"{what} must be {op}(…), not {term.op}(…)")
    return term.args
