"""Propositional steps: take a fact apart, assume it, and put a goal together."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.propositions import given
from senproof.prover.rules import abstractly
from senproof.terms import PROP, Term, make


def _literals(fact: Term) -> list[Term]:
    """The propositions that the connectives of a fact join."""
    if fact.op in ("and", "or", "not", "implies", "where", "eq") and all(
        arg.sort is PROP for arg in fact.args
    ):
        return [literal for arg in fact.args for literal in _literals(arg)]
    return [fact]


def by_logic(goal: Term, *facts: Theorem) -> Theorem:
    """The goal, by propositional logic."""
    step = given([fact.conclusion for fact in facts], goal)
    return kernel.cut(abstractly(step, _literals(step)), *facts)


def negated_inward(fact: Term) -> Term:
    """The fact with an outer negation moved past the connective below it."""
    inner = fact.args[0] if fact.op == "not" else None
    if inner is not None and inner.op == "not":
        return negated_inward(inner.args[0])
    if inner is not None and inner.op in ("and", "or"):
        return make("or" if inner.op == "and" else "and", *[~part for part in inner.args])
    return fact


def _parts(fact: Term) -> list[Term]:
    plain = negated_inward(fact)
    return [part for arg in plain.args for part in _parts(arg)] if plain.op == "and" else [plain]


def supposed(facts: list[Term], context: Context) -> Context:
    """The context with the facts assumed, and their conjuncts at hand."""
    for fact in facts:
        context = context.assuming(fact)
        parts = [part for part in _parts(fact) if part not in context.facts]
        context = context.knowing([by_logic(part, context.facts[fact]) for part in parts])
    return context


def disjuncts(fact: Term) -> list[Term]:
    return [part for arg in fact.args for part in disjuncts(arg)] if fact.op == "or" else [fact]
