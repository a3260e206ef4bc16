"""The Markdown log of a tree, of event trees or of a comparison. It stands alone.

`replay` writes `start`, and with the tree's files `files`, again and compares. So that nothing can
hide those, no part before the proof has a "<".
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from senproof.display import figure
from senproof.logs.markdown_text import HEADER, escape, fenced
from senproof.site.markup import versions
from senproof.trees.model import Tree
from senproof.trees.output.formulas import MAX_ROWS, abridged, formulas, other_instants
from senproof.trees.output.inventory import called, inventories, respelled, sources

if TYPE_CHECKING:
    from senproof.trees.analysis.event_tree_report import EventTreeReport
    from senproof.trees.analysis.report import Measure, Report
    from senproof.trees.evidence.standing import Part
    from senproof.trees.output.opening import Head

_PROOF = (
    "## The proof\n\nThe rest of this file is the kernel's proof of the formula or the relation. "
    "Its verdict says nothing of the figures.\n\n"
)


class Account(NamedTuple):
    """What is known of a result besides its log and its files."""

    standing: str
    basis: Sequence[Part]
    remarks: Sequence[str] = ()
    others: Sequence[Sequence[str]] = ()  # figures that the log lacks, below their heading
    measures: Sequence[tuple[str, Measure]] = ()  # each with its heading
    warnings: Sequence[str] = ()
    formulas: Mapping[str, Sequence[str]] = {}


def account_of_tree(report: Report) -> Account:
    remarks = [report.conclusion]
    if found := report.range:
        remarks.append(
            f"There is only a range, and single values are its worst case: {found.cause}."
        )
    measures = [(each.name, each) for each in report.measures]
    told = remarks, other_instants(report), measures, report.warnings, formulas(report)
    return Account(report.weakest.standing, report.basis, *told)


def account_of_event_trees(report: EventTreeReport) -> Account:
    others = [
        [row.sequence.label, f"{now:.12g}", row.figure(n)]
        for n, now in enumerate(report.asked.times)
        if now not in report.certified
        for row in report.rows
    ]
    measures = [(each.name, each) for each in report.measures]
    for row in report.rows[:MAX_ROWS]:
        measures += [(f"{row.sequence.label}: {each.name}", each) for each in row.measures]
    remarks = [report.weakest.conclusion]
    if any(row.measures for row in report.rows[MAX_ROWS:]):
        remarks.append(f"Only the first {MAX_ROWS:,} sequences have their measures here.")
    told = remarks, [["sequence", "time", "probability"], *others], measures, report.warnings
    return Account(report.weakest.standing, report.basis, *told)


def with_markdown(
    logs: Mapping[str, str], head: Head, trees: Sequence[Tree], account: Account
) -> dict[str, str]:
    """The files of a log, whose Markdown, if it has any, is so far that of the proof."""
    name = f"{head.name}.md"
    blocks = [start(head), *_account(account, trees[-1]), files(trees)]
    blocks += _formulas(account.formulas)
    blocks.append(f"Written with {escape(versions({}))}.\n")
    text = "\n\n".join(blocks) + (f"\n{_PROOF}{logs[name]}" if name in logs else "")
    return {name: text} | {other: content for other, content in logs.items() if other != name}


def start(head: Head) -> str:
    blocks = [HEADER, f"# {escape(head.title)}", f"**{head.standing.upper()}.** {head.lead}"]
    blocks += ["## Result", *map(escape, head.sentences), *_table(head.columns, head.figures)]
    blocks += [f"**{word.upper()}.** Requirement: {escape(text)}" for text, word in head.required]
    return "\n\n".join(blocks)


def files(trees: Sequence[Tree]) -> str:
    blocks = ["## Source", _bullets(sources(trees))]
    for tree, *tables in inventories(trees):
        for each in (each for each in tables if each.rows):
            rows = [[called(tree, name), *cells] for name, *cells in each.rows]
            blocks += [f"## {each.title}", *_table(each.columns, rows, len(rows)), each.rest]
    return "\n\n".join(filter(None, blocks))


def _account(account: Account, tree: Tree) -> Iterator[str]:
    def said(sentence: str) -> str:
        return respelled(tree, sentence.replace("`", ""))

    def measures(leading: bool) -> Iterator[str]:
        for heading, each in account.measures:
            table, lines = each.table(), each.lines() or each.warnings()
            if each.leads == leading and (lines or table):
                yield f"## {escape(heading)} ({each.standing})"
                yield from (escape(said(line)) for line in lines)
            if each.leads == leading and table and table.rows:
                rows = [[respelled(tree, figure(cell, 6)) for cell in row] for row in table.rows]
                yield f"{escape(table.title)}:"
                yield from _table([key.replace("_", " ") for key in table.columns], rows)

    yield from (escape(said(line)) for line in account.remarks)
    if account.others[1:]:
        yield "These figures are computed, and are not in the JSON log:"
        yield from _table(account.others[0], account.others[1:])
    yield from measures(leading=True)
    yield "## What it rests on"
    yield "\n".join(f"- **{word}:** {escape(said(sentence))}" for word, sentence in account.basis)
    if account.warnings:
        yield from ["## Warnings", _bullets(account.warnings)]
    yield from measures(leading=False)


def _formulas(headed: Mapping[str, Sequence[str]]) -> Iterator[str]:
    for heading, lines in headed.items():
        kept = abridged(lines, MAX_ROWS, "the JSON output has the rest")
        yield f"## {escape(heading)}"
        yield _bullets(kept) if any("<" in line for line in kept) else fenced(kept)


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {escape(line)}" for line in lines)


def _table(
    columns: Sequence[str], rows: Sequence[Sequence[str]], most: int = MAX_ROWS
) -> Iterator[str]:
    if rows:
        first, *lines = (f"| {' | '.join(map(escape, row))} |" for row in (columns, *rows[:most]))
        yield "\n".join([first, "|---" * len(columns) + "|", *lines])
    if len(rows) > most:
        yield f"Only the first {most:,} of {len(rows):,} rows are shown; `--json` gives all."
