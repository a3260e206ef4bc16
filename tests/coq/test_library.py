"""The library assumes nothing of its own, and says what the manual says."""

import re
from pathlib import Path

from senproof.coq.checking import AXIOMS, assumptions
from senproof.coq.project import LIBRARY, library_source

ROOT = Path(__file__).parents[2]
UNCHECKED = r"\b(Admitted|admit|Admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check|Declare)\b"


def code(name):
    return re.sub(r"\(\*.*?\*\)", "", library_source(name), flags=re.DOTALL)


def test_every_file_is_listed_and_none_skips_a_check():
    assert {file.stem for file in (ROOT / "senproof/coq/library").glob("*.v")} == set(LIBRARY)
    for name in LIBRARY:
        assert not re.search(UNCHECKED, code(name)), name


def test_the_laws_and_the_examples_rest_on_the_standard_axioms(coq_says):
    output = coq_says(
        "From Senproof Require Example Uniform Shapes Integrals Exponential.\n"
        "Definition all := (Example.half, Example.both_fail,"
        " Uniform.exponential_exists, Shapes.rule_exchange, Integrals.rule_conditioning,"
        " Exponential.table_exponential_integral, Exponential.table_mean_life).\n"
        "Print Assumptions all.\n"
    )
    listing = output[output.index("Axioms:") :].partition("Coq <")[0]
    assert set() < set(assumptions(listing)) <= set(AXIOMS)


def test_the_manual_counts_the_lines_that_a_reader_must_trust():
    lines = [line for line in code("Definitions").splitlines() if line.strip()]
    assert f"{len(lines)} lines" in (ROOT / "docs/trust.md").read_text(encoding="utf-8")
