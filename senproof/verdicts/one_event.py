"""The probability of one lifetime's failure. That is a definition, and needs no search."""

from collections.abc import Sequence
from dataclasses import replace

from senproof import kernel
from senproof.language import Statement
from senproof.prover import Proof, Remark
from senproof.prover.lemmas import definition
from senproof.prover.rules import matched
from senproof.terms import TRUE, Term, make
from senproof.verdicts.proving import judge
from senproof.verdicts.record import Record


def derive_cdf(
    event: Term,
    assume: Sequence[Term],
    *,
    name: str,
    title: str = "",
    assumed: Sequence[str] = (),
    legend: Sequence[tuple[Term, str]] = (),
) -> Record:
    """As `derive_probability`, for a `dft_event`."""
    left, right = make("prob", event), make("cdf", *event.args)
    found = kernel.congruence(left, right, matched(definition("cdf"), right))
    statement = Statement(name, assume, make("eq", left, right), title=title)
    outline = (Remark("That is the definition of F", TRUE, found),)
    record = judge(statement, Proof(kernel.discharge(found, *statement.assume), outline))
    return replace(record, assumed=tuple(assumed), legend=tuple(legend))
