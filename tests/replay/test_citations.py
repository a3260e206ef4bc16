"""What format 3 adds: citations of other logs, built by hand from docs/spec/log-format.md."""

import json
import os
from collections import Counter
from itertools import permutations
from pathlib import Path

import pytest

from senproof.errors import InputError
from senproof.replay import CitedLogs, check_log, checker

TRUE = "implies(and_(), eq(t, t))"
OTHER = "implies(and_(), eq(u, u))"
FALSE = "implies(and_(), or_())"
AXIOMS = {
    "nonnegativity": "le('0', prob(A))",
    "total_mass": "eq(prob(certain), '1')",
    "additivity": "implies(and_(eq(inter(A, B), impossible)),"
    " eq(prob(union(A, B)), add(prob(A), prob(B))))",
}


@pytest.fixture
def build(draft):
    """A log of `statement`: by its first citation if `used`, and otherwise by `congruence`."""

    def run(*cites, statement=TRUE, cited=None, used=True, axioms=(), version=3):
        new = type(draft)()
        for axiom in axioms:
            new.step("axiom", [], AXIOMS[axiom], name=axiom)
        new.step("congruence", [], "eq(t, t)")
        log = new.log(version)
        log["statement"], lemma = new.term(statement), new.term(cited or statement)
        log["citations"] = [
            {"name": name.removeprefix("../"), "log": f"{name}.json", "statement": lemma}
            for name in cites
        ]
        if cites and used:
            new.step("lemma", [], statement, name=f"cited:{log['citations'][0]['name']}")
        else:
            claim = new.step("congruence", [], new.rows[log["statement"]][2])
            new.step("discharge", [claim], statement)
        return log

    return run


@pytest.fixture
def save(tmp_path):
    def run(place, log):
        path = tmp_path / f"{place}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(log | {"name": path.stem}))
        return path

    return run


@pytest.fixture
def replay(tmp_path, solver):
    return lambda place, **keys: check_log(tmp_path / f"{place}.json", solver, **keys)


@pytest.fixture
def reads(monkeypatch):
    """How often each log has been opened, by name."""
    counts, read = Counter(), checker.read_json
    monkeypatch.setattr(checker, "read_json", lambda path: counts.update([path.stem]) or read(path))
    return counts


@pytest.mark.parametrize("used", [True, False])
@pytest.mark.parametrize(
    "make",
    [lambda path: None, Path.mkdir, os.mkfifo, lambda path: path.symlink_to(path)],
    ids=["absent", "folder", "pipe", "looping link"],
)
def test_rejects_a_missing_lemma(make, used, build, save, replay, tmp_path):
    save("a", build("b", used=used))
    make(tmp_path / "b.json")
    assert replay("a").reason == "the cited lemma 'b' is missing: 'b.json': not a regular file"


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (PermissionError(13, "Denied"), "is missing: 'b.json': cannot read the file: Denied"),
        (MemoryError(), "is not proved: 'b.json': there is not enough memory to check it"),
    ],
)
def test_rejects_a_lemma_that_cannot_be_read(error, reason, build, save, replay, monkeypatch):
    def read_bytes(path, read=Path.read_bytes):
        if path.stem == "b":
            raise error
        return read(path)

    save("a", build("b"))
    save("b", build())
    monkeypatch.setattr(Path, "read_bytes", read_bytes)
    assert replay("a").reason == f"the cited lemma 'b' {reason}"


@pytest.mark.parametrize("used", [True, False])
@pytest.mark.parametrize(
    ("proved", "cited"),
    [
        (TRUE, FALSE),
        (TRUE, OTHER),
        (TRUE, "eq(t, t)"),
        (TRUE, "implies(and_(), le(t, t))"),
        (TRUE, "implies(and_(), eq(t, u))"),
        ("implies(and_(), eq(add(t, t), add(t, t)))", "implies(and_(), eq(add(t, t), add(u, t)))"),
        ("implies(and_(), eq(add(t, t), add(t, t)))", "implies(and_(), eq(add(u, t), add(t, t)))"),
        ("implies(and_(p), eq(t, t))", TRUE),
        ("implies(and_(p, q), eq(t, t))", "implies(and_(p, p), eq(t, t))"),
        ("implies(and_(q, p), eq(t, t))", "implies(and_(p, p), eq(t, t))"),
        ("implies(and_(p), eq(t, t))", "implies(and_(p, p), eq(t, t))"),
        ("implies(and_(p, q), eq(t, t))", "implies(and_(q, p), eq(t, t))"),
        ("implies(and_(), eq('1', '1'))", "implies(and_(), eq(1, 1))"),
        ("implies(and_(), eq('1', '1'))", "implies(and_(), eq('1', '2'))"),
    ],
)
def test_rejects_an_altered_lemma(proved, cited, used, build, save, replay):
    statement = cited if used and cited.startswith("implies") else TRUE
    save("a", build("b", statement=statement, cited=cited, used=statement == cited))
    save("b", build(statement=proved))
    assert replay("b").accepted
    assert replay("a").reason == "the cited lemma 'b' is altered: 'b.json' has another statement"


