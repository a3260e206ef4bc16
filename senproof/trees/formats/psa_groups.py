"""Open-PSA's common-cause groups: one independent event for each set of members that can fail."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb, fsum, prod

from senproof.trees.formats.psa_names import Scope
from senproof.trees.formats.psa_values import Values, basic_event, probability
from senproof.trees.formats.xml_nodes import Node
from senproof.trees.model import Element, Gate
from senproof.trees.model.expressions import MANY, Call, call
from senproof.trees.model.limits import MAX_COMMON_CAUSES

_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")


def members_of(group: Node) -> list[Node]:
    members = _section(group, "members").parts(2, MANY)
    for member in members:
        if member.tag != "basic-event":
            raise member.error("cannot be a member of a common-cause group")
    return members


def expand(group: Node, scope: Scope, members: Sequence[str], values: Values) -> Iterator[Element]:
    """The event [A B] fails exactly A and B. Each member becomes the OR of its causes."""
    total = values.of(_section(group, "distribution").parts(1, 1)[0], scope)
    if not isinstance(total, Call):
        probability(group, total)
    shares = _shares(group, _factors(group, scope, len(members), values), len(members))
    if sum(comb(len(members), size) for size in shares) > MAX_COMMON_CAUSES:
        raise group.error(f"has more than the limit of {MAX_COMMON_CAUSES} combinations")
    causes: dict[str, list[str]] = {member: [] for member in members}
    for size, share in shares.items():
        for failing in combinations(members, size):
            name = f"[{' '.join(failing)}]"
            yield basic_event(name, group, call("mul", [share, total]))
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


def _factors(group: Node, scope: Scope, size: int, values: Values) -> list[float]:
    """The factors by rising level, from the model's first level on."""
    model = group.get("model")
    if model not in _MODELS:
        raise group.error(f"has an unknown model; there are {', '.join(_MODELS)}")
    first = {"beta-factor": size, "MGL": 2}.get(model, 1)
    section, level = _section(group, "factors", "factor"), first - 1
    found: dict[int, float] = {}
    for node in section.parts(1, MANY) if section.tag == "factors" else [section]:
        if node.tag != "factor":
            raise node.error("stands where a <factor> belongs")
        level = node.whole("level") if "level" in node.attributes else level + 1
        if level in found or not first <= level <= size:
            raise node.error(f"has level {level}; each level from {first} to {size} may occur once")
        factor = values.of(node.parts(1, 1)[0], scope)
        if isinstance(factor, Call):
            raise node.error("depends on the time, which is not supported")
        if not 0 <= factor <= 1:
            raise node.error(f"is {factor:g}, but a common-cause factor must be between 0 and 1")
        found[level] = factor
    if missing := [level for level in range(first, max(found)) if level not in found]:
        raise group.error(f"has no factor of level {missing[0]}")
    return [found[level] for level in sorted(found)]


def _shares(group: Node, factors: list[float], size: int) -> dict[int, float]:
    """For each k, the probability of one event of k members, as a share of the distribution."""
    model, levels = group.get("model"), dict(enumerate(factors, 1))
    if model == "beta-factor":
        return {1: 1 - factors[0], size: factors[0]}
    if model == "phi-factor":
        if abs(fsum(factors) - 1) > 1e-4:
            raise group.error(f"has phi factors whose sum is {fsum(factors):g}, not 1")
        return levels
    if len(factors) > 64:
        raise group.error(f"has more than the limit of {MAX_COMMON_CAUSES} combinations")
    if model == "MGL":
        spread = {k: prod(factors[: k - 1]) * (1 - f) for k, f in enumerate([*factors, 0.0], 1)}
    elif weight := fsum(k * factor for k, factor in levels.items()):
        spread = {k: k * factor / weight for k, factor in levels.items()}
    else:
        raise group.error("has alpha factors that are all 0")
    return {k: share / comb(size - 1, k - 1) for k, share in spread.items()}
