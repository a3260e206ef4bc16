import io
import os
import sys
from contextlib import nullcontext, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from senproof.cli import main
from senproof.cli.console import use_ascii_where_needed


def console(monkeypatch, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n", write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    return stream.buffer


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "1 − ∏[i ∈ L](λ₀ · r²) ≤ Φ ⊕ é漢"),
        ("cp1252", "1 - prod[i in L](lambda_0 · r²) <= Phi <circled plus> é\\u6f22"),
        ("ascii", "1 - prod[i in L](lambda_0 * r^2) <= Phi <circled plus> \\xe9\\u6f22"),
    ],
)
def test_signs_that_the_console_lacks_are_spelt_out(encoding, expected, monkeypatch):
    output = console(monkeypatch, encoding)
    use_ascii_where_needed()
    print("1 − ∏[i ∈ L](λ₀ · r²) ≤ Φ ⊕ é漢", end="")
    assert output.getvalue().decode(encoding) == expected


def test_a_commands_formula_is_readable_in_cp1252(tmp_path, monkeypatch):
    output = console(monkeypatch, "cp1252")
    (tmp_path / "a.dft").write_text("toplevel T; T or A B; A lambda=1; B lambda=2;")
    assert main(["analyze", str(tmp_path / "a.dft"), "--time", "1", "--out", str(tmp_path)]) == 0
    assert b"1 - " in output.getvalue() and b"\\u" not in output.getvalue()


def broken_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    return open(writer, "w", buffering=1)


def full_disk():
    if not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    return open("/dev/full", "w")


@pytest.fixture
def tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.dft").write_text("toplevel T; T or A B; A lambda=1; B lambda=2;")


@pytest.mark.parametrize(
    "words",
    [
        "analyze a.dft --time 1 --quick",
        "analyze a.dft --time 1 --quick --csv",
        "export a.dft",
        "evaluate --network sen --measure terminal --size 8 --rate 1 --time 1 --exact",
    ],
)
@pytest.mark.parametrize(
    ("stream", "status"), [(nullcontext, 0), (broken_pipe, 141), (full_disk, 2)]
)
def test_standard_output_may_be_closed_or_fail(tree, capsys, words, stream, status):
    with stream() as output, redirect_stdout(output):
        assert main(words.split()) == status
    assert ("error: standard output: No space left" in capsys.readouterr().err) == (status == 2)


def test_help_that_nobody_reads_leaves_nothing_to_flush():
    with broken_pipe() as output, redirect_stdout(output):
        assert main(["--help"]) == 141


@pytest.mark.parametrize("stream", [nullcontext, broken_pipe, full_disk])
def test_standard_error_may_be_closed_or_fail(tree, capsys, stream):
    with stream() as errors, redirect_stderr(errors):
        assert main(["analyze", "absent.dft"]) == 2
    assert capsys.readouterr().out == ""


def test_a_command_whose_reader_has_left_writes_all_its_logs(tree):
    claims = "".join(f"{name} = Statement({name!r}, [], le(x, x))\n" for name in "ab")
    Path("two.py").write_text(f'from senproof import *\nx = lifetime("x")\n{claims}')
    with broken_pipe() as output, redirect_stdout(output):
        assert main(["verify", "two.py", "--out", "out", "--jobs", "1"]) == 141
    assert {"a.json", "b.json", "index.html"} <= set(os.listdir("out"))
