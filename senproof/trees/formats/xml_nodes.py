"""XML as nodes that know their line, by expat. No entity is expanded and nothing is fetched."""

import re
import unicodedata
from dataclasses import dataclass, field
from xml.parsers import expat

from senproof.errors import InputError
from senproof.trees.model import place, quoted
from senproof.trees.model.limits import MAX_MARKUP_DEPTH, MAX_XML_ELEMENTS

_ENTITY = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|&(?!(?:lt|gt|amp|quot|apos);|#)", re.S
)
_OF_XML = re.compile(r"xmlns|xml:|\w+:(noNamespaceS|s)chemaLocation")
_NO_ENTITIES = "entities are not expanded; write the text out"
ROOTS = ("opsa-mef", "open-psa")  # the second is XFTA's
_REMARKS = ("label", "attributes")  # for readers; they change no answer


@dataclass(slots=True)
class Node:
    """`tag` has no namespace prefix, and the attributes have no spaces around them."""

    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Node"] = field(default_factory=list)
    text: str = ""  # directly inside it
    label: str = ""  # the text of its <label>

    @property
    def place(self) -> str:
        return place(self.file, self.line)

    def error(self, message: str) -> InputError:
        name = f" name={quoted(self.attributes['name'])}" if "name" in self.attributes else ""
        return InputError(f"{self.place}: <{self.tag[:80]}{name}> {message}")

    def get(self, key: str) -> str:
        value = self.attributes.get(key)
        if not value:
            raise self.error(f"needs the attribute {key}")
        return value

    def whole(self, key: str) -> int:
        if not re.fullmatch(r"\+?[0-9]{1,9}", self.get(key)):
            raise self.error(f"has {key}={quoted(self.get(key))}, which is no whole number")
        return int(self.get(key))

    def truth(self) -> bool:
        value = self.get("value").lower()
        if value not in ("true", "false", "1", "0"):
            raise self.error(f"has value={quoted(value)}, which is neither true nor false")
        return value in ("true", "1")

    def parts(self, least: int, most: int) -> list["Node"]:
        """The children, of which there must be this many."""
        if not least <= len(self.children) <= most:
            wanted = f"{least} or more" if most > 99 else f"{least} to {most}"
            count = least if least == most else wanted
            raise self.error(
                f"takes {count} argument{'s' * (count != 1)}, not {len(self.children)}"
            )
        return self.children


def parse_xml(text: str, source: str, *, whole: bool = False) -> Node:
    """The root element; unless `whole`, without text, and with no nodes for labels and attributes.

    Raises InputError.
    """
    body = unicodedata.normalize("NFC", text.lstrip("\ufeff \t\r\n").rstrip("\x1a"))
    skipped = text.count("\n", 0, text.index("<"))
    parser = expat.ParserCreate("utf-8")
    stack = [Node("", {}, source, 0)]
    pieces: list[list[str]] = [[]]  # of the text of each open element
    count = remarks = 0

    def refuse(message: str) -> InputError:
        return InputError(f"{place(source, parser.CurrentLineNumber + skipped)}: {message}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count, remarks
        count += 1
        if len(stack) > MAX_MARKUP_DEPTH:
            raise refuse(f"elements are nested deeper than the limit of {MAX_MARKUP_DEPTH}")
        if count > MAX_XML_ELEMENTS:
            raise refuse(f"the file has more than the limit of {MAX_XML_ELEMENTS} XML elements")
        own = {
            key.rpartition(":")[2]: v.strip()
            for key, v in attributes.items()
            if not _OF_XML.match(key)
        }
        node = Node(tag.rpartition(":")[2], own, source, parser.CurrentLineNumber + skipped)
        if node.tag in _REMARKS and not whole:
            remarks += 1
        else:
            stack[-1].children.append(node)
        stack.append(node)
        pieces.append([])

    def end(tag: str) -> None:
        nonlocal remarks
        stack[-1].text = "".join(pieces.pop()).strip()
        node = stack.pop()
        remarks -= node.tag in _REMARKS
        if node.tag == "label":
            stack[-1].label = " ".join([*stack[-1].label.split(), *node.text.split()])

    def characters(data: str) -> None:
        if whole or stack[-1].tag == "label":
            pieces[-1].append(data)
        elif not remarks and data.strip() and stack[0].children[0].tag in ROOTS:
            raise refuse(f"<{stack[-1].tag[:80]}> holds the stray text {quoted(data.strip())}")

    def declare_entity(name: str, *_: object) -> None:
        raise refuse(f"the file declares the entity {quoted(name)}: {_NO_ENTITIES}")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = characters, declare_entity
    try:
        parser.Parse(body.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        cause = f"the XML is malformed: {expat.ErrorString(error.code)}"
        raise InputError(f"{place(source, error.lineno + skipped)}: {cause}") from None
    if "<!DOCTYPE" in body:  # expat drops an entity that a DTD elsewhere might have declared
        for found in _ENTITY.finditer(body):
            if found[0] == "&":
                line = body.count("\n", 0, found.start()) + 1 + skipped
                raise InputError(f"{place(source, line)}: {_NO_ENTITIES}")
    return stack[0].children[0] if stack[0].children else stack[0]
