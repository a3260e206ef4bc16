"""The docs' examples print what they show, their links lead somewhere, and the manual is short."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def outside_code_blocks(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """The anchors that GitHub makes of the page's headings."""
    headings = re.findall(r"^#+ (.*)", outside_code_blocks(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "", outside_code_blocks(page))
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_pages_that_the_code_names():
    for folder in ("senproof", "theorems", "examples", "benchmarks", "tests"):
        for source in (ROOT / folder).rglob("*.py"):
            for page in re.findall(r"docs/[\w/-]+\.md", source.read_text(encoding="utf-8")):
                assert (ROOT / page).exists(), f"{source} names {page}"


@each_page
def test_examples(page, tmp_path, monkeypatch, capsys):
    text = page.read_text(encoding="utf-8")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example, shown in re.findall(r"```python\n(.*?)```(?:\s+```text\n(.*?)```)?", text, re.S):
        if ">>>" not in example:
            exec(example, names)
            printed = capsys.readouterr().out
            assert not shown or printed == shown
    sessions = doctest.DocTestParser().get_doctest(
        text.replace("```", "\n"), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(sessions).failed == 0


def test_the_manual_stays_within_15000_words():
    pages = (ROOT / "docs").glob("*.md")
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in pages) <= 15_000


def test_each_page_is_listed():
    for folder, index in (("docs", "README.md"), ("docs/spec", "docs/spec/README.md")):
        listing = (ROOT / index).read_text(encoding="utf-8")
        for page in set((ROOT / folder).glob("*.md")) - {ROOT / index}:
            assert f"({page.relative_to((ROOT / index).parent)})" in listing


def test_each_module_that_is_taught_is_listed_as_public():
    listed = re.findall(r"`(senproof[\w.]*)`", (ROOT / "docs/python.md").read_text("utf-8"))
    lessons = [*PAGES, *ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("examples/*.py")]
    for lesson in set(lessons) - {ROOT / "docs/architecture.md"}:
        taught = re.findall(r"from (senproof[\w.]*) import", lesson.read_text(encoding="utf-8"))
        assert set(taught) <= set(listed), lesson