def test_a_variable_of_another_sort_alters_a_lemma(build, save, replay):
    save("a", build("b"))
    save("b", json.loads(json.dumps(build()).replace('"real"', '"event"')))
    assert replay("b").accepted
    assert "is altered" in replay("a").reason


def test_each_citation_of_a_remembered_lemma_is_compared(build, save, replay):
    save("lemma", build())
    save("good", build("lemma"))
    save("bad", build("lemma", statement=FALSE))
    cited = CitedLogs()
    accepted = [replay(name, cited=cited).accepted for name in ["bad", "good", "bad", "lemma"]]
    assert accepted == [False, True, False, True]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        *[({"verdict": v}, f"its verdict is '{v}'") for v in ("refuted", "vacuous", "unknown")],
        ({"steps": []}, "the proof has no steps"),
        ({"format": 4}, "the format is not"),
        ({"certificate": {}}, "certificate: "),
        ({"citations": None}, "the key 'citations' must"),
    ],
)
def test_rejects_a_lemma_that_is_not_proved(change, reason, build, save, replay):
    save("a", build("b"))
    save("b", build() | change)
    assert replay("a").reason.startswith(f"the cited lemma 'b' is not proved: 'b.json': {reason}")


def test_a_corrupt_or_renamed_log_proves_no_lemma(build, save, replay):
    path = save("a", build("b")).with_name("b.json")
    save("c", build()).rename(path)
    assert "is not proved: 'b.json': it is the log of 'c'" in replay("a").reason
    path.write_text("{")
    assert "is not proved: 'b.json': not valid" in replay("a").reason


def test_a_checked_log_neither_is_a_lemma_nor_cites_one(example, build, save, replay):
    save("tree", example | {"format": 3, "citations": []})
    cited = CitedLogs()
    assert replay("tree", cited=cited).standing == "checked"

    citation = {"name": "tree", "log": "tree.json", "statement": example["statement"]}
    step = {"rule": "lemma", "name": "cited:tree", "premises": []}
    step["conclusion"] = example["statement"]
    log = build() | {key: example[key] for key in ("terms", "statement")}
    save("a", log | {"citations": [citation], "steps": [step]})
    assert "not proved: 'tree.json': its verdict is 'checked'" in replay("a", cited=cited).reason
    save("b", example | {"format": 3, "citations": [citation]})
    assert replay("b").reason == "a checked log has no citations"


@pytest.mark.parametrize("length", [1, 2, 3])
def test_rejects_a_circle_in_the_same_words_in_any_order(length, build, save, replay):
    expected = {}
    for n in range(length):
        after = f"c{(n + 1) % length}"
        save(f"c{n}", build(after, statement=FALSE))
        expected[f"c{n}"] = f"the cited lemma '{after}' is circular: it leads back to 'c{n}.json'"
    save("a", build("c0", statement=FALSE))
    expected["a"] = f"the cited lemma 'c0' is not proved: 'c0.json': {expected['c0']}"
    for order in permutations(expected):
        cited = CitedLogs()
        assert {name: replay(name, cited=cited).reason for name in order} == expected


def test_a_circle_of_unused_citations_is_one_too(build, save, replay):
    save("sound", build())
    save("a", build("sound", "b", used=False))
    save("b", build("sound", "a", used=False))
    assert "'b' is circular" in replay("a").reason


BAD_NAMES = ["", ".", "..", ".b", "../b", "x/b", "x\\b", "c:b", "b\0", "b\n", "b\x1f", "\ud800"]


