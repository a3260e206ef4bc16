"""The second proof checker, from docs/spec/log-format.md. It shares no code with the kernel."""

from senproof.replay.checker import Outcome, check_log
from senproof.replay.citations import CitedLogs
from senproof.replay.proofs.solver import Solver

__all__ = ["CitedLogs", "Outcome", "Solver", "check_log"]
