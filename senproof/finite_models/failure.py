"""Locate why a false claim is false: which part of it, at which indices and at which outcome."""

import operator
from dataclasses import dataclass

from senproof.finite_models.evaluation import RANDOM, Evaluator, Scope
from senproof.finite_models.model import Value
from senproof.finite_models.pointwise import proper
from senproof.terms import Term


@dataclass(frozen=True)
class Failure:
    """A false part of the claim, with the values of its sides if it has any."""

    part: Term
    scope: Scope
    sides: tuple[Value, ...] = ()
    outcome: list[int] | None = None  # where the sides have these values, if they are random


def locate(evaluator: Evaluator, claim: Term, scope: Scope = ()) -> Failure:
    args, diagrams = claim.args, evaluator.diagrams
    match claim.op:
        case "and":
            return locate(evaluator, next(a for a in args if not evaluator.value(a, scope)), scope)
        case "implies":
            return locate(evaluator, args[1], scope)
        case "where":
            return locate(evaluator, evaluator.branch(claim, scope), scope)
        case "forall":
            scopes = evaluator.scopes(claim, scope)
            inner = next(inner for inner in scopes if not evaluator.value(args[1], inner))
            return locate(evaluator, args[1], inner)
        case "eq" | "le" | "subset" | "proper":
            sides = tuple(evaluator.value(arg, scope) for arg in args)
            if args[0].sort not in RANDOM:
                return Failure(claim, scope, sides)
            relation = proper if claim.op == "proper" else getattr(operator, claim.op)
            wrong = diagrams.apply(operator.not_, (diagrams.apply(relation, sides),))
            outcome = diagrams.outcome_in(wrong)
            return Failure(claim, scope, tuple(diagrams.at(s, outcome) for s in sides), outcome)
    return Failure(claim, scope)
