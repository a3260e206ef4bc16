"""Build certificates from text, without the engine, and draw random trees."""

import re
from fractions import Fraction

import pytest

from senproof.replay.certificates.dynamic import check_dynamic
from senproof.replay.proofs.reading import read_terms
from senproof.replay.proofs.terms import Terms


def value(text):
    return ["param", text] if text.isalpha() else str(Fraction(text))


def element(line):
    """One line of a subset of Galileo, without quotes."""
    name, kind, *inputs = line.split()
    if match := re.fullmatch(r"vot(\d+)", kind):
        return {"name": name, "kind": "vote", "threshold": int(match[1]), "inputs": inputs}
    if match := re.fullmatch("(pand|por)(<?)", kind):
        return {"name": name, "kind": match[1], "inclusive": not match[2], "inputs": inputs}
    if kind.startswith("pdep="):
        return {"name": name, "kind": "pdep", "probability": value(kind[5:]), "inputs": inputs}
    if kind == "other":
        return {"name": name, "kind": kind}
    if "=" not in kind:
        return {"name": name, "kind": kind, "inputs": inputs}
    keys = dict(word.split("=") for word in [kind, *inputs])
    event = {"name": name, "kind": "fixed" if "prob" in keys else "exponential"}
    if "phases" in keys:
        event |= {"kind": "erlang", "phases": int(keys.pop("phases"))}
    if keys.pop("transient", None):
        event["transient"] = True
    return event | {key: value(text) for key, text in keys.items()}


def dynamic_of(text):
    """The top event is on the first line."""
    elements = [element(line) for line in text.split(";") if line.strip()]
    return {"top": elements[0]["name"], "elements": elements, "values": {}, "modules": []}


@pytest.fixture(scope="session")
def tree_of():
    return dynamic_of


@pytest.fixture(scope="session")
def certify():
    """A certificate at the time 1. A leaf is `(name, law)`, or `(name, scope, failed[, low])`."""

    def curve(failed):
        return {"failed": [failed], "working": [1 - failed]}

    def build(text, *leaves, **hints):
        certificate = {"times": [1.0], "leaves": [], "dynamic": dynamic_of(text)}
        for k, (name, what, *values) in enumerate(leaves):
            leaf = {"name": name, "law": what, "curve": curve(0.5)}
            if values:
                leaf["law"] = {"kind": "chain"}
                leaf |= dict(zip(["curve", "low"], map(curve, values), strict=False))
                module = {"leaf": k, "element": name, "scope": what, "method": "chain"}
                certificate["dynamic"]["modules"].append(module | hints)
            certificate["leaves"].append(leaf)
        return certificate

    return build


@pytest.fixture
def confirm(solver):
    """Check a certificate. E is a leaf's number, or an operator with its operands as a tuple."""

    def run(certificate, event=0):
        rows = [["var", "t", "real"]]

        def add(part):
            if isinstance(part, int):
                rows.extend([["nat", str(part)], ["app", "X", "lifetime", len(rows)]])
                rows.append(["dft_event", len(rows) - 1, 0])
            else:
                rows.append([x if isinstance(x, str) else add(x) for x in part])
            return len(rows) - 1

        add(event)
        check_dynamic(certificate, read_terms(Terms(10**7), rows)[-1], solver)

    return run


def draw_tree(random, size=5):
    """The text of a tree with up to `size` basic events, in which any construct may occur."""
    events = [f"e{n}" for n in range(random.randint(3, size))]
    lines, names = [], list(events)
    for name in events:
        law = f"lambda={random.choice(['0.5', '1', '1', '2', '0.3', '0'])}"
        law = random.choice([law] * 6 + [f"{law} phases=2", "prob=0.25", "prob=0.5", "prob=1"])
        law += random.choice(["", "", " dorm=0", " dorm=0.5", " dorm=1"])
        lines.append(f"{name} {law}{' transient=1' * (random.random() < 0.02)}")

    def some(least, most, pool):
        count = random.randint(least, most)
        repeats = random.random() < 0.05 or count > len(pool)
        return " ".join(random.choices(pool, k=count) if repeats else random.sample(pool, count))

    kinds = ["and", "or", "or", "vot2", "pand", "pand<", "por", "por<", "wsp", "wsp", "csp", "hsp"]
    kinds = random.choice([kinds, kinds, ["and", "or", "vot2", "wsp", "csp"]])
    for n in range(random.randint(1, size)):
        lines.append(f"g{n} {random.choice(kinds)} {some(2, 3, names)}")
        names.append(f"g{n}")
    last = [names[-1], *random.sample(names[:-1], random.randint(1, 2))]
    top = f"top {random.choice(['and', 'or', 'vot2', 'pand'])} {' '.join(last)}"
    for n in range(random.choice([0, 1, 1, 2, 3])):
        kind = random.choice(["fdep", "fdep", "pdep=0.25", "seq", "mutex"])
        lines.append(f"d{n} {kind} {some(2, 3, random.choice([events, names]))}")
    return "; ".join([top, *lines])


@pytest.fixture(scope="session")
def random_tree():
    return draw_tree
