"""A write that fails leaves every file as it was, whichever command or call made it."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from senproof import Statement, lifetime, prove
from senproof.cli import main
from senproof.language import le
from senproof.trees import analyze

resource = pytest.importorskip("resource")

TREE = "toplevel T; T or A B; A lambda=1; B lambda=2;"
MODEL = 'from senproof import *\na = lifetime("a")\nsame = Statement("same", [], le(a, a))\n'
GONE = 'gone = Statement("gone", [], eq(a, a))\n'
ANALYZE = "analyze a.dft --out out --quick --time"
VERIFY = "verify model.py --out out --jobs 1 --junit out/verify.xml"
COQ = "coq out/same.json --out out/coq"


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    root = tmp_path_factory.mktemp("filled")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(root)
        Path("a.dft").write_text(TREE)
        Path("model.py").write_text(MODEL + GONE)
        assert [main(words.split()) for words in (f"{ANALYZE} 1", VERIFY, COQ)] == [0, 0, 0]
        Path("model.py").write_text(MODEL)
    return root


@pytest.fixture
def before(filled, tmp_path, monkeypatch):
    shutil.copytree(filled, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return contents()


def contents():
    return {str(file): file.read_bytes() for file in Path("out").rglob("*") if file.is_file()}


@contextmanager
def files_of_at_most(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize(
    ("words", "size"),
    [
        (f"{ANALYZE} 2", 0),  # the ledger fails
        (f"{ANALYZE} 2", 200),  # the log
        (f"{ANALYZE} 2", 4000),  # the page, after the log
        (VERIFY, 4000),
        (COQ, 6000),
        ("replay out/same.json --jobs 1 --junit out/verify.xml", 10),
    ],
)
def test_a_command_changes_nothing(before, capsys, words, size):
    with files_of_at_most(size):
        status = main(words.split())
    assert status == 2 and "File too large" in capsys.readouterr().err
    assert contents() == before


def test_nor_does_it_on_a_disk_without_hard_links(before, capsys, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    with files_of_at_most(4000):
        assert main(f"{ANALYZE} 2".split()) == 2
    assert contents() == before


def test_nor_does_a_call_from_python(before):
    a = lifetime("a")
    for result in (analyze("a.dft", quick=True), prove(Statement("gone", [], le(a, a)))):
        with files_of_at_most(200), pytest.raises(OSError, match="File too large"):
            result.write("out")
        assert contents() == before


def test_a_run_that_succeeds_keeps_no_copy(before):
    assert main(f"{ANALYZE} 2".split()) == 0
    after = contents()
    assert after.keys() == before.keys() and after["out/a.dft.json"] != before["out/a.dft.json"]
