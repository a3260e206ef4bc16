"""Confirm that each listed cut sequence and cut set fails the system, and is minimal."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from senproof.replay.certificates.dynamic.tree import Node
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.certificates.gates import GateRow
from senproof.replay.certificates.sequences.cases import MAX_CASES, Cases, require_short
from senproof.replay.certificates.sequences.runs import Runs, Situation
from senproof.replay.certificates.sequences.structure import read_events, read_structure
from senproof.replay.proofs.reading import at, field, within
from senproof.replay.proofs.terms import require


class Entry(NamedTuple):
    """Its cases. The top event must hold in one of each of `whole`, and in none of `shorter`."""

    whole: list[slice]
    shorter: slice


def check_cut_sets(listed: list[Any], gates: Sequence[GateRow], n: int) -> int:
    """How many there are. The last gate is the top event, over n leaves."""
    equations = {
        x: Node("", "not" if gate.op == "complement" else "vote", gate.inputs, gate.threshold)
        for x, gate in enumerate(gates, n)
    }
    cases, entries, seen = Cases(equations, Work()), [], set[Hashable]()
    with within("cut_sets"):
        for position, numbers in enumerate(listed):
            with within(f"entry {position}"):
                require(type(numbers) is list, "it must be a list")
                leaves = [at(range(n), k, "a leaf") for k in numbers]
                require(len(set(leaves)) == len(leaves), "its leaves must be distinct")
                _require_new(frozenset(leaves), seen)
                entries.append(_of_set(leaves, cases))
        return _confirm(entries, cases.holds(max(equations)))


def check_cut_sequences(record: dict[str, Any]) -> int:
    """How many entries there are.

    A run that passes over an event, where the page calls it impossible, is a possible run of a
    shorter sequence. So the minimal cut sequences are the same either way.
    """
    with within("cut_sequences"):
        structure, work = read_structure(field(record, "tree", dict), {}), Work()
        parts, entries, seen = structure.parts, [], set[Hashable]()
        runs, cases = Runs(structure, work), Cases(parts.equations, work)
        for position, entry in enumerate(field(record, "listed", list)):
            with within(f"entry {position}"):
                events = read_events(field(entry, "events", list), structure.events)
                any_order = entry.get("any_order")
                require(type(any_order) is bool, "the key 'any_order' must hold a Boolean")
                unordered = any_order or len(events) < 2
                _require_new(frozenset(events) if unordered else tuple(events), seen)
                if parts.part:
                    entries.append(_of_sequence(events, any_order, runs, cases))
                else:  # nothing is bound, so order plays no part
                    entries.append(_of_set([structure.events[e] for e in events], cases))
        return _confirm(entries, cases.holds(structure.tree.top, parts.constant))


def _require_new(entry: Hashable, seen: set[Hashable]) -> None:
    """Otherwise the number of confirmed entries could be anything."""
    require(entry not in seen, "it repeats an earlier entry")
    seen.add(entry)


def _of_set(things: Sequence[int], cases: Cases) -> Entry:
    return Entry([cases.add([things])], cases.add_shorter(things))


def _of_sequence(events: Sequence[str], any_order: bool, runs: Runs, cases: Cases) -> Entry:
    require_short(events)
    # For each subset, as a set of bits, the situations that its orders lead to.
    reached: dict[int, set[Situation]] = defaultdict(set, {0: {runs.first}})
    everything, count = (1 << len(events)) - 1, 0
    for subset in range(everything):
        for n in range(0 if any_order else subset.bit_length(), len(events)):
            if not subset >> n & 1:
                found = {runs.after(situation, events[n]) for situation in reached[subset]}
                count += len(found - reached[subset | 1 << n])
                require(count <= MAX_CASES, "there are too many cases to try")
                reached[subset | 1 << n] |= found
    whole = [cases.add(runs.cases(situation)) for situation in reached.pop(everything)]
    shorter = set().union(*reached.values())
    return Entry(whole, cases.add(case for situation in shorter for case in runs.cases(situation)))


def _confirm(entries: Sequence[Entry], holds: Sequence[bool]) -> int:
    for position, (whole, shorter) in enumerate(entries):
        fails = all(any(holds[some]) for some in whole)
        require(fails, f"entry {position} does not fail the system")
        require(not any(holds[shorter]), f"entry {position} is not minimal")
    return len(entries)
