"""Random event trees, beside a plain walk through them for each outcome of the basic events."""

import itertools
import math
import random
from collections import Counter

import pytest

from senproof.replay import Solver, check_log
from senproof.trees import analyze_event_trees, parse
from senproof.trees.static import shared
from senproof.trees.static.managers import TooLarge

from . import event_texts as xml
from .texts import event, gate, tagged

EVENTS, HOUSES, STARTS = "ABCDE", ("H0", "H1"), ("I0", "I1")
TRUTHS = {
    "and": all,
    "or": any,
    "not": lambda parts: not parts[0],
    "xor": lambda parts: sum(parts) % 2 == 1,
    'atleast min="2"': lambda parts: sum(parts) >= 2,
}


class Model:
    """Each maker gives a part's text, and what it does, as a function.

    An instruction changes a path's `state`. A body gives each sequence that it ends in, with that.
    """

    def __init__(self, seed):
        self.random = chance = random.Random(seed)
        self.sums = seed % 4 == 0
        self.chances = {name: chance.choice([0.03, 0.2, 0.5, 0.9, 0, 1]) for name in EVENTS}
        self.houses = {name: chance.random() < 0.5 for name in HOUSES}
        self.parts = [event(*each) for each in self.chances.items()]
        for name, value in self.houses.items():
            constant = f'<constant value="{str(value).lower()}"/>'
            self.parts.append(xml.named("define-house-event", name, constant))
        self.gates, self.rules, self.trees, self.sequences = {}, {}, {}, {}
        for name in ("G0", "G1", "G2", "G3"):
            text, self.gates[name] = self.formula(1)
            self.parts.append(gate(name, text))
        for name in ("R0", "R1"):
            text, self.rules[name] = self.instruction(1)
            self.parts.append(xml.named("define-rule", name, text))
        for name in ("T0", "T1"):
            self.add_tree(name)
        self.starts = {"I0": "T1", "I1": chance.choice(list(self.trees))}
        self.text = xml.plant(*itertools.starmap(xml.start, self.starts.items()), *self.parts)

    def atom(self, name):
        if name in self.gates:
            return f'<gate name="{name}"/>', self.gates[name]
        kind = "house" if name in HOUSES else "basic"
        return f'<{kind}-event name="{name}"/>', lambda state: state[name]

    def formula(self, depth):
        op = self.random.choice(list(TRUTHS))
        names = self.random.sample([*EVENTS, *HOUSES, *self.gates], {"not": 1, "xor": 2}.get(op, 3))
        parts = [self.atom(name) for name in names]
        if depth and self.random.random() < 0.3:
            parts[0] = self.formula(depth - 1)
        text = f"<{op}>{''.join(text for text, _ in parts)}</{op.split()[0]}>"
        return text, lambda state: TRUTHS[op]([holds(state) for _, holds in parts])

    def collecting(self):
        if self.sums:
            value = self.random.choice([0.05, 0.1, 0.25])
            text, weigh = xml.factor(value), lambda state: value
        else:
            text, weigh = self.random.choice([self.formula(0), *map(self.atom, self.gates)])
            text = xml.formula(text)
        return text, lambda state: state.update(weight=state["weight"] * weigh(state))

    def condition(self):
        if self.random.random() < 0.3:
            name = self.random.choice(STARTS)
            return f'<test-initiating-event name="{name}"/>', lambda state: state["start"] == name
        function, wanted = f"F{self.random.randrange(4)}", self.random.choice("ab")
        return xml.in_state(function, wanted), lambda state: state["at"].get(function) == wanted

    def instruction(self, depth):
        kind = self.random.choice(["collect", "set", "set", *["if", "block", "rule"] * depth])
        if kind == "set":
            name, value = self.random.choice(HOUSES), self.random.random() < 0.5
            return xml.house(name, value), lambda state: state.update({name: value})
        if kind == "rule" and self.rules:
            name = self.random.choice(list(self.rules))
            return xml.named("rule", name), self.rules[name]
        if kind not in ("if", "block"):
            return self.collecting()
        (one, first), (two, second) = self.instruction(depth - 1), self.instruction(depth - 1)
        if kind == "block":
            return tagged("block", one, two), lambda state: (first(state), second(state))
        test, holds = self.condition()
        return tagged("if", test, one, two), lambda state: (first if holds(state) else second)(
            state
        )

    def body(self, level, branches):
        """Each collects something, and so the paths to a sequence never add up to over 1."""
        steps = [self.instruction(1) for _ in range(self.random.randrange(2))] + [self.collecting()]
        if level < 2 + 2 * bool(branches is None) and self.random.random() < 0.75:
            function = f"F{level}"
            paths = {state: self.body(level + 1, branches) for state in "abc"[: 2 + level % 2]}
            text = xml.fork(function, **{state: text for state, (text, _) in paths.items()})

            def onward(state):
                for name, (_, walk) in paths.items():
                    yield from walk(state | {"at": state["at"] | {function: name}})
        elif branches and self.random.random() < 0.5:
            name = self.random.choice(list(branches))
            text, onward = xml.named("branch", name), branches[name]
        else:
            name = self.random.choice(list(self.sequences))
            text, onward = xml.end(name), self.sequences[name]

        def walk(state):
            for _, step in steps:
                step(state)
            return onward(state)

        return "".join(text for text, _ in steps) + text, walk

    def add_tree(self, name):
        defined = ""
        for sequence, linked in (
            (f"{name}a", ""),
            (f"{name}b", ""),
            *((t + "Go", t) for t in self.trees),
        ):
            text, step = self.instruction(1)

            def walk(state, sequence=sequence, linked=linked, step=step):
                step(state)
                return self.trees[linked](state | {"at": {}}) if linked else [(sequence, state)]

            self.sequences[sequence] = walk
            link = xml.named("event-tree", linked) * bool(linked)
            defined += xml.named("define-sequence", sequence, text, link)
        branch, onward = self.body(2, None)
        body, self.trees[name] = self.body(0, {"Rest": onward})
        self.parts.append(xml.tree(body, name, defined, xml.named("define-branch", "Rest", branch)))

    def enumerated(self, start, values):
        found, chances = Counter(), {name: values.get(name, p) for name, p in self.chances.items()}
        for failed in itertools.product([False, True], repeat=len(EVENTS)):
            outcome = dict(zip(EVENTS, failed, strict=True))
            chance = math.prod(p if outcome[name] else 1 - p for name, p in chances.items())
            state = self.houses | values | outcome | {"start": start, "at": {}, "weight": 1}
            weights = {}
            for name, end in self.trees[self.starts[start]](state):
                weights.setdefault(name, []).append(end["weight"])
            for name, each in weights.items():
                found[name] += chance * (sum(each) if self.sums else any(each))
        return found


