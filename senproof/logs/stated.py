"""What a JSON log states, read back for showing it. It is no record, and holds no theorem."""

from typing import Any, NamedTuple

from senproof.language import Repair, Statement
from senproof.terms import Term
from senproof.terms.table import terms_in


class Stated(NamedTuple):
    """These fields of a record are all that the opening of a page or a Markdown log may show."""

    statement: Statement
    verdict: str
    assumed: tuple[str, ...]
    legend: tuple[tuple[Term, str], ...]


def stated_in(log: Any) -> Stated:
    """For a log whose terms a checker has accepted. Malformed text raises a built-in error."""
    short, legend = log["abbreviations"], log["legend"]
    last = max([log["statement"], *short.values(), *(n for n, _ in legend)])
    terms = terms_in(log["terms"][: last + 1])
    hypotheses, claim = terms[log["statement"]].args
    statement = Statement(
        log["name"],
        hypotheses.args,
        claim,
        title=log["title"],
        notes=log["notes"],
        repairs=[Repair(**repair) for repair in log["repairs"]],
        abbreviations={name: terms[n] for name, n in short.items()},
    )
    legend = tuple((terms[n], meaning) for n, meaning in legend)
    return Stated(statement, log["verdict"], tuple(log["assumed"]), legend)
