"""Build logs from text, without the prover."""

import ast
import json
import math
from itertools import product

import pytest

from senproof.replay import Solver, check_log

SORTS = {
    "index": "i j k h n",
    "set": "S T L J",
    "real": "t u v f g x y",
    "lifetime": "a b c X Y Xa Xd",
    "event": "A B C E F",
    "proposition": "p q r",
}
SORT_OF = {name: sort for sort, names in SORTS.items() for name in names.split()}


class Draft:
    """A log in the making. Terms are Python expressions: `_0` is `bound 0`, `s0` is
    `bound_real 0`, `2` a nat, `'1/2'` a num,
    `X[k]` a family's member, and `and_`, `or_`, `not_` stand for the keywords."""

    def __init__(self):
        self.rows, self.steps, self.assumed = [], [], []

    def row(self, *row):
        self.rows.append(list(row))
        return len(self.rows) - 1

    def term(self, text):
        return text if isinstance(text, int) else self._node(ast.parse(text.strip()).body[0].value)

    def _node(self, node):
        match node:
            case ast.Constant(value):
                return self.row("nat" if isinstance(value, int) else "num", str(value))
            case ast.Name(name) if name in SORT_OF:
                return self.row("var", name, SORT_OF[name])
            case ast.Name(name) if name[0] == "s" and name[1:].isdigit():
                return self.row("bound_real", name[1:])
            case ast.Name(name):
                return self.row("bound", name[1:]) if name[0] == "_" else self.row(name)
            case ast.Subscript(ast.Name(name), index):
                return self.row("app", name, SORT_OF[name], self._node(index))
            case ast.Call(ast.Name("at_least"), [k, *args]):
                return self.row("at_least", str(k.value), *map(self._node, args))
        return self.row(node.func.id.rstrip("_"), *map(self._node, node.args))

    def step(self, rule, premises, conclusion, **keys):
        conclusion = self.term(conclusion)
        self.steps.append({"rule": rule, "premises": premises, "conclusion": conclusion, **keys})
        return len(self.steps) - 1

    def script(self, text):
        """Steps `rule premises… keys…: conclusion`, separated by semicolons. `given` is an
        assumption that the statement keeps; a key is `name=…`, `variable=…` or `OLD->NEW`."""
        for line in text.split(";"):
            head, conclusion = line.split(":")
            rule, *words = head.split()
            keys = dict(word.split("=") for word in words if "=" in word)
            keys |= {key: self.term(keys[key]) for key in ("variable", "value") if key in keys}
            if rule == "instantiate":
                pairs = [word.split("->") for word in words if "->" in word]
                keys["substitution"] = [[self.term(old), self.term(new)] for old, new in pairs]
            premises = [int(word) for word in words if word.isdigit()]
            self.step("assume" if rule == "given" else rule, premises, conclusion, **keys)
            if rule == "given":
                self.assumed.append(self.steps[-1]["conclusion"])
        return self

    def follows(self, text):
        """One `smt` step, written `fact => … => goal`."""
        *facts, goal = text.split("=>")
        given = "".join(f"given: {fact};" for fact in facts)
        return self.script(f"{given} smt {' '.join(map(str, range(len(facts))))}: {goal}")

    def log(self, version=1):
        """The log that ends by discharging what was given."""
        last = self.steps[-1]["conclusion"]
        statement = self.row("implies", self.row("and", *self.assumed), last)
        self.step("discharge", [len(self.steps) - 1], statement)
        log = {"format": version, "name": "log", "verdict": "proved", "terms": self.rows}
        log |= {"statement": statement, "steps": self.steps, "lemmas": []}
        log |= {"citations": []} if version >= 3 else {}
        for rule in ("axiom", "definition"):
            cited = [step for step in self.steps if step["rule"] == rule]
            log[f"{rule}s"] = [{"name": s["name"], "statement": s["conclusion"]} for s in cited]
        return log


@pytest.fixture
def draft():
    return Draft()


@pytest.fixture(scope="session")
def solver():
    with Solver() as shared:
        yield shared


@pytest.fixture
def check(tmp_path, solver):
    """Check a log that is given as a dictionary or as bytes."""

    def run(log, expected=None, name="log", solver=solver):
        path = tmp_path / f"{name}.json"
        path.write_bytes(log if isinstance(log, bytes) else json.dumps(log).encode())
        return check_log(path, solver, expected)

    return run


