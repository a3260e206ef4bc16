"""Sequences and relations by brute force over all orders, on the literal reading of the gates.

    python tests/trees/sequences/all_orders.py [COUNT] [FIRST_SEED]

compares the engines with that on so many random trees of up to seven events, and on revisions.
"""

import random
import re
import runpy
import sys
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from pathlib import Path

from senproof.errors import InputError
from senproof.trees import analyze, diff, parse
from senproof.trees.model import Gate

_DYNAMIC = Path(__file__).parents[1] / "dynamic"
Meaning = runpy.run_path(str(_DYNAMIC / "direct.py"))["Meaning"]
random_tree = runpy.run_path(str(_DYNAMIC / "random_trees.py"))["random_tree"]

KINDS = ["and", "or", "vot2", "pand", "pand-excl", "por", "por-excl", "wsp", "csp", "hsp"]


class Runs(Meaning):
    """docs/spec/sequences.md. A toss that has come is among a state's `spent`."""

    def __init__(self, tree, any_law=False):
        pdeps = {n: e for n, e in tree.elements.items() if getattr(e, "kind", "") == "pdep"}
        named = {name: replace(gate, probability=name) for name, gate in pdeps.items()}
        super().__init__(replace(tree, elements={**tree.elements, **named}))
        self.demands = [demand for demand in self.demands if demand[0] is not None]
        self.demands += [(None, n, 1) for n in self._matters() if self.kind[n] == "true"]
        self.tosses = {toss for _, _, toss in self.demands if toss in pdeps}
        self.names = sorted([*self.events, *self.tosses])
        sizes = {e: self.elements[e].attributes for e in self.events}
        self.never = {
            e for e in sizes if not any_law and not sizes[e].get("lambda", sizes[e].get("prob"))
        }
        self.late = {g for g in self.gates if "not" in map(self.kind.get, self.below([g]))}
        self.gates = [gate for gate in self.gates if gate not in self.late]
        self.settle, self.after = cache(self.settle), cache(self.after)
        self.start = self.settle(self.first())

    def holds(self, state, name=None):
        name = name or self.top
        if name not in self.late:
            return name in state.failed
        down = [self.holds(state, lower) for lower in self.inputs[name]]
        return {"not": not down[0], "and": all(down), "or": any(down)}[self.kind[name]]

    def settle(self, state):
        later = [
            outcome
            for trigger, target, toss in self.demands
            if (trigger is None or trigger in state.failed) and target not in state.failed
            if toss == 1 or toss in state.spent
            for outcome in self.step(state, target)
        ]
        return frozenset().union(*map(self.settle, later)) if later else frozenset([state])

    def speed(self, state, event):
        """None if it has failed or does not matter."""
        if event not in self.names or event in state.failed | state.spent:
            return None
        if event in self.tosses:
            return 1
        if event in self.never or not self.step(state, event):
            return 0
        return 1 if self.group[event] in state.active else self.dorm.get(event, 1)

    def after(self, states, event, passing=False):
        found = set()
        for state in states:
            speed = self.speed(state, event)
            if speed is None or (passing and not speed):
                found.add(state)
            elif event in self.tosses:
                found |= self.settle(state._replace(spent=state.spent | {event}))
            elif speed:
                found = found.union(*map(self.settle, self.step(state, event)))
        return frozenset(found)

    def ends(self, sequence):
        states = self.start
        for event in sequence:
            states = self.after(states, event, True)
        return set(map(self.holds, states))

    def minimal(self):
        """All minimal cut sequences. A sequence is clean if no subsequence of it is one."""
        found, level, is_cut = set(), {(): self.start}, cache(lambda s: any(map(self.holds, s)))
        while level:
            found |= {sequence for sequence, states in level.items() if is_cut(states)}
            clean = {sequence: states for sequence, states in level.items() if not is_cut(states)}
            level = {
                (*sequence, event): self.after(states, event)
                for sequence, states in clean.items()
                for event in self.names
                if event not in sequence
                if all(
                    (*sequence[:n], *sequence[n + 1 :], event) in clean
                    for n in range(len(sequence))
                )
            }
        return found


