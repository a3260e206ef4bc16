"""The law of a lifetime term in an instance: a variable, X[i], or a dynamic gate of those."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from senproof.errors import InputError
from senproof.laws import Exponential, Fixed, Law, Spare, Standby
from senproof.laws.adapters import all_proper
from senproof.laws.ordered import Ordered, Pair
from senproof.numerics.bindings import UnboundError, missing
from senproof.numerics.index_sets import Run, count, listed, scaled
from senproof.numerics.scope import Scope, UndecidedError
from senproof.terms import BINDERS, BOUND, EVENT, FOLDS, GATES, LIFE, Term, Var, apply, make
from senproof.terms.printing import text, text_name
from senproof.terms.temporal import inclusive_before_inputs, is_temporal, pand_inputs

_GATES = ("wsp", "r_wsp")
_FIRST = ("d_or", "r_and", "n_or", "nr_and")
_NEVER = Exponential(0)
_ROWS = 4096
_MAX_PARTS = 10_000


class Source(NamedTuple):
    """One law for the scope's whole run; or, with `switches`, a law to select them from in turn."""

    law: Law
    switches: Run | None = None

    def blocks(self, rows: int = _ROWS) -> Iterable[Law]:
        if self.switches is None:
            return [self.law]
        indices = listed(self.switches)[:, None]
        return (self.law.select(indices[n : n + rows]) for n in range(0, len(indices), rows))

    @property
    def proper(self) -> bool | None:
        return all_proper(*self.blocks()) if self.switches is not None else self.law.proper


@dataclass(frozen=True)
class Lifetimes:
    """`definitions` has, for a variable, the hypotheses that equate it with a spare gate."""

    definitions: dict[Var, list[tuple[Term | None, Term, Term]]] = field(default_factory=dict)
    _made: dict[Any, tuple[Law, Any]] = field(default_factory=dict)

    def define(self, hypothesis: Term) -> None:
        """Take note of `X = gate`, `X[k] = gate` or `forall(S, X[i] = gate)`, either way round."""
        over, fact = hypothesis.args if hypothesis.op == "forall" else (None, hypothesis)
        if fact.op == "and" and over is not None:
            for part in fact.args:
                self.define(Term("forall", (over, part)))
        if fact.op != "eq" or fact.args[0].sort is not LIFE:
            return
        for name, value in (fact.args, fact.args[::-1]):
            named = name.op in ("var", "app") and value.op in (*_GATES, "where")
            general = name.args == (BOUND,) if over is not None else not name.loose
            if named and general and name.data not in value.free:
                self.definitions.setdefault(name.data, []).append((over, name, value))

    def source(self, scope: Scope, term: Term, pending: frozenset[Var] = frozenset()) -> Source:
        if term.op == "where":
            return self.source(scope, scope.branch(term), pending)
        if term.op in _GATES:
            return self._gate(scope, term, pending)
        if term.op == "plus":  # a cold spare
            return self._gate(scope, make("wsp", term.args[0], term, make("never")), pending)
        if is_temporal(term) or term.op == "before":
            require_own_parts(scope, term)
            return Source(self._of_independent(scope, term))
        if term.op == "never":
            return Source(_NEVER)
        if term.op not in ("var", "app"):
            raise UndecidedError(
                f"{text(term):.200} has no law of its own; a closed form, such as `derive` finds, "
                "has only lifetimes, votes and dynamic gates inside rel and cdf"
            )
        unbound = None
        if term.data not in pending and (value := self._definition(scope, term)) is not None:
            try:
                return self.source(scope, value, pending | {term.data})
            except UnboundError as error:
                unbound = error
        if term.data in scope.bindings.laws:
            return self._select(scope, scope.bindings.laws[term.data], term.args)
        for parts, law in scope.bindings.gates.items():
            if parts[0] == term.data and isinstance(law, Spare | Standby):
                return self._select(scope, law.main, term.args)
        raise unbound or missing(term.data)

    def _of_independent(self, scope: Scope, term: Term) -> Law:
        """One law for the run: that of an ordering gate, or of an input of one."""
        if term.op in FOLDS:
            laws = [
                law
                for run, law in scope.each(term, self._of_independent)
                for _ in range(count(run))
            ]
            return _joined(laws or [_NEVER if term.op in _FIRST else Fixed(1)], term.op in _FIRST)
        inputs = _inputs(term)
        if term.op not in (*GATES, "before"):
            source = self.source(scope, term)
            if source.switches is not None:
                scope.only()
            return source.law
        a, b = (self._of_independent(scope, part) for part in inputs)
        if is_temporal(term) or term.op == "before":
            key = id(a), id(b), term.op == "d_and"
            if key not in self._made:
                self._made[key] = Ordered(b, a, True) if key[2] else Ordered(a, b, False), (a, b)
            return self._made[key][0]
        return Pair(a, b, term.op in _FIRST)

    def _definition(self, scope: Scope, term: Term) -> Term | None:
        for over, name, value in self.definitions.get(term.data, ()):
            if over is not None:
                if scope.contains(over, scope.index(term.args[0])):
                    return apply(value, term.args[0])
            elif not term.args or scope.holds(Term("eq", (term.args[0], name.args[0]))):
                return value
        return None

    def _gate(self, scope: Scope, gate: Term, pending: frozenset[Var]) -> Source:
        main, active, dormant = gate.args
        if active.op == "plus" and main in active.args:  # the law of Xa is that of its service
            gate = make(gate.op, main, active.args[active.args[0] is main], dormant)
        elif active.op == "plus":
            raise UndecidedError(
                f"{text(gate):.200} has no law: its spare's service starts elsewhere"
            )
        law = scope.bindings.gates.get(tuple(part.data for part in gate.args))
        if law is not None:
            indices = [index for part in gate.args for index in part.args]
            if len(set(indices)) > 1 and law.varies:
                raise InputError(
                    f"the parts of {text(gate)} have different indices: give each part its own law"
                )
            return self._select(scope, law, indices)
        if len(set(gate.args)) < 3:
            raise InputError(f"the spare gate {text(gate)} needs three different lifetimes")
        parts = [self.source(scope, part, pending) for part in gate.args]
        varying = [
            arg for arg, part in zip(gate.args, parts, strict=True) if part.switches is not None
        ]
        if any(arg.op != "app" or arg.args != varying[0].args for arg in varying):
            scope.only()
        laws = [part.law for part in parts]
        key = tuple(map(id, laws))
        if key not in self._made:
            self._made[key] = Standby(*laws), laws
        switches = next((part.switches for part in parts if part.switches is not None), None)
        return Source(self._made[key][0], switches)

    def _select(self, scope: Scope, law: Law, indices: Iterable[Term]) -> Source:
        if not law.varies:
            return Source(law)
        scale, offset = scope.index(next(iter(indices)))
        if scale:
            return Source(law, scaled(scope.run, scale, offset))
        if (id(law), offset) not in self._made:
            self._made[id(law), offset] = law.select(offset), law
        return Source(self._made[id(law), offset][0])