@pytest.mark.parametrize("name", [*BAD_NAMES, "b" * 201, "é" * 101], ids=lambda n: ascii(n[:9]))
def test_rejects_a_bad_name_before_it_opens_anything(name, build, save, replay, reads):
    log = build("b", "c")
    log["citations"][1] |= {"name": name, "log": f"{name}.json"}
    save("a", log)
    assert replay("a").reason.endswith(": its name cannot be that of a log's file")
    assert reads == {"a": 1}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        *[
            ({"log": log}, "citation 'b': its 'log' must be")
            for log in ("c.json", "b", "./b.json", "../../b.json", "x/b.json", "/b.json", "B.json")
        ],
        ({"log": None}, "the key 'log' must"),
        ({"name": 1}, "the key 'name' must"),
        ({"statement": True}, "the key 'statement' must"),
        ({"statement": -1}, "position"),
        ({"statement": 0}, "not a closed proposition"),
    ],
)
def test_rejects_a_malformed_citation(change, reason, build, save, replay, reads):
    log = build("b", used=False)
    log["citations"][0] |= change
    save("a", log)
    assert reason in replay("a").reason
    assert reads == {"a": 1}


def test_rejects_a_malformed_list_of_citations(build, check):
    log = build()
    assert "JSON object" in check(log | {"citations": ["b"]}).reason
    assert "'citations' must" in check({k: v for k, v in log.items() if k != "citations"}).reason
    assert "two citations are named 'b'" in check(build("b", "../b")).reason
    assert "closed" in check(build("b", cited="eq(_0, _0)")).reason


def test_a_step_concludes_only_what_is_cited(build, save, replay):
    save("b", build())
    save("a", build("b", statement=FALSE, cited=TRUE))
    assert "the conclusion is not the lemma 'cited:b'" in replay("a").reason
    for change, reason in [
        ({"name": "b"}, "no lemma 'b'"),
        ({"name": "cited:c"}, "no lemma 'cited:c'"),
        ({"rule": "axiom"}, "no axiom 'cited:b'"),
        ({"premises": [0]}, "it takes 0 premise(s)"),
    ]:
        log = build("b")
        log["steps"][-1] |= change
        save("a", log)
        assert reason in replay("a").reason


@pytest.mark.parametrize("version", [1, 2])
def test_older_formats_have_no_citations(version, build, save, replay):
    save("b", build())
    save("a", build("b", version=version))
    assert "no lemma 'cited:b'" in replay("a").reason
    save("a", build("absent", used=False, version=version))
    assert (replay("a").reason, replay("a").citations) == (None, ())


@pytest.mark.parametrize("version", [1, 2, 3])
def test_only_format_3_reserves_the_prefix(version, build, check):
    log = build(version=version)
    log["lemmas"] = [{"name": "cited:b", "statement": log["statement"], "steps": log["steps"]}]
    reserved = "the name of the lemma 'cited:b' starts with 'cited:'"
    assert check(log).reason == (reserved if version == 3 else None)


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("name", ["b", "2.7", "b.json", "é" * 100, "a b."], ids=lambda n: n[:6])
def test_accepts_a_lemma_of_any_format(name, version, build, save, replay):
    save(name, build(statement="implies(and_(), eq('2/4', '1/2'))", version=version))
    log = build(name, statement="implies(and_(), eq('1/2', '3/6'))", axioms=["total_mass"])
    save("a", log)
    outcome = replay("a")
    assert (outcome.reason, outcome.citations, outcome.steps) == (None, (name,), len(log["steps"]))


def test_a_lemma_of_the_log_may_use_a_citation_and_share_its_name(build, save, replay):
    save("b", build())
    log = build("b")
    log["lemmas"] = [{"name": "b", "statement": log["statement"], "steps": log["steps"]}]
    save("a", log | {"steps": [log["steps"][-1] | {"name": "b"}]})
    assert replay("a").reason is None


def test_format_3_has_the_definitions_of_format_2(draft, check):
    log = draft.script("definition name=card_empty: eq(card(indices()), 0)").log(3)
    assert check(log | {"citations": []}).reason is None


def test_reports_the_axioms_of_all_in_the_order_of_the_table(build, save, replay):
    save("c", build(axioms=["total_mass", "nonnegativity"], version=1))
    save("b", build("c"))
    save("plain", build())
    save("a", build("plain", "b", axioms=["additivity"]))
    cited = CitedLogs()
    outcome = replay("a", cited=cited)
    assert (outcome.axioms, outcome.citations) == (tuple(AXIOMS), ("plain", "b"))
    assert replay("b", cited=cited).axioms == ("nonnegativity", "total_mass")
    assert replay("c", cited=cited).axioms == ("total_mass", "nonnegativity")
    assert replay("plain", cited=cited).axioms == ()


