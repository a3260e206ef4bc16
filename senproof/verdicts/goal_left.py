"""The goal at which a proof stopped, as a proposition that a user can put in `have`."""

from senproof.language import Statement
from senproof.language.source import as_python
from senproof.prover import Obligation
from senproof.prover.hints.stops import Unmet
from senproof.terms import PROP, Term, abstract, make


def goal_left(statement: Statement, stop: Obligation) -> str | None:
    """None if a hint is to blame in a way that no further step can mend."""
    if isinstance(stop, Unmet) and (stop.counterexample or stop.is_final):
        return None
    goals = [_closed(stop)] if stop.goal.sort is PROP else []
    goals += [stop.needed] if isinstance(stop, Unmet) and stop.needed is not None else []
    written = (as_python(goal, statement.term.free) for goal in (*goals, statement.claim))
    return next(filter(None, written), None)


def _closed(stop: Obligation) -> Term:
    """The goal in the cases that the prover had entered, and for all members of their sets."""
    goal = stop.goal
    for fact in reversed(stop.local):
        first = next(
            (f for f in stop.local if f.op == "member" and f.args[:1] == fact.args[:1]), None
        )
        if fact is first and fact.args[0] in stop.indices:
            goal = make("forall", fact.args[1], abstract(goal, fact.args[0]))
        else:
            goal = (fact.args[0] if fact.op == "not" else ~fact) | goal
    return goal
