"""Files as people save them, and the messages for those that are wrong."""

import codecs
import math
import subprocess
import sys
import unicodedata

import pytest

from senproof.errors import InputError
from senproof.galileo import parse, statement_of
from senproof.trees.formats import read

TREE = """toplevel "Kühlung";
"Kühlung" 2of3 "Pompe_é" "B" "S";
"S" wsp "C" "D";
"Pompe_é" lambda=0.5 dorm=3;
"B" prob=0.25;
"C" lambda=0.00001;
"D" lambda=0 dorm=0.5;
"""
SAVINGS = {
    "crlf": TREE.replace("\n", "\r\n").encode(),
    "cr": ("// note\n" + TREE).replace("\n", "\r").encode(),
    "bom": TREE.encode("utf-8-sig"),
    "utf-16": TREE.encode("utf-16"),
    "utf-16-be": codecs.BOM_UTF16_BE + TREE.encode("utf-16-be"),
    "utf-16 unmarked": TREE.encode("utf-16-le"),
    "utf-32": TREE.encode("utf-32"),
    "windows-1252": ("// it’s 5 €\n" + TREE).encode("cp1252"),
    "stray byte": TREE.encode() + b"// 5 \x80",
    "decomposed": unicodedata.normalize("NFD", TREE).encode(),
    "bare": TREE.replace('"', "").encode(),
    "mixed quotes": TREE.replace('"B"', "B", 1).replace('"C"', "“C”", 1).encode(),
    "one line": TREE.replace("\n", "").encode(),
    "split": TREE.replace(" ", "\n\t").replace(";", "\n;").encode(),
    "comments": TREE.replace(" ", '/* ; " // */').replace(";\n", '; // " /* ;\n').encode(),
    "spaces": TREE.replace("=", " = ").replace('" ', '"\u00a0').encode(),
    "case": TREE.replace("toplevel", "TopLevel")
    .replace("of", "OF")
    .replace("wsp", "WSP")
    .replace("lambda", "LAMBDA")
    .encode(),
    "numbers": TREE.replace("0.00001", "1E-5").replace("0.5", ".5").replace("3;", "+3.;").encode(),
    "votK": TREE.replace("2of3", "vot2").encode(),
    "reordered": "\n".join(reversed(TREE.splitlines())).encode(),
    "neutral": TREE.replace("dorm=3", "cov=1 res=0 repl=1 dorm=3").encode(),
    "end mark": TREE.encode() + b";\x1a",
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_saving_a_file_again_changes_nothing(saving, tmp_path):
    file = tmp_path / "tree.dft"
    file.write_bytes(TREE.encode())
    question = statement_of(file)
    file.write_bytes(SAVINGS[saving])
    assert statement_of(file) == question
    assert read(file).elements["Pompe_é"].attributes == {"lambda": 0.5, "dorm": 3}
    assert read(file).elements["B"].attributes == {"prob": 0.25}


@pytest.mark.parametrize("definition", ["lambda=1", "or A", "1of1 A"])
def test_the_name_toplevel_needs_no_quotes(definition):
    bare = parse(f"toplevel toplevel; toplevel {definition}; A prob=0;")
    assert bare == parse(f'toplevel "toplevel"; "toplevel" {definition}; A prob=0;')


def test_prob_0_beside_lambda_is_read_with_one_warning(solve):
    analysis = solve("T or A B;\nA lambda=1 prob=0 dorm=0.0; B prob=0.0 lambda=2;")
    assert analysis.curve(1).reliability[0] == pytest.approx(math.exp(-3))
    (warning,) = analysis.warnings
    assert warning.startswith('tree:3: prob=0 beside the lambda= of "A"')
    assert warning.endswith("(and so for 1 more)")


def test_names_can_be_anything():
    names = ["泵 1", "a;b//c/*", "and", "toplevel", "x=1"]
    listed = " ".join(f'"{name}"' for name in names)
    events = "".join(f'"{name}" prob=0;' for name in names)
    tree = parse(f"toplevel or; or and {listed} B' a-1/2; {events} B' prob=0; a-1/2 prob=0;")
    assert tree.elements["or"].inputs == (*names, "B'", "a-1/2")


@pytest.mark.parametrize(
    ("third_line", "words"),
    [
        ("B lambda=0,5;", "0,5 has a comma"),
        ("B lambda=1,5e-3;", "has a comma"),
        ("B lambda=1 000;", '"000" stands among the attributes'),
        ("B lambda=1e-3/h;", '"h", which is no number'),
        ("B lambda=1.2.3;", "syntax error"),
        ("B lambda=;", "a number or a parameter belongs here"),
        ("B lambda=nan;", '"nan", which is no number'),
        ("B lambda=1e999;", "outside the range"),
        ("B lambda=1e-999;", "outside the range"),
        ("B lambda=1/0;", "no finite number"),
        ("B lambda=-1;", "must be 0 or more"),
        ("B lambda=1" + "+1" * 500 + ";", "operators"),
        ("B prob=1.5;", "between 0 and 1"),
        ("B lambda=1 phases=2.5;", "whole number"),
        ("B lambda=1 lambda=2;", "given twice"),
        ("B lambda=1 prob=0.5;", "lambda= with prob="),
        ("B lambda=1 prob=1;", "lambda= with prob="),
        ("B scale=1 shape=2;", "the scale of a Weibull law is rate="),
        ("toplevel A B lambda=1;", "toplevel takes one name"),
        ("B rate=1;", "rate= with shape="),
        ("B lamda=1;", 'unknown attribute "lamda"; did you mean lambda'),
        ("B lambda=1 drom=0;", 'unknown attribute "drom"'),
        ("B lambda=1 cov=0.9;", "cov="),
        ("B lambda=1 res=0.9;", "res="),
        ("B lambda=1 repl=2;", "repl="),
        ("B lambda=1; S pdep=1.5 A B;", "between 0 and 1"),
        ("B lambda=1; S pdep=0.5 A;", "a trigger and a dependent"),
        ("B lambda=1 transient=2;", "0 or 1"),
        ("B or A; A;", 'the ; before "A"'),
        ("B or A; A T;", 'the ; before "A"'),
        ("B or A; Unused;", 'the ; before "Unused"'),
        ("B lambda=1; S 2insp4 A B;", "inspection"),
        ("B not A A;", "takes one input"),
        ("B xor A A;", "write it with and, or and not"),
        ("B adn A A;", 'unknown gate type "adn"'),
        ("B or;", "needs an input"),
        ("B or C;", 'undefined input "C"'),
        ("B or A C or A;", "is a ; missing"),
        ("B or A C lambda=1;", "is a ; missing"),
        ("B or B;", 'cycle: "B" -> "B"'),
        ("A lambda=2;", 'duplicate name "A", defined on line 2'),
        ("B 2of3 A A;", "2of3 gate, but has 2 inputs"),
        ("B vot3 A A;", "vot3 gate, but has 2 inputs"),
        ("B 0of2 A A;", "1 or more"),
        ("toplevel A;", "second toplevel"),
        ("B lambda=1", "cut short"),
        ('"B lambda=1;', "quotation mark"),
        ("B lambda=1; /* ", "never closed"),
    ],
)
def test_a_mistake_is_named_with_its_line(third_line, words):
    with pytest.raises(InputError) as caught:
        parse(f"toplevel T; /* two\r\nlines */ T and A B; A lambda=1;\r\n{third_line}", "f.dft")
    assert str(caught.value).startswith("f.dft:3: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no toplevel"),
        (b"toplevel T;", "undefined"),
        (b"toplevel F; F fdep A B; A prob=0; B prob=0;", "is an fdep"),
        (codecs.BOM_UTF8 + b"\n\xff", ":2: this is not utf-8"),
        (b"\x89PNG\0\0\0\0", "not text"),
        (b"toplevel T; T prob=0.5;\n\0", ":2: the file has a zero byte"),
        (b" " * (9 << 20), "limit"),
    ],
    ids=range(7),
)
def test_files_that_hold_no_tree(content, words, tmp_path):
    (tmp_path / "f.dft").write_bytes(content)
    with pytest.raises(InputError, match=words):
        read(tmp_path / "f.dft")


def test_the_statement_of_a_file_needs_no_prover(tmp_path):
    (tmp_path / "f.dft").write_text(TREE, encoding="utf-8")
    script = (
        "import sys; from senproof.galileo import statement_of; statement_of(sys.argv[1]);"
        "print(*{'z3', 'sympy', 'numpy', 'senproof.prover', 'senproof.kernel'} & set(sys.modules))"
    )
    words = [sys.executable, "-c", script, tmp_path / "f.dft"]
    assert subprocess.check_output(words, text=True).strip() == ""
