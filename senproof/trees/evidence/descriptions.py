"""The law of each leaf in words and formulas, for the output and for the log."""

from collections.abc import Iterator

from senproof.terms.printing import text_name
from senproof.trees.evidence.sharing import definitions
from senproof.trees.model import BasicEvent
from senproof.trees.model.expressions import written
from senproof.trees.structure.blocks import (
    Block,
    EntangledModule,
    Leaf,
    PandModule,
    SpareModule,
    failure_of,
)

_FORMS = {
    "exponential": "1 − exp(−{lambda}·t)",
    "erlang": "1 − exp(−{lambda}·t) · Σ ({lambda}·t)^n / n! over 0 ≤ n < {phases}",
    "fixed": "{prob}",
    "weibull": "1 − exp(−(t/{rate})^{shape})",
    "lognormal": "Φ((ln t − {mean}) / {stddev})",
}
_REPAIRED = "{lambda}/({lambda} + {repair}) · (1 − exp(−({lambda} + {repair})·t))"
_GATES_NAMED = 6


def symbol(name: str) -> str:
    """The probability that the element has failed by t, apart from its triggers if it is a leaf."""
    return f"F[{text_name(name)}]"


def laws_of(leaf: Leaf) -> Iterator[str]:
    """Equations for the leaf's law, and then for all that they mention."""
    if isinstance(leaf, BasicEvent):
        yield _basic(leaf)
    elif isinstance(leaf, EntangledModule):
        yield _entangled(leaf)
    elif isinstance(leaf, SpareModule):
        yield from _spare(leaf)
    else:
        yield from _pand(leaf)


def _basic(event: BasicEvent) -> str:
    if event.distribution == "none":
        return f"{symbol(event.name)}(t) is not given"
    return f"{symbol(event.name)}(t) = {_formula(event)}"


def law_text(event: BasicEvent) -> str:
    """Its probability at t, and all else that the file says of how it fails."""
    dormancy = written(event.attributes.get("dorm", 1.0))
    text = "not given" if event.distribution == "none" else _formula(event)
    return text + f"; dormancy {dormancy}" * (dormancy != "1") + "; transient" * event.transient


def _formula(event: BasicEvent) -> str:
    if event.distribution == "expression":
        from senproof.trees.model.mathematics import mathematics

        return mathematics(event.attributes["prob"])
    repaired = event.distribution == "exponential" and "repair" in event.attributes
    form = _REPAIRED if repaired else _FORMS[event.distribution]
    values = {key: written(value) for key, value in event.attributes.items()}
    return form.format_map(values)


def _entangled(module: EntangledModule) -> str:
    gates = [f"{gate.kind} {text_name(gate.name)}" for gate in module.dynamic[:_GATES_NAMED]]
    if len(module.dynamic) > _GATES_NAMED:
        gates.append(f"{len(module.dynamic) - _GATES_NAMED} more dynamic gates")
    events = f"{len(module.events)} basic event{'s' * (len(module.events) != 1)}"
    under = f" under {', '.join(gates)}" if gates else ""
    return f"{symbol(module.name)}(t) comes from the Markov chain of {events}{under}"


def _stages(name: str, first: str, count: int) -> list[str]:
    """The laws of a gate cut down to its first one, two, … inputs."""
    partial = [f"F{n}[{text_name(name)}]" for n in range(2, count)]
    return [first, *partial, symbol(name)]


def _spare(module: SpareModule) -> Iterator[str]:
    stages = _stages(module.name, symbol(module.primary.name), len(module.spares) + 1)
    if not module.spares:
        yield f"{stages[1]}(t) = {stages[0]}(t)"
    for n, (spare, dorm) in reversed(list(enumerate(module.spares))):
        integrand = f"{symbol(spare.name)}({written(dorm)}·s + t − s) d{stages[n]}(s)"
        yield f"{stages[n + 1]}(t) = ∫ {integrand} over 0 ≤ s ≤ t"
    for unit in (module.primary, *(spare for spare, _ in module.spares)):
        yield from laws_of(unit)


def _pand(module: PandModule) -> Iterator[str]:
    inputs = [_input_symbol(block) for block in module.inputs]
    stages = _stages(module.name, inputs[0], len(inputs))
    if len(inputs) == 1:
        yield f"{stages[1]}(t) = {stages[0]}(t)"
    for n in reversed(range(1, len(inputs))):
        yield f"{stages[n]}(t) = ∫ {stages[n - 1]}(s) d{inputs[n]}(s) over 0 ≤ s ≤ t"
    for block, name in zip(module.inputs, inputs, strict=True):
        if [leaf.name for leaf in block.leaves] != [block.name]:
            events = {failure_of(k): text_name(e.name) for k, e in enumerate(block.leaves)}
            *shared, (_, whole) = definitions(block.event, events, "#")
            where = "".join(f", {part} = {value}" for part, value in shared)
            yield f"{name}(t) = P({whole} by t){where}"
        for leaf in block.leaves:
            yield from laws_of(leaf)


def _input_symbol(block: Block) -> str:
    """An event that a trigger can fail needs one symbol for its own law and one for the input."""
    triggered = len(block.leaves) > 1 and block.leaves[0].name == block.name
    return f"F*[{text_name(block.name)}]" if triggered else symbol(block.name)