def _inputs(gate: Term) -> tuple[Term, ...]:
    if gate.op in _GATES and gate.args[1].op == "plus" and gate.args[0] in gate.args[1].args:
        return (*gate.args[1].args, gate.args[2])
    return pand_inputs(gate) or inclusive_before_inputs(gate) or gate.args


def _joined(laws: Sequence[Law], first: bool) -> Law:
    half = len(laws) // 2
    return (
        Pair(_joined(laws[:half], first), _joined(laws[half:], first), first) if half else laws[0]
    )


def require_own_parts(scope: Scope, gate: Term) -> None:
    """A gate's law is computed for independent inputs, so no part may serve it twice."""

    def parts(scope: Scope, term: Term) -> list[tuple[Var, int | None]]:
        if term.op in ("var", "app"):
            return [(term.data, scope.fixed(term.args[0]) if term.args else None)]
        if term.op == "where":
            return parts(scope, scope.branch(term))
        if term.op not in BINDERS:
            below = [arg for arg in _inputs(term) if arg.sort in (LIFE, EVENT)]
            return [part for arg in below for part in parts(scope, arg)]
        if scope.set(term.args[0]).size > _MAX_PARTS:
            raise InputError(f"{text(gate):.200} has more than {_MAX_PARTS} parts")
        found = scope.each(term, parts)
        return [part for run, listed in found for part in listed * count(run)]

    seen = set()
    for variable, index in parts(scope, gate):
        if (variable, index) in seen:
            name = text_name(variable.name) + ("" if index is None else f"[{index}]")
            raise InputError(
                f"{text(gate):.200} has no law of its own: it uses {name} twice, so its inputs "
                "are not independent"
            )
        seen.add((variable, index))
