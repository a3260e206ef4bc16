"""A tree as a Boolean function of independent leaves: basic events and dynamic modules."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

from senproof.language import dft_event, instant, lifetimes
from senproof.terms import CERTAIN, IMPOSSIBLE, Term, make, subterms
from senproof.trees.model import SPARE_KINDS, STATIC_KINDS, BasicEvent, Element, Gate, Tree, quoted
from senproof.trees.model.expressions import Quantity
from senproof.trees.model.limits import MAX_DEPTH, MAX_UNROLLED
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.private_gates import PrivateGates
from senproof.trees.structure.wiring import Own, Wiring, name_of
from senproof.walks import post_order, reachable

X, TIME = lifetimes("X"), instant("t")


@dataclass(frozen=True)
class SpareModule:
    """A primary, then its spares in the order of use, each with its dormancy factor."""

    gate: Gate
    primary: BasicEvent
    spares: tuple[tuple[BasicEvent, Quantity], ...]

    @property
    def name(self) -> str:
        return self.gate.name


@dataclass(frozen=True)
class PandModule:
    gate: Gate
    inputs: tuple["Block", ...]

    @property
    def name(self) -> str:
        return self.gate.name


@dataclass(frozen=True)
class EntangledModule:
    """A piece of the tree that only a Markov chain can describe. `gate` is where it is cut off."""

    name: str
    gate: Element
    cut: Cut
    events: tuple[BasicEvent, ...]
    dynamic: tuple[Gate, ...]  # its gates that are not static


# A basic event that has the name of a pdep is its toss.
Leaf = BasicEvent | SpareModule | PandModule | EntangledModule


@dataclass(frozen=True)
class Block:
    """The element `name` has failed by t on `event`; X[k] is the lifetime of `leaves[k]`."""

    name: str
    event: Term
    leaves: tuple[Leaf, ...]


def failure_of(k: int | Term) -> Term:
    """The event that the k-th leaf of a block has failed by t."""
    return dft_event(X[k], TIME)


def decompose(tree: Tree) -> tuple[Block, tuple[str, ...]]:
    """The top event's block, and warnings. Raises InputError for what is not supported."""
    partition = Partition(Wiring(tree))
    block = _Builder(partition, _entangled(partition)).block(tree.top)
    return block, (*partition.wiring.warnings, *partition.dormancy.warnings())


def events_of(tree: Tree, names: Sequence[str]) -> tuple[Block, list[Term]]:
    """The event of each of these elements of a static tree, and a block with all their leaves."""
    top = Gate("", 0, "or", tuple(names))
    whole = replace(tree, top="", elements={**tree.elements, "": top}, event_trees=None)
    builder = _Builder(Partition(Wiring(whole)))
    return builder.block(""), [builder.events[name] for name in names]


def equations(partition: Partition, module: Cut, outputs: Sequence[Cut]) -> Block:
    """The event of an entangled module, with a leaf for each of these cuts that it reaches."""
    builder, root = _Builder(partition, outputs), name_of(module.node)
    if module.inputs:
        builder.regrouped[root] = module.inputs
    if module.inputs or isinstance(module.node, Own):
        builder.untriggered.add(root)
    return builder.block(root)


def basic_events(leaves: Sequence[Leaf]) -> Iterator[BasicEvent]:
    for leaf in leaves:
        if isinstance(leaf, BasicEvent):
            yield leaf
        elif isinstance(leaf, SpareModule):
            yield from (leaf.primary, *(spare for spare, _ in leaf.spares))
        elif isinstance(leaf, EntangledModule):
            yield from leaf.events
        else:
            for block in leaf.inputs:
                yield from basic_events(block.leaves)


def gather(op: str, events: Sequence[Term]) -> Term:
    deciding, idle = (IMPOSSIBLE, CERTAIN) if op == "inter" else (CERTAIN, IMPOSSIBLE)
    if deciding in events:
        return deciding
    parts = [event for event in dict.fromkeys(events) if event is not idle] or [idle]
    return make(op, *parts) if len(parts) > 1 else parts[0]


