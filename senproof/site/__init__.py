"""The audit site: static HTML beside the logs, and the same view of a result in a notebook."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from senproof.files import all_or_nothing, digest
from senproof.logs.folder import LogFolder, check_names

if TYPE_CHECKING:
    from senproof.verdicts.record import Record

__all__ = ["summary_html", "write_site"]


def summary_html(record: Record) -> str:
    """A self-contained fragment: the verdict, the statement, its diagram, and what was found."""
    from senproof.site import summary

    return summary.summary_html(record)


@all_or_nothing()
def write_site(records: Sequence[Record], folder: LogFolder) -> None:
    """Write pages/NAME.html for each record, and then index.html."""
    from senproof.logs.json_log import json_log
    from senproof.logs.markdown import markdown_log
    from senproof.site.entries import Place
    from senproof.site.page import entry_of, theorem_page
    from senproof.site.publishing import page_file, write_index

    check_names(record.statement.name for record in records)
    for position, record in enumerate(records):
        entry = entry_of(record, json_log(record), Place(position=position))
        folder.put_all(page_file(entry, theorem_page(record), digest(markdown_log(record))))
    write_index(folder)
