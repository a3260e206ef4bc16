"""One reader for each file format. All of them give a `senproof.trees.model.Tree`."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from hashlib import sha256
from os import PathLike
from pathlib import Path
from typing import Protocol, runtime_checkable

from senproof.errors import InputError
from senproof.trees.formats.assembly import NoDiagram, with_top
from senproof.trees.formats.decoding import UNKNOWN_FORMAT, decoded, read_bytes
from senproof.trees.model import Tree


@runtime_checkable
class Graph(Protocol):
    """A networkx graph, known without loading networkx."""

    name: str

    def is_multigraph(self) -> bool: ...


File = str | PathLike[str]
Files = File | Sequence[File] | Graph
Nodes = Hashable | Iterable[Hashable]


def read(files: Files, top: str | None = None, *, sources: Nodes = (), targets: Nodes = ()) -> Tree:
    """The tree in a file of any format, in several Open-PSA files, or of a networkx graph.

    `sources` and `targets` replace a diagram's nodes of that role. Raises InputError.
    """
    if isinstance(files, Graph):
        from senproof.trees.formats.diagrams import Origin, tree_of

        origin = Origin(str(files.name) or "graph")
        return with_top(tree_of(files, origin, sources, targets), top)
    names = [files] if isinstance(files, str | PathLike) else list(files)
    if not names:
        raise InputError("no file is given")
    texts, digests = [], []
    for name in names:
        data = read_bytes(Path(name))
        texts.append((str(name), decoded(data, Path(name))))
        digests.append((str(name), sha256(data).hexdigest()))
    return replace(_parsed(texts, top, sources, targets), digests=tuple(digests))


def _parsed(texts: list[tuple[str, str]], top: str | None, sources: Nodes, targets: Nodes) -> Tree:
    if len(texts) == 1:
        return parse(texts[0][1], texts[0][0], top, sources=sources, targets=targets)
    for source, text in texts:
        if (format := format_of(text)) != "xml":
            what = "a diagram" if format == "graphml" else "no XML file"
            raise InputError(
                f"{source}: this is {what}, and only Open-PSA files can make one model "
                "together; analyze the others one at a time"
            )
    _refuse_terminals(texts[0][0], sources, targets)
    from senproof.trees.formats import open_psa

    return open_psa.parse(texts, top)


def tree_from(given: Tree | Files, top: str | None, sources: Nodes, targets: Nodes) -> Tree:
    """The tree itself, or the one that is read."""
    if not isinstance(given, Tree):
        return read(given, top, sources=sources, targets=targets)
    if given.network and _any(sources, targets):
        raise InputError(f"{given.source}: it is read already; give sources and targets to read")
    _refuse_terminals(given.source, sources, targets)
    return with_top(given, top)


def _any(*terminals: Nodes) -> bool:
    return any(nodes not in ((), [], None) for nodes in terminals)


def _refuse_terminals(source: str, sources: Nodes, targets: Nodes) -> None:
    if _any(sources, targets):
        raise NoDiagram(f"{source}: --source and --target are for a diagram, not a tree")


def parse(
    text: str,
    source: str = "tree",
    top: str | None = None,
    *,
    sources: Nodes = (),
    targets: Nodes = (),
) -> Tree:
    """The tree in a string of any format; messages call it `source`. Raises InputError."""
    if format_of(text) == "graphml":
        from senproof.trees.formats import diagrams, graphml

        return with_top(diagrams.tree_of(*graphml.parse(text, source), sources, targets), top)
    _refuse_terminals(source, sources, targets)
    if format_of(text) == "xml":
        from senproof.trees.formats import open_psa

        return open_psa.parse([(source, text)], top)
    if format_of(text) == "json":
        from senproof.trees.formats import storm_json

        return storm_json.parse(text, source, top)
    from senproof.trees.formats import galileo

    try:
        return galileo.parse(text, source, top)
    except InputError:
        if _GALILEO.search(text) or not text.strip():
            raise
        raise InputError(f"{source}: {UNKNOWN_FORMAT}") from None


# A `toplevel`, or a statement that defines a gate or gives a law.
_GALILEO = re.compile(
    r"""(?ix) \btoplevel\b(?!")
    | (?:^|[;\n]) [^\S\n]{0,80} (?:"[^"\n]{1,200}"|[^\s;"]{1,200}) \s{1,80}
    (?: and | or | not | pand | [wch]sp | \d+of\d+ | lambda\s?= | prob\s?= ) [^;\n]{1,2000};"""
)
# The root element, after any declarations, comments and document type.
_GRAPHML = re.compile(
    r"""(?sx) (?: [\s\ufeff]++ | <\?.*?\?> | <!--.*?--> | <!DOCTYPE[^>[]*+(?:\[.*?]\s*)?> )*+
    <(?:[\w.-]++:)?graphml[\s/>]"""
)


def format_of(text: str) -> str:
    """The suffix that such a file usually has. Whatever is not XML or JSON is tried as Galileo."""
    if re.match(r"[\s\ufeff]*<", text):
        return "graphml" if _GRAPHML.match(text) else "xml"
    return "json" if re.match(r'(?:[\s\ufeff]|//.*+)*+(\{\s*["}]|\[\s*[]{"[0-9])', text) else "dft"
