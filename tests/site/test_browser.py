"""Open each kind of page from its file in headless Chromium: on a phone, on a desktop, on paper.

The screenshots and the PDF files are left in build/browser, to be looked at.
"""

import runpy
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from senproof.cli import main
from senproof.files import digest

pytestmark = pytest.mark.browser

HERE = Path(__file__).parent
EXAMPLES, PICTURES = HERE.parents[1] / "examples", HERE.parents[1] / "build" / "browser"
MEASURE = (HERE / "measure.js").read_text(encoding="utf-8")
PHONE, DESKTOP, PAPER = 390, 1200, 680  # px; the last is A4 within its margins

MINE = r"""
from senproof import *
a, b, c, t = lifetime("A"), lifetime("B"), lifetime("C"), instant("t")
first = Statement("first", [], le(d_or(a, b), a))
second = Statement("second", [], le(d_or(d_or(a, b), c), a), using=[first], title="By a lemma")
text = "</title></mi></svg><script>x</script><img src=x> é漢"
wrong = Statement("wrong", [le(0, t)], le(cdf(d_or(a, lifetime(text)), t), cdf(a, t)), title=text)
"""
# Deep, with tiny figures, a long name, and g5 before "3 of 4".
DEEP = (
    "toplevel g0;"
    + "".join(f"g{n} {'and' if n % 2 else 'or'} g{n + 1} e{n};" for n in range(22) if n != 5)
    + f"g5 3of4 g6 e5 x y; g22 or {'LongName' * 9} y; {'LongName' * 9} lambda=1e-9;"
    + "".join(f"{e} lambda=7.67e-13;" for e in ["x", "y", *(f"e{n}" for n in range(22))])
)
# Each page, and words that its PDF must have. Most of them are folded away on the screen.
PAGES = {
    "pages/2.7": ["PROVED", "otherwise", "hypothesis H2", "additivity"],
    "pages/wrong": ["REFUTED", "Counterexample"],
    "pages/second": ["PROVED", "cite first"],
    "pages/brakes.xml": ["VIOLATED", "common cause", "Checked at every service", "diagnosis"],
    "pages/deep.dft": ["7.67e-13", "e21", "g22"],
    "pages/standby.dft": ["CHECKED", "dormancy 0.25", "Markov chain"],
    "pages/water.dft-vs-water_revised.dft": ["The old tree", "water_revised.dft, SHA-256"],
    "pages/overfill.xml": ["Release", "Cut sets", "overfill.xml, SHA-256"],
    "index": ["What the labels mean", "Where each lemma is used", "prob_complement", "REFUTED"],
    "summary": ["Hypotheses", "independent", "brakes.xml, SHA-256", "ACCEPTED", "Signature"],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("browser")
    (root / "mine.py").write_text(MINE, encoding="utf-8")
    (root / "deep.dft").write_text(DEEP)
    out, design = root / "out", EXAMPLES / "design"
    required = ["--require", "unavailability <= 1e-9"]
    for status, *words in [
        (1, "verify", "--all", root / "mine.py", "--only", "2.7", "second", "wrong", "--jobs", 1),
        (1, "analyze", EXAMPLES / "brakes.xml", "--time", "0:2000:9", "--importance", *required),
        (0, "analyze", root / "deep.dft", "--time", 1, "--quick", "--cut-sets", 25),
        (0, "analyze", EXAMPLES / "standby.dft", "--time", 5, "--cut-sequences", "--importance"),
        (1, "diff", design / "water.dft", design / "water_revised.dft", "--quick", "--time", 100),
        (0, "analyze", EXAMPLES / "overfill.xml", "--time", "1000:8760:7"),
    ]:
        assert main([*map(str, words), "--out", str(out)]) == status
    against = ["--against", str(EXAMPLES / "brakes.xml"), "--jobs", "1"]
    assert main(["replay", str(out / "brakes.xml.json"), *against]) == 0
    shutil.rmtree(PICTURES, ignore_errors=True)
    PICTURES.mkdir(parents=True)
    return out


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    driver = runpy.run_path(str(HERE / "chromium.py"))["Chromium"](tmp_path_factory.mktemp("user"))
    yield driver
    driver.close()


def folded_away(browser):
    return browser.run(
        "[...document.querySelectorAll('details > :not(summary)')]"
        ".filter((part) => !part.checkVisibility()).length"
    )


@pytest.mark.parametrize("page", PAGES)
def test_nothing_is_cut_or_overflows(browser, folder, page):
    browser.view(PHONE)
    browser.open(folder / f"{page}.html")
    (PICTURES / f"{Path(page).name}.png").write_bytes(browser.screenshot())
    browser.run("document.querySelector('#unfold')?.click()")
    assert folded_away(browser) == 0
    for width, media in ((PHONE, "screen"), (DESKTOP, "screen"), (PAPER, "print")):
        browser.view(width, media)
        faults = browser.run(MEASURE)
        if (page, width) == ("pages/wrong", PHONE):  # a name is wider than that, and has its shade
            assert all("<script>" in formula for formula in faults.pop("scrolling"))
        assert faults == {}, f"at {width} px"


def test_the_measure_finds_what_is_cut_inside_a_box(browser, folder):
    browser.view(PHONE)
    browser.open(folder / "pages/deep.dft.html")
    browser.run("document.querySelector('#unfold').click()")
    browser.run("document.querySelector('.tree').style = 'white-space:nowrap; width:9em'")
    assert "overflowing" in browser.run(MEASURE)
    browser.run("document.querySelector('.tree .n').style = 'white-space:normal; font-size:9em'")
    assert browser.run(MEASURE)["cutNumbers"] == ["7.67e-13"]


def test_formulas_are_laid_out_and_steps_fold(browser, folder):
    browser.view(DESKTOP)
    browser.open(folder / "pages/2.7.html")
    bottoms = (
        "[...document.querySelector('msub').children].map(e => e.getBoundingClientRect().bottom)"
    )
    base, subscript = browser.run(bottoms)
    assert subscript > base, "MathML is not laid out"
    before = folded_away(browser)
    browser.run("document.querySelector('#steps summary').click()")
    assert 0 < folded_away(browser) < before


def pixels(pdf, colour):
    """How many dots of the first four pages have about this colour."""
    from PIL import Image

    subprocess.run(["pdftoppm", "-r", "60", "-l", "4", pdf, pdf.with_name("dots")], check=True)
    count = 0
    for file in pdf.parent.glob("dots-*"):
        with Image.open(file) as image:
            count += (np.abs(np.array(image, int) - colour).max(axis=2) < 50).sum()
        file.unlink()
    return count


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
@pytest.mark.parametrize("page", PAGES)
def test_the_pdf_has_all_that_is_needed_to_sign(browser, folder, page):
    browser.view(DESKTOP, scheme="dark")
    browser.open(folder / f"{page}.html")
    marked = ".cases::before,.bar rect{color:#f0f;fill:#f0f!important}"
    marks = browser.run("document.querySelectorAll('.cases,.bar').length")
    browser.run(f"document.styleSheets[0].insertRule('{marked}')")
    pdf = PICTURES / f"{Path(page).name}.pdf"
    pdf.write_bytes(browser.pdf())
    text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, check=True).stdout
    text, wanted = "".join(text.decode().split()), list(PAGES[page])
    if page.startswith("pages/"):
        wanted += [digest(folder / f"{Path(page).name}.json"), "Written with senproof", "Signature"]
    assert [words for words in wanted if "".join(words.split()) not in text] == []
    if page in ("pages/2.7", "pages/standby.dft"):
        assert marks and pixels(pdf, (255, 0, 255)) > 10, "the braces or the bars are not printed"
    if page == "pages/wrong":
        assert pixels(pdf, (0xBD, 0x2C, 0x2C)) > 10, "the verdict is not printed in its colour"


def test_a_search_does_not_run_a_name_into_what_follows_it(browser, folder):
    browser.open(folder / "pages/deep.dft.html")
    found = browser.run("['g53', 'g5', '3 of 4'].map((words) => window.find(words))")
    assert found == [False, True, True]


def test_the_index_filters_by_words_and_by_verdict(browser, folder):
    def listed(words, verdict=""):
        return browser.run(
            f"words.value = {words!r}; verdict.value = {verdict!r};"
            "words.dispatchEvent(new Event('input', {bubbles: true}));"
            "[...document.querySelectorAll('.topic td b')]"
            ".filter((name) => name.checkVisibility()).map((name) => name.textContent)"
        )

    browser.view(PHONE)
    browser.open(folder / "index.html")
    assert browser.run("document.querySelector('#words').checkVisibility()")
    assert listed("LEMMA by") == ["second"]
    assert listed("", "refuted") == ["wrong"]
    assert listed("", "accepted") == listed("violated") == ["brakes.xml"]
    assert listed("fault trees", "checked") == ["deep.dft", "standby.dft"]
    assert listed("zebra") == [] and browser.run("count.textContent") == "0 of 9 shown"
    assert len(listed("")) == 9
