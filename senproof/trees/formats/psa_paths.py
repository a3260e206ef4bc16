"""Follow every path of the event trees, and give each sequence a gate or an event of the model."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from senproof.trees.formats.psa_event_trees import (
    Body,
    Choice,
    Definitions,
    EventTree,
    Factor,
    Formula,
    Instruction,
    Link,
    SetHouse,
)
from senproof.trees.formats.psa_houses import Houses
from senproof.trees.formats.psa_values import Test, Values
from senproof.trees.formats.xml_nodes import Node
from senproof.trees.model import BasicEvent, Element, Gate, quoted
from senproof.trees.model.event_trees import EndState, EventTrees, InitiatingEvent, Path, Turn
from senproof.trees.model.expressions import (
    Expression,
    Quantity,
    call,
    fault_of,
    parts_of,
    reduced,
    rewritten,
    written,
)
from senproof.trees.model.limits import MAX_ELEMENTS, MAX_INSTRUCTIONS, MAX_PATH_LENGTH, MAX_PATHS


@dataclass(frozen=True, slots=True)
class _Place:
    """How far a path has come, and what it has collected."""

    body: Body
    tree: EventTree
    turns: tuple[Turn, ...] = ()
    entered: int = 0  # so many of the turns were taken before this tree
    houses: int = 0
    collected: int = 0
    formula: str = ""  # the AND of the formulas
    factors: tuple[str, ...] = ()
    product: Quantity = 1.0


class _End(NamedTuple):
    path: Path
    place: _Place


class Paths:
    """Adds the gates and events that the paths need to `elements`, which must have no cycle."""

    def __init__(self, read: Definitions, elements: dict[str, Element], values: Values) -> None:
        self._read, self._elements, self._values = read, elements, values
        self._houses = Houses(elements, read.houses, self._copy, self._spend)
        self._conjunctions: dict[tuple[str, str], str] = {}
        self._factors: dict[Quantity, str] = {}
        self._tests: dict[Quantity, list[Test]] = {}
        self._decided: dict[tuple[object, ...], Expression] = {}
        self._noted: set[tuple[object, ...]] = set()
        self._work = self._paths = 0
        self._entered: dict[str, EventTree] = {}  # from the initiating event in hand
        self._collects: dict[str, Node] = {}  # its first instruction of each kind
        self._start = Node("", {}, "", 0)  # its definition

    def followed(self) -> EventTrees:
        """Raises InputError."""
        starts, sequences, entered = [], list[EndState](), set[str]()
        for node in self._read.initiating_events.values():
            if not (name := node.attributes.get("event-tree")):
                self._note(node, "has no event tree, and so no figures")
                continue
            self._start, self._entered, self._collects = node, {}, {}
            ends = list(self._ends(self._read.trees[name]))
            paths = tuple(end.path for end in ends)
            starts.append(InitiatingEvent(node.get("name"), name, self._columns(paths), paths))
            sequences += self._sequences(ends)
            entered.update(self._entered)
        for tree in self._read.trees.values():
            if tree.name not in entered:
                where = f"of the event tree {quoted(tree.name)}"
                self._note(tree.start.node, "follows no initiating event: it has no figures", where)
        reached = {each.name for each in sequences}
        reached.update(t.state for e in starts for p in e.paths for t in p.turns if not t.function)
        for name, body in self._read.sequences.items():
            if name not in reached:
                self._note(body.node, "is at the end of no path, and has no figures")
        return EventTrees(tuple(starts), tuple(sequences))

    def _ends(self, first: EventTree) -> Iterator[_End]:
        pending = [_Place(first.start, first)]
        while pending:
            place, links = self._carry_out(pending.pop())
            body, tree, turns = place.body, place.tree, place.turns
            self._entered[tree.name] = tree
            if len(turns) > MAX_PATH_LENGTH:
                raise body.node.error(f"is past the limit of {MAX_PATH_LENGTH} forks and links")
            if links:
                pending += reversed(links)
            elif body.target:
                pending.append(replace(place, body=body.target))
            elif fork := body.fork:
                if any(turn.function == fork.function for turn in turns[place.entered :]):
                    self._note(
                        fork.node, "repeats a functional event of its path; both forks count"
                    )
                pending += [
                    replace(place, body=path, turns=(*turns, Turn(tree.name, fork.function, state)))
                    for state, path in reversed(fork.paths.items())
                ]
            else:
                self._paths += 1
                if self._paths > MAX_PATHS:
                    raise self._start.error(
                        f"takes the model past the limit of {MAX_PATHS:,} paths"
                    )
                yield _End(Path(turns, body.node.get("name"), place.factors), place)

    def _carry_out(self, place: _Place) -> tuple[_Place, list[_Place]]:
        """The place after its body's instructions, and those that its links lead to."""
        pending: list[Instruction | None] = [place.body]
        links: list[_Place] = []
        while pending:
            self._spend(1)
            match instruction := pending.pop():
                case Body():
                    pending += reversed(instruction.instructions)
                case Choice(node, condition, then, otherwise):
                    pending.append(then if self._holds(node, condition, place) else otherwise)
                case Link(node, tree):
                    if place.body.node.tag != "define-sequence":
                        where = f"<{place.body.node.tag}> at {place.body.node.place}"
                        raise node.error(f"is a link, which only a sequence may have, not {where}")
                    turns = (*place.turns, Turn(tree.name, "", place.body.node.get("name")))
                    links.append(
                        replace(place, body=tree.start, tree=tree, turns=turns, entered=len(turns))
                    )
                case SetHouse(house, value):
                    place = replace(
                        place, houses=self._houses.with_value(place.houses, house, value)
                    )
                case Formula() | Factor():
                    place = self._collect(instruction, place)
            if links and isinstance(instruction, Formula | Factor | SetHouse):
                message = "has an instruction after a link, which that link does not see"
                self._note(place.body.node, message)
        return place, links

    def _collect(self, instruction: Formula | Factor, place: _Place) -> _Place:
        node, count = instruction.node, place.collected + 1
        if count > MAX_PATH_LENGTH:
            raise node.error(f"is past the limit of {MAX_PATH_LENGTH} that one path collects")
        self._collects.setdefault(node.tag, node)
        if len(self._collects) > 1:
            other = next(iter(self._collects.values()))
            raise node.error(
                f"is mixed with the <{other.tag}> at {other.place}: the paths of "
                f"{quoted(self._start.get('name'))} may collect formulas or expressions, not both"
            )
        if isinstance(instruction, Factor):
            law = self._on_path(instruction.expression, place)
            if law not in self._factors:
                name = f"expression {len(self._factors) + 1} of {place.tree.name}"
                self._factors[law] = self._add(self._values.event(name, node, law))
            factors = (*place.factors, self._factors[law])
            product = call("mul", [place.product, law])
            return replace(place, collected=count, factors=factors, product=product)
        both = place.formula, self._houses.under(place.houses, instruction.element)
        if place.formula and both not in self._conjunctions:
            gate = Gate(f"{place.tree.name}:path", node.line, "and", both, file=node.file)
            self._conjunctions[both] = self._copy(gate)
        return replace(place, collected=count, formula=self._conjunctions.get(both, both[1]))

    def _holds(self, node: Node, condition: Quantity, place: _Place) -> bool:
        found = reduced(self._on_path(condition, place))
        if fault := fault_of(found):
            raise node.error(f"has a condition without a value: {fault}")
        if not isinstance(found, Fraction):
            raise node.error("has a condition that depends on the time, which is not supported")
        return bool(found)

    def _on_path(self, expression: Quantity, place: _Place) -> Quantity:
        """With each test of an initiating or functional event as 1 or 0."""
        plain, known = reduced(expression), self._values.tests
        if plain not in self._tests:
            parts = parts_of(plain) if known and not fault_of(plain) else ()
            self._tests[plain] = list({p: known[p] for p in parts if isinstance(p, str)}.values())
        if not (tests := self._tests[plain]):
            return expression
        self._spend(len(tests))
        states = {turn.function: turn.state for turn in place.turns[place.entered :]}
        passed = {test.key: self._passes(test, states, place.tree) for test in tests}
        if (key := (plain, *passed.values())) not in self._decided:
            self._spend(getattr(plain, "size", 1))
            done: dict[Expression, Expression] = {k: Fraction(v) for k, v in passed.items()}
            self._decided[key] = rewritten(plain, _with_arguments, done)
        return self._decided[key]

    def _passes(self, test: Test, states: Mapping[str, str], tree: EventTree) -> bool:
        if test.state is None:
            if test.name not in self._read.initiating_events:
                self._note(test.node, "names no initiating event, and is false")
            return test.name == self._start.get("name")
        if test.state not in tree.states.get(test.name, ()):
            where = f"with state={quoted(test.state)} in the event tree {quoted(tree.name)}"
            self._note(test.node, "is always false: no fork has that state", where)
        return states.get(test.name) == test.state

    def _sequences(self, ends: list[_End]) -> Iterator[EndState]:
        start, arithmetic = self._start.get("name"), "collect-expression" in self._collects
        by_name: dict[str, list[_End]] = {}
        for end in ends:
            by_name.setdefault(end.path.sequence, []).append(end)
        for name in sorted(by_name, key=self._read.positions.__getitem__):
            paths, places = zip(*by_name[name], strict=True)
            node, label = places[0].body.node, f"{start}.{name}"
            certain = not all(place.collected for place in places)
            if certain and any(place.collected for place in places):
                message = "has a path that collects nothing, and is certain; SCRAM leaves it out"
                if arithmetic:
                    raise node.error(f"{message}. With the other paths, the sum would exceed 1")
                self._note(node, message)
            if arithmetic:
                total = call("add", [place.product for place in places])
                element = self._add(_sum_event(label, node, total))
            else:
                inputs = () if certain else tuple(dict.fromkeys(place.formula for place in places))
                kind = "true" if certain else "or"
                element = self._add(Gate(label, node.line, kind, inputs, file=node.file))
            yield EndState(start, name, element, paths, arithmetic)

    def _columns(self, paths: tuple[Path, ...]) -> tuple[tuple[str, str], ...]:
        used = {turn[:2] for path in paths for turn in path.turns}
        every = ((name, f) for name, tree in self._entered.items() for f in ("", *tree.functions))
        return tuple(column for column in every if column in used)

    def _add(self, element: Element) -> str:
        if len(self._elements) >= MAX_ELEMENTS:
            message = f"takes the model past the limit of {MAX_ELEMENTS} gates and events"
            raise self._start.error(f"{message}, with those that its paths need")
        name = element.name
        while name in self._elements:
            name += "′"
        self._elements[name] = replace(element, name=name)
        return name

    def _copy(self, gate: Gate) -> str:
        return self._add(replace(gate, name=f"{gate.name}@{len(self._elements)}"))

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_INSTRUCTIONS:
            limit = f"{MAX_INSTRUCTIONS:,} steps along the paths"
            raise self._start.error(f"takes the model past the limit of {limit}")

    def _note(self, node: Node, message: str, where: str = "") -> None:
        if (key := (id(node), message)) not in self._noted:
            self._noted.add(key)
            self._values.remarks.add(message, str(node.error(f"{where} {message}".lstrip())))


def _sum_event(name: str, node: Node, total: Expression) -> BasicEvent:
    if isinstance(number := reduced(total), Fraction) and number > 1:
        raise node.error(f"has paths that add up to {written(number)}, which is no probability")
    return BasicEvent(name, node.line, "none", {}, file=node.file).with_law(total)


def _with_arguments(part: Expression, args: list[Expression]) -> Expression:
    return part if isinstance(part, str | Fraction) else call(part.name, args, part.label)
