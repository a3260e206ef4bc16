"""`--junit FILE`: a report in the XML that CI services read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from senproof.errors import InputError
from senproof.files import remove, write_atomically


@dataclass(frozen=True)
class Case:
    """One statement. `verdict` and `message` describe a failure, and are unused if it `passed`."""

    name: str
    passed: bool
    verdict: str
    message: str = ""
    seconds: float = 0.0


def clear_report(file: str | None) -> None:
    """Remove an earlier report, which a run that stops early would leave to pass for its own."""
    if file is None:
        return
    path = Path(file)
    if not file or path.is_dir():
        raise InputError(f"--junit: {file!r} is no name for a file")
    if path.exists():
        if not path.is_file():
            raise InputError(f"--junit: {file} is not a regular file")
        with path.open("rb") as old:
            start = old.read(1000)
        if start.strip() and b"<testsuite" not in start and path.suffix.lower() != ".xml":
            raise InputError(f"--junit: {file} is in the way, and is no JUnit report")
        remove(path)
    path.parent.mkdir(parents=True, exist_ok=True)


def write_report(file: str | None, suite: str, cases: Sequence[Case]) -> None:
    if file is None:
        return
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    totals = {
        "name": suite,
        "tests": str(len(cases)),
        "failures": str(sum(not case.passed for case in cases)),
        "errors": "0",
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = Element("testsuites", totals)
    group = SubElement(root, "testsuite", totals, skipped="0")
    for case in cases:
        about = {"name": _legal(case.name), "classname": suite, "time": f"{case.seconds:.3f}"}
        test = SubElement(group, "testcase", about)
        if not case.passed:
            message = _legal(case.message)
            headline = ": ".join([case.verdict, *message.splitlines()[:1]])
            SubElement(test, "failure", type=case.verdict, message=headline).text = message
    indent(root)
    write_atomically(Path(file), tostring(root, "utf-8", xml_declaration=True) + b"\n")


def _legal(text: str) -> str:
    """XML cannot hold most control characters, not even as references."""
    return re.sub(
        "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", lambda c: ascii(c[0])[1:-1], text
    )
