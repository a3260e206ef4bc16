"""Locate why a false claim is false: which part of it, at which indices and at which outcome."""

import operator
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice, product

from senproof.finite_models.budget import Exhausted, Undecided
from senproof.finite_models.evaluation import RANDOM, Evaluator, Scope
from senproof.finite_models.exponentials import Real
from senproof.finite_models.integrals import SAMPLES
from senproof.finite_models.model import Value
from senproof.finite_models.pointwise import proper
from senproof.terms import Term, apply, make, nat, num
from senproof.terms.laws import listed_lifetimes

MAX_RULES = 500


@dataclass(frozen=True)
class Failure:
    """A false part of the claim, with the values of its sides if it has any."""

    part: Term
    scope: Scope
    sides: tuple[Value, ...] = ()
    outcome: list[int] | None = None  # where the sides have these values, if they are random
    probability: Real | None = None  # that of the outcomes where it fails, if they are no list


def locate(evaluator: Evaluator, claim: Term, scope: Scope = ()) -> Failure:
    args, diagrams = claim.args, evaluator.diagrams
    match claim.op:
        case "and" | "forall" if part := evaluator.decisive(claim, scope):
            return locate(evaluator, *part)
        case "implies":
            return locate(evaluator, args[1], scope)
        case "where":
            return locate(evaluator, evaluator.branch(claim, scope), scope)
        case "forall_real":
            for instant in (*SAMPLES, evaluator.counter_instant(claim, scope)):  # a plain one first
                with suppress(Undecided):
                    if not evaluator.value(args[0], (instant, *scope)):
                        return locate(evaluator, args[0], (instant, *scope))
        case "independent_lifetimes" if not scope:
            with suppress(Exhausted):
                for rule in islice(_product_rules(evaluator, claim), MAX_RULES):
                    if not evaluator.value(rule):
                        return locate(evaluator, rule)
        case "eq" | "le" | "subset" | "proper":
            sides = tuple(evaluator.value(arg, scope) for arg in args)
            if args[0].sort not in RANDOM:
                return Failure(claim, scope, sides)
            relation = proper if claim.op == "proper" else getattr(operator, claim.op)
            wrong = diagrams.apply(operator.not_, (diagrams.apply(relation, sides),))
            if evaluator.model.sources:
                return Failure(claim, scope, probability=diagrams.probability(wrong))
            outcome = diagrams.outcome_in(wrong)
            return Failure(claim, scope, tuple(diagrams.at(s, outcome) for s in sides), outcome)
    return Failure(claim, scope)


def _product_rules(evaluator: Evaluator, claim: Term) -> Iterator[Term]:
    """What independence says of a few of the lifetimes, at instants of the model."""
    members = sorted(evaluator.value(claim.args[0]))
    lives = listed_lifetimes(claim) or [apply(claim.args[1], nat(i)) for i in members]
    instants = sorted(
        {Fraction(1), *(c for c in evaluator.diagrams.content if type(c) is Fraction)}
    )
    for size in range(2, min(len(lives), 4) + 1):
        for times, chosen in product(product(instants[:5], repeat=size), combinations(lives, size)):
            events = [
                make("dft_event", *pair) for pair in zip(chosen, map(num, times), strict=True)
            ]
            apart = make("mul", *[make("cdf", *event.args) for event in events])
            yield make("eq", make("prob", make("inter", *events)), apart)
