"""The certificates of event trees: those to reject, and those to accept."""

from math import prod
from random import Random

import pytest

from senproof.replay.certificates.static import checker, worker

A, W = "union(x0, x1)", "union(x2, x1)"
PAGE = {
    f"prob(inter(complement({A}), complement({W})))": 0.84645,
    f"prob(inter(complement({A}), {W}))": 0.04455,
    f"prob({A})": 0.109,
    "mul(prob(x0), prob(x0), add('1', prob(x2)))": 0.0105,
}
GATES = [["union", 0, 1], ["union", 2, 1], ["complement", 3], ["complement", 4]]
GATES += [["inter", 5, 6], ["inter", 5, 4], ["at_least", 1, 7, 8, 3]]


def curve(p):
    return {"failed": [p], "working": [1 - p]}


def shared(sequences, gates, *modules):
    keys = ("gate", "order", "curve")
    records = [dict(zip(keys, module, strict=False)) for module in modules]
    return {"sequences": sequences, "gates": gates, "modules": records}


@pytest.fixture
def event_log(draft):
    """`sequences` has the figure of each term, in which xk is a leaf."""

    def build(sequences, *diagrams, leaves=(0.1, 0.01, 0.05), claim="and_({})"):
        claim = claim.format(", ".join(f"eq({term}, {term})" for term in sequences))
        for k in reversed(range(len(leaves))):
            claim = claim.replace(f"x{k}", f"dft_event(X[{k}], t)")
        indices = ", ".join(map(str, range(len(leaves))))
        hypothesis = f"independent(indices({indices}), dft_event(X[_0], t))"
        statement = draft.term(f"implies(and_({hypothesis}), {claim})")
        certificate = {
            "times": [1],
            "leaves": [
                {"name": f"e{k}", "law": {"kind": "fixed", "prob": p}, "curve": curve(p)}
                for k, p in enumerate(leaves)
            ],
            "sequences": [
                {"initiating_event": "Fire", "name": f"s{i}", "probability": [p]}
                for i, p in enumerate(sequences.values())
            ],
            "diagrams": list(diagrams),
        }
        log = {"format": 2, "name": "log", "verdict": "checked", "terms": draft.rows, "steps": []}
        log |= {"statement": statement, "lemmas": [], "axioms": [], "definitions": []}
        return log | {"certificate": certificate}

    return build


