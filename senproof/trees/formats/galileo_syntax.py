"""Galileo text to statements. Most files are so plain that they need no parser to be built."""

import re
import unicodedata

from senproof.trees.formats.decoding import plain_lines
from senproof.trees.formats.galileo_rows import Attribute, Row, Word
from senproof.trees.model.quantities import literal

# A number must not be followed by what could be more arithmetic, even after a comment.
_PLAIN = re.compile(
    r"""(?P<gap>[ \t\n]+|//[^\n]*)|(?P<end>;)|"(?P<quoted>[^"\n]*)"
    |(?P<key>\w+)=(?P<number>[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?)(?=[ \t\n]*;|[ \t\n]+[a-z])
    |(?P<bare>[\w.-]+)(?=[ \t\n;])
    |(?P<other>.)""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)


def statements(text: str, source: str) -> list[Row]:
    text = unicodedata.normalize("NFC", plain_lines(text))
    if (rows := plain_rows(text)) is not None:
        return rows
    from senproof.trees.formats.galileo_grammar import parsed

    return parsed(text, source)


def plain_rows(text: str) -> list[Row] | None:
    """What the grammar gives, if there are only words and `key=number`. It finds all mistakes."""
    rows: list[Row] = []
    row: list[Word | Attribute] = []
    line = 1
    for token in _PLAIN.finditer(text):
        match token.lastgroup:
            case "gap":
                line += token[0].count("\n")
            case "end":
                rows += [tuple(row)] * bool(row)
                row = []
            case "quoted" | "bare" as kind:
                row.append(Word(token[kind], line, kind == "bare"))
            case "number":
                try:
                    row.append(Attribute(token["key"].lower(), line, literal(token["number"])))
                except ValueError:
                    return None
            case _:
                return None
    return None if row else rows
