"""Name the library's theorems that a law rests on. Nothing here loads or proves one.

`make verify` proves each, and tests/theorems/test_laws.py compares it with the formula in use.
"""

from collections.abc import Iterable

PAND, POR, WARM_SPARE = "pand_law", "por_law", "warm_spare_law"
EXPONENTIAL_SPARE = ("warm_spare_exponential_dft", "warm_spare_exponential_drbd")
SERVICE = "A spare's service starts when the main part fails: switching is instant and never fails."


def ageing_spare(*, cold: bool, hot: bool, exponential: bool) -> str | None:
    """The theorem for ∫ F_spare(dormancy·y + t − y) dF_main(y), given what the spare is.

    There is none for any other spare: its service depends on how long it has waited, and the logic
    has no multiple of a lifetime to say so.
    """
    if cold or hot:
        return "cold_spare_law" if cold else "hot_spare_law"
    return "slowed_spare_law" if exponential else None


def cited(subject: str, theorems: Iterable[str]) -> str:
    names = list(dict.fromkeys(theorems))
    which, logs = ("theorems", "their logs") if names[1:] else ("a theorem", "its log")
    return (
        f"{subject}: {which} of the library, not proved again in this run. "
        f"`senproof verify --only {' '.join(names)}` writes {logs}."
    )
