import os
import subprocess
import sys
from functools import cache
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

import pytest

from senproof import *
from senproof.errors import InputError
from senproof.logs.derivation import derivation
from senproof.logs.folder import LogFolder
from senproof.site import graph, steps, summary_html, write_site
from senproof.site.entries import read_entries
from senproof.site.page import theorem_page
from senproof.verdicts.record import Record

HOSTILE = "a&b #1 50% 'é' $x$"


@cache
def parsed(path):
    """The pages are well-formed XML, so that a stray tag fails to parse."""
    return ElementTree.fromstring(path.read_text(encoding="utf-8"))


def part(site, name, anchor):
    return parsed(site / "pages" / f"{name}.html").find(f".//*[@id='{anchor}']")


def words(element):
    return "".join(element.itertext())


def test_every_file_is_marked_and_needs_nothing_else(site, records):
    pages = sorted(site.rglob("*.html"))
    assert len(pages) == len(records) + 2
    for path in pages:
        assert b"<!-- Written by senproof. -->" in path.read_bytes()[:1000]
        elements = list(parsed(path).iter())
        tags = [element.tag for element in elements]
        assert not {"link", "img", "iframe"} & set(tags)
        assert tags.count("script") == (path.name == "index.html")
        assert not any("src" in element.attrib for element in elements)
        assert "url(" not in words(parsed(path).find(".//style"))


def test_every_link_leads_somewhere(site):
    ids = {}
    for path in site.rglob("*.html"):
        found = [element.get("id") for element in parsed(path).iterfind(".//*[@id]")]
        ids[path.resolve()] = set(found)
        assert len(found) == len(set(found))
    for path in ids:
        for address in {link.get("href") for link in parsed(path).iter("a")}:
            link = urlsplit(address)
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            assert target.is_file(), address
            assert not link.fragment or link.fragment in ids[target], address


def test_the_index_and_the_pages_give_each_verdict(site, records):
    table = parsed(site / "index.html").find(".//*[@id='statements']//tbody")
    verdicts = {words(row[0]): words(row[2]) for row in table}
    assert verdicts == {name: record.verdict for name, record in records.items()}
    assert set(verdicts.values()) == {"proved", "refuted", "vacuous", "unknown"}
    for name, verdict in verdicts.items():
        assert words(part(site, name, "statement")[0]) == f"Statement {verdict}"


def test_each_verdict_shows_its_evidence(site, records):
    assert records["2.7"].witness.lines()[0] in words(part(site, "2.7", "witness"))
    assert "may be vacuous" in words(part(site, "unwitnessed", "witness"))
    refutation = words(part(site, "overlap", "counterexample"))
    assert all(line in refutation for line in records["overlap"].counterexample.lines())
    assert part(site, "overlap", "steps") is None
    assert "H4DISJOINT(L1,L1)" in words(part(site, "conflict", "conflict"))
    assert "goalDISJOINT(L1,L2)" in words(part(site, "open", "obligation"))
    needs = words(part(site, HOSTILE, "needs"))
    assert "H3 is not needed" in needs
    assert "H4 is neededWithout it there is a counterexample" in needs


def test_steps_have_their_premises_and_their_query(site, records):
    page = parsed(site / "pages" / "2.7.html")
    shown = {element.get("id"): element for element in page.iter("details")}
    for n, step in enumerate(derivation(records["2.7"]).steps):
        element = shown[f"step-{n}"]
        links = {link.get("href") for link in element.iter("a")}
        assert {f"#step-{k}" for k in step.premises} <= links
        assert element.findtext(".//pre") == step.theorem.detail.get("query")


def test_an_equivalence_shows_both_models(site):
    captions = [words(c) for c in part(site, "5.2", "model").iter("figcaption")]
    assert captions == ["Block diagram of Q_SEN+_Terminal", "Fault tree of Q_dSEN+_Terminal"]
    assert len(list(part(site, "4.3", "model").iter("figure"))) == 1


def test_a_users_text_stays_text(site, records, markup):
    assert parsed(site / "pages" / f"{HOSTILE}.html").findtext(".//title") == f"{HOSTILE}: {markup}"
    for anchor, times in (("statement", 2), ("assumed", 1), ("repairs", 3)):
        assert words(part(site, HOSTILE, anchor)).count(markup) == times
    assert markup in words(parsed(site / "index.html"))
    assert markup in words(ElementTree.fromstring(summary_html(records[HOSTILE])))


def test_the_graph_folds_variants_and_reaches_the_axioms(site):
    found = graph.dependencies(read_entries(LogFolder(site)))
    assert ("lemma", "fold_event") in found["statement", "2.7"]
    assert ("axiom", "additivity") in found["lemma", "prob_complement"]
    assert ("statement", "overlap") not in found
    order = graph.ordered(found)
    assert all(order.index(a) < order.index(b) for a in order for b in found[a])


def test_a_summary_has_the_findings_and_no_links(records):
    for name, expected in [
        ("2.7", "Fault tree"),
        ("overlap", "Counterexample computed"),
        ("conflict", "Conflicting hypotheses"),
        ("open", "the sets may overlap"),
        ("unwitnessed", "No witness"),
        (HOSTILE, "H3 is not needed"),
    ]:
        fragment = ElementTree.fromstring(summary_html(records[name]))
        assert expected in words(fragment)
        assert words(fragment.find("p")).startswith(records[name].verdict)
        assert fragment.find(".//math") is not None
        assert fragment.find(".//a") is None


def test_a_long_proof_is_cut_off(records, monkeypatch):
    monkeypatch.setattr(steps, "MAX_STEPS", 60)
    page = theorem_page(records["4.3"])
    last = len(derivation(records["4.3"]).steps) - 1
    assert f"Steps 60 to {last} are in the JSON log." in page
    assert f'#step-{last}"' not in page


def test_a_shared_graph_under_a_binder_is_cut_off():
    def tangle(i):
        model = lifetimes("X")[i]
        for _ in range(300):
            model = d_or(d_and(model, lifetime("A")), d_and(model, lifetime("B")))
        return model

    claim = le(cdf(n_or(index_set("L"), tangle), 1), 1)
    page = theorem_page(Record(Statement("tangle", [], claim), "unknown"))
    assert "the JSON log has the whole formula" in words(ElementTree.fromstring(page))
    assert len(page) < 500_000


def test_other_peoples_files_and_unsafe_names_are_refused(records, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="in the way"):
        write_site([records["open"]], LogFolder(tmp_path))
    assert (tmp_path / "index.html").read_text() == "mine"
    outside = Record(Statement("../up", [], le(0, 1)), "unknown")
    with pytest.raises(InputError, match="no safe file name"):
        write_site([outside], LogFolder(tmp_path))


def test_the_same_input_gives_the_same_bytes(tmp_path):
    code = (
        "import sys; from senproof import prove, theorems, site; "
        "from senproof.logs.folder import LogFolder; "
        "site.write_site([prove(theorems.report()['2.3'])], LogFolder(sys.argv[1]))"
    )
    for seed in "12":
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        subprocess.run([sys.executable, "-c", code, tmp_path / seed], env=environment, check=True)
    for name in ("index.html", "pages/2.3.html"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()
