"""Which elements of two trees are twins, and whether two sets of elements are the same."""

from collections.abc import Hashable, Mapping
from typing import Any

from senproof.replay.certificates.dynamic.elements import DEPENDENCIES
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.certificates.sequences.structure import Structure
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.terms import Rejected, require

Twins = Mapping[str, str]  # from names in the old tree to names in the new, one to one
Members = Mapping[str, bool]  # false for one that is a member only as own(x)


def read_twins(pairs: list[Any], old: Structure, new: Structure) -> Twins:
    """Of the elements that matter."""
    twins = {name: name for name in old.events if name in new.events}
    for pair in pairs:
        match pair:
            case [str(), str()]:
                for name, tree in zip(pair, (old, new), strict=True):
                    dependency = name in tree.elements and tree.elements[name].kind in DEPENDENCIES
                    if dependency or name in tree.events:
                        raise Rejected(f"twins: {quoted(name)} is no gate or restriction")
            case _:
                raise Rejected("twins: each entry must be a pair of names")
    firsts, seconds = {a for a, _ in pairs}, {b for _, b in pairs}
    require(len(firsts) == len(seconds) == len(pairs), "twins: a name has two twins")
    return twins | {a: b for a, b in pairs if a in old.elements and b in new.elements}


def require_same(
    old: Structure, ours: Members, new: Structure, theirs: Members, twins: Twins, work: Work
) -> None:
    """Each set must hold the inputs of its members, and the triggers of those that are whole."""
    for name in ours:
        require(twins.get(name) in theirs, f"{quoted(name)} has no twin on the other side")
    for name in sorted(theirs.keys() - {twins[name] for name in ours}):
        raise Rejected(f"{quoted(name)} has no twin on the other side")
    in_step = {twins[name]: theirs[twins[name]] for name in ours}
    first = _described(old, ours, twins, work)
    second = _described(new, in_step, {name: name for name in theirs}, work)
    for name, a, b in zip(ours, first, second, strict=True):
        require(a == b, f"{quoted(name)} is not like its twin")


def _described(structure: Structure, members: Members, names: Twins, work: Work) -> list[Hashable]:
    """All that decides how each member behaves. Groups are numbered as they come."""
    tree, nodes = structure.tree, structure.tree.nodes
    groups: dict[int, int] = {}
    found: list[Hashable] = []
    for name, whole in members.items():
        x = tree.named[name]
        own = nodes[tree.declared.get(x, x)]
        target = nodes[nodes[x].inputs[1]] if x in tree.declared else own
        work.spend(20 + len(own.inputs) + len(target.demands))
        triggers = frozenset(names[nodes[y].name] for y in target.triggers if whole)
        inputs = [names[nodes[y].name] for y in own.inputs]
        if own.kind in ("vote", "mutex"):
            inputs.sort()
        gate = (own.kind, own.threshold, own.inclusive, *inputs)
        event = (own.rate, structure.elements[name].probability, own.transient)  # or a constant
        dormant = None
        if own.group is not None:
            dormant = (groups.setdefault(own.group, len(groups)), own.rate and own.dormancy)
        found.append((gate, event, triggers, dormant))
    return found
