"""Build certificates from text, without the engine; draw random trees, and run them literally."""

import re
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest

from senproof.replay.certificates.dynamic import check_dynamic
from senproof.replay.proofs.reading import read_terms
from senproof.replay.proofs.terms import Terms


def value(text):
    return ["param", text] if text.isalpha() else str(Fraction(text))


def element(line):
    """One line of a subset of Galileo, without quotes."""
    name, kind, *inputs = line.split()
    if match := re.fullmatch(r"vot(\d+)", kind):
        return {"name": name, "kind": "vote", "threshold": int(match[1]), "inputs": inputs}
    if match := re.fullmatch("(pand|por)(<?)", kind):
        return {"name": name, "kind": match[1], "inclusive": not match[2], "inputs": inputs}
    if kind.startswith("pdep="):
        return {"name": name, "kind": "pdep", "probability": value(kind[5:]), "inputs": inputs}
    if kind == "other":
        return {"name": name, "kind": kind}
    if "=" not in kind:
        return {"name": name, "kind": kind, "inputs": inputs}
    keys = dict(word.split("=") for word in [kind, *inputs])
    event = {"name": name, "kind": "fixed" if "prob" in keys else "exponential"}
    if "phases" in keys:
        event |= {"kind": "erlang", "phases": int(keys.pop("phases"))}
    if keys.pop("transient", None):
        event["transient"] = True
    return event | {key: value(text) for key, text in keys.items()}


def dynamic_of(text):
    """The top event is on the first line."""
    elements = [element(line) for line in text.split(";") if line.strip()]
    return {"top": elements[0]["name"], "elements": elements, "values": {}, "modules": []}


@pytest.fixture(scope="session")
def tree_of():
    return dynamic_of


@pytest.fixture(scope="session")
def certify():
    """A certificate at the time 1. A leaf is `(name, law)`, or `(name, scope, failed[, low])`."""

    def curve(failed):
        return {"failed": [failed], "working": [1 - failed]}

    def build(text, *leaves, **hints):
        certificate = {"times": [1.0], "leaves": [], "dynamic": dynamic_of(text)}
        for k, (name, what, *values) in enumerate(leaves):
            leaf = {"name": name, "law": what, "curve": curve(0.5)}
            if values:
                leaf["law"] = {"kind": "chain"}
                leaf |= dict(zip(["curve", "low"], map(curve, values), strict=False))
                module = {"leaf": k, "element": name, "scope": what, "method": "chain"}
                certificate["dynamic"]["modules"].append(module | hints)
            certificate["leaves"].append(leaf)
        return certificate

    return build


@pytest.fixture
def confirm(solver):
    """Check a certificate. E is a leaf's number, or an operator with its operands as a tuple."""

    def run(certificate, event=0):
        rows = [["var", "t", "real"]]

        def add(part):
            if isinstance(part, int):
                rows.extend([["nat", str(part)], ["app", "X", "lifetime", len(rows)]])
                rows.append(["dft_event", len(rows) - 1, 0])
            else:
                rows.append([x if isinstance(x, str) else add(x) for x in part])
            return len(rows) - 1

        add(event)
        check_dynamic(certificate, read_terms(Terms(10**7), rows)[-1], solver)

    return run


def draw_tree(random, size=5):
    """The text of a tree with up to `size` basic events, in which any construct may occur."""
    events = [f"e{n}" for n in range(random.randint(3, size))]
    lines, names = [], list(events)
    for name in events:
        law = f"lambda={random.choice(['0.5', '1', '1', '2', '0.3', '0'])}"
        law = random.choice([law] * 6 + [f"{law} phases=2", "prob=0.25", "prob=0.5", "prob=1"])
        law += random.choice(["", "", " dorm=0", " dorm=0.5", " dorm=1"])
        lines.append(f"{name} {law}{' transient=1' * (random.random() < 0.02)}")

    def some(least, most, pool):
        count = random.randint(least, most)
        repeats = random.random() < 0.05 or count > len(pool)
        return " ".join(random.choices(pool, k=count) if repeats else random.sample(pool, count))

    kinds = ["and", "or", "or", "vot2", "pand", "pand<", "por", "por<", "wsp", "wsp", "csp", "hsp"]
    kinds = random.choice([kinds, kinds, ["and", "or", "vot2", "wsp", "csp"]])
    for n in range(random.randint(1, size)):
        lines.append(f"g{n} {random.choice(kinds)} {some(2, 3, names)}")
        names.append(f"g{n}")
    last = [names[-1], *random.sample(names[:-1], random.randint(1, 2))]
    top = f"top {random.choice(['and', 'or', 'vot2', 'pand'])} {' '.join(last)}"
    for n in range(random.choice([0, 1, 1, 2, 3])):
        kind = random.choice(["fdep", "fdep", "pdep=0.25", "seq", "mutex"])
        lines.append(f"d{n} {kind} {some(2, 3, random.choice([events, names]))}")
    return "; ".join([top, *lines])