def tree_text(seed):
    """A random dynamic tree. Some get hot spares, a negation or house events."""
    source, text = random.Random(f"more {seed}"), random_tree(seed)
    text = re.sub(r"\bwsp\b", lambda _: source.choice(["wsp", "wsp", "hsp", "spare"]), text)
    if source.random() < 0.15:
        other = source.choice(re.findall(r"(?m)^[EG]\d", text))
        top = f"U {source.choice(['and', 'or'])} T N; N not {other};"
        text = text.replace("toplevel T;", f"toplevel U;\n{top}")
    return text


def tree_of(text, seed):
    """Galileo has no house events, so one event in some trees becomes one."""
    tree, source = parse(text), random.Random(f"house {seed}")
    dependents = {
        n for e in tree.elements.values() if "dep" in getattr(e, "kind", "") for n in e.inputs[1:]
    }
    if source.random() < 0.1 and "E0" not in dependents:
        house = Gate("E0", 0, source.choice(["true", "false"]), ())
        return replace(tree, elements={**tree.elements, "E0": house})
    return tree


def revised(text, seed):
    """The tree with one or two changes, and perhaps with its gates renamed."""
    source, lines = random.Random(f"revision {seed}"), text.splitlines()
    for _ in range(source.choice([1, 1, 2])):
        place = source.choice([n for n, line in enumerate(lines) if line[0] in "GTD"])
        name, kind, *inputs = lines[place].rstrip(";").split()
        others = [e for e in re.findall(r"(?m)^E\d", text) if e not in inputs]
        change = source.choice(["kind", "kind", "order", "add", "drop", "dorm", "dependency"])
        if change == "kind" and name[0] != "D" and len(inputs) > 1:
            kind = source.choice(KINDS)
        elif change == "add" and others:
            inputs.append(source.choice(others))
        elif change == "drop" and len(inputs) > 2 and not kind.startswith("vot"):
            inputs.pop()
        elif change == "dependency" and len(others) > 1:
            lines.append(f"D{len(lines) + 10} fdep {' '.join(source.sample(others, 2))};")
        elif change == "dorm":
            lines[1:] = [line.replace("dorm=0.5", "dorm=1") for line in lines[1:]]
        elif "dep" not in kind:
            source.shuffle(inputs)
        lines[place] = f"{name} {kind} {' '.join(inputs)};"
    return re.sub(r"\bG(\d)", r"H\1" if seed % 3 else r"G\1", "\n".join(lines))


def check_sequences(seed):
    """What kind of case it was. Raises AssertionError."""
    tree = tree_of(tree_text(seed), seed)
    try:
        analysis = analyze(tree, quick=True)
    except InputError:
        return "refused"
    if len((runs := Runs(tree)).names) > 7:
        return "too many events"
    expected, found = runs.minimal(), analysis.cut_sequences(20_000)
    whole = {s for s in map(frozenset, expected) if len(s) > 1}
    whole = {s for s in whole if expected.issuperset(permutations(s))}
    entries = {(s, False) for s in expected if frozenset(s) not in whole}
    entries |= {(tuple(sorted(s)), True) for s in whole}
    assert Counter(found.shortest) == Counter(entries)
    lengths = sorted(len(events) for events, _ in entries)
    assert (found.order, found.stopped) == (min(lengths, default=None), "")
    few = analysis.cut_sequences(3).shortest
    assert [len(events) for events, _ in few] == lengths[:3] and len(
        entries.intersection(few)
    ) == len(few)
    return "sequences agree"


