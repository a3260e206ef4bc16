"""Small Open-PSA and JSON files, from their parts."""

import itertools
import json

from senproof.trees import analyze, parse

TIME = "<system-mission-time/>"
CHANCES = {"A": 0.1, "B": 0.2, "C": 0.35}
A, B, C = (f'<basic-event name="{name}"/>' for name in CHANCES)


def floats(*numbers):
    return "".join(f'<float value="{n}"/>' if not isinstance(n, str) else n for n in numbers)


def event(name, law):
    return f'<define-basic-event name="{name}">{floats(law)}</define-basic-event>'


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def model(*parts):
    """Each part is on a line of its own, the first on line 2."""
    body = "\n".join(parts)
    return f'<opsa-mef><define-fault-tree name="F">\n{body}\n</define-fault-tree></opsa-mef>'


EVENTS = "".join(itertools.starmap(event, CHANCES.items()))


def failure(text, t=1000, top=None):
    return analyze(parse(text, top=top)).curve(t).unreliability[0]


def tagged(tag, *args):
    return f"<{tag}>{floats(*args)}</{tag}>"


def group(kind, *factors, members=A + B + C, first=None):
    levels = [f' level="{first + n}"' if first else "" for n in range(len(factors))]
    listed = "".join(
        f"<factor{k}>{floats(f)}</factor>" for k, f in zip(levels, factors, strict=True)
    )
    return (
        f'<define-CCF-group name="G" model="{kind}"><members>{members}</members>'
        f"<distribution>{floats(0.1)}</distribution><factors>{listed}</factors></define-CCF-group>"
    )


def parameter(name, value):
    return f'<define-parameter name="{name}">{value}</define-parameter>'


def document(*nodes, **more):
    rows = [{"data": {"id": str(n), **node}, "group": "nodes"} for n, node in enumerate(nodes)]
    lines = ",\n".join(map(json.dumps, rows))
    return json.dumps({"toplevel": "0", **more})[:-1] + f', "nodes": [\n{lines}]}}'


def node(name, **data):
    return {"name": name, "type": "be", "rate": "0.5", "dorm": "1.0", "repair": "0.0", **data}
