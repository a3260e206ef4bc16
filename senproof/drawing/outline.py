"""Read a model as a tree of nodes, small enough to draw."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Literal, TypeVar

from senproof.drawing.dispatch import Facts, Input, inputs, operands, settle
from senproof.terms import BINDERS, EVENT, INDEX, LIFE, VOTES, Term, apply, make, subterms, var
from senproof.terms.kinds import is_drbd
from senproof.terms.printing import text
from senproof.terms.temporal import inclusive_before_inputs, pand_inputs

MAX_NODES = 300
MAX_INPUTS = 10
MAX_LABEL_DEPTH = 12
DEPTHS = (24, 12, 8, 6, 5, 4, 3, 2)  # tried in turn until the tree has at most MAX_NODES

# "first" fails with its first input (OR, series) and "last" with its last (AND, parallel).
# "each" repeats its one child over a set, and "role" says what its one child is to a "box".
Kind = Literal["first", "last", "vote", "spare", "box", "role", "each", "leaf", "omitted"]

_FIRST = ("d_or", "n_or", "r_and", "nr_and", "min")
_LAST = ("d_and", "n_and", "r_or", "nr_or", "max")
_TIMED = ("dft_event", "drbd_event")
_ORDER = {"before": "a ◁ b", "simultaneous": "a Δ b", "after": "a ▷ b"}

T = TypeVar("T")


@dataclass(frozen=True)
class Node:
    kind: Kind
    lines: tuple[str, ...] = ()
    children: tuple["Node", ...] = ()


@dataclass(frozen=True)
class Structure:
    """`heading` says what the top of an event's diagram stands for."""

    root: Node
    blocks: bool
    heading: str


class _TooLarge(Exception):
    pass


def read(model: Term) -> Structure:
    parts = list(subterms(model))
    timed = [part for part in parts if part.op in _TIMED]
    instants = list(dict.fromkeys(part.args[1] for part in timed))
    instant = instants[0] if len(instants) == 1 and not instants[0].loose else None
    heading = ""
    if model.sort is LIFE:
        blocks = is_drbd(model)
    else:
        # Blocks can say only "works at the one instant"; all else needs the gates of a tree.
        negative = any(part.op in ("dft_event", "fails", "complement") for part in parts)
        blocks = instant is not None and not negative
        if instant is not None and blocks:
            heading = f"working at {_label(instant)}"
        elif instant is not None:
            heading = f"top event; failures by {_label(instant)}"
    for depth in DEPTHS:
        try:
            root = _Reader(model, blocks, instant).node(model, {}, (), depth)
        except _TooLarge:
            continue
        return Structure(root, blocks, heading)
    return Structure(_Reader(model, blocks, instant).node(model, {}, (), 1), blocks, heading)


def _label(term: Term) -> str:
    return text(term) if term.depth <= MAX_LABEL_DEPTH else "…"


def _abridged(items: Sequence[T], node: Callable[[T], Node]) -> tuple[Node, ...]:
    if len(items) <= MAX_INPUTS:
        return tuple(map(node, items))
    shown = MAX_INPUTS // 2
    gap = Node("omitted", (f"{len(items) - shown - 1} more",))
    return (*map(node, items[:shown]), gap, node(items[-1]))


def _range(index: Term, over: Term, conditions: Sequence[tuple[Term, bool]]) -> tuple[str, ...]:
    """Lines such as "i ∈ L1", "i ∉ {0, 3}" and "if i ≤ 7"."""
    unequal, others = [], []
    for test, holds in conditions:
        if not holds and test.op == "eq" and index in test.args:
            unequal.append(test.args[test.args[0] is index])
        else:
            condition = _label(test if holds else make("not", test))
            others.append(f"if {condition}" if holds else condition)
    outside = make("not", make("member", index, make("indices", *unequal)))
    inside = f"{text(index)} ∈ {_label(over)}"
    return (inside, *([_label(outside)] if unequal else []), *others)


def _voters(gate: Term, index: Term, facts: Facts) -> list[Input]:
    """A vote counts its inputs, so its range is listed only if the members are surely different."""
    over, body, _ = gate.args
    if over.op == "indices" and all(member.op == "nat" for member in over.args):
        return [Input(apply(body, member), facts) for member in dict.fromkeys(over.args)]
    return [Input(apply(body, index), {**facts, make("member", index, over): True}, over)]