def occurs(gates, state):
    """The truth of each node of a table of gates, from that of the leaves."""
    values = list(state)
    for op, *inputs in gates:
        k = inputs.pop(0) if op == "at_least" else {"inter": len(inputs)}.get(op, 1)
        values.append((sum(values[a] for a in inputs) >= k) != (op == "complement"))
    return values


def brute_force(gates, probabilities):
    """The curve of each node, at one time."""
    tails = [[0.0, 0.0] for _ in range(len(probabilities) + len(gates))]
    for state in product([False, True], repeat=len(probabilities)):
        weight = math.prod(p if s else 1 - p for p, s in zip(probabilities, state, strict=True))
        for tail, value in zip(tails, occurs(gates, state), strict=True):
            tail[value] += weight
    return [{"failed": [failed], "working": [working]} for working, failed in tails]


def checked_log(gates, probabilities, orders, event=None, curves=None):
    """The log of a diagram with a module for each gate in `orders`. E is the last row of `event`,
    or else of `gates`. The nodes' curves come from brute force, unless they are given."""
    draft, n = Draft(), len(probabilities)
    nodes = [draft.term(f"dft_event(X[{k}], t)") for k in range(n)]
    for op, *inputs in event or gates:
        data = [str(inputs.pop(0))] if op == "at_least" else []
        if not inputs:
            nodes.append(draft.row("certain" if op == "inter" else "impossible"))
        elif len(inputs) == 1 and op in ("inter", "union"):
            nodes.append(nodes[inputs[0]])
        else:
            nodes.append(draft.row(op, *data, *[nodes[a] for a in inputs]))
    indices = draft.row("indices", *[draft.row("nat", str(k)) for k in range(n)])
    independent = draft.row("independent", indices, draft.term("dft_event(X[_0], t)"))
    top = draft.row("prob", nodes[-1])
    statement = draft.row("implies", draft.row("and", independent), draft.row("eq", top, top))
    curves = curves or brute_force(gates, probabilities)
    leaves = [
        {"name": f"e{k}", "law": {"kind": "fixed", "prob": p}, "curve": curves[k]}
        for k, p in enumerate(probabilities)
    ]
    modules = [{"gate": g, "order": order, "curve": curves[g]} for g, order in orders.items()]
    certificate = {"times": [1], "leaves": leaves, "curve": curves[-1]}
    certificate["diagram"] = {"gates": gates, "modules": modules}
    log = {"format": 2, "name": "log", "verdict": "checked", "terms": draft.rows, "steps": []}
    log |= {"statement": statement, "lemmas": [], "axioms": [], "definitions": []}
    return json.loads(json.dumps(log | {"certificate": certificate}))


@pytest.fixture
def tree_log():
    return checked_log


@pytest.fixture
def example():
    """The example of docs/spec/static-certificate.md, with leaves of different probabilities."""
    gates = [["union", 3, 4], ["inter", 0, 2], ["inter", 1, 2], ["union", 6, 7], ["union", 8, 5]]
    event = [["inter", 0, 2], ["inter", 1, 2], ["union", 5, 6, 3, 4]]
    orders = {5: [3, 4], 8: [2, 0, 1], 9: [5, 8]}
    return checked_log(gates, [0.1, 0.2, 0.3, 0.4, 0.5], orders, event)


@pytest.fixture
def altered():
    """A copy of a log with the value at a path of its certificate replaced, or removed by `...`."""

    def alter(log, path, value, within="certificate"):
        log = json.loads(json.dumps(log))
        *above, last = [int(key) if key.isdigit() else key for key in path.split(".")]
        record = log[within]
        for key in above:
            record = record[key]
        if value is ...:
            del record[last]
        else:
            record[last] = value
        return log

    return alter


def paths(value, path=""):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield f"{path}{key}"
            yield from paths(value[key], f"{path}{key}.")


@pytest.fixture
def accepted_nonsense(check, altered):
    """Put each value in each place of a valid certificate, and list what is still accepted."""

    def search(log, values=(None, -1, [[]], {"kind": []}), within="certificate"):
        assert check(log).reason is None
        changes = product(paths(log[within]), values)
        return [change for change in changes if check(altered(log, *change, within)).accepted]

    return search
