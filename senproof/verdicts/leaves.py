"""Propose the hypotheses under which the leaves of a normal event are independent.

Nothing here is trusted: the hypotheses are shown to the user, and the kernel proves from them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from senproof.errors import InputError
from senproof.prover.linear import linear, written
from senproof.terms import (
    BINDERS,
    BOUND,
    EVENT,
    LIFE,
    Term,
    Var,
    abstract,
    app,
    apply,
    make,
    nat,
    replace,
    subterms,
)
from senproof.terms.names import text_name
from senproof.verdicts.models import for_each, is_opened, opened
from senproof.verdicts.typical import shared_part

Slots = Callable[[Term], list[Term]]  # a leaf's lifetime -> the index sets that it takes up


@dataclass(frozen=True)
class Footprint:
    """The index sets that an event's leaves take up, and the conditions that keep them apart."""

    parts: tuple[Term, ...]
    conditions: tuple[Term, ...]

    def whole(self) -> Term:
        return _union(_merged(self.parts))

    def apart(self) -> list[Term]:
        return [*_disjoint(self.parts), *self.conditions]


def _union(parts: list[Term]) -> Term:
    return make("union", *parts) if parts[1:] else parts[0] if parts else make("indices")


def _merged(parts: tuple[Term, ...] | list[Term]) -> list[Term]:
    """The parts, with single literal indices gathered in one set."""
    literal = {part: None for part in parts if part.op == "indices" and part.args[0].op == "nat"}
    numbers = sorted(part.args[0].data for part in literal)
    rest = [part for part in parts if part not in literal]
    return [make("indices", *map(nat, numbers)), *rest] if numbers else rest


def _disjoint(parts: tuple[Term, ...] | list[Term]) -> list[Term]:
    merged = _merged(parts)
    return [make("disjoint", *merged)] if merged[1:] else []


def footprint(event: Term, slots: Slots) -> Footprint:
    done: dict[Term, Footprint] = {}

    def visit(part: Term) -> Footprint:
        if part not in done:
            if part.op in ("dft_event", "drbd_event"):
                done[part] = Footprint(tuple(slots(part.args[0])), ())
            elif part.op in ("big_union", "big_inter", "at_least_of"):
                index, body = opened(part)
                done[part] = _over(index, part.args[0], visit(body))
            else:
                below = [visit(arg) for arg in part.args if arg.sort is EVENT]
                done[part] = Footprint(
                    tuple(dict.fromkeys(p for one in below for p in one.parts)),
                    tuple(dict.fromkeys(c for one in below for c in one.conditions)),
                )
        return done[part]

    return visit(event)


def _over(index: Term, over: Term, inner: Footprint) -> Footprint:
    own = [part for part in inner.parts if index.data in part.free]
    parts = [part for part in inner.parts if index.data not in part.free]
    conditions = [for_each(index, over, fact) for fact in (*inner.conditions, *_disjoint(own))]
    if own:
        conditions.append(make("pairwise_disjoint", over, abstract(_union(own), index)))
    for part in own:
        body = abstract(part, index)
        if part.op != "indices":
            parts.append(make("big_union", over, body))
        else:
            parts.append(over if body.args[0] is BOUND else make("image", over, body.args[0]))
    return Footprint(tuple(dict.fromkeys(parts)), tuple(conditions))


def _components(life: Term) -> list[Term]:
    return [part for part in subterms(life) if part.sort is LIFE and part.op in ("var", "app")]


def _repeated(life: Term) -> list[Term]:
    """The components of a leaf, less those that a dispatch gives to one literal index only."""
    if life.op != "where":
        return _components(life)
    test, yes, no = life.args
    once = test.op == "eq" and {side.op for side in test.args} == {"var", "nat"}
    return [*([] if once else _repeated(yes)), *_repeated(no)]


def _with_whole_cases(event: Term) -> Term:
    """A choice between two leaves by the index, as one leaf: only one of them has that index."""
    new: dict[Term, Term] = {}
    for part in subterms(event):
        new[part] = Term(part.op, [new[arg] for arg in part.args], part.data)
        match new[part]:
            case Term("where", (test, Term(op, (a, t)), Term(other, (b, u)))) if test.loose:
                if op == other and op.endswith("_event") and t is u:
                    new[part] = make(op, make("where", test, a, b), t)
    return new[event]


def _is_generic(component: Term) -> bool:
    return any(map(is_opened, component.free))


def _has_range(life: Term) -> bool:
    return any(part.op in BINDERS and part.sort is LIFE for part in subterms(life))


def _shape(life: Term) -> tuple[Term, Term | None]:
    """A leaf as a function of one index, and that index; None for a leaf that stands alone."""
    parts = _components(life)
    bound = [part for part in subterms(life) if part.op == "var" and is_opened(part.data)]
    indices = {part.args[0] if part.args else None for part in parts}
    if bound and any(not part.loose and not _is_generic(part) for part in _repeated(life)):
        raise InputError("derive: the inputs of a gate over a generic set share a part")
    alike = life.op != "where" and len(indices) == 1 and not _has_range(life)
    index = next(iter(indices)) if alike else None
    if index is not None and (bound or not index.free):
        return replace(life, {part: Term("app", [BOUND], part.data) for part in parts}), index
    if len(bound) > 1:
        raise InputError("derive: the parts of a spare gate depend on several indices")
    return (abstract(life, bound[0]), bound[0]) if bound else (life, None)


