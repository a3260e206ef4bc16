"""A whole statement in LaTeX says what the statement says, and pdflatex sets it within the page."""

import re
import shutil
import subprocess

import pytest

from senproof import *
from senproof import exp, library
from senproof.cli import main
from senproof.logs.latex import latex_document, theorem_latex
from senproof.logs.latex_lines import breakable
from senproof.logs.stated import Stated
from senproof.terms import INDEX, REAL, SET, Term, make, var
from senproof.terms.printing import latex, text
from senproof.terms.signature import FIXED

r, n, X, t = instant("r"), natural("n"), lifetimes("X"), instant("t")


def long_forms():
    """Each operator with long arguments, and all the text that TeX would take for commands."""
    indices_ = make("add", *(var(f"index{k}", INDEX) for k in range(14)))
    lives = X[indices_]
    for k in range(6):
        lives = d_or(lives, lifetime(f"Part{k}"))
    long = {
        INDEX: indices_,
        SET: make("union", *(index_set(f"Set{k}") for k in range(16))),
        REAL: make("add", *(var(f"rate{k}", REAL) for k in range(16))),
        lives.sort: lives,
        dft_event(lives, t).sort: dft_event(lives, t),
        le(r, t).sort: le(cdf(lives, t), r),
    }
    terms = [Term(op, [long[sort] for sort in sorts]) for op, *sorts in FIXED]
    words = "".join(map(chr, range(1, 128))) + " λ Ω Größe 泵 x² ≤ " + "w" * 100
    odd = lifetime(r"}\input{x}$%,[(")
    plain = Statement(words, [proper(odd)], le(cdf(odd, t), 1), title=words)
    return [
        *(
            Stated(Statement(term.op, [], make("eq", term, term)), "proved", (), ())
            for term in terms
        ),
        *(Stated(plain, word, (words,), ((odd, words),)) for word in ("proved", "refuted")),
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_every_theorem_compiles_with_no_line_too_wide(tmp_path):
    stated = [Stated(each, "proved", (), ()) for each in library.statements().values()]
    source = latex_document([*stated, *long_forms()])
    (tmp_path / "all.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=200, check=False)
    assert run.returncode == 0, run.stdout[-600:]
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert "Missing character" not in log
    wide = re.findall(r"Overfull \\hbox \(([\d.]+)pt too wide\).*?(\d+)\n", log)
    lines = source.split("\n")
    assert [(by, lines[int(at) - 2]) for by, at in wide if float(by) > 10] == []


def test_breaking_keeps_every_name_and_sign_in_its_order():
    def signs(tex):
        return re.findall(r"\\math(?:rm|it)\{[^{}]*\}|\\(?:cdot|cup|cap|in|le|prod)\b|[-+=]", tex)

    for statement in library.statements().values():
        for tex in map(latex, (*statement.assume, statement.claim)):
            same = sorted if "cases" in tex else list  # in words, a condition comes first
            assert same(signs(breakable(tex))) == same(signs(tex)), statement.name


def test_long_parts_get_forms_that_can_break(monkeypatch):
    monkeypatch.setattr("senproof.logs.latex_lines.WHOLE", 0)
    monkeypatch.setattr("senproof.logs.latex_lines.WHOLE_CASES", 0)

    def written(term):
        return re.sub(r"\\penalty\d+|\\big[lr]|\{\}| ", "", breakable(latex(term)))

    assert written(where(le(r, t), r, t)) == r"(\text{if}r\let\text{then}r\text{else}t)"
    assert written(cdf(X[n], t)) == "F[X[n]](t)"
    assert written((1 - r) ** n) == r"(1-r)\mathbin{\hat}(n)"
    assert written(choose(n, 2)) == r"\mathrm{C}(n,2)"
    assert written(exp(Fraction(1, 2) * r)) == r"\exp(((1)/(2))\cdotr)"


def test_a_theorem_has_its_hypotheses_and_only_a_proved_statement_is_one():
    true = prove(Statement("square", [le(0, r), le(r, 1)], le(r**4, r), title="100% sure"))
    tex = true.to_latex(theorem=True)
    assert r"\begin{theorem}" in tex and r"(square: 100\% sure)" in tex
    assert r"\item[(H2)] $\displaystyle r \le 1$" in tex and r"{r}^{4} \le r" in tex
    false = prove(Statement("wrong", [], le(r**4, r))).to_latex(theorem=True)
    assert "False statement" in false and "theorem" not in false


def test_equal_factors_are_a_power():
    shown = [text(term) for term in (r**4, r * r * r, (r**2) ** 3, 2 * (1 - r) ** 2, r * t * r)]
    assert shown == ["r^4", "r^3", "(r^2)^3", "2 · (1 − r)^2", "r · t · r"]


def test_verify_writes_a_document_and_spares_a_file_of_the_user_s(tmp_path, capsys):
    paper = tmp_path / "paper.tex"
    words = [
        "verify",
        "--only",
        "2.1",
        "--jobs",
        "1",
        "--out",
        str(tmp_path),
        "--latex",
        str(paper),
    ]
    assert main(words) == 0
    assert theorem_latex(Stated(library.theorem_2_1, "proved", (), ())) in paper.read_text("utf-8")
    paper.write_text("mine")
    assert main(words) == 2
    assert paper.read_text() == "mine" and "in the way" in capsys.readouterr().err
