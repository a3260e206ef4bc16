"""The shape that the report's diagrams share, with any number of spares."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import and_

from senproof import (
    Statement,
    cdf,
    drbd_event,
    eq,
    exponential,
    forall,
    independent,
    index_range,
    le,
    lifetimes,
    lt,
    natural,
    parameter,
    rel,
    where,
)
from senproof.terms import Term

from ..plots.diagrams import DFT, DRBD, Gates, X, either
from . import spares
from .notation import dormancy, lasts, rate, t

MODELS = {"dft": DFT, "drbd": DRBD}

r, g = lasts(rate), spares.GAIN
NAMES = {"r": r, "g": g}

IDENTICAL = {"dft": spares.identical_dft, "drbd": spares.identical_drbd}

# For `at`. An instance that leaves no variable open needs no search.
RATES = {"t": t, "λ": rate, "α": dormancy}

PARTS = (
    "The switch i fails at X[i], and w is the number of switches. Its spare, if it has one, serves "
    "for X[w + 2i] from then on, unless it has failed while waiting, at X[w + 2i + 1]. r is the "
    "reliability of a switch, and g · r that of a switch with its spare."
)


def after(start: Term, pairs: Term, more: int = 0) -> Term:
    """start + 2 · pairs + more, with its numbers added up."""
    if pairs.op == "nat":
        more += 2 * pairs.data
    else:
        start += 2 * pairs
    return start + more if more else start


@dataclass(frozen=True)
class Switches:
    """So many exponential switches, of which the first so many have a spare."""

    gates: Gates
    count: Term
    spares: Term

    def parts(self, i: Term) -> tuple[Term, Term, Term]:
        """The life of a switch, the service of its spare, and the spare's life while it waits."""
        return X[i], X[after(self.count, i)], X[after(self.count, i, 1)]

    def spared(self, i: Term) -> Term:
        main, service, wait = self.parts(i)
        return self.gates.spare(main, main + service, wait)

    def series(self, start: Term | int, end: Term, switch: Callable[[Term], Term] = X) -> Term:
        return self.gates.all_of(index_range(start, end), switch)

    def pairs(self, start: Term, count: Term) -> Term:
        def pair(j: Term) -> Term:
            return self.gates.parallel(X[after(start, j)], X[after(start, j, 1)])

        return self.gates.all_of(index_range(0, count), pair)

    def paths(self, start: Term, length: Term) -> Term:
        middle = start + length
        return self.gates.parallel(self.series(start, middle), self.series(middle, middle + length))

    def diagram(
        self, singles: Term, pairs: Term, path: Term, spared: Callable[[Term], Term]
    ) -> Term:
        return self.gates.series(
            self.series(0, self.spares, spared),
            self.pairs(singles, pairs),
            self.paths(singles + 2 * pairs, path),
            self.series(self.spares, singles),
        )

    @property
    def laws(self) -> list[Term]:
        def spare(i: Term) -> Term:
            _, service, wait = self.parts(i)
            return exponential(service, rate) & exponential(wait, dormancy * rate)

        return [
            independent(index_range(0, after(self.count, self.spares)), X),
            forall(index_range(0, self.count), lambda i: exponential(X[i], rate)),
            forall(index_range(0, self.spares), spare),
            le(0, t),
        ]

    def claim(self, model: Term, reliability: Term) -> Term:
        """A block diagram has a reliability, and a fault tree a probability of failure."""
        if self.gates is DFT:
            return eq(cdf(model, t), 1 - reliability)
        return eq(rel(model, t), reliability)


i, k, m, q, p, w = map(natural, "ikmqpw")
W, gain, plain = lifetimes("W"), parameter("g"), parameter("r")
SIZES = [le(k, m), le(m + 2 * q + 2 * p, w)]


def formula(g: Term, r: Term, k: Term, m: Term, q: Term, p: Term) -> Term:
    return g**k * r**m * either(r) ** q * either(r**p)


def alike(spared: Callable[[Term], Term], g: Term, r: Term) -> list[Term]:
    """At t, the switches are independent, with the reliability g · r or r."""
    return [
        independent(index_range(0, w), lambda i: drbd_event(where(lt(i, k), spared(i), X[i]), t)),
        forall(index_range(0, k), lambda i: eq(rel(spared(i), t), g * r)),
        forall(index_range(0, w), lambda i: eq(rel(X[i], t), r)),
    ]


def diagram(model: str) -> Statement:
    net = Switches(MODELS[model], w, k)
    main, service, wait = net.parts(i)
    switches = Statement(
        f"switches_with_spares_{model}",
        title=f"{model.upper()}: switches with spares of their own are independent, and alike",
        assume=[le(k, w), net.laws],
        claim=reduce(and_, alike(net.spared, g, r)),
        notes=[PARTS],
        abbreviations=NAMES,
        using=[IDENTICAL[model].at({**RATES, "Y": main, "Z": service, "Xd": wait})],
    )
    structure = Statement(
        f"diagram_of_any_switches_{model}",
        title=f"{model.upper()}: the diagram, if the first k switches last for W[i]",
        assume=[SIZES, alike(W, gain, plain)],
        claim=net.claim(net.diagram(m, q, p, W), formula(gain, plain, k, m, q, p)),
    )
    return Statement(
        f"diagram_{model}",
        title=f"{model.upper()}: in series, m switches of which k have spares, q parallel "
        "pairs, and two parallel paths of p switches",
        assume=[SIZES, net.laws],
        claim=net.claim(net.diagram(m, q, p, net.spared), formula(g, r, k, m, q, p)),
        notes=[PARTS],
        abbreviations=NAMES,
        using=[switches, structure.at({W: net.spared, gain: g, plain: r})],
        have=[switches.claim],
    )


dft, drbd = map(diagram, MODELS)
