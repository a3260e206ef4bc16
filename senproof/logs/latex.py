"""A whole statement in LaTeX, for a paper. Only a proved one is called a theorem."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator

from senproof.logs.latex_lines import breakable
from senproof.logs.narrative import variable_groups
from senproof.logs.shorthand import Shorthand
from senproof.logs.stated import Stated
from senproof.terms import Term, deep_recursion
from senproof.terms.names import for_pdflatex, latex_name
from senproof.terms.printing import Printer
from senproof.verdicts.record import Record

MARK = "% Written by senproof."

_THEOREM = r"\ifdefined\theorem\else\newtheorem{theorem}{Theorem}\fi" "\n" r"\begin{theorem}"
_LINES = (
    r"\begin{list}{}{\leftmargin=4em \labelwidth=3em \itemindent=-1em \itemsep=0pt \lineskip=4pt}"
    "\n"
    r"\upshape\raggedright \binoppenalty=10000 \relpenalty=10000 \linepenalty=100"
)
_OTHERS = {
    "refuted": "False statement",
    "vacuous": "Statement with contradictory hypotheses",
    "unknown": "Statement that is not proved",
}
_COMMANDS = "- \\times \\cdot \\le \\ge \\neq \\in \\infty \\int \\cup \\cap \\to \\dots \\Omega"
_SIGNS = dict(zip("−×·≤≥≠∈∞∫∪∩→…Ω", _COMMANDS.split(), strict=True))
_LONGEST_WORD = 24


def theorem_latex(record: Record | Stated) -> str:
    """The statement with its hypotheses, for running text. It needs amsmath and amssymb."""
    statement, proved = record.statement, record.verdict == "proved"
    title = _prose(f"{statement.name}: {statement.title}" if statement.title else statement.name)
    other = r"\begin{trivlist}\item \textbf{" + _OTHERS.get(record.verdict, "") + "}"
    with deep_recursion():
        lines = [
            (_THEOREM if proved else other) + r"\raggedright",
            rf"\textup{{({title}).}}",
            *_body(record),
            r"\end{theorem}" if proved else r"\end{trivlist}",
        ]
    return "".join(f"{_folded(line)}\n" for line in for_pdflatex("\n".join(lines)).split("\n"))


def latex_document(records: Iterable[Record | Stated]) -> str:
    start = [MARK, r"\documentclass{article}", r"\usepackage{amsmath,amssymb}", r"\begin{document}"]
    return "\n".join([*start, "", *map(theorem_latex, records), r"\end{document}", ""])


def _body(record: Record | Stated) -> Iterator[str]:
    statement, proved = record.statement, record.verdict == "proved"
    roots = dict.fromkeys([*statement.assume, statement.claim])
    shorthand = Shorthand(roots, statement.names, stem="G", longest=120)
    for root in roots:
        shorthand.introduce(root)
    printer = Printer([*roots, *statement.names], shorthand.names, tex=True)

    def meaning(term: Term) -> str:
        return f"{printer.write(term)} = {printer.write(term, expand=True)}"

    groups = [
        f"{noun} " + ", ".join(f"${latex_name(name)}$" for name in names)
        for noun, names in variable_groups(statement.term).items()
    ]
    yield from [f"The following holds for all {'; '.join(groups)}."] * bool(groups and proved)
    yield from [f"It is stated for all {'; '.join(groups)}."] * bool(groups and not proved)
    if shorthand.names:
        yield from ["Let", *_listed(("", meaning(term)) for term in shorthand.names)]
    if statement.assume:
        facts = enumerate(statement.assume, 1)
        yield from ["Assume", *_listed((f"(H{n})", printer.write(f)) for n, f in facts)]
    yield from ["Then"] * bool(shorthand.names or statement.assume)
    yield from _listed([("", printer.write(statement.claim))])
    for term, words in record.legend:
        yield f"${printer.write(term)}$ is {_prose(words)}."
    if record.assumed:
        yield from [r"\par Assumed, not proved:", *map(_prose, record.assumed)]


def _listed(formulas: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield _LINES
    yield from (rf"\item[{label}] $\displaystyle {breakable(tex)}$" for label, tex in formulas)
    yield r"\end{list}"


def _prose(words: str) -> str:
    """A user's text as text. A very long word can break."""

    def sign(character: str) -> str:
        if character in _SIGNS:
            return rf"\ensuremath{{{_SIGNS[character]}}}"
        kind, plain = unicodedata.decomposition(character), unicodedata.normalize("NFKC", character)
        if kind.startswith(("<super>", "<sub>")):
            return rf"\text{kind[1:4].replace('sup', 'super')}script{{{_prose(plain)}}}"
        if character in '"`\\{}^~_<>|':  # the text fonts lack these
            return rf"\texttt{{\symbol{{{ord(character)}}}}}"
        if character in "$%#&":
            return f"\\{character}"
        greek = re.fullmatch(r"\{(\\\w+)\}", latex_name(character))
        return rf"\ensuremath{{{greek[1]}}}" if greek else character

    spaced = "".join(c if c.isprintable() else " " for c in words)
    return " ".join(
        r"\allowbreak{}".join(
            "".join(map(sign, piece)) for piece in re.findall(f".{{1,{_LONGEST_WORD}}}", word)
        )
        for word in spaced.split()
    )


def _folded(line: str) -> str:
    """TeX takes a line's end for a space, and reads only so long a line."""
    return "\n  ".join(textwrap.wrap(line, 98, break_long_words=False, break_on_hyphens=False))
