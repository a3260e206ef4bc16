"""Give the attributes of a module's elements their exact values, or say why a chain cannot."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from senproof.errors import InputError
from senproof.trees.dynamic.certificate import rates_of
from senproof.trees.dynamic.circuit import Valuation
from senproof.trees.dynamic.values import Value, at, exact
from senproof.trees.model import BasicEvent, Element, Tree, quoted
from senproof.trees.model.expressions import Quantity
from senproof.trees.model.quantities import checked_value
from senproof.trees.model.settings import require_values
from senproof.trees.structure.private_gates import MARKOVIAN

SLOWEST, FASTEST = 1e-140, 1e120


class NeedsSimulation(InputError):
    """An entangled module has a law that no Markov chain can hold."""


def numeric(tree: Tree, values: Mapping[str, float]) -> Valuation:
    def value(element: Element, attribute: str, quantity: Quantity) -> Value:
        try:
            number = checked_value(attribute, quantity, values)
        except ValueError as error:
            raise tree.error(element, f"{quoted(element.name)}: {error}") from None
        found = exact(quantity, values)
        return number if found is None or attribute == "phases" else at(found, values)

    return value


def symbolic(values: Mapping[str, float]) -> Valuation:
    """For elements that `is_symbolic` accepts."""

    def value(element: Element, attribute: str, quantity: Quantity) -> Value:
        found = exact(quantity, values)
        if found is None:
            raise TypeError(f"{element.name} has no exact {attribute}")
        return Fraction(round(at(found, values))) if attribute == "phases" else found

    return value


def is_symbolic(elements: Iterable[Element], values: Mapping[str, float]) -> bool:
    """Whether all the laws are Markovian, with rates that are rational in the parameters."""
    return all(
        rates_of(e, values) is not None
        if isinstance(e, BasicEvent)
        else exact(e.probability, values) is not None
        for e in elements
    )


def require_lifetimes(
    tree: Tree, elements: list[Element], values: Mapping[str, float], where: str
) -> None:
    """Raises InputError unless each event has a law with numbers, and is never repaired."""
    require_values(tree, elements, values)
    for event in elements:
        if isinstance(event, BasicEvent):
            if event.distribution == "none":
                problem = "has no law, and numbers need one"
            elif event.distribution == "expression":
                problem = "has an expression for its probability, which gives no time of failure"
            elif "repair" in event.attributes:
                problem = "has repair=, which is supported only in static trees"
            else:
                continue
            raise tree.error(event, f"{quoted(event.name)}, {where}, {problem}")


def require_markovian(
    tree: Tree, elements: list[Element], values: Mapping[str, float], module: str
) -> None:
    """Raises InputError unless a chain can hold each event, and NeedsSimulation for its law."""
    where = f"in the entangled module {quoted(module)}"
    require_lifetimes(tree, elements, values, where)
    value = numeric(tree, values)
    for event in elements:
        if not isinstance(event, BasicEvent):
            continue
        if event.distribution not in MARKOVIAN:
            message = (
                f"{quoted(event.name)}, {where}, has a {event.distribution} law; an exact value "
                "needs exponential, Erlang or fixed events there, but a simulation can estimate it"
            )
            raise NeedsSimulation(tree.about(event, message))
        given = {key: at(value(event, key, q), {}) for key, q in event.attributes.items()}
        active = given.get("lambda", Fraction(0))
        if any(r and not SLOWEST < r < FASTEST for r in (active, active * given.get("dorm", 1))):
            message = f"has a rate, active or dormant, outside {SLOWEST:g} to {FASTEST:g}"
            raise tree.error(event, f"{quoted(event.name)}, {where}, {message}")
