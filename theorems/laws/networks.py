"""The curves that the report plots, for networks with N = 2ⁿ inputs."""

from collections.abc import Callable
from dataclasses import dataclass

from senproof import Statement, eq, le, natural
from senproof.terms import INDEX, Term, nat
from senproof.terms.coercion import coerce

from ..plots.diagrams import DIAGRAM, X, either
from . import diagram
from .diagram import MODELS, NAMES, PARTS, RATES, Switches, g, r

n = natural("n")
NONE, FIRST, SECOND = nat(0), nat(0), nat(1)
SIZE = "The network has N = 2ⁿ inputs. `senproof evaluate` computes this curve."


def index(size: Term | int) -> Term:
    return coerce(size, INDEX, "a size")


HALF, QUARTER = index(2 ** (n - 1)), index(2 ** (n - 2))
INNER = index(QUARTER * (n - 2))  # the switches in either half, after the paired stage


@dataclass(frozen=True)
class Network:
    """One of the report's diagrams: its blocks in series, its reliability, and its sizes."""

    name: str
    title: str
    blocks: Callable[[Switches], list[Term]]
    reliability: Term
    spares: Term
    singles: Term
    pairs: Term = NONE
    path: Term = NONE

    def theorem(self, model: str) -> Statement:
        doubled = [2 * size for size in (self.pairs, self.path) if size is not NONE]
        net = Switches(MODELS[model], sum(doubled, self.singles), self.spares)
        whole = net.gates.series(*self.blocks(net))
        general = net.diagram(self.singles, self.pairs, self.path, net.spared)
        sizes = {"k": net.spares, "m": self.singles, "q": self.pairs, "p": self.path}
        named = {"k": net.spares, "q": self.pairs, "p": self.path, "w": net.count}
        return Statement(
            f"{self.name}_{model}",
            title=f"{model.upper()} of {self.title}",
            assume=[le(2 if doubled else 1, n), net.laws],
            claim=net.claim(whole, self.reliability),
            notes=[SIZE, PARTS, *[DIAGRAM] * (bool(doubled) and "terminal" not in self.name)],
            abbreviations=NAMES | {name: size for name, size in named.items() if size.args},
            using=[getattr(diagram, model).at({**RATES, **sizes, "w": net.count, "X": X})],
            have=[] if whole is general else [eq(whole, general)],
        )


def sen(name: str, title: str, switches: Term) -> Network:
    return Network(
        f"sen_{name}",
        f"{title}, with a spare for the first switch",
        lambda net: [net.spared(FIRST), net.series(1, switches)],
        g * r**switches,
        spares=nat(1),
        singles=switches,
    )


SEN_TERMINAL = sen("terminal", "a SEN's terminal connection", n)
SEN_BROADCAST = sen("broadcast", "a SEN's broadcast", index(2**n - 1))
SEN_NETWORK = Network(
    "sen_network",
    "a whole SEN, with spares for the input stage",
    lambda net: [net.series(0, HALF, net.spared), net.series(HALF, net.count)],
    g**HALF * r ** (n * HALF),
    spares=HALF,
    singles=index(n * HALF),
)

SENPLUS_TERMINAL = Network(
    "senplus_terminal",
    "a SEN+ terminal connection, with a spare at each end",
    lambda net: [net.spared(FIRST), net.paths(nat(2), index(n - 1)), net.spared(SECOND)],
    g**2 * r**2 * either(r ** (n - 1)),
    spares=nat(2),
    singles=nat(2),
    path=index(n - 1),
)
SENPLUS_BROADCAST = Network(
    "senplus_broadcast",
    "a SEN+ broadcast, with a spare at the source",
    lambda net: [net.spared(FIRST), net.paths(HALF + 1, index(HALF - 1)), net.series(1, HALF + 1)],
    g * r ** (HALF + 1) * either(r ** (HALF - 1)),
    spares=nat(1),
    singles=HALF + 1,
    path=index(HALF - 1),
)
SENPLUS_NETWORK = Network(
    "senplus_network",
    "a whole SEN+, with spares for the input stage",
    lambda net: [
        net.series(0, HALF, net.spared),
        net.pairs(2 * HALF, QUARTER),
        net.paths(2 * HALF + 2 * QUARTER, INNER),
        net.series(HALF, 2 * HALF),
    ],
    g**HALF * r ** (2 * HALF) * either(r) ** QUARTER * either(r**INNER),
    spares=HALF,
    singles=2 * HALF,
    pairs=QUARTER,
    path=INNER,
)

sen_terminal_dft, sen_terminal_drbd = map(SEN_TERMINAL.theorem, MODELS)
sen_broadcast_dft, sen_broadcast_drbd = map(SEN_BROADCAST.theorem, MODELS)
sen_network_dft, sen_network_drbd = map(SEN_NETWORK.theorem, MODELS)
senplus_terminal_dft, senplus_terminal_drbd = map(SENPLUS_TERMINAL.theorem, MODELS)
senplus_broadcast_dft, senplus_broadcast_drbd = map(SENPLUS_BROADCAST.theorem, MODELS)
senplus_network_dft, senplus_network_drbd = map(SENPLUS_NETWORK.theorem, MODELS)
