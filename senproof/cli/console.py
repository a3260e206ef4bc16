"""Print to standard streams that lack the signs of formulas, are closed, or fail."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

_SIGNS = {
    "−": "-", "–": "-", "—": "--", "∸": "-.", "·": "*", "⋅": "*", "×": "x", "÷": "/",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "∞": "inf", "√": "sqrt", "∂": "d",
    "∏": "prod", "∑": "sum", "∫": "integral", "∀": "forall ", "∃": "exists ", "¬": "not ",
    "∧": "and", "∨": "or", "⇒": "=>", "⇔": "<=>", "⊢": "|-", "→": "->", "←": "<-", "↦": "|->",
    "∈": "in", "∉": "not in", "⊆": "subset of", "∅": "{}", "∖": "\\", "∣": "|", "ᶜ": "^c",
    "∪": "union", "∩": "intersect", "⋃": "Union", "⋂": "Intersection",
    "◁": "<|", "▷": "|>", "⊴": "<=|", "…": "...", "⋯": "...", "′": "'",
    "“": '"', "”": '"', "„": '"', "‘": "'", "’": "'",
}  # fmt: skip


class _Stream:
    """A text stream that notes its first error, and drops what comes after it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._noting_errors():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._noting_errors():
            self._stream.flush()

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.error = self.error or error
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())  # Python flushes again at exit


@contextmanager
def safe_streams() -> Iterator[None]:
    """Printing never fails within it, so a command whose reader has left still writes its files.

    An error of standard output is raised at the end. What goes to a closed stream is dropped.
    """
    use_ascii_where_needed()
    with open(os.devnull, "w", encoding="utf-8", errors="replace") as nowhere:
        output, errors = (
            _Stream(stream if stream and not stream.closed else nowhere)
            for stream in (sys.stdout, sys.stderr)
        )
        with redirect_stdout(cast(TextIO, output)), redirect_stderr(cast(TextIO, errors)):
            try:
                yield
            except SystemExit:  # as after --help
                output.flush()
                if not output.error:
                    raise
            finally:
                output.flush()
    if output.error:
        raise OSError(output.error.errno, output.error.strerror, "standard output")


def complain(message: str) -> None:
    """Print to standard error, in whatever state it is."""
    if sys.stderr and not sys.stderr.closed:
        print(message, file=cast(TextIO, _Stream(sys.stderr)), flush=True)


def use_ascii_where_needed() -> None:
    """Whatever standard output and standard error cannot encode is spelt in ASCII."""
    codecs.register_error("senproof-ascii", _replace)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.closed:
            stream.reconfigure(errors="senproof-ascii")


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(sign: str) -> str:
    """A letter of a user's name keeps its code, so that two names never look alike."""
    if sign in _SIGNS:
        return _SIGNS[sign]
    name, shape = unicodedata.name(sign, ""), unicodedata.decomposition(sign).split()
    if len(shape) == 2 and shape[0] in ("<super>", "<sub>"):
        base = chr(int(shape[1], 16))
        return "^_"[shape[0] == "<sub>"] + (base if base.isascii() else _in_ascii(base))
    if name.startswith("GREEK") and len(words := name.split()) == 4:
        letter = words[3].replace("LAMDA", "LAMBDA")
        return letter.capitalize() if sign.isupper() else letter.lower()
    if unicodedata.category(sign) == "Sm":
        return f"<{name.lower()}>"
    return sign.encode("ascii", "backslashreplace").decode()
