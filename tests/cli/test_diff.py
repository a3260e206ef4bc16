"""`senproof diff`: its status, its output, its page, and the replay of its log."""

import json
from pathlib import Path

import networkx as nx
import pytest

EVENTS = "A lambda=0.001; B lambda=0.001; C lambda=0.001;"
TREES = {
    "vote": f"T 2of3 A B C; {EVENTS}",
    "written": "T or G H; G and A B; H and C I; I or B A;" + EVENTS.replace("0.001", "0.002", 1),
    "short": f"T or G H; G and A B; H and A C; {EVENTS}",
    "pair": f"T and A B; {EVENTS}",
    "ordered": f"T pand A B; {EVENTS}",
    "cold": f"T csp A B; {EVENTS}",
    "three": f"T csp A B C; {EVENTS}",
}


@pytest.fixture
def diff(cli):
    for name, body in TREES.items():
        Path(f"{name}.dft").write_text(f"toplevel T; {body}", encoding="utf-8")
    return lambda old, new, *words: cli("diff", f"{old}.dft", f"{new}.dft", "--out", "out", *words)


@pytest.mark.parametrize(
    ("words", "status", "expected"),
    [
        ("vote written", 0, {"relation": "equivalent", "verdict": "proved", "changed": ["A"]}),
        ("vote written --time 0 10", 1, {"relation": "equivalent", "likelier": [False, True]}),
        ("written vote --time 10", 0, {"likelier": [False], "measure": "unreliability"}),
        ("vote short", 0, {"relation": "better", "only_old_fails": ["B", "C"]}),
        ("short vote --quick", 1, {"relation": "worse", "only_old_fails": None}),
        ("pair ordered", 0, {"relation": "better", "only_old_fails": ["B", "A"]}),
        ("pair cold --time 10", 1, {"relation": "undecided", "verdict": "computed"}),
        ("written short --top G", 0, {"relation": "equivalent"}),
    ],
)
def test_the_status_and_the_json(diff, words, status, expected):
    done = diff(*words.split(), "--json")
    assert done.status == status
    assert {key: done.data[key] for key in expected} == expected


def test_the_text_leads_with_the_answer(diff):
    lines = diff("ordered", "pair").out.splitlines()
    assert lines[0].startswith("The new tree is worse") and lines[0].endswith("That is proved.")
    assert lines[1] == "Only the new tree has failed after this: B, then A"
    assert "leaves laws aside, and --time does not" in diff("vote", "written", "--quick").out


def test_bad_input_writes_nothing(diff):
    done = diff("vote", "missing")
    assert done.status == 2 and "missing.dft" in done.err and not Path("out").exists()


def test_the_page_marks_changes_and_shows_the_witness_as_text(diff):
    Path("odd.dft").write_text('toplevel T; T or A "<i>"; A lambda=1; "<i>" lambda=1;')
    diff("pair", "odd", "--quick")
    page = Path("out/pages/pair.dft-vs-odd.dft.html").read_text(encoding="utf-8")
    assert "Only the new tree has failed after this:</p><ol><li>" in page
    for name, mark in (("T", "differs"), ("A", "other law"), ("&lt;i&gt;", "only here")):
        assert f'<b class="marked">{name} <small>{mark}</small></b>' in page
    assert "failure 1 of the sequence" in page
    assert "pair.dft-vs-odd.dft" in Path("out/index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "standing", "relation"),
    [
        ("pair ordered", "proved", "better"),
        ("short vote --quick", "checked", "worse"),
        ("cold three", "checked", "better"),
    ],
)
def test_replay_confirms_the_relation_for_the_files(cli, diff, words, standing, relation):
    old, new, *_ = words.split()
    diff(*words.split())
    (found,) = cli("replay", "out", "--against", f"{old}.dft", f"{new}.dft", "--json").data[
        "results"
    ]
    assert found["verdict"] == "accepted" and found["compared"] and "page" not in found
    assert (found["standing"], found["relation"]) == (standing, relation)
    Path(f"{new}.dft").write_text(f"toplevel T; T or A B; {EVENTS}", encoding="utf-8")
    done = cli("replay", "out", "--against", f"{old}.dft", f"{new}.dft")
    assert done.status == 1 and f"its new tree is not that of {new}.dft" in done.out


@pytest.mark.parametrize("quick", [[], ["--quick"]])
@pytest.mark.parametrize(
    "change",
    [
        {"relation": "equivalent", "only_old_fails": None},
        {"only_old_fails": ["A", "B"]},
        {"relation": "worse"},
        {"figure": 1},
    ],
)
def test_replay_rejects_an_altered_comparison(cli, diff, quick, change):
    path = Path(diff("pair", "ordered", "--json", *quick).data["log"])
    log = json.loads(path.read_text(encoding="utf-8"))
    log["comparison"] |= change
    path.write_text(json.dumps(log), encoding="utf-8")
    assert cli("replay", path, "--against", "pair.dft", "ordered.dft").status == 1


