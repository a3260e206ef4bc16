"""Read a Galileo file. Whatever is malformed, or has no meaning here, is refused with its line."""

import re
from collections.abc import Sequence
from dataclasses import replace
from unicodedata import normalize

from senproof.errors import InputError
from senproof.trees.formats import assembly
from senproof.trees.formats.departures import from_storm
from senproof.trees.formats.galileo_laws import LawReader
from senproof.trees.formats.galileo_rows import Attribute, Row, Word
from senproof.trees.formats.galileo_syntax import statements
from senproof.trees.model import (
    DEPENDENCY_KINDS,
    PRIORITY_KINDS,
    RESTRICTION_KINDS,
    SPARE_KINDS,
    Element,
    Gate,
    Tree,
    place,
    quoted,
)
from senproof.trees.model.limits import MAX_ELEMENTS

_EXCLUSIVE = ("-excl", "<")
_KINDS = {
    **{kind: kind for kind in ("and", "or", "not", "fdep", *SPARE_KINDS, *RESTRICTION_KINDS)},
    **{kind + tie: kind for kind in PRIORITY_KINDS for tie in ("", "-incl", "<=", *_EXCLUSIVE)},
}
_VOTE = re.compile(r"([0-9]{1,9})of([0-9]{1,9})|vot([0-9]{1,9})")
_OTHER_GATES = {
    "[0-9]*insp[0-9.]*": "an inspection",
    "ru|ru_[a-z]+": "a repair unit",
    "sand": "a sequential AND",
    "xor|nand|nor": "write it with and, or and not",
}


def parse(text: str, source: str = "tree", top: str | None = None) -> Tree:
    """The tree in a string; messages call it `source`. Raises InputError."""
    rows = statements(text, source)
    reader = _Reader(source, rows)
    for row in rows:
        reader.add(row)
    return reader.finish(top)


