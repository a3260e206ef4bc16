"""The second proof checker, from docs/spec/log-format.md. It shares no code with the kernel."""

from senproof.replay.checker import Outcome, check_log
from senproof.replay.proofs.solver import Solver

__all__ = ["Outcome", "Solver", "check_log"]
