"""The functions of the top level. Each loads the solvers only when it is called."""

from collections.abc import Iterable
from fractions import Fraction

from senproof.language import Statement
from senproof.result import Result
from senproof.runtime.interrupts import reliable_interrupts
from senproof.runtime.limits import DEFAULT_SECONDS, checked_seconds, refused_after
from senproof.terms import Term


def prove(
    statement: Statement,
    *,
    hypotheses: bool = False,
    witness: bool = True,
    timeout: float = DEFAULT_SECONDS,
) -> Result:
    """The verdict on a statement: "proved", "refuted", "vacuous" or "unknown".

    With `hypotheses`, each hypothesis of a proved statement is dropped in turn; see `needs` and
    `without` of the result. `witness=False` saves the search for an example of the hypotheses.
    After `timeout` seconds in all, the verdict is "unknown".
    """
    with reliable_interrupts():
        from senproof.verdicts import proving

        seconds = checked_seconds(timeout)
        record = proving.prove(statement, hypotheses=hypotheses, witness=witness, timeout=seconds)
    return Result.of(record)


def derive(
    model: Term,
    t: Term | int | Fraction | None = None,
    *,
    name: str = "derived",
    timeout: float = DEFAULT_SECONDS,
    assume: Iterable[object] | Term | None = None,
) -> Result:
    """A proved closed form of a DFT's `cdf` or a DRBD's `rel`, with the hypotheses it needs.

    With `assume`, which may list laws, it goes down to the single parts: an integral for any laws,
    and a closed form for exponential ones. Without t, `model` is a real such as `mean_life(Q)`.
    Raises InputError, with the cause, if there is none that senproof can prove in time.
    """
    with reliable_interrupts(), refused_after(timeout, "derive"):
        from senproof.verdicts import derivation

        return Result.of(derivation.derive(model, t, name=name, assume=assume))


def dual(model: Term, *, name: str = "dual", timeout: float = DEFAULT_SECONDS) -> Result:
    """The proved equivalence of a DFT and a DRBD. The result's `model` is the other kind."""
    with reliable_interrupts(), refused_after(timeout, "dual"):
        from senproof.verdicts import duality

        return Result.of(duality.dual(model, name=name))
