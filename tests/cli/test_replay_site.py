"""Replay stamps a page only if it, and the Markdown log, show what the JSON log says."""

import re
import shutil
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from senproof.cli import main

SHARED = (Path(__file__).parents[2] / "examples" / "standby.dft").read_text("utf-8")
THEOREM = """
from senproof import *
a, b = lifetime("alpha"), lifetime("beta")
first = Statement(
    "first", [le(a, b)], eq(d_and(a, b), b), title="Order", notes=["A note."],
    abbreviations={"Both": d_and(a, b)}, repairs=[Repair("x", "y", "a misprint")],
)
"""


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    root = tmp_path_factory.mktemp("written")
    (root / "t.dft").write_text(SHARED)
    (root / "mine.py").write_text(THEOREM)
    out = ["--out", str(root / "out")]
    assert main(["verify", str(root / "mine.py"), "--jobs", "1", *out]) == 0
    assert main(["analyze", str(root / "t.dft"), "--time", "5", *out]) == 0
    return root


@pytest.fixture(autouse=True)
def site(written, cli):
    shutil.copytree(written, ".", dirs_exist_ok=True)


def replay(cli):
    return cli("replay", "out", "--against", "t.dft", "mine.py")


def stamp(name):
    """The second checker's word on the page, which must also be that in the index."""
    page, index = (Path("out", f).read_text("utf-8") for f in (f"pages/{name}.html", "index.html"))
    (word,) = re.findall(r'<p id="replay">Second checker: <[^>]*>([^<]*)', page)
    assert f">{word}</span>" in next(row for row in index.split("<tr>") if f">{name}</a>" in row)
    return word


def change(file, old, new):
    path = Path("out", file)
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def seal_again(name, **changes):
    """What a forger does who has read how a page is sealed."""
    from senproof.files import digest
    from senproof.site.entries import read_entry
    from senproof.site.publishing import page_file

    path = Path("out/pages", f"{name}.html")
    entry, markdown = replace(read_entry(path), **changes), digest(Path("out", f"{name}.md"))
    (page,) = page_file(entry, path.read_text("utf-8"), markdown).values()
    path.write_text(page, "utf-8")


OPENINGS = [
    ("t.dft", "pages/t.dft.html", "0.4838", "0.0048"),
    ("t.dft", "pages/t.dft.html", ">5</td>", ">500</td>"),
    ("t.dft", "pages/t.dft.html", "= F[Dry]", "= 0"),
    ("t.dft", "pages/t.dft.html", '"badge checked">checked', '"badge proved">proved'),
    ("t.dft", "pages/t.dft.html", "</main>", "<style>#curve{display:none}</style></main>"),
    ("t.dft", "t.dft.md", "X[0]: Dry", "X[0]: Wet"),
    ("t.dft", "t.dft.md", "| 0.4838", "| 0.0048"),
    ("t.dft", "t.dft.md", "## What it rests on", "<!-- ## What it rests on"),
    ("t.dft", "t.dft.md", "exp(−0.4·t)", "exp(−0.04·t)"),
    ("t.dft", "pages/t.dft.html", "exp(−0.4·t)", "exp(−0.04·t)"),
    ("t.dft", "pages/t.dft.html", "unreliability: 0.4838", "unreliability: 0.0048"),
    ("t.dft", "pages/t.dft.html", '<section id="basis">', '<section id="basis"><div hidden>'),
    ("first", "pages/first.html", '"Hypotheses":["H1. alpha', '"Hypotheses":["H1. 2 + alpha'),
    ("first", "pages/first.html", "</main>", "<script>1</script></main>"),
    ("first", "pages/first.html", "beta", "gamma"),
    ("first", "pages/first.html", "a misprint", "none"),
    ("first", "pages/first.html", "</main>", '<p style="position:fixed">1 = 2</p></main>'),
    ("first", "first.md", "≤", "≥"),
]


@pytest.mark.parametrize("before", [False, True], ids=["new", "stamped"])
@pytest.mark.parametrize(
    ("name", "file", "old", "new"),
    [
        *OPENINGS,
        ("t.dft", "pages/t.dft.html", "F = 0.4838", "F = 0.0048"),
        ("first", "pages/first.html", '"title":"Order"', '"title":"1 = 2"'),
        ("first", "pages/first.html", "hypothesis H1", "axiom"),
        ("first", "first.md", "## Witness", "## Counterexample"),
    ],
)
def test_an_edited_view_is_not_stamped(cli, before, name, file, old, new):
    if before:
        assert "Warning" not in replay(cli).out and stamp(name) == "accepted"
    change(file, old, new)
    done = replay(cli)
    assert stamp(name) == "page not confirmed" and done.out.count("Warning: the ") == 1
    assert stamp("first" if name == "t.dft" else "t.dft") == "accepted"


@pytest.mark.parametrize(("name", "file", "old", "new"), OPENINGS)
def test_the_opening_is_drawn_from_the_log_whatever_the_seal(cli, name, file, old, new):
    change(file, old, new)
    seal_again(name)
    assert "does not show what the JSON log says" in replay(cli).out
    assert stamp(name) == "page not confirmed"


