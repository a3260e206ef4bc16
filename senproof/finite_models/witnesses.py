"""Search for a model of a statement's hypotheses."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from senproof.finite_models.attempts import Attempts, Frame
from senproof.finite_models.budget import Budget, Exhausted
from senproof.finite_models.coupling import choose_swaps, couple
from senproof.finite_models.draft import Draft
from senproof.finite_models.outcomes import Style
from senproof.finite_models.results import Witness
from senproof.finite_models.skeletons import scattered, sized
from senproof.language import Statement
from senproof.terms import deep_recursion, subterms

STEPS = 300_000
STEPS_PER_TERM = 1_000
SMALL_CLAIM = 400  # subterms; the lifetimes of a larger claim get no values for its sake
FURTHER_TRIES = 8  # after a first witness with an empty set or a probability of 0 or 1

_PLAIN = Style(even=True, samples=12)
_STYLES = (
    replace(_PLAIN, ties=False, spares=True),
    replace(_PLAIN, ties=False),
    replace(_PLAIN, samples=60),
    replace(_PLAIN, joint=False),
    replace(_PLAIN, samples=200, measured_together=True),
    replace(_PLAIN, samples=60, wild=True, extra=2),
)


def find_witness(statement: Statement) -> Witness | None:
    """A model in which every hypothesis holds; None if none was found, which shows nothing.

    Where the search can, it makes the sets non-empty and the probabilities neither 0 nor 1.
    """
    size = sum(1 for _ in subterms(*statement.assume))
    small = statement.claim.depth < 60 and not any(
        True for _ in islice(subterms(statement.claim), SMALL_CLAIM, None)
    )
    budget = Budget(STEPS + STEPS_PER_TERM * size)
    best: tuple[int, Witness] | None = None
    tries = 0
    with deep_recursion(), suppress(Exhausted, RecursionError):
        attempts = Attempts(statement, budget, with_claim=small)
        for draft in _drafts(attempts):
            evaluator = attempts.admits(draft.model(budget), budget)
            if evaluator is not None:
                flaws = sum(value == frozenset() for value in evaluator.model.values.values())
                flaws += sum(not 0 < probability < 1 for probability in evaluator.measured.values())
                flaws += sum(len(block.outcomes) == 1 for block in draft.blocks)
                flaws += len(evaluator.read) if not draft.blocks and flaws else 0
                if best is None or flaws < best[0]:
                    best = flaws, Witness(evaluator.model, attempts.of_format_3)
            tries += best is not None
            if best is not None and (best[0] == 0 or tries > FURTHER_TRIES):
                break
    return None if best is None else best[1]


def _drafts(attempts: Attempts) -> Iterator[Draft]:
    yield from _filled(attempts, attempts.spread_frame(1))
    for skeleton in sized(attempts.facts, attempts.literals, attempts.budget):
        yield from _filled(attempts, attempts.frame(skeleton))
    for known in attempts.solutions():
        yield from _filled(attempts, attempts.solved_frame(known))
        yield attempts.certain_draft(known)
    for size in (2, 3):
        yield from _filled(attempts, attempts.spread_frame(size))
    for _ in range(30):
        yield from _filled(attempts, attempts.frame(scattered(attempts.literals, attempts.rng)))


def _filled(attempts: Attempts, frame: Frame | None) -> Iterator[Draft]:
    if frame is None:
        return
    problem = frame.spaces.problem
    for style in _STYLES:
        if draft := attempts.draft(frame, style):
            yield draft
            # Dependence is only of use for a hypothesis such as "not independent".
            if problem.observed[1:] and (
                swaps := choose_swaps(draft, problem.families, attempts.rng, attempts.budget)
            ):
                yield couple(draft, swaps)