@pytest.fixture(scope="session")
def random_tree():
    return draw_tree


def structure_of(text):
    """A rate or a probability says only whether the event is `fixed`, and whether `never`.

    A name that is not declared is an event.
    """
    elements = dynamic_of(text)["elements"]
    names = [record["name"] for record in elements]
    listed = dict.fromkeys(name for record in elements for name in record.get("inputs", []))
    for record in elements:
        numbers = [record.pop(key, None) for key in ("lambda", "prob", "probability", "phases")]
        record |= {"never": True} if "0" in numbers else {}
        if record["kind"] == "pdep":
            record["fired"] = f"{record['name']} fired"
        elif "inputs" not in record:
            record |= {"kind": "event"} | ({"fixed": True} if record["kind"] == "fixed" else {})
    elements += [{"name": name, "kind": "event"} for name in listed if name not in names]
    return {"top": names[0], "elements": elements}


@pytest.fixture(scope="session")
def structure():
    return structure_of


class Literal:
    """A state is (failed, blocked, uses, active groups, spent, phases), all of them frozen sets."""

    def __init__(self, tree):
        self.nodes, self.top = tree.nodes, tree.top
        self.events = [x for x, node in enumerate(self.nodes) if node.basic]
        self.restrictions = [n for n in self.nodes if n.kind in ("seq", "mutex")]
        self.gates = frozenset(
            x for x, n in enumerate(self.nodes) if n.kind in ("vote", "pand", "por", "spare")
        )
        self.step = cache(self.step)

    def first(self):
        uses = frozenset((g, n.inputs[0]) for g, n in enumerate(self.nodes) if n.kind == "spare")
        none = frozenset()
        return none, none, uses, self.activate(frozenset([None]), uses), none, none

    def activate(self, active, uses):
        for _ in uses:
            active |= {self.nodes[u].group for g, u in uses if self.nodes[g].group in active}
        return active

    def update(self, g, before, failed, blocked, uses):
        node = self.nodes[g]
        down = [x in failed for x in node.inputs]
        if g in failed or g in blocked:
            return failed, blocked, uses
        if node.kind == "spare":
            if dict(uses)[g] not in failed:
                return failed, blocked, uses
            free = [x for x in node.inputs if x not in failed and x not in dict(uses).values()]
            uses = frozenset([(h, u) for h, u in uses if h != g] + [(g, x) for x in free[:1]])
            fails, blocks = not free, False
        elif node.kind == "pand":
            together = sum(x in failed - before for x in node.inputs) > 1
            blocks = down != sorted(down, reverse=True) or (together and not node.inclusive)
            fails = all(down) and not blocks
        elif node.kind == "por":
            fails = down[0] and (node.inclusive or sum(down) == 1)
            blocks = not fails and any(down[1:])
        else:
            fails, blocks = sum(down) >= node.threshold, False
        return failed | {g} if fails else failed, blocked | {g} if blocks else blocked, uses

    def step(self, state, e):
        before, blocked, uses, active, spent, phases = state
        partial = {(self.gates, before | {e}, blocked, uses)}
        for _ in self.gates:
            partial = {
                (left - {g}, *self.update(g, before, *rest))
                for left, *rest in partial
                for g in left
                if not left.intersection(self.nodes[g].inputs)
            }
        return [
            (failed, blocked, uses, self.activate(active, uses), spent, phases)
            for _, failed, blocked, uses in partial
            if self.valid(e, before, failed)
        ]

    def valid(self, e, before, failed):
        for node in self.restrictions:
            down = [x in failed for x in node.inputs]
            if sum(down) > 1 if node.kind == "mutex" else any(b > a for a, b in pairwise(down)):
                return False
            lefts = {left for left, x in pairwise(node.inputs) if x == e}
            if node.kind == "seq" and not lefts <= before:
                return False
        return self.top in failed or not self.nodes[e].transient

    def settled(self, states):
        """For a structure, whose demands are all certain."""
        stable, todo = set(), set(states)
        while todo:
            failed, *_ = state = todo.pop()
            after = [
                outcome
                for e in self.events
                if e not in failed
                and any(
                    d.probability and d.trigger in {None, *failed} for d in self.nodes[e].demands
                )
                for outcome in self.step(state, e)
            ]
            todo.update(after)
            stable.update([] if after else [state])
        return stable

    def after(self, states, name, pass_over=False):
        """The stable states once it is this event's turn."""
        e = next((e for e in self.events if self.nodes[e].name == name), None)
        found = set()
        for state in states:
            if e is None or e in state[0]:
                found.add(state)
                continue
            node = self.nodes[e]
            speed = node.rate * (1 if node.group in state[3] else node.dormancy)
            found |= self.settled(self.step(state, e) if speed else []) or (
                {state} if pass_over else set()
            )
        return found


@pytest.fixture(scope="session")
def literal():
    return Literal
