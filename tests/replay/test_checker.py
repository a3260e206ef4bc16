"""Whole logs: the header, lemmas and tables, malformed files, and very large terms."""

import json

import pytest

from senproof.replay.proofs import reading
from senproof.replay.proofs.terms import MAX_DEPTH


@pytest.fixture
def log(draft):
    """A log with a lemma, an axiom and a definition."""
    lemma = type(draft)()
    lemma.rows = draft.rows
    lemma = lemma.script("smt: le(a, never)").log()
    result = draft.script(
        "lemma name=top: implies(and_(), le(a, never));"
        "axiom name=total_mass: eq(prob(certain), '1');"
        "definition name=finite_empty: finite(indices()); given: p; cut 0: le(a, never)"
    ).log()
    result["lemmas"] = [{"name": "top", "statement": lemma["statement"], "steps": lemma["steps"]}]
    return result


def test_accepts_and_ignores_what_is_only_for_readers(log, check):
    outcome = check(log | {"witness": {"p": 0.5}, "new": None})
    assert (outcome.reason, outcome.steps, outcome.axioms) == (None, 8, ("total_mass",))
    assert outcome.statement == "for all p: proposition, a: lifetime\nH1. p\n⊢ le(a, never())"


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        *[("format", bad, "format is not 1, 2 or 3") for bad in (0, 4)],
        ("format", True, "'format' must"),
        ("name", "2.7", "the log of '2.7'"),
        ("verdict", "vacuous", "verdict is 'vacuous'"),
        ("terms", {}, "'terms' must"),
        ("statement", -1, "position"),
        ("statement", 2, "must be implies"),
        ("statement", 4, "does not conclude the statement"),
        ("steps", [], "no steps"),
        ("steps 0", 7, "step 0: expected a JSON object"),
        ("steps 0 rule", "admit", "step 0: unknown rule 'admit'"),
        ("steps 0 rule", ["smt"], "'rule' must"),
        ("steps 0 conclusion", 4.0, "'conclusion' must"),
        ("steps 0 conclusion", 2, "not the lemma 'top'"),
        ("steps 1 conclusion", 2, "not the axiom 'total_mass'"),
        ("steps 2 conclusion", 2, "not the definition 'finite_empty'"),
        *[("steps 4 premises 0", bad, "position") for bad in (False, 0.0, "0", -4, 4, 5, None)],
        ("lemmas", [], "no lemma 'top'"),
        ("lemmas 0 steps", [], "lemma 'top': the proof has no steps"),
        ("lemmas 0 statement", 2, "lemma 'top': step 1, the last, does not conclude"),
        ("lemmas 0 steps", [{"rule": "assume", "premises": [], "conclusion": 4}], "still rests"),
        (
            "lemmas 0 steps",
            [{"rule": "lemma", "name": "top", "premises": [], "conclusion": 4}],
            "lemma 'top': step 0 (lemma): no lemma 'top'",
        ),
        ("axioms", [], "no axiom 'total_mass'"),
        ("axioms 0 name", "choice", "unknown axiom 'choice'"),
        ("axioms 0 statement", 2, "the axiom 'total_mass' has been changed"),
        ("definitions", [], "no definition 'finite_empty'"),
        ("definitions 0 name", "total_mass", "unknown definition"),
        ("definitions 0 statement", 2, "has been changed"),
    ],
)
def test_rejects_a_changed_field(path, value, reason, log, check):
    *outer, last = (int(key) if key.isdigit() else key for key in path.split())
    place = log
    for key in outer:
        place = place[key]
    place[last] = value
    assert reason in check(log).reason


def test_lemma_names_are_unique(log, check):
    assert "two lemmas" in check(log | {"lemmas": log["lemmas"] * 2}).reason


@pytest.mark.parametrize(
    "row",
    [
        *([], 3, "never", {"never": 1}, [["never"]], ["exec", 0], ["never", 0], ["min", 0]),
        *(["min", 0, bad] for bad in (True, 1.0, -1, 10**6, "0", 2)),
        *(["nat", bad] for bad in (1, "-1", "1.0", "٣", " 1", "1\n", "1_0", "", "9" * 5000)),
        *(["num", bad] for bad in ("1/0", "1/00", "1/-2", "1e999999999", "0.5", "nan")),
        *(["var", "x"], ["var", "x", "float"], ["var", 1, "real"], ["var", "x", "real", 0]),
        *(["app", "X", "real", 0], ["eq", 0, 2], ["le", 2, 2], ["where", 2, 0, 2]),
    ],
    ids=lambda row: repr(row)[:30],
)
def test_rejects_a_bad_row_even_if_unused(row, log, check):
    log["terms"].append(row)
    assert check(log).reason.startswith(f"term {len(log['terms']) - 1}: ")