def substituted(event: Term, replacements: Mapping[Term, Term]) -> Term:
    """The event with other events in place of some of its leaves."""
    done = dict(replacements)
    for term in subterms(event):
        if term not in done:
            parts = tuple(done[part] for part in term.args)
            done[term] = term if parts == term.args else Term(term.op, parts, term.data)
    return done[event]


def _vote(threshold: int, events: Sequence[Term]) -> Term:
    parts = [event for event in events if event is not IMPOSSIBLE and event is not CERTAIN]
    threshold -= sum(event is CERTAIN for event in events)
    if not 0 < threshold <= len(parts):
        return IMPOSSIBLE if threshold > 0 else CERTAIN
    if threshold in (1, len(parts)):
        return gather("union" if threshold == 1 else "inter", parts)
    return Term("at_least", parts, threshold)


def _static(gate: Gate, inputs: Sequence[Term]) -> Term:
    if gate.kind == "not":
        constants = {CERTAIN: IMPOSSIBLE, IMPOSSIBLE: CERTAIN}
        return constants[inputs[0]] if inputs[0] in constants else make("complement", inputs[0])
    if gate.kind == "vote" and gate.threshold < len(gate.inputs):
        return _vote(gate.threshold, inputs)
    # A vote that needs all its inputs is an AND, also when an fdep among them is left out.
    return gather("union" if gate.kind in ("or", "false") else "inter", inputs)


def _entangled(partition: Partition) -> list[Cut]:
    """The modules that are no spare or PAND gate with its inputs to itself."""
    if not partition.parts:
        return []
    gates = PrivateGates(partition.wiring)
    private = {Cut(part.outputs[0]) for part in partition.parts if gates.make_up(part)}
    return [cut for cut in partition.cuts() if cut not in private]


def _module(partition: Partition, name: str, cut: Cut) -> EntangledModule:
    nodes, elements = partition.module(cut), partition.tree.elements
    partition.check(nodes)
    members = [elements[name] for name in dict.fromkeys(map(name_of, nodes))]
    events = tuple(e for e in members if isinstance(e, BasicEvent))
    dynamic = tuple(e for e in members if isinstance(e, Gate) and e.kind not in STATIC_KINDS)
    return EntangledModule(name, elements[name_of(cut.node)], cut, events, dynamic)