class Leaves:
    """The leaves of an event, sorted into kinds: X[i] is one kind, WSP(Y[i], …) another."""

    def __init__(self, event: Term, leaf_op: str, t: Term) -> None:
        event = _with_whole_cases(event)
        self.event, self.leaf_op, self.t = event, leaf_op, t
        lives: dict[Term, None] = {}
        footprint(event, lambda life: lives.setdefault(life) or [])
        shapes = [_shape(life) for life in lives]
        self.kinds = list(dict.fromkeys(kind for kind, _ in shapes))
        # A new index must not decide a dispatch, nor be that of a listed leaf.
        tests = [part.args[0] for part in subterms(event) if part.op == "where"]
        listed = [index for _, index in shapes if index is not None and index.op == "nat"]
        used = {part.data for part in subterms(*tests, *listed) if part.op == "nat"}
        unused = (nat(n) for n in count() if n not in used)
        self.slot = {kind: next(unused) for kind, index in shapes if index is None}
        owners: dict[Term, Term] = {}
        for life in lives:
            for part in _components(life):
                if not part.loose and owners.setdefault(part, life) is not life:
                    raise _shared(_member_of(part.data) if _is_generic(part) else repr(part))
        if any(life.op not in ("var", "app") for life in lives) and (both := shared_part(event)):
            raise _shared(_member_of(both) if both.family else text_name(both.name))

    def _indices(self, life: Term) -> list[Term]:
        kind, index = _shape(life)
        return [make("indices", self.slot[kind] if index is None else index)]

    def _of_kind(self, kind: Term) -> Footprint:
        return footprint(self.event, lambda life: self._indices(life) * (_shape(life)[0] is kind))

    def _unshared(self) -> Iterator[Term]:
        """A family that serves in several roles must do so with different members."""
        roles = [part.data for kind in self.kinds for part in _components(kind) if part.args]
        for family in dict.fromkeys(role for role in roles if roles.count(role) > 1):
            yield from footprint(self.event, _members_of(family)).apart()

    def share_indices(self) -> bool:
        """Whether two kinds range over one set, or a shift of it that may be 0."""
        parts = [part for kind in self.kinds for part in self._of_kind(kind).parts]
        shifted = {part.args[0] for part in parts if part.op == "image" and part.args[1].free}
        return len(set(parts)) < len(parts) or (
            len(self.kinds) > 1 and not shifted.isdisjoint(parts)
        )

    def with_own_indices(self) -> list[Term]:
        """As the report has it: each leaf has an index that no other leaf has."""
        places = footprint(self.event, self._indices)
        *special, usual = sorted(self.kinds, key=lambda kind: (kind.op == "app", bool(kind.loose)))
        events = make(self.leaf_op, usual, self.t)
        for kind in reversed(special):
            test = make("member", BOUND, self._of_kind(kind).whole())
            test = make("eq", BOUND, self.slot[kind]) if kind in self.slot else test
            events = make("where", test, make(self.leaf_op, kind, self.t), events)
        return [*places.apart(), *self._unshared(), make("independent", places.whole(), events)]

    def interleaved(self) -> list[Term]:
        """For kinds that share indices, as X[i] and Y[i] do: number them all in a new family."""
        name = "Leaf"
        while any(variable.name == name for variable in self.event.free):
            name += "_"
        facts, parts = [], []
        for position, kind in enumerate(self.kinds):
            places = self._of_kind(kind)
            number = written(linear(len(self.kinds) * BOUND + position))
            named = make("eq", app(name, LIFE, number), kind)
            if kind in self.slot:
                number = written(linear(apply(number, self.slot[kind])))
                facts.append(make("eq", app(name, LIFE, number), kind))
                parts.append(make("indices", number))
            else:
                facts += [*places.apart(), make("forall", places.whole(), named)]
                parts.append(make("image", places.whole(), number))
        events = make(self.leaf_op, app(name, LIFE, BOUND), self.t)
        return [*facts, *self._unshared(), make("independent", _union(parts), events)]


def _member_of(family: Var) -> str:
    return f"a member of {text_name(family.name)}"


def _shared(part: str) -> InputError:
    return InputError(
        f"derive: {part} is part of a spare, a vote or an ordering gate and is also used "
        "elsewhere, so the leaves cannot be independent"
    )


def _members_of(family: Var) -> Slots:
    def members(life: Term) -> list[Term]:
        if life.op == "app" or family not in life.free:
            return [make("indices", *life.args)] if life.data == family else []
        if life.op not in BINDERS:
            return list(dict.fromkeys(m for a in life.args if a.sort is LIFE for m in members(a)))
        over = life.args[0]
        if over.op == "indices":
            return [m for i in over.args for m in members(apply(life.args[1], i))]
        index, body = opened(life)
        return list(_over(index, over, Footprint(tuple(members(body)), ())).parts)

    def slots(life: Term) -> list[Term]:
        """The gates inside one leaf may overlap."""
        found = members(life)
        return [_union(_merged(found))] if any(m.op != "indices" for m in found) else found

    return slots