def test_index_arithmetic_is_linear(draft, check):
    assert "nonlinear" in check(draft.script("smt: le(0, mul(j, k))").log()).reason


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda text: b"", "not valid"),
        (lambda text: text[:-20], "truncated"),
        (lambda text: text + b"{}", "not valid"),
        (lambda text: b"\xff" + text, "UTF-8"),
        (lambda text: b"[" + text + b"]", "JSON object"),
        (lambda text: b"[" * 200_000, "nested too deeply"),
        (lambda text: b'{"x": NaN,' + text[1:], "NaN"),
        (lambda text: b'{"x": ' + b"9" * 100_000 + b"," + text[1:], "not valid"),
        (lambda text: b'{"verdict": "refuted",' + text[1:], "duplicate key"),
        (lambda text: text.replace(b'"rule"', b'"rule": "smt", "rule"'), "duplicate key"),
    ],
)
def test_rejects_a_corrupt_file(change, reason, log, check):
    assert reason in check(change(json.dumps(log).encode())).reason


@pytest.mark.parametrize(("limit", "reason"), [("MAX_BYTES", "larger"), ("MAX_CONTAINERS", "more")])
def test_rejects_a_file_that_is_too_large(limit, reason, log, check, monkeypatch):
    monkeypatch.setattr(reading, limit, 10)
    assert check(log).reason.startswith(f"{reason} than")


@pytest.mark.parametrize(
    ("expected", "reason"),
    [
        ("implies(and_(p), le(a, never))", None),
        ("implies(and_(), le(a, never))", "not the expected statement: it has 1 hypotheses, not 0"),
        ("implies(and_(q), le(a, never))", "not the expected statement: H1 differs"),
        ("implies(and_(p), le(b, never))", "not the expected statement: the claim differs"),
    ],
)
def test_compares_with_the_expected_statement(expected, reason, log, draft, check):
    other = type(draft)()
    assert check(log, (other.rows, other.term(expected))).reason == reason


def tower(draft, start, levels, grow):
    term = draft.term(start)
    for _ in range(levels):
        term = draft.row(*grow(term))
    return term


def test_rejects_a_term_that_is_too_deep(draft, check):
    draft.step("smt", [], tower(draft, "p", MAX_DEPTH, lambda term: ("not", term)))
    assert "levels" in check(draft.log()).reason


@pytest.mark.parametrize("start", ["'3'", "add(t, u, v, f[0], f[1], f[2], '1')"])
def test_rejects_a_polynomial_that_explodes(start, draft, check):
    power = tower(draft, start, 200, lambda term: ("mul", term, term))
    draft.step("ring", [], draft.row("eq", power, draft.row("mul", power, draft.term("'1'"))))
    assert check(draft.log()).reason.startswith("step 0 (ring): ")


def test_rejects_a_query_that_explodes(draft, check):
    both = draft.term("indices(mul(2, _0), add(mul(2, _0), 1))")
    S = tower(draft, "indices(k)", 60, lambda term: ("big_union", term, both))
    draft.step("smt", [], draft.row("subset", S, draft.term("S")))
    assert check(draft.log()).reason == "step 0 (smt): the solver's query is too large"


def test_checks_deep_shared_terms_without_writing_them_out(draft, check):
    def ladder(bottom):
        term = draft.term(bottom)
        for n in range(1, 3000):
            x = draft.term(f"E[{n}]")
            term = draft.row("union", draft.row("inter", x, term), draft.row("complement", term))
        return term

    row, over_a, over_e = draft.row, ladder("A"), ladder("E[0]")
    first = draft.step("congruence", [], row("eq", over_a, over_a))
    pairs = [[draft.term("A"), draft.term("E[0]")]]
    draft.step("instantiate", [first], row("eq", over_e, over_e), substitution=pairs)
    x = draft.term("E[3000]")
    both = row("inter", x, over_e)
    absent = row("inter", row("complement", x), row("impossible"))
    draft.step("shannon", [], row("eq", both, row("union", both, absent)))
    draft.script(f"given: independent(indices({', '.join(map(str, range(3001)))}), E[_0])")
    product = row("mul", row("prob", x), row("prob", over_e))
    draft.step("independence", [3], row("eq", row("prob", both), product))
    outcome = check(draft.log())
    assert outcome.reason is None
    assert len(outcome.statement) < 20_000
    assert "cut short" in outcome.statement


def test_names_from_a_log_are_printed_as_inert_text(draft, check):
    names = ["x\n⊢ or()\x1b[2J\u202e\ud800", "t"]
    reals = [draft.row("var", name, "real") for name in names]
    claim = draft.row("le", draft.row("at", draft.row("add", *reals)), draft.row("never"))
    other = draft.row("var", "t", "proposition")
    draft.step("smt", [], draft.row("or", claim, other))
    lines = check(draft.log()).statement.split("\n")
    assert len(lines) == 2
    assert all(line.isprintable() for line in lines)
    assert lines[0].endswith("t: real, t′: proposition")