class _Reader(LawReader):
    def __init__(self, source: str, rows: Sequence[Row]) -> None:
        super().__init__(source)
        self.defined = {row[0].text for row in rows if isinstance(row[0], Word) and row[1:]}
        self.mentioned = {part.text for row in rows for part in row[1:] if isinstance(part, Word)}
        self.tops: dict[str, Word] = {}
        self.elements: dict[str, Element] = {}
        self.parameters: dict[str, int] = {}
        self.inputs: list[tuple[str, Word]] = []

    def add(self, row: Row) -> None:
        head, *rest = row
        if isinstance(head, Attribute):
            raise self.error(head, f"the attribute {quoted(head.key)} has no name before it")
        if head.keyword in ("toplevel", "param") and len(rest) == 1 and isinstance(rest[0], Word):
            self.declare(head.keyword, rest[0])
            return
        if head.keyword == "toplevel" and not (rest and _starts_definition(rest[0])):
            raise self.error(head, "toplevel takes one name; is a ; missing?")
        if not head.text:
            raise self.error(head, f"{quoted(head.text)} is no gate or basic event")
        if self.is_stray(head, rest):
            message = f"the ; before {quoted(head.text)} cuts it off from the statement before it"
            raise self.error(head, f"{message}: remove that ;, or define the name and use it")
        if head.text in self.elements:
            first = self.elements[head.text].line
            raise self.error(head, f"duplicate name {quoted(head.text)}, defined on line {first}")
        if len(self.elements) == MAX_ELEMENTS:
            raise self.error(head, f"the tree has more than the limit of {MAX_ELEMENTS} elements")
        if rest and isinstance(rest[0], Word):
            self.elements[head.text] = self.gate(head, rest[0], rest[1:])
        elif rest and isinstance(rest[0], Attribute) and rest[0].key == "pdep":
            self.elements[head.text] = self.pdep(head, rest[0], rest[1:])
        else:
            self.elements[head.text] = self.basic_event(head, rest)

    def is_stray(self, head: Word, rest: Sequence[Word | Attribute]) -> bool:
        """Whether the row is the end of a list of inputs. A name alone is an event with no law."""
        if not self.elements and not self.tops:
            return False
        if not rest:
            return head.text in self.defined or head.text not in self.mentioned
        second = rest[0]
        return (
            isinstance(second, Word)
            and second.text in self.defined
            and not _starts_definition(second)
        )

    def declare(self, keyword: str, name: Word) -> None:
        if keyword == "toplevel":
            self.tops.setdefault(name.text, name)
        elif name.text in self.parameters:
            raise self.error(name, f"duplicate parameter {quoted(name.text)}")
        else:
            self.parameters[name.text] = name.line

    def gate(self, head: Word, keyword: Word, rest: Sequence[Word | Attribute]) -> Gate:
        name, kind = quoted(head.text), keyword.keyword
        vote = _VOTE.fullmatch(kind)
        if not vote and kind not in _KINDS:
            for pattern, meaning in _OTHER_GATES.items():
                if re.fullmatch(pattern, kind):
                    raise self.error(keyword, f"{name}: {kind} ({meaning}) is not supported")
            hint = assembly.suggestion(kind, list(_KINDS))
            raise self.error(keyword, f"{name}: unknown gate type {quoted(keyword.text)}{hint}")
        gate = self.wired(head, _KINDS.get(kind, kind), rest)
        inputs = gate.inputs
        if not vote:
            return replace(gate, inclusive=not kind.endswith(_EXCLUSIVE))
        threshold = int(vote[1] or vote[3])
        if int(vote[2] or len(inputs)) != len(inputs) or threshold > len(inputs):
            raise self.error(keyword, f"{name} is a {kind} gate, but has {len(inputs)} inputs")
        if threshold == 0:
            raise self.error(keyword, f"{name} is a {kind} gate: the threshold must be 1 or more")
        return replace(gate, kind="vote", threshold=threshold)

    def pdep(self, head: Word, attribute: Attribute, rest: Sequence[Word | Attribute]) -> Gate:
        try:
            probability = self.quantity("prob", attribute)
        except ValueError as error:
            raise self.error(attribute, f"the pdep {quoted(head.text)}: {error}") from None
        return replace(self.wired(head, "pdep", rest), probability=probability)

    def wired(self, head: Word, kind: str, rest: Sequence[Word | Attribute]) -> Gate:
        name, inputs = quoted(head.text), []
        for part in rest:
            if isinstance(part, Attribute):
                message = f"the gate {name} has the attribute {quoted(part.key)}; is a ; missing?"
                raise self.error(part, message)
            inputs.append(part.text)
            self.inputs.append((head.text, part))
        if len(inputs) < 1 + (kind in DEPENDENCY_KINDS):
            wanted = "a trigger and a dependent" if kind in DEPENDENCY_KINDS else "an input"
            raise self.error(head, f"the {kind} gate {name} needs {wanted}")
        if kind == "not" and len(inputs) > 1:
            raise self.error(head, f"the not gate {name} takes one input, not {len(inputs)}")
        return Gate(head.text, head.line, kind, tuple(inputs))

    def finish(self, asked: str | None) -> Tree:
        top = self.top(asked)
        for gate, word in self.inputs:
            if word.keyword in _KINDS and word.text not in self.elements:
                message = f"{word.text} stands among the inputs of {quoted(gate)}; is a ; missing?"
                raise self.error(word, message)
        for gate, word in self.inputs:
            if word.text not in self.elements:
                raise self.error(word, f"undefined input {quoted(word.text)} of {quoted(gate)}")
        for word in self.tops.values():
            if word.text not in self.elements:
                raise self.error(word, f"the toplevel {quoted(word.text)} is undefined")
        for symbol, part in self.symbols:
            if symbol not in self.parameters:
                message = f"{part.key}= uses {quoted(symbol)}, which is no number and no param"
                raise self.error(part, message)
        tree = Tree(self.source, top, self.elements, self.parameters, self.remarks.told())
        return from_storm(assembly.checked(replace(tree, top_chosen=asked is not None)))

    def top(self, asked: str | None) -> str:
        if asked is not None:
            return assembly.asked_top(normalize("NFC", asked), self.elements, self.source)
        if not self.tops:
            raise InputError(f"{place(self.source, 1)}: the file has no toplevel statement")
        first, *others = self.tops.values()
        if others:
            where = f"{place(self.source, others[0].line)}: a second toplevel"
            raise assembly.several_tops(where, list(self.tops))
        return first.text


def _starts_definition(part: Word | Attribute) -> bool:
    return isinstance(part, Attribute) or part.keyword in _KINDS or bool(_VOTE.match(part.keyword))
