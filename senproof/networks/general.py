"""Reliability of any directed graph: exact, as a polynomial, or estimated."""

from collections.abc import Mapping
from typing import Any

from senproof.errors import InputError
from senproof.networks.connectivity import Connection, Node, relevant
from senproof.networks.decision import MOST_NODES, decision_diagram
from senproof.networks.simulation import Estimate, simulate
from senproof.networks.tails import Reliability, ScalarTails, read_tails

POLYNOMIAL_SWITCHES = 100

Reliabilities = Reliability | Mapping[Any, Reliability]


def _switch_tails(connection: Connection, r: Reliabilities) -> dict[Node, ScalarTails]:
    if not isinstance(r, Mapping):
        return dict.fromkeys(connection.switches, read_tails(r, "r"))
    switches = set(connection.switches)
    for node in r:
        if node not in switches:
            raise InputError(f"r names {node!r}, which is not a switch of the connection")
    for switch in relevant(connection):
        if switch not in r:
            raise InputError(f"r gives no reliability for the switch {switch!r}")
    return {switch: read_tails(value, f"r[{switch!r}]") for switch, value in r.items()}


def graph_reliability(
    connection: Connection, r: Reliabilities, *, max_nodes: int = MOST_NODES
) -> ScalarTails:
    """The exact reliability and unreliability, for one `r` or a mapping from switch to its own.

    Raises InputError if building the decision diagram takes more than `max_nodes` nodes.
    """
    tails = _switch_tails(connection, r)
    return decision_diagram(connection, max_nodes).tails(tails)


def graph_polynomial(connection: Connection) -> Any:
    """The reliability as a sympy polynomial in the symbol r, the reliability of every switch."""
    import sympy

    count = len(relevant(connection))
    if count > POLYNOMIAL_SWITCHES:
        raise InputError(
            f"polynomials stop at {POLYNOMIAL_SWITCHES} switches, and this graph has {count}"
        )
    coefficients = decision_diagram(connection).coefficients()
    return sympy.Poly(coefficients[::-1], sympy.Symbol("r")).as_expr()


def estimate(
    connection: Connection, r: Reliabilities, *, samples: int = 100_000, seed: int = 0
) -> Estimate:
    """A Monte Carlo estimate of the reliability. The same seed gives the same estimate."""
    fails = {switch: [law.unreliability] for switch, law in _switch_tails(connection, r).items()}
    return simulate(connection, fails, 1, samples, seed)[0]
