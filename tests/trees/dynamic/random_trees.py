"""Seeded random dynamic trees, and the engine's range for a whole tree."""

import random
import re

import numpy as np

from senproof.trees import static
from senproof.trees.dynamic import Modules
from senproof.trees.laws.basic_events import basic_law
from senproof.trees.structure.blocks import decompose

GATES = ["and", "or", "or", "vote", "pand", "por", "wsp", "wsp", "csp"]


def random_tree(seed):
    """Galileo text. Odd seeds also use the constructs that Storm lacks or reads in another way."""
    source, wild = random.Random(seed), seed % 2
    events = [f"E{n}" for n in range(source.randint(3, 7))]
    lines = [f"{name} {_law(source, wild)};" for name in events]
    names, unused = list(events), list(events)
    for n in range(source.randint(1, 6)):
        kind = source.choice(GATES)
        pool = events if kind.endswith("sp") and source.random() < 0.7 else names
        inputs = _inputs(source, pool, unused, wild)
        if kind == "vote":
            kind = f"vot{source.randint(1, len(inputs))}"
        elif kind in ("pand", "por") and wild and source.random() < 0.3:
            kind += "-excl"
        lines.append(f"G{n} {kind} {' '.join(inputs)};")
        names.append(f"G{n}")
        unused = [name for name in [*unused, f"G{n}"] if name not in inputs]
    # An event that the top does not read may still be a trigger, or be restricted.
    roots = [name for name in unused if source.random() < (0.5 if name in events else 1 - wild / 4)]
    roots = roots or names[-1:]
    kind = source.choice(["and", "or", f"vot{min(2, len(roots))}"])
    lines.append(f"T {kind} {' '.join(roots)};")
    names.append("T")
    for n in range(source.choice([0, 1, 1, 2, 3])):
        kind = source.choice(["fdep", "fdep", "fdep", "pdep=0.4", "seq", "mutex"])
        if kind in ("seq", "mutex"):
            inputs = _inputs(source, source.choice([events, names]), [], wild)
        else:
            trigger = source.choice(names)
            pool = names if wild and source.random() < 0.3 else events
            pool = [name for name in pool if name != trigger]
            inputs = [trigger, *source.sample(pool, min(len(pool), source.randint(1, 3)))]
        lines.append(f"D{n} {kind} {' '.join(inputs)};")
    return "\n".join(["toplevel T;", *lines, ""])


def mirrored_tree(seed):
    """Two copies of a random tree that share some of their events, under a POR that reads both."""
    source, lines = random.Random(seed), random_tree(seed).splitlines()[1:]
    own = {line.split()[0] for line in lines if line[0] != "E" or source.random() < 0.5}
    twin = [
        re.sub(r"\b[A-Z]\d*\b", lambda name: name[0] + "x" * (name[0] in own), line)
        for line in lines
        if line.split()[0] in own
    ]
    top = f"toplevel U; U por V W; V {source.choice(['and', 'or'])} T Tx; W lambda=0.1;"
    return "\n".join([top, *lines, *twin])


def _law(source, wild):
    dorm = source.choice(["dorm=0", "dorm=0.5", "dorm=1", *["", "dorm=2"] * wild])
    if source.random() < 0.12:
        return f"prob={source.choice([0.3, 0.6, 1, 0])} {dorm}"
    extra = source.choice([""] * 12 + ["phases=2", "phases=3", "transient=1"] * wild)
    return f"lambda={source.choice([0.3, 0.5, 1, 1, 1.5, 2, 0.7, 1.1, 0])} {dorm} {extra}"


def _inputs(source, pool, unused, wild):
    count = source.choice([2, 2, 2, 3])
    if wild and source.random() < 0.05:
        return source.choices(pool, k=count)
    fresh = [name for name in pool if name in unused and source.random() < 0.6]
    picked = source.sample(fresh, len(fresh)) + source.sample(pool, len(pool))
    inputs = list(dict.fromkeys(picked))[:count]
    return source.sample(inputs, len(inputs))


def engine_range(tree, time, **limits):
    """The least and the greatest unreliability, and the solutions of the modules."""
    top, _ = decompose(tree)
    modules = Modules(tree, top, {}, time, **limits)
    solutions = [modules.solve(leaf) for leaf in top.leaves]
    diagram, found = static.solve(top.event, len(top.leaves)), []
    for side in ("low", "high"):
        laws = [
            getattr(solution, side) if solution else basic_law(tree, leaf, {})
            for solution, leaf in zip(solutions, top.leaves, strict=True)
        ]
        tails = np.array([law.tails(np.array([time], float)) for law in laws]).reshape(-1, 2, 1)
        found.append(float(diagram.tails(tails[:, 1], tails[:, 0])[0][0]))
    return *found, [solution for solution in solutions if solution]