def test_revisions_of_one_name_are_taken_in_their_order(cli, diff):
    for folder, name in (("old", "pair"), ("new", "ordered")):
        Path(folder).mkdir()
        Path(f"{name}.dft").rename(f"{folder}/t.dft")
    diff("old/t", "new/t", "--quick")
    cli("analyze", "new/t.dft", "--quick", "--out", "out")
    assert "2 accepted, 0" in cli("replay", "out", "--against", "old/t.dft", "new/t.dft").out
    assert "0 accepted, 2" in cli("replay", "out", "--against", "new/t.dft", "old/t.dft").out


def test_an_undecided_log_is_not_accepted(cli, diff):
    diff("pair", "cold")
    assert "its verdict is 'computed'" in cli("replay", "out").out


def test_an_open_order_does_not_make_a_tree_differ_from_itself(cli, diff):
    Path("open.dft").write_text(f"toplevel T; T pand A B; F fdep C A B; {EVENTS}")
    path = Path(diff("open", "open", "--json").data["log"])
    assert cli("replay", path).status == 0
    log = json.loads(path.read_text(encoding="utf-8"))
    log["comparison"] |= {"relation": "better", "only_old_fails": ["C"]}
    path.write_text(json.dumps(log), encoding="utf-8")
    assert "the other tree fails too" in cli("replay", path).out


def test_only_the_files_tie_a_theorem_to_the_relation(cli, diff):
    diff("pair", "ordered")
    (found,) = cli("replay", "out", "--json").data["results"]
    assert found["verdict"] == "accepted" and "relation" not in found and "statement" in found


def test_two_files_are_the_old_and_then_the_new(cli, diff):
    log = diff("pair", "ordered", "--quick", "--json").data["log"]
    for path in log, "out":
        done = cli("replay", path, "--against", "ordered.dft", "pair.dft")
        assert done.status == 1 and "better" not in done.out
        assert "it takes pair.dft as the old tree" in done.out
    assert "needs both: --against OLD NEW" in cli("replay", log, "--against", "pair.dft").out
    diff("ordered", "pair", "--quick")
    assert "2 accepted, 0" in cli("replay", "out", "--against", "ordered.dft", "pair.dft").out


def test_a_relation_that_needs_distinct_lifetimes_says_so_everywhere(cli, diff):
    Path("strict.dft").write_text(f"toplevel T; T pand-excl A B; {EVENTS}")
    told, apart = diff("ordered", "strict").out, "lifetimes that differ from each other"
    assert apart in told
    assert apart in cli("replay", "out", "--against", "ordered.dft", "strict.dft").out
    (page,) = Path("out/pages").iterdir()
    assert "for any lifetimes." not in page.read_text(encoding="utf-8")


def test_replay_prints_the_witness_that_it_ran(cli, diff):
    diff("pair", "ordered", "--quick")
    done = cli("replay", "out", "--against", "pair.dft", "ordered.dft")
    assert "Only the old tree has failed after this: B, then A" in done.out


def test_changes_are_told_in_the_users_names(cli, diff):
    done = diff("vote", "written", "--quick")
    assert 'Changed gates: "T".' in done.out and "old tree that the new" not in done.out
    assert '"A": from lambda=0.001 to lambda=0.002.' in done.out
    assert '"B": it waits as a spare with another dormancy.' in diff("pair", "cold").out
    Path("nested.xml").write_text(
        """<opsa-mef><define-fault-tree name="F"><define-gate name="T"><or><event name="C"/>
        <and><event name="A"/><event name="C"/></and></or></define-gate>
        </define-fault-tree></opsa-mef>"""
    )
    done = cli("diff", "pair.dft", "nested.xml", "--quick", "--json")
    assert done.data["gates"] == {"old": ["T"], "new": ["T"]}


def test_a_diagram_has_links_and_no_gates(cli, diff):
    for name, end in ("series", "u"), ("parallel", "s"):
        graph = nx.MultiGraph([("s", "u", {"name": "A"}), (end, "t", {"name": "B"})])
        nx.set_edge_attributes(graph, 0.001, "lambda")
        graph.add_edges_from([("u", "t")] * (end == "s"))
        nx.write_graphml(graph, f"{name}.graphml")
    ends = "--source", "s", "--target", "t", "--quick"
    done = cli("diff", "series.graphml", "parallel.graphml", *ends)
    assert 'Links only in the old diagram: "t-u (B)".' in done.out
    assert 'Links only in the new diagram: "s-t (B)", "t-u".' in done.out
    against_tree = cli("diff", "parallel.graphml", "pair.dft", *ends)
    assert against_tree.out.startswith("The trees are equivalent")
    assert "gates" not in (done.out + against_tree.out).lower()
