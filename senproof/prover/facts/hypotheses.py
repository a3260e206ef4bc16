"""The hypotheses about numbers, as facts for one problem."""

from collections.abc import Iterator

from senproof.kernel import Theorem
from senproof.prover.arithmetic.hypotheses import instances, range_bounds
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.propositions import is_relation, mentions
from senproof.terms import FALSE, REAL, Term


def at_its_indices(problem: Problem) -> Iterator[Theorem]:
    """Each ∀ is taken at the indices that the goal names, and then at those that this brings in."""
    context, folds = problem.context, ("product", "total")
    terms = [problem.target, problem.simple, *(f for f in context.facts if is_relation(f, REAL))]
    # A side condition that has no sum or product does without the hypotheses on them.
    plain = problem.quick and not mentions(folds, problem.target)

    def wanted(relation: Term) -> bool:
        numeric = relation.args[0].sort is REAL or counted
        return numeric and not (plain and mentions(folds, relation))

    for _ in range(2):
        counted = problem.goal is FALSE or mentions(("to_real",), *terms)
        found = instances(terms, context, wanted)
        yield from found.relations
        yield from range_bounds(context) if counted else ()
        terms = [*terms, *problem.facts]
    problem.cases += found.cases
