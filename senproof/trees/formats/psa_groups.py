"""Open-PSA's common-cause groups: one independent event for each set of members that can fail."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

from senproof.trees.formats.psa_names import Scope
from senproof.trees.formats.psa_values import Values
from senproof.trees.formats.xml_nodes import Node
from senproof.trees.model import Cause, Element, Gate
from senproof.trees.model.arithmetic import MANY
from senproof.trees.model.expressions import Quantity, call, reduced, value, written
from senproof.trees.model.limits import MAX_COMMON_CAUSES

_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")


def members_of(group: Node) -> list[Node]:
    members = _section(group, "members").parts(2, MANY)
    for member in members:
        if member.tag != "basic-event" or member.children:
            raise member.error("cannot be a member of a common-cause group")
    return members


def expand(
    group: Node, scope: Scope, members: Sequence[str], values: Values, made: dict[str, Cause]
) -> Iterator[Element]:
    """The event [A B] fails exactly A and B, as `made` notes. A member is the OR of its causes."""
    total = values.of(_section(group, "distribution").parts(1, 1)[0], scope)
    values.probability(group, total)
    shares = _shares(group, _factors(group, scope, len(members), values), len(members))
    if sum(comb(len(members), size) for size in shares) > MAX_COMMON_CAUSES:
        raise group.error(f"has more than the limit of {MAX_COMMON_CAUSES} combinations")
    whole = sum(comb(len(members) - 1, k - 1) * value(share, {}) for k, share in shares.items())
    if whole > 1.0001:
        message = (
            "gives each set of k members the whole factor of level k, as SCRAM does, so a member "
            f"fails more often than the group's {written(total)} says: "
            f"{float(whole):.6g} times as often"
        )
        values.remarks.add("phi", str(group.error(message)))
    causes: dict[str, list[str]] = {member: [] for member in members}
    for size, share in shares.items():
        law = call("mul", [share, total])
        for failing in combinations(members, size):
            name = f"[{' '.join(failing)}]"
            made[name] = Cause(group.attributes.get("name", ""), failing, group.label)
            yield values.event(name, group, law)
            for member in failing:
                causes[member].append(name)
    for member, names in causes.items():
        yield Gate(member, group.line, "or", tuple(names), file=group.file)


def _section(group: Node, *tags: str) -> Node:
    for child in group.children:
        if child.tag not in ("members", "distribution", "factors", "factor"):
            raise child.error("has no meaning in a common-cause group")
    found = [child for child in group.children if child.tag in tags]
    if len(found) != 1:
        raise group.error(f"needs one <{tags[0]}>, and has {len(found)}")
    return found[0]


def _factors(group: Node, scope: Scope, size: int, values: Values) -> list[Quantity]:
    """The factors by rising level, from the model's first level on."""
    model = group.get("model")
    if model not in _MODELS:
        raise group.error(f"has an unknown model; there are {', '.join(_MODELS)}")
    first = {"beta-factor": size, "MGL": 2}.get(model, 1)
    section, level = _section(group, "factors", "factor"), first - 1
    found: dict[int, Quantity] = {}
    for node in section.parts(1, MANY) if section.tag == "factors" else [section]:
        if node.tag != "factor":
            raise node.error("stands where a <factor> belongs")
        level = node.whole("level") if "level" in node.attributes else level + 1
        if level in found or not first <= level <= size:
            raise node.error(f"has level {level}; each level from {first} to {size} may occur once")
        factor = values.of(node.parts(1, 1)[0], scope)
        if isinstance(plain := reduced(factor), Fraction) and not 0 <= plain <= 1:
            raise node.error(
                f"is {float(plain):g}, but a common-cause factor must be between 0 and 1"
            )
        if not isinstance(values.probability(node, factor), Fraction):
            raise node.error("depends on the time, which is not supported")
        found[level] = factor
    if missing := [level for level in range(first, max(found)) if level not in found]:
        raise group.error(f"has no factor of level {missing[0]}")
    return [found[level] for level in sorted(found)]


def _shares(group: Node, factors: list[Quantity], size: int) -> dict[int, Quantity]:
    """For each k, the probability of one event of k members, as a share of the distribution."""
    model, levels = group.get("model"), dict(enumerate(factors, 1))
    if model == "beta-factor":
        return {1: call("sub", [1, factors[0]]), size: factors[0]}
    if model == "phi-factor":
        if abs((whole := float(value(call("total", factors), {}))) - 1) > 1e-4:
            raise group.error(f"has phi factors whose sum is {whole:g}, not 1")
        return levels
    if len(factors) > 64 or (comb(size, 2) > MAX_COMMON_CAUSES and len(factors) > 1):
        raise group.error(f"has more than the limit of {MAX_COMMON_CAUSES} combinations")
    if model == "MGL":
        rests = (call("sub", [1, factor]) for factor in [*factors, 0])
        spread = [call("mul", [*factors[:k], rest]) for k, rest in enumerate(rests)]
    else:
        weights = [call("mul", level) for level in levels.items()]
        if not value(weight := call("total", weights), {}):
            raise group.error("has alpha factors that are all 0")
        spread = [call("div", [part, weight]) for part in weights]
    return {k + 1: call("div", [share, comb(size - 1, k)]) for k, share in enumerate(spread)}