def test_the_expected_statement_is_that_of_the_log_alone(build, draft, save, replay):
    save("c", build(statement=OTHER))
    save("b", build("c", cited=OTHER, used=False))
    save("a", build("b"))
    save("lost", build("absent"))
    true, other = [(draft.rows, draft.term(text)) for text in (TRUE, OTHER)]
    cited = CitedLogs()
    for _ in range(2):
        assert "not the expected" in replay("b", expected=other, cited=cited).reason
        assert replay("a", expected=true, cited=cited).reason is None
        assert "is missing" in replay("lost", expected=true, cited=cited).reason


def test_citations_start_from_each_logs_own_folder(build, save, replay):
    save("hypotheses/b", build("../b"))
    save("hypotheses/c", build())
    save("b", build("c"))
    assert replay("hypotheses/b").reason == (
        "the cited lemma 'b' is not proved: '../b.json': "
        "the cited lemma 'c' is missing: 'c.json': not a regular file"
    )
    save("c", build())
    assert replay("hypotheses/b").reason is None


def test_links_are_resolved_in_the_folder_but_not_in_the_file(build, save, replay, tmp_path):
    path = save("real/hypotheses/a", build("../b"))
    save("real/b", build())
    (tmp_path / "link").symlink_to(path.parent)
    (tmp_path / "other").mkdir()
    (tmp_path / "other/a.json").symlink_to(path)
    cited = CitedLogs()
    assert replay("link/a", cited=cited).reason is None
    assert "is missing" in replay("other/a", cited=cited).reason


def test_a_relative_path_has_a_folder_above(build, save, solver, monkeypatch):
    save("b", build())
    folder = save("hypotheses/a", build("../b")).parent
    monkeypatch.chdir(folder)
    assert check_log(Path("a.json"), solver).reason is None
    (folder / "gone").mkdir()
    monkeypatch.chdir("gone")
    (folder / "gone").rmdir()
    assert "cannot find its folder" in check_log(Path("../a.json"), solver).reason


def test_nothing_is_remembered_between_runs(build, save, replay):
    save("a", build("b"))
    path = save("b", build())
    assert replay("a").accepted
    path.unlink()
    assert "is missing" in replay("a").reason


def test_an_interrupted_check_leaves_no_lemma_proved(build, save, replay, monkeypatch):
    def read_json(path, read=checker.read_json):
        if path.stem == "c":
            raise InputError("cvc5 cannot start")
        return read(path)

    save("a", build("b", statement=FALSE))
    save("b", build("c", statement=FALSE))
    cited = CitedLogs()
    with monkeypatch.context() as patch, pytest.raises(InputError):
        patch.setattr(checker, "read_json", read_json)
        replay("a", cited=cited)
    assert "'c' is missing" in replay("a", cited=cited).reason


def test_compares_deep_shared_statements_without_writing_them_out(draft, save, replay):
    term = draft.term("t")
    for _ in range(3000):
        term = draft.row("add", term, term)
    draft.step("congruence", [], draft.row("eq", term, term))
    log = draft.log()
    save("b", log)
    citation = {"name": "b", "log": "b.json", "statement": log["statement"]}
    save("a", log | {"format": 3, "citations": [citation]})
    assert replay("a").reason is None


def chain(build, save, length, first):
    save("l0", first)
    text = json.dumps(build("BEFORE"))
    for n in range(1, length):
        save(f"l{n}", json.loads(text.replace("BEFORE", f"l{n - 1}")))


def test_follows_a_chain_deeper_than_the_stack(build, save, replay, reads):
    chain(build, save, 1100, build(axioms=["total_mass"]))
    assert replay("l1099").axioms == ("total_mass",)
    assert (len(reads), max(reads.values())) == (1100, 1)


@pytest.mark.parametrize(
    ("change", "reason"),
    [({}, None), ({"steps": []}, "'l38' is not proved: 'l0.json': the proof has no steps")],
)
@pytest.mark.parametrize("order", [list, reversed])
def test_a_run_checks_a_log_once_as_a_lemma(order, change, reason, build, save, replay, reads):
    chain(build, save, 40, build() | change)
    cited = CitedLogs()
    reasons = {n: replay(f"l{n}", cited=cited).reason for n in order(range(40))}
    assert reasons[39] == (reason and f"the cited lemma {reason}")
    assert max(reads.values()) == 2  # and once for its own sake


def test_two_ways_to_a_lemma_are_no_circle_and_no_more_work(build, save, replay, reads):
    below = []
    for level in range(30):
        log, below = build(*below), [f"left{level}", f"right{level}"]
        for name in below:
            save(name, log)
    assert replay("left29").citations == ("left28", "right28")
    assert (len(reads), max(reads.values())) == (59, 1)