def _together(old, new):
    """Over all orders that both trees allow: the fewest failures after which each tree alone may
    have failed, and must have; whether speeds ever differ; and whether a run has a choice.
    """
    may, must, uneven, choices = [None, None], [None, None], False, False
    level, names = {(frozenset(), old.start, new.start)}, {*old.names, *new.names}
    for length in range(len(names) + 1):
        later = set()
        for done, here, there in level:
            ends = set(product(map(old.holds, here), map(new.holds, there)))
            choices |= len(here) > 1 or len(there) > 1
            for side, alone in enumerate([(True, False), (False, True)]):
                may[side] = length if may[side] is None and alone in ends else may[side]
                must[side] = length if must[side] is None and {alone} == ends else must[side]
            for event in names - done:
                speeds = product(
                    {old.speed(s, event) for s in here}, {new.speed(s, event) for s in there}
                )
                uneven |= any(a != b and None not in (a, b) for a, b in speeds)
                later.add((done | {event}, old.after(here, event), new.after(there, event)))
        level = {each for each in later if each[1] and each[2]}
    return may, must, uneven, choices


def revision_pair(seed):
    text = tree_text(seed)
    return tree_of(text, seed), tree_of(revised(text, seed), seed)


def nested_pair(seed):
    """Two trees that have a whole random tree in common, below gates that differ."""
    source, text = random.Random(f"nest {seed}"), random_tree(seed).replace("toplevel T;", "")
    text += source.choice(["", "", "F fdep W T;", "F fdep T W;", "Q seq T W;"]) + "W lambda=1;"
    gates = (f"{source.choice(KINDS)} {source.choice(['T W', 'W T'])}" for _ in "on")
    return [tree_of(f"toplevel V; V {gate}; {text}", seed) for gate in gates]


def check_relation(seed, pair=revision_pair):
    """What kind of case it was. Raises AssertionError."""
    try:
        found = diff(*(trees := pair(seed)), quick=True)
    except InputError:
        return "refused"
    old, new = (Runs(tree, any_law=True) for tree in trees)
    if len({*old.names, *new.names}) > 7:
        return "too many events"
    may, must, uneven, choices = _together(old, new)
    witnesses = found.only_old_fails, found.only_new_fails
    lengths = [None if witness is None else len(witness) for witness in witnesses]
    for witness, failing, working in zip(witnesses, (old, new), (new, old), strict=True):
        assert witness is None or (True in failing.ends(witness) and False in working.ends(witness))
    for side in (0, 1):
        assert must[side] is None or lengths[side] <= must[side]
        assert uneven or lengths[side] is None or may[side] <= lengths[side]
    words = {(True, True): "equivalent", (False, True): "better", (True, False): "worse"}
    word = words.get((lengths[0] is None, lengths[1] is None), "incomparable")
    assert found.relation == word or (found.relation == "undecided" and (uneven or choices))
    assert uneven or choices or lengths == may
    if uneven and found.relation in ("equivalent", "better"):
        _check_numbers(found)
    return f"{found.relation}{', with uneven speeds' * uneven or ', with open orders' * choices}"


def _check_numbers(found):
    """Where speeds differ somewhere, the relation must still bound the probabilities."""
    try:
        figures = found.figures([1.0])
    except InputError:
        return
    assert found.changed or figures.remarks or not any(figures.likelier)


def check_cancelling(seed):
    return check_relation(seed, nested_pair)


def main(count=2000, seed=0):
    counts = Counter()
    for check, share in ((check_sequences, 1), (check_relation, 1), (check_cancelling, 0.2)):
        done, now = 0, seed
        while done < count * share:
            try:
                outcome = check(now)
            except Exception as error:
                outcome = "FAULT"
                print(f"{check.__name__}({now}): {error!r}", flush=True)
            counts[outcome] += 1
            done, now = done + (outcome not in ("refused", "too many events")), now + 1
    print(*(f"{count:6} {outcome}" for outcome, count in sorted(counts.items())), sep="\n")
    return int("FAULT" in counts)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
