"""Wired networks: graphs, comparison with diagrams, and exact reliability (docs/spec/wired.md)."""

from senproof.networks.comparison import Comparison, Witness, compare
from senproof.networks.connectivity import Connection
from senproof.networks.encoding import Undecided
from senproof.networks.general import estimate, graph_polynomial, graph_reliability
from senproof.networks.graphs import Switch, connection, network_graph
from senproof.networks.pictures import draw, draw_comparison
from senproof.networks.reliability import exact_reliability, polynomial
from senproof.networks.report_models import report_diagram

__all__ = [
    "Comparison",
    "Connection",
    "Switch",
    "Undecided",
    "Witness",
    "compare",
    "connection",
    "draw",
    "draw_comparison",
    "estimate",
    "exact_reliability",
    "graph_polynomial",
    "graph_reliability",
    "network_graph",
    "polynomial",
    "report_diagram",
]
