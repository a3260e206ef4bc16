"""The work that one certificate may take. It is counted, so no clock decides a verdict."""

from senproof.replay.proofs.terms import Rejected

MAX_WORK = 500_000_000  # a unit is about a microsecond


class Work:
    def __init__(self) -> None:
        self.left = MAX_WORK

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise Rejected("checking it takes more than the work limit")
