"""What a proof about a tree must speak of. This module loads no prover and no numerical library."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from senproof.language import cdf, independent, indices
from senproof.logs.folder import tree_log_names
from senproof.terms import Term
from senproof.terms.printing import text_name
from senproof.trees.evidence.descriptions import laws_of, symbol
from senproof.trees.evidence.sharing import definitions
from senproof.trees.formats import Files, format_of, read
from senproof.trees.formats.decoding import read_text
from senproof.trees.laws.lifetimes import is_restored
from senproof.trees.model import BasicEvent, quoted, setting_text
from senproof.trees.structure.blocks import (
    TIME,
    Block,
    Leaf,
    PandModule,
    SpareModule,
    X,
    basic_events,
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
    title: str


def statement_of(path: Files, top: str | None = None) -> Question:
    """The question that `senproof analyze` answers for a file. Raises InputError."""
    tree = read(path, top)
    return question(decompose(tree)[0], tree.source, tree.format)


def question(top: Block, source: str, format: str = "dft") -> Question:
    leaves, state = top.leaves, "is down at" if has_repair(top) else "has failed by"
    return Question(
        name=tree_log_names(source, format)[0],
        assume=(independent(indices(*range(len(leaves))), failure_of),),
        event=top.event,
        legend=tuple((X[k], leaf.name) for k, leaf in enumerate(leaves)),
        assumed=tuple(
            f"The law of X[{k}], {_what(leaf)}: {'; '.join(laws_of(leaf))}."
            for k, leaf in enumerate(leaves)
            if not isinstance(leaf, BasicEvent)
        ),
        title=f"Probability that {quoted(top.name)} {state} t",
    )


def has_repair(top: Block) -> bool:
    """Whether repair or a test can restore an event, so that the result is no reliability."""
    return any(map(is_restored, basic_events(top.leaves)))


def tail_names(availability: bool) -> tuple[str, str]:
    return ("availability", "unavailability") if availability else ("reliability", "unreliability")


def title(top: str, log: str, values: Mapping[str, float]) -> str:
    return f"Failure of {text_name(top)} in {log}{_settings(values)}"


def sequences_title(log: str, values: Mapping[str, float]) -> str:
    return f"The event trees in {log}{_settings(values)}"


def _settings(values: Mapping[str, float]) -> str:
    return "".join(f", {name} = {setting_text(value)}" for name, value in values.items())


def formula_lines(formula: Term, leaves: Sequence[str], subject: str) -> list[str]:
    """A closed form in the leaves' names, and then the shared parts that it names."""
    names = {cdf(X[k], TIME): symbol(name) for k, name in enumerate(leaves)}
    *parts, (_, whole) = definitions(formula, names, "p")
    return [f"{subject} = {whole}", *(f"{name} = {text}" for name, text in parts[::-1])]


def _what(leaf: Leaf) -> str:
    if isinstance(leaf, SpareModule | PandModule):
        return f"a {leaf.gate.kind} gate"
    return "a dynamic module"


def by_log(files: Sequence[str], logs: Collection[str]) -> list[tuple[str, list[str]]]:
    """The models in these files, each with the name of its log. Raises InputError.

    An Open-PSA file that has no log of its own among `logs` belongs to the model before it.
    """
    names = {file: tree_log_names(file, format_of(read_text(Path(file)))) for file in files}
    unclaimed = set(logs) - {name for name, _ in names.values()}
    models: list[tuple[str, list[str]]] = []
    for file, (name, earlier) in names.items():
        if name not in logs and earlier in unclaimed:
            unclaimed.remove(name := earlier)
        last, parts = models[-1] if models else ("", [])
        if name.endswith(".xml") and last.endswith(".xml") and not (name in logs and last in logs):
            models[-1] = (name if name in logs else last, [*parts, file])
        else:
            models.append((name, [file]))
    # A folder may have a tree's log under both names. Both are then compared.
    both = {names[parts[0]][1]: parts for _, parts in models if names[parts[0]][1] in unclaimed}
    return [*models, *both.items()]
