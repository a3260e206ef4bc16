"""Reach a verdict: look for a proof, and for a model of the hypotheses or a counterexample."""

from dataclasses import replace

from senproof.finite_models import find_counterexample, find_witness
from senproof.language import Statement
from senproof.prover import Obligation, Proof, find_conflict, find_proof
from senproof.terms import deep_recursion
from senproof.terms.coercion import describe
from senproof.verdicts.result import Result


def prove(statement: Statement, *, hypotheses: bool = False, witness: bool = True) -> Result:
    if not isinstance(statement, Statement):
        raise TypeError(f"prove: statement must be a Statement, not {describe(statement)}")
    result = judge(statement, find_proof(statement), witness=witness)
    if hypotheses and result.verdict == "proved":
        dropped = [_without(statement, n) for n in range(1, len(statement.assume) + 1)]
        result = replace(result, without=tuple(map(prove, dropped)))
    return result


def judge(statement: Statement, found: Proof | Obligation, *, witness: bool = True) -> Result:
    """The verdict on a statement, given the outcome of the search for a proof."""
    with deep_recursion():
        if isinstance(found, Obligation):
            hint = (found.facts, found.goal) if found.goal.sort == "proposition" else None
            if counterexample := find_counterexample(statement, hint):
                return Result(statement, "refuted", counterexample=counterexample, obligation=found)
        model = find_witness(statement) if witness else None
    if model is None and (contradiction := find_conflict(statement.assume)):
        return Result(statement, "vacuous", contradiction=contradiction)
    if isinstance(found, Obligation):
        return Result(statement, "unknown", obligation=found)
    return Result(statement, "proved", proof=found, witness=model)


def _without(statement: Statement, number: int) -> Statement:
    return Statement(
        f"{statement.name}-without-H{number}",
        [fact for n, fact in enumerate(statement.assume, 1) if n != number],
        statement.claim,
        title=f"{statement.name} without its hypothesis H{number}",
        abbreviations=statement.abbreviations,
    )
