"""Two statements as the report prints them. Both are false; see docs/spec/errata.md."""

from senproof import Statement, drbd_event, eq, prob
from senproof.terms import make

from . import terminal
from .notation import t

printed_2_3 = Statement(
    "2.3-as-printed",
    title="Theorem 2.3 with ∧ in place of ⇒",
    assume=[],
    claim=make("and", *terminal.theorem_2_3.assume, terminal.theorem_2_3.claim),
    abbreviations=terminal.theorem_2_3.abbreviations,
)

printed_2_11 = Statement(
    "2.11-as-printed",
    title="Theorem 2.11 with the SEN model in place of the SEN+ model",
    assume=terminal.theorem_2_11.assume,
    claim=eq(prob(drbd_event(terminal.Q_SEN_Terminal, t)), terminal.theorem_2_11.claim.args[1]),
    abbreviations={"Q_SEN_Terminal": terminal.Q_SEN_Terminal, "Switches": terminal.SWITCHES},
)