@pytest.fixture
def page(event_log):
    return event_log(PAGE, shared([0, 1, 2], GATES, (9, [1, 0, 2])))


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        *[(key, {}, f"unknown key '{key}'") for key in ("curve", "low", "diagram", "dynamic")],
        ("cut_sets", [], "unknown key"),
        ("leaves.0.law.prob", 0.2, "its law gives"),
        ("leaves.0.law.kind", "chain", "no leaf may be a 'chain'"),
        ("leaves.2", ..., "the 2 leaves are independent"),
        ("sequences.3", ..., "4 sequences, and the certificate 3"),
        ("sequences.1.name", "s0", "two sequences are named 'Fire.s0'"),
        ("sequences.1.probability", [0.044550001], "sequence 1 ('Fire.s1'): at time 1"),
        ("sequences.3.probability", [0.105], "sequence 3 ('Fire.s3'): at time 1"),
        ("sequences.1.probability", [], "a value from 0 to 1 for each time"),
        ("sequences.1.probability", [1.000000000001], "a value from 0 to 1 for each time"),
        ("diagrams", [], "sequence 0 is in no diagram"),
        ("diagrams.0.sequences", [1, 0, 2], "diagram 0: root 0 is not its sequence"),
        ("diagrams.0.sequences", [0, 1, 1], "sequence 1 is arithmetic, or has a root already"),
        ("diagrams.0.sequences", [0, 1, 3], "sequence 3 is arithmetic, or has a root already"),
        ("diagrams.0.sequences", [0, 1, -2], "must be a position"),
        ("diagrams.0.sequences", [0, 1], "with a root for each"),
        ("diagrams.0.gates.6", ["union", 7, 8, 3], "with a root for each"),
        ("diagrams.0.gates.6.1", 2, "with a root for each"),
        ("diagrams.0.gates.1", ["union", 2, 0], "is not its sequence"),
        ("diagrams.0.modules.0.order", [1, 0], "lacks its variable"),
        (
            "diagrams.0",
            shared([0, 1, 2], GATES, (3, [0, 1], curve(0.109)), (9, [3, 1, 2])),
            "is not independent",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_altered_certificate_is_rejected(check, page, altered, path, value, reason):
    assert reason in check(altered(page, path, value)).reason


def test_no_part_can_be_nonsense(page, accepted_nonsense):
    assert not accepted_nonsense(page)


def test_no_leaf_has_a_range(check, page):
    page["certificate"]["leaves"][0]["law"] = {"kind": "given"}
    assert check(page).trusted == 1
    page["certificate"]["leaves"][0]["low"] = curve(0)
    assert "or have a 'low'" in check(page).reason


@pytest.mark.parametrize(
    ("term", "figure", "claim", "reason"),
    [
        ("prob(x0)", 0.1, "{}", "the claim must be and"),
        ("prob(x0)", 0.1, "and_(eq(prob(x0), prob(x1)))", "the same term on both sides"),
        ("'1'", 1, "and_({})", "a prob, an add or a mul"),
        ("sub('1', prob(x0))", 0.9, "and_({})", "a prob, an add or a mul"),
        ("mul('1/2', prob(x0))", 0.05, "and_({})", "has a num"),
        ("mul('1', prob(complement(x0)))", 0.9, "and_({})", "has a prob"),
        ("mul('1', sub('1', prob(x0)))", 0.9, "and_({})", "has a sub"),
        ("add('1', prob(x0))", 1, "and_({})", "but its term gives 1.1"),
        ("prob(A)", 0.1, "and_({})", "not about one of the leaves"),
    ],
)
def test_a_statement_of_another_shape(check, event_log, term, figure, claim, reason):
    assert reason in check(event_log({term: figure}, claim=claim)).reason


def test_there_must_be_a_sequence_and_no_proof(check, event_log, page, draft):
    assert "no sequence" in check(event_log({})).reason
    proved = draft.script("given: p").log(2) | {"certificate": page["certificate"]}
    assert "must be 'checked'" in check(proved).reason


def test_an_underflow_hides_nothing(check, event_log):
    """The value is 1e-400 · 2^1000, or about 1e-99."""
    huge = ", ".join(["add('1', '1')"] * 1000)
    term = f"mul(prob(x0), prob(x0), {huge})"
    assert "but its term gives 1.07" in check(event_log({term: 0}, leaves=[1e-200])).reason


def test_the_outcome_lists_the_end_states(check, page):
    outcome = check(page)
    assert (outcome.standing, outcome.instants, outcome.figures) == ("checked", 1, ())
    assert outcome.end_states[1] == ("Fire", "s1", (1.0,), (0.04455,))
    assert len(outcome.end_states) == 4


@pytest.fixture(params=["here", "plain apart", "lib-bdd"])
def each_manager(request, monkeypatch):
    """The child process is left out."""
    if request.param == "lib-bdd":
        pytest.importorskip("biodivine_aeon")

    def apart(modules, cases, instants):
        job = worker.pickle.dumps((modules, cases, instants, worker.MAX_NODES, worker.PLAIN_STEPS))
        return worker._answer(job)

    if request.param != "here":
        monkeypatch.setattr(checker, "MAX_STEPS", 0)
        monkeypatch.setattr(checker, "module_curves_apart", apart)
        monkeypatch.setattr(worker, "MANY_OPERATIONS", -1 if "plain" in request.param else 10**9)


def test_any_node_can_be_a_root(check, event_log, altered, each_manager):
    sequences = {"prob(x2)": 0.05, "prob(complement(x2))": 0.95, f"prob({A})": 0.109}
    sequences |= {"prob(union(x1, x0))": 0.109, "prob(certain)": 1, "prob(impossible)": 0}
    sequences |= {f"prob(inter({A}, x2))": 0.109 * 0.05, "prob(inter(x0, x1))": 0.001}
    gates = [["union", 0, 1], ["complement", 2], ["inter"], ["union"], ["inter", 3, 2]]
    gates.append(["at_least", 1, 2, 4, 3, 3, 5, 6, 7])
    first = shared([*range(7)], gates, (3, [0, 1], curve(0.109)), (8, [2, 3], None))
    second = shared([7], [["inter", 0, 1], ["at_least", 1, 3]], (3, [1, 0], curve(0.001)), (4, [3]))
    log = event_log(sequences, first, second)
    assert check(log).reason is None
    assert (
        "diagram 1: 'failed'" in check(altered(log, "diagrams.1.modules.0.curve", curve(0))).reason
    )
    assert "sequence 6" in check(altered(log, "sequences.6.probability", [0.109])).reason


def test_many_roots_share_their_rows(check, event_log, each_manager):
    """Sequence k is that leaf k is the first to have failed."""
    n, random = 12, Random(0)
    leaves = [random.random() for _ in range(n)]
    gates, roots, sequences = [["inter"]], [], {}
    for k in range(n):
        none_yet = n + len(gates) - 1
        gates += [["inter", none_yet, k], ["complement", k], ["inter", none_yet, none_yet + 2]]
        roots.append(none_yet + 1)
        working = "".join(f"complement(x{j}), " for j in range(k))
        sequences[f"prob(inter({working}x{k}, certain))"] = leaves[k] * prod(
            1 - p for p in leaves[:k]
        )
    gates.append(["at_least", 1, *roots])
    diagram = shared([*range(n)], gates, (n + len(gates) - 1, random.sample(range(n), n)))
    assert check(event_log(sequences, diagram, leaves=leaves)).reason is None


def test_without_times_only_the_shapes_are_checked(check, page, altered):
    certificate = page["certificate"]
    certificate["times"] = []
    for leaf in certificate["leaves"]:
        leaf["curve"] = {"failed": [], "working": []}
    for sequence in certificate["sequences"]:
        sequence["probability"] = []
    assert check(page).instants == 0
    assert "is not its sequence" in check(altered(page, "diagrams.0.sequences", [1, 0, 2])).reason


@pytest.mark.parametrize(
    ("text", "verdict", "expected"),
    [
        ("Fire.s1 <= 0.05", "violated", "cannot be violated"),
        ("Fire.s0 <= 0.8", "met", "cannot be met"),
        ("Fire.s0 <= 2", "met", "greater than 1"),
        ("s0 <= 0.9", "met", "not the name of exactly one sequence"),
        ("unreliability <= 0.9", "met", "not the name of exactly one sequence"),
        ("Fire.a.b <= 0.9", "met", "not the name of exactly one sequence"),
        ("Fire.s0 >= 0.8", "met", True),
        ("Fire.s1 < 0.04", "violated", True),
        ("Fire.s0 < 0.846450005", "violated", False),
    ],
)
def test_requirements(check, page, text, verdict, expected):
    certificate = page["certificate"]
    certificate["sequences"][2]["name"] = "a.b"
    certificate["sequences"][3] |= {"initiating_event": "Fire.a", "name": "b"}
    certificate["requirements"] = [{"text": text, "verdict": verdict, "other_times": 0}]
    outcome = check(page)
    if isinstance(expected, str):
        assert expected in outcome.reason
    else:
        assert outcome.requirements == ((text, verdict, expected),)