def test_a_page_cannot_claim_more_than_its_log_bears_out(cli):
    words = "The kernel derived the formula."
    claim = f'<p><span class="badge proved">proved</span> {words}</p>\n'
    lead = re.compile('<p><span class="badge .*</p>\n')
    old = lead.search(Path("out/pages/t.dft.html").read_text("utf-8"))[0]
    change("pages/t.dft.html", old, claim)
    change("t.dft.md", "**CHECKED.** " + old.partition("</span> ")[2][:-5], f"**PROVED.** {words}")
    seal_again("t.dft", verdict="proved")
    replay(cli)
    assert stamp("t.dft") == "page not confirmed"


def test_a_page_of_another_version_of_the_file_is_not_stamped(cli):
    Path("t.dft").write_text(SHARED + "// reviewed")
    done = replay(cli)
    assert (done.status, stamp("t.dft")) == (0, "page not confirmed")
    assert "another version of the tree's file" in done.out


def test_a_markdown_log_without_a_page_is_compared_too(cli):
    from senproof.trees import analyze

    analyze("t.dft", quick=True).write("alone", [5])
    assert "Warning" not in cli("replay", "alone", "--against", "t.dft").out
    log = Path("alone/t.dft.md")
    log.write_text(log.read_text("utf-8").replace("| 0.4838", "| 0.0048"), "utf-8")
    assert "the Markdown log does not show" in cli("replay", "alone").out


def test_the_summary_has_each_verdict_checker_assumption_and_hash(cli):
    from senproof.files import digest

    replay(cli)
    summary = ElementTree.parse("out/summary.html")
    first, tree = ("".join(e.itertext()) for e in summary.iterfind(".//*[@class='record']"))
    for words in ("proved", "H1. alpha ≤ beta", "Second checkeraccepted", "z3 "):
        assert words in first
    for words in ("checked", "0.4838", "are independent", digest(Path("t.dft")), "senproof 0."):
        assert words in tree
    assert digest(Path("out/first.json")) in first and digest(Path("out/t.dft.json")) in tree


def test_a_summary_of_the_user_s_is_left_alone(cli):
    Path("out/summary.html").write_text("mine")
    assert cli.analyze(SHARED, "--quick").status == 0
    assert Path("out/summary.html").read_text() == "mine"
    assert "There is no summary" in Path("out/index.html").read_text("utf-8")


def test_the_index_the_page_and_replay_count_the_same_steps(cli):
    proved = cli("verify", "--only", "2.2", "--jobs", "1", "--out", "out").out
    steps = re.search(r"\((\d+ steps)", cli("replay", "out/2.2.json").out)[1]
    assert steps in proved and f">{steps}<" in Path("out/index.html").read_text("utf-8")
    assert f"The proof has {steps}: " in Path("out/pages/2.2.html").read_text("utf-8")


def test_a_stamp_is_not_taken_from_the_page(cli):
    cli("replay", "out")
    change("pages/t.dft.html", '"badge open">accepted, not compared', '"badge passed">accepted')
    cli("replay", "out")
    assert stamp("t.dft") == "accepted, not compared"


def test_writing_the_site_withdraws_the_stamp_of_a_page_that_was_edited(cli):
    replay(cli)
    change("pages/first.html", "beta", "gamma")
    cli.analyze(SHARED, "--quick")
    assert stamp("first") == "page not confirmed"


def test_a_page_of_an_earlier_release_is_not_stamped_and_its_log_is_accepted(cli):
    page = Path("out/pages/first.html")
    page.write_text(re.sub(r',"seals":\[.*?\]', "", page.read_text("utf-8")), "utf-8")
    done = replay(cli)
    assert (done.status, stamp("first")) == (0, "page not confirmed") and "too old" in done.out


def test_the_site_says_what_was_not_compared_and_has_the_figures(cli):
    replay(cli)
    cli("replay", "out")
    assert stamp("first") == stamp("t.dft") == "accepted, not compared"
    assert "t = 5: 0.483843098709" in Path("out/pages/t.dft.html").read_text("utf-8")


@pytest.mark.parametrize(("name", "file"), [("t.dft", "t.dft"), ("first", "mine.py")])
def test_only_another_comparison_lifts_a_rejection(cli, name, file):
    source, log = Path(file).read_text(), Path("out", f"{name}.json").read_bytes()
    Path(file).write_text(source.replace("Dry and", "Dry or").replace("[le(a, b)]", "[]"))
    assert replay(cli).status == 1
    done = cli("replay", "out")
    assert (done.status, stamp(name)) == (0, "rejected") and "earlier rejection" in done.err
    cli("replay", "out", "--against", "mine.py" if file == "t.dft" else "t.dft")
    for content in (log + b" ", log):
        Path("out", f"{name}.json").write_bytes(content)
        cli("replay", "out")
        assert stamp(name) == "rejected"
    Path(file).write_text(source)
    assert (replay(cli).status, stamp(name)) == (0, "accepted")
