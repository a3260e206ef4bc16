"""What a proof about a tree must speak of. This module loads no prover and no numerical library."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from senproof.language import independent, indices
from senproof.terms import Term
from senproof.trees.evidence.descriptions import laws_of
from senproof.trees.formats import File, format_of, read
from senproof.trees.formats.decoding import read_text
from senproof.trees.model import BasicEvent
from senproof.trees.structure.blocks import (
    Block,
    Leaf,
    PandModule,
    SpareModule,
    X,
    decompose,
    failure_of,
)


@dataclass(frozen=True)
class Question:
    """A log answers it if its statement has these hypotheses and claims prob(event) = a formula.

    `legend` gives the tree's name for each lifetime, and `assumed` the laws of its modules.
    """

    name: str
    assume: tuple[Term, ...]
    event: Term
    legend: tuple[tuple[Term, str], ...]
    assumed: tuple[str, ...]


def statement_of(path: File | Sequence[File], top: str | None = None) -> Question:
    """The question that `senproof analyze` answers for a file. Raises InputError."""
    tree = read(path, top)
    return question(decompose(tree)[0], tree.source, tree.format)


def question(top: Block, source: str, format: str = "dft") -> Question:
    leaves = top.leaves
    return Question(
        name=log_name(source, format),
        assume=(independent(indices(*range(len(leaves))), failure_of),),
        event=top.event,
        legend=tuple((X[k], leaf.name) for k, leaf in enumerate(leaves)),
        assumed=tuple(
            f"The law of X[{k}], {_what(leaf)}: {'; '.join(laws_of(leaf))}."
            for k, leaf in enumerate(leaves)
            if not isinstance(leaf, BasicEvent)
        ),
    )


def _what(leaf: Leaf) -> str:
    if isinstance(leaf, SpareModule | PandModule):
        return f"a {leaf.gate.kind} gate"
    return "a dynamic module"


def by_log(files: Sequence[str], logs: Collection[str]) -> list[tuple[str, list[str]]]:
    """The models in these files, each with the name of its log. Raises InputError.

    An Open-PSA file that has no log of its own among `logs` belongs to the model before it.
    """
    models: list[tuple[str, list[str]]] = []
    for file in dict.fromkeys(files):
        name = log_name(file, format_of(read_text(Path(file))))
        last, parts = models[-1] if models else ("", [])
        if name.endswith(".xml") and last.endswith(".xml") and not (name in logs and last in logs):
            models[-1] = (name if name in logs else last, [*parts, file])
        else:
            models.append((name, [file]))
    return models


def log_name(source: str, format: str) -> str:
    """The file's stem, made safe as a file name everywhere, and unlike the name of a theorem."""
    stem = re.sub(r"[^\w.+ -]", "_", Path(source).stem)[:45].lstrip(". -")
    reserved = re.match(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", stem, re.IGNORECASE)
    return f"{'_' if reserved or not stem else ''}{stem}.{format}"