class _Builder:
    def __init__(self, partition: Partition, cuts: Sequence[Cut] = ()) -> None:
        self.partition, self.wiring, self.tree = partition, partition.wiring, partition.tree
        self.own: dict[str, Term] = {}  # a leaf's failure, apart from triggers
        self.events: dict[str, Term] = {}
        self.cuts: dict[str, Cut] = {}  # by the name of the leaf
        self.regrouped: dict[str, tuple[str, ...]] = {}  # inputs, with one leaf for several
        # A cut at an element comes last, since it holds a cut at its own failure.
        for cut in sorted(cuts, key=lambda cut: not isinstance(cut.node, Own)):
            self.cuts[self.regroup(cut) if cut.inputs else name_of(cut.node)] = cut
        self.untriggered = {name for name, cut in self.cuts.items() if cut.node == name}

    def regroup(self, cut: Cut) -> str:
        gate = self.gate(name_of(cut.node))
        shown = cut.inputs if len(cut.inputs) < 4 else (cut.inputs[0], "…", cut.inputs[-1])
        name = f" {gate.kind} ".join(shown)
        while name in self.tree.elements or name in self.cuts:
            name += "′"
        inputs = (name if part in cut.inputs else part for part in self.inputs(gate.name))
        self.regrouped[gate.name] = tuple(dict.fromkeys(inputs))
        return name

    def inputs(self, name: str) -> tuple[str, ...]:
        return self.regrouped.get(name) or self.wiring.inputs[name]

    def causes(self, name: str) -> list[str]:
        """Triggers and tosses, unless they are inside the element's leaf."""
        if name in self.untriggered:
            return []
        return [*self.wiring.causes(name), *self.wiring.pdeps.get(name, ())]

    def block(self, root: str) -> Block:
        graph: dict[str, list[str]] = {}
        leaves: list[Leaf] = []
        pending = [root]
        while pending:
            name = pending.pop()
            if name in graph:
                continue
            graph[name] = self.causes(name)
            if leaf := self.leaf(name):
                self.own[name] = failure_of(len(leaves))
                leaves.append(leaf)
            else:
                graph[name][:0] = self.inputs(name)
            pending += reversed(graph[name])
        for component in _components(graph):
            self.solve(component, graph)
        return Block(root, self.events[root], tuple(leaves))

    def solve(self, names: list[str], graph: Mapping[str, list[str]]) -> None:
        """The least solution for elements that depend on each other: no failure causes itself."""
        members = set(names)
        triggers = {t for name in names for t in self.causes(name) if t in members}
        if triggers and all(
            (name in self.own or self.gate(name).kind == "or") and name not in self.wiring.pdeps
            for name in names
        ):
            causes = [self.own[name] for name in names if name in self.own]
            causes += [self.events[n] for name in names for n in graph[name] if n not in members]
            self.events.update(dict.fromkeys(names, gather("union", causes)))
            return
        if triggers:
            if len(triggers) * sum(len(graph[name]) for name in names) > MAX_UNROLLED:
                message = f"the cycle of fdeps through {quoted(names[0])} is past the size limit"
                raise self.tree.error(self.tree.elements[names[0]], message)
            inputs = {n: () if n in self.own else self.inputs(n) for n in names}
            names = [n for n in TopologicalSorter(inputs).static_order() if n in members]
            self.events.update(dict.fromkeys(names, IMPOSSIBLE))
        # At any outcome, a round that changes something follows one in which a new trigger failed.
        for _ in range(len(triggers) + 1):
            for name in names:
                self.events[name] = self.failure(name)

    def gate(self, name: str) -> Gate:
        element = self.tree.elements[name]
        if not isinstance(element, Gate):
            raise TypeError(f"{name} is no gate")
        return element

    def failure(self, name: str) -> Term:
        event, events = self.own.get(name), self.events
        if event is None:
            event = _static(self.gate(name), [events[n] for n in self.inputs(name)])
        if self.causes(name):
            tossed = [
                gather("inter", [events[pdep.inputs[0]], events[pdep.name]])
                for pdep in self.wiring.pdeps.get(name, {}).values()
            ]
            triggers = (events[n] for n in self.wiring.triggers.get(name, ()))
            event = gather("union", [event, *triggers, *tossed])
        if event.depth > MAX_DEPTH + 3:  # the term of a leaf has depth 3
            message = (
                f"below {quoted(name)}, the tree is deeper than the limit of {MAX_DEPTH} gates"
            )
            raise self.tree.error(self.tree.elements[name], message)
        return event

    def leaf(self, name: str) -> Leaf | None:
        if name in self.cuts:
            return _module(self.partition, name, self.cuts[name])
        element = self.tree.elements[name]
        if isinstance(element, BasicEvent):
            return element
        if element.kind == "pdep":
            attributes = {"prob": element.probability}
            return BasicEvent(name, element.line, "fixed", attributes, file=element.file)
        inputs = self.wiring.inputs[name]
        if element.kind == "pand":
            blocks = [_Builder(self.partition).block(part) for part in inputs]
            return PandModule(element, tuple(blocks))
        if element.kind in SPARE_KINDS:
            units = [self.tree.elements[part] for part in inputs]
            primary, *spares = [unit for unit in units if isinstance(unit, BasicEvent)]
            dormancy = self.partition.dormancy
            return SpareModule(element, primary, tuple((s, dormancy.of(s)) for s in spares))
        return None


def _components(graph: Mapping[str, list[str]]) -> list[list[str]]:
    """The strongly connected components, each after those that it depends on."""
    try:
        return [[name] for name in TopologicalSorter(graph).static_order()]
    except CycleError:
        # Kosaraju's two walks, from the root. Loading networkx takes longer than most trees do.
        users, seen = defaultdict(list), set[str]()
        for name, parts in graph.items():
            for part in parts:
                users[part].append(name)
        order = reversed(post_order(next(iter(graph)), graph.__getitem__))
        found = [sorted(reachable(users, [name], seen)) for name in order]
        return [component for component in reversed(found) if component]