class _Reader:
    def __init__(self, model: Term, blocks: bool, instant: Term | None) -> None:
        self.blocks, self.instant = blocks, instant
        self.taken = {variable.name for variable in model.free}
        self.nodes = 0

    def node(self, term: Term, facts: Facts, scope: tuple[str, ...], depth: int) -> Node:
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise _TooLarge
        term = settle(term, facts)
        op, args = term.op, term.args
        if not any(arg.sort in (LIFE, EVENT) for arg in args):
            return Node("leaf", (_label(term),))
        if op == ("drbd_event" if self.blocks else "dft_event") and self.instant is not None:
            return self.node(args[0], facts, scope, depth)
        if depth == 0:
            return Node("omitted", ("not drawn",))

        def child(part: Term, known: Facts = facts) -> Node:
            return self.node(part, known, scope, depth - 1)

        def roles(*names: str, of: tuple[Term, ...] = args) -> tuple[Node, ...]:
            return tuple(Node("role", (n,), (child(a),)) for n, a in zip(names, of, strict=True))

        match op:
            case "d_and" if ordered := pand_inputs(term):
                return Node("box", ("PAND",), roles("first", "then", of=ordered))
            case "d_or" if ordered := inclusive_before_inputs(term):
                return Node("box", ("POR: a ⊴ b",), roles("a", "b", of=ordered))
            case "wsp" | "r_wsp":
                return Node("spare", (op.upper(),), roles("main", "active", "dormant"))
            case "before" | "simultaneous" | "after":
                return Node("box", (_ORDER[op],), roles("a", "b"))
            case "where":
                cases = [
                    Node("role", (words,), (child(branch, {**facts, args[0]: holds}),))
                    for words, branch, holds in (
                        (f"if {_label(args[0])}", args[1], True),
                        ("otherwise", args[2], False),
                    )
                ]
                return Node("box", ("one of",), tuple(cases))
            case "plus":
                return Node("box", ("a + b",), roles("a", "b"))
            case "fails":
                return Node("box", ("fails at some time",), (child(args[0]),))
            case "complement":
                return Node("box", ("NOT",), (child(args[0]),))
            case "dft_event" | "drbd_event":
                words = "failed by" if op == "dft_event" else "NOT failed by"
                return Node("box", (f"{words} {_label(args[1])}",), (child(args[0]),))
            case "at_least":
                return Node("vote", (f"{term.data}/{len(args)}",), _abridged(args, child))
        if op in BINDERS:
            return self.fold(term, facts, scope, depth)
        return Node(self.kind(op), (), _abridged(operands(term, facts), child))

    def kind(self, op: str) -> Kind:
        if op in (*_FIRST, *_LAST):
            return "first" if op in _FIRST else "last"
        return "first" if (op in ("inter", "big_inter")) is self.blocks else "last"

    def vote(self, gate: Term, children: tuple[Node, ...]) -> Node:
        needed = _label(gate.args[2])
        if not children:
            return Node("leaf", (_label(gate),))
        if self.blocks and gate.op == "vote":
            return Node("vote", (f"fewer than {needed} failed",), children)
        return Node("vote", (f"at least {needed}",), children)

    def fold(self, gate: Term, facts: Facts, scope: tuple[str, ...], depth: int) -> Node:
        names = chain("ijklmn", (f"i{n}" for n in count(1)))
        name = next(n for n in names if n not in self.taken and n not in scope)
        index = var(name, INDEX)

        def child(found: Input) -> Node:
            if found.over is None:
                return self.node(found.body, found.facts, scope, depth - 1)
            body = self.node(found.body, found.facts, (*scope, name), depth - 1)
            return Node("each", _range(index, found.over, found.conditions), (body,))

        if gate.op in VOTES:
            return self.vote(gate, _abridged(_voters(gate, index, facts), child))
        children = _abridged(list(inputs(gate, index, facts)), child)
        if not children:
            empty = {"big_union": "∅", "big_inter": "Ω", "n_and": "0", "nr_or": "0"}
            return Node("leaf", (empty.get(gate.op, "+∞"),))
        if gate.sort is EVENT and len(children) == 1 and children[0].kind != "each":
            return children[0]
        return Node(self.kind(gate.op), (), children)