@pytest.fixture(scope="module")
def solver():
    with Solver() as running:
        yield running


def agree(seed, folder, solver):
    model = Model(seed)
    values = {"H0": not model.houses["H0"], "A": 0.7} if seed % 3 == 0 else {}
    analysis = analyze_event_trees(parse(model.text, "random.xml"), values)
    found = analysis.probabilities()
    for start in STARTS:
        ours = {name: figures[0] for name, figures in found[start].items()}
        assert ours == pytest.approx(dict(model.enumerated(start, values)), rel=1e-12, abs=0)
    for name, figures in found["I0"].items():
        alone = analysis.sequence(f"I0.{name}", quick=True).curve(0).unreliability
        assert alone == pytest.approx(figures, rel=1e-12, abs=0)
    outcome = check_log(analysis.write(folder), solver)
    assert outcome.accepted, outcome.reason
    return analysis


@pytest.mark.parametrize("seed", range(40))
def test_each_sequence_agrees_with_enumeration(seed, tmp_path, solver):
    agree(seed, tmp_path, solver)


@pytest.mark.parametrize("most", [1, 4])
def test_sequences_that_do_not_fit_one_diagram_get_several(most, tmp_path, solver, monkeypatch):
    build = shared.build

    def cramped(graph, room):
        if len(graph.gates[-1].inputs) > most:
            raise TooLarge("no room")
        return build(graph, room)

    monkeypatch.setattr(shared, "build", cramped)
    sizes = [len(diagram.positions) for diagram in agree(1, tmp_path, solver).diagrams]
    assert len(sizes) > 1
    assert (max(sizes) > 1) == (most > 1)
