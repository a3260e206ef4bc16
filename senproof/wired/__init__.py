"""Wired networks: graphs, comparison with diagrams, and exact reliability (docs/wired.md)."""

from senproof.wired.comparison import Comparison, Witness, compare
from senproof.wired.connectivity import Connection
from senproof.wired.diagrams import report_diagram
from senproof.wired.encoding import Undecided
from senproof.wired.general import estimate, graph_polynomial, graph_reliability
from senproof.wired.graphs import Switch, connection, network_graph
from senproof.wired.pictures import draw, draw_comparison
from senproof.wired.reliability import exact_reliability, polynomial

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
