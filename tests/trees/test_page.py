import json
import re
from hashlib import sha256
from html.parser import HTMLParser
from pathlib import Path

import networkx as nx
import pytest
from markdown_it import MarkdownIt

from senproof.cli import main
from senproof.trees.formats import parse, read


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self.text, self.depth, self.deepest = [], [], [], "", 0, 0
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.ids += [value for key, value in attrs if key == "id"]
        self.links += [value[1:] for key, value in attrs if key == "href" and value[0] == "#"]
        self.depth += 1
        self.deepest = max(self.deepest, self.depth)

    def handle_endtag(self, tag):
        self.depth -= 1

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(tree, *words):
        Path("t.dft").write_text(tree, encoding="utf-8")
        assert main(["analyze", "t.dft", "--out", "logs", *words]) == 0
        found = Page(Path("logs/pages/t.dft.html").read_text("utf-8"))
        assert len(set(found.ids)) == len(found.ids) and set(found.links) <= set(found.ids)
        return found

    return written


def test_it_has_the_tree_the_curve_and_the_measures_with_names_as_text(page):
    name = "<script>&"
    found = page(
        f'toplevel T; T or G H; G and "{name}" S; H and S C; S or A B;'
        f'"{name}" prob=0.5; A lambda=1; B lambda=2; C prob=0.25;',
        *("--time", "1"),
    )
    assert "script" not in found.tags and "polyline" in found.tags
    assert found.text.count(name) >= 3  # in the tree, a cut set and the ranking
    assert "4 minimal cut sets" in found.text
    assert found.tags.count("summary") - found.tags.count("pre") == 4  # S is drawn once
    assert 'href="pages/t.dft.html"' in Path("logs/index.html").read_text("utf-8")


@pytest.mark.parametrize(("times", "marks"), [("0:5:200", 0), ("1e-300", 1), ("1e300", 1)])
def test_the_curve_is_drawn_for_any_instants(page, times, marks):
    found = page("toplevel T; T and A B; A lambda=1; B lambda=2;", "--quick", "--time", times)
    assert (found.tags.count("polyline"), found.tags.count("circle")) == (1, marks)


def test_a_quick_page_claims_no_proof_and_says_how_to_get_the_measures(page):
    found = page("toplevel T; T or A B; A prob=0.5; B prob=0.5;", "--quick")
    assert not re.search(r"proved The|Closed form", found.text)
    assert "checked" in found.text and "--cut-sets" in found.text


def test_a_deep_tree_stays_within_what_browsers_nest(page):
    gates = "".join(
        f"G{n} {'and' if n % 2 else 'or'} G{n + 1} E{n}; E{n} prob=0.5;" for n in range(300)
    )
    found = page(f"toplevel G0; {gates} G300 prob=0.5;", "--quick")
    assert found.deepest < 120 and "E299" in found.text


def test_an_index_of_the_user_s_is_left_alone(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("index.html").write_text("mine")
    Path("t.dft").write_text("toplevel A; A prob=0.5;")
    assert main(["analyze", "t.dft", "--out", "."]) == 0
    assert Path("index.html").read_text() == "mine"
    assert "the site is not up to date" in capsys.readouterr().err


BRAKES = Path(__file__).parents[2] / "examples" / "brakes.xml"


@pytest.mark.parametrize("quick", [[], ["--quick"]])
def test_the_page_and_the_markdown_log_stand_alone(tmp_path, quick):
    asked = ["--time", "100", "2000", "--cut-sets", "3", "--require", "unavailability <= 1e-3"]
    assert main(["analyze", str(BRAKES), "--out", str(tmp_path), *asked, *quick]) == 0
    markdown = MarkdownIt().enable("table").render((tmp_path / "brakes.xml.md").read_text("utf-8"))
    html = (tmp_path / "pages/brakes.xml.html").read_text("utf-8")
    for text in (Page(html).text, Page(markdown).text):
        assert "mul(" not in text and "exponential(" not in text
        for words in (
            "0.000437007743822",
            f"brakes.xml, SHA-256 {sha256(BRAKES.read_bytes()).hexdigest()}",
            "0.95·(1 − exp(−2e-06·t))",
            "Checked at every service",
            "The pedal has no effect",
            "common cause [FrontSeal RearSeal]",
            "fails FrontSeal and RearSeal together",
            "unavailability <= 1e-3 is met",
            "The likeliest at t = 2000 (only 3 of 7)",
            "The basic events are independent",
        ):
            assert words in text
    assert "F is the probability at t = 2000" in html
    cut_sets = html.partition('id="cut-sets"')[2].partition("</section>")[0]
    links = re.findall('<a href="#(.*?)">(.*?)</a>', cut_sets)
    assert [name for _, name in links[:3]] == ["common cause [FrontSeal RearSeal]", "Leak", "Lamp"]
    for anchor, name in links:
        assert Page(html.partition(f'id="{anchor}">')[2]).text.startswith(f"{name} F = ")


def test_only_names_are_linked_and_each_whole(page):
    found = page(
        'toplevel T; T pand "a, then" order; "a, then" lambda=1; order lambda=1;',
        *("--quick", "--cut-sequences"),
    )
    assert '"a, then", then order' in found.text
    html = Path("logs/pages/t.dft.html").read_text("utf-8").partition('id="cut-sequences"')[2]
    assert re.findall("<a .*?>(.*?)</a>", html.partition("</section>")[0]) == [
        "&quot;a, then&quot;",
        "order",
    ]


def test_a_list_that_is_cut_says_so(page, monkeypatch):
    monkeypatch.setattr("senproof.trees.output.inventory.MAX_ELEMENTS", 2)
    found = page("toplevel T; T or A B C; A prob=0.5; B prob=0.5; C prob=0.5;", "--quick")
    for text in (found.text, Path("logs/t.dft.md").read_text("utf-8")):
        assert "Only the first 2 of 3 are listed" in text


def test_labels_of_storm_s_json_and_of_a_diagram_are_kept():
    node = {"id": "0", "name": "A", "type": "be", "rate": "1", "label": "The pump"}
    assert parse(json.dumps({"toplevel": "0", "nodes": [{"data": node}]})).labels == {
        "A": "The pump"
    }
    graph = nx.Graph([("in", "out", {"prob": 0.1, "name": "Pipe", "label": "The main"})])
    assert read(graph, sources="in", targets="out").labels == {"Pipe": "The main"}
