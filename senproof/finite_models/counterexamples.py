"""Search for a model in which a statement's hypotheses hold and its claim does not."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product

from senproof.finite_models.attempts import STAND_INS, Attempts, Frame, restricted
from senproof.finite_models.budget import Budget, Exhausted, Undefined
from senproof.finite_models.coupling import choose_swaps, couple
from senproof.finite_models.draft import Draft, uniform
from senproof.finite_models.evaluation import Evaluator
from senproof.finite_models.failure import locate
from senproof.finite_models.grounding import cell_of, measures, uses
from senproof.finite_models.model import Cell, FiniteModel, Value
from senproof.finite_models.one_instant import advice, at_every_instant
from senproof.finite_models.outcomes import Style
from senproof.finite_models.results import Counterexample, explain, without_value
from senproof.finite_models.shrinking import at_outcome, shrink, thinned
from senproof.finite_models.skeletons import changes, completed, indices_in, scattered, sized
from senproof.finite_models.tuning import SOLVER_STEPS, tune
from senproof.language import Statement
from senproof.terms import PROP, ZERO, Term, deep_recursion, make, subterms

Hint = tuple[Sequence[Term], Term]

STEPS = 400_000
STEPS_PER_TERM = 100
SHRINKING_STEPS = 100_000
BRIEF_DRAFTS = 24
MAX_QUESTIONS = 25
MAX_DIVISORS = 4
SINGLE_CHANGES = 400
RANDOM_FRAMES = 150

_STYLES = (
    Style(ties=False, samples=16),
    Style(wild=True, extra=2),
    Style(joint=False, wild=True, extra=2),
    Style(measured_together=True, samples=120),
    Style(joint=False, extra=1),
    Style(wild=True, extra=6, samples=120),
)


def find_counterexample(
    statement: Statement, hint: Hint | None = None, *, brief: bool = False
) -> Counterexample | None:
    """A model that refutes the statement; None if none was found, which shows nothing.

    The hint is the obligation at which a proof stopped: some facts, and a goal that did not follow
    from them. It only decides which models are tried first. A `brief` search tries only those.
    """
    found = _search(statement, hint, brief)[0]
    laws = at_every_instant(statement.assume, statement.claim) if found else {}
    if found is None or not laws:
        return found
    stronger = Statement("at_every_instant", [*laws.values(), *statement.assume], statement.claim)
    if _search(stronger, None, brief=True) != (None, True):
        return found
    return replace(found, note=advice(next(iter(laws)), statement.assume))


def _search(
    statement: Statement, hint: Hint | None, brief: bool
) -> tuple[Counterexample | None, bool]:
    """A counterexample, and whether the claim held in some model of the hypotheses."""
    operators = [part.op for part in subterms(statement.term)]
    steps = STEPS + STEPS_PER_TERM * len(operators)
    budget = Budget(steps // 4 if brief else steps)
    if brief and "forall_real" in operators:  # integrals cost more, and the plainest rates do best
        budget, hint = Budget(steps // 16), None
    with deep_recursion():
        search, unsettled = Search(statement, budget), list[Draft]()
        with suppress(Exhausted, RecursionError):
            for draft in islice(search.drafts(hint), BRIEF_DRAFTS if brief else None):
                if evaluator := search.refutation(draft.model(budget), Budget(steps // 2, budget)):
                    return search.present(draft, evaluator, steps), search.held
                unsettled += [draft] * search.undefined
        # Only as a last resort does a counterexample rest on what has no value.
        search.budget, search.on_weights = Budget(steps // 4), []
        with suppress(Exhausted, RecursionError):
            for search.stand_ins, draft in product(STAND_INS, () if brief else unsettled):
                if evaluator := search.refutation(draft.model(search.budget), search.budget):
                    return search.present(draft, evaluator, steps), search.held
    return None, search.held


class Search(Attempts):
    """The candidates for a counterexample, and their evaluation."""

    def __init__(self, statement: Statement, budget: Budget) -> None:
        super().__init__(statement, budget, with_claim=True)
        self.numbers = [term.data for term in self.terms if term.op == "num"]
        self.weighs = measures(self.claim) or uses(
            ["independent", "independent_lifetimes"], self.claim
        )
        self.stand_ins: dict[str, Fraction] = {}  # for the claim alone, never for a hypothesis
        self.undefined = False  # the claim had no value in the latest model
        self.held = False  # it was true in some model
        self._seen: set[object] = set()
        self._styles: dict[tuple[object, ...], set[Style]] = {}  # by the shape of the problem
        self.on_weights: list[Term] = []  # what the latest draft's weights must do, if z3 chose
        self._tried: set[frozenset[tuple[Cell, Value]]] = set()

    def refutation(self, model: FiniteModel, budget: Budget) -> Evaluator | None:
        """An evaluator of the model, if the hypotheses hold in it and the claim does not."""
        evaluator, self.undefined = self.admits(model, budget), False
        if evaluator is not None:
            evaluator.undefined = self.stand_ins
            try:
                if not evaluator.value(self.claim):
                    return evaluator
                self.held = True
            except Exhausted as stop:
                self.undefined = isinstance(stop, Undefined)
        self.budget.spend(0)
        return None

    def drafts(self, hint: Hint | None) -> Iterator[Draft]:
        """Candidates: the hint's, the plainest, z3's, and then their neighbours."""
        if hint is not None:
            closed = [fact for fact in hint[0] if not fact.loose and not measures(fact)]
            if hint[1].sort is PROP and not hint[1].loose and not measures(hint[1]):
                for known in islice(self.solutions([*closed, make("not", hint[1])]), 2):
                    yield from self._filled(self.solved_frame(known), _STYLES[:3])
                    yield self.certain_draft(known)
        frames = []
        for skeleton in sized(self.facts, self.literals, self.budget):
            if frame := self.frame(skeleton):
                frames.append(frame)
                yield from self._filled(frame, _STYLES[:2])
        for size in (1, 2, 3):
            frame = self.spread_frame(size)
            if frame is None:
                solved = next(self.solutions(smallest=size), None) if size < 3 else None
                frame = None if solved is None else self.solved_frame(solved)
            frames += [frame] if frame else []
            yield from self._filled(frame, _STYLES if size == 1 else _STYLES[:2])
            if frame and size == 1:
                for changed in self._neighbours(frame, SINGLE_CHANGES // 2, overlaps_only=True):
                    yield from self._filled(changed, _STYLES[:1])
            for divisor in self._divisors() if size == 1 else ():
                for known in islice(self.solutions([make("eq", divisor, ZERO)]), 1):
                    yield from self._filled(self.solved_frame(known), _STYLES[:1])
        for known in islice(self.solutions([make("not", self.claim)]), 2):
            if self.weighs:
                yield from self._filled(self.solved_frame(known), _STYLES[:2])
            yield self.certain_draft(known)
        yield from self._filled(self.spread_frame(5), _STYLES[:1])
        for frame in frames[:1]:
            for changed in self._neighbours(frame, SINGLE_CHANGES):
                yield from self._filled(changed, _STYLES[1:2])
        for seed in range(RANDOM_FRAMES):
            if frames and seed % 3:
                frame = next(self._neighbours(self.rng.choice(frames), 8), frames[0])
            else:
                frame = self.frame(scattered(self.literals, self.rng))
            frames += [frame] if frame else []
            yield from self._filled(frame, [replace(self.rng.choice(_STYLES), seed=seed // 10)])

    def _divisors(self) -> list[Term]:
        found = [term.args[1] for term in self.terms if term.op == "div"]
        return [d for d in dict.fromkeys(found) if not d.loose and not measures(d)][:MAX_DIVISORS]

    def _neighbours(self, frame: Frame, most: int, overlaps_only: bool = False) -> Iterator[Frame]:
        """Frames that differ from this one in one cell."""
        touched = {cell_of(cell).at for cell in frame.spaces.cells}
        landmarks = {*self.literals, *(index for index in touched if index is not None)}
        options = list(islice(changes(frame.constants, landmarks, self.numbers), 20_000))
        if overlaps_only:
            options = [
                (cell, new)
                for cell, new in options
                if not isinstance(new, frozenset) or (len(new) < 2 and new <= landmarks)
            ]
        self.budget.spend(len(options) // 2)
        taken = landmarks | indices_in(frame.constants)
        options = options if len(options) <= most else self.rng.sample(options, most)
        for cell, new in sorted(options, key=lambda option: option[1] == frozenset()):
            constants = {**frame.constants, cell: new}
            key = frozenset(constants.items())
            if key not in self._tried:
                self._tried.add(key)
                if changed := self.frame(completed(constants.get, taken)):
                    yield changed

    def _filled(self, frame: Frame | None, styles: Iterable[Style]) -> Iterator[Draft]:
        if frame is None:
            return
        problem, laws = frame.spaces.problem, frame.laws
        self.on_weights = problem.numeric and [*problem.numeric, make("not", problem.observed[0])]
        self.on_weights = [] if laws and laws.given else self.on_weights
        # Written-out terms do not tell all about a law or a divisor.
        shape = tuple(frame.constants.items()) if self.of_format_3 else frame.spaces.shape
        tried = self._styles.setdefault(shape, set())
        for style in styles:
            if style in tried:
                continue
            tried.add(style)
            draft = self.draft(frame, style, [make("not", problem.observed[0])])
            if draft is None:
                continue
            families = problem.families
            if laws:  # where the hypotheses give every law, all styles lead to one draft
                if (key := (frozenset(draft.constants.items()), draft.blocks)) in self._seen:
                    continue
                self._seen.add(key)
                families = laws.among(draft)
            yield draft
            yield from laws.variants(draft, frame.spaces.cells, self.rng) if laws else ()
            for _ in range(2 if self.weighs or problem.observed[1:] else 0):
                swaps = choose_swaps(draft, families, self.rng, self.budget)
                if not swaps:
                    break
                blocks = list(draft.blocks)
                if not problem.numeric and self.rng.random() < 0.7:  # these read best
                    for swap in swaps:
                        even = uniform(len(blocks[swap.block].weights))
                        blocks[swap.block] = replace(blocks[swap.block], weights=even)
                yield couple(replace(draft, blocks=tuple(blocks)), swaps)

    def present(self, draft: Draft, evaluator: Evaluator, steps: int) -> Counterexample | None:
        """The simplest form of a draft that refutes, evaluated once more as it is handed out."""
        self.budget = budget = Budget(steps + SHRINKING_STEPS)
        evaluator.budget = evaluator.diagrams.budget = budget
        latest = evaluator

        def refutes(simpler: Draft) -> bool:
            nonlocal latest
            found = self.refutation(simpler.model(self.budget), self.budget)
            latest = found or latest
            return found is not None

        def retuned(thinner: Draft) -> Draft | None:
            try:
                tuned = tune(thinner, self.on_weights, [], questions)
            except Exhausted:
                return None
            return tuned if tuned and refutes(tuned) else None

        questions = Budget(MAX_QUESTIONS * SOLVER_STEPS)
        with suppress(Exhausted):
            outcome = locate(evaluator, self.claim).outcome
            if outcome is not None and refutes(certain := at_outcome(draft, outcome)):
                draft = certain
            draft = thinned(draft, retuned) if self.on_weights else draft
            self.budget = Budget(SHRINKING_STEPS)
            shrink(draft, refutes)
        self.budget = Budget(2 * steps)
        final = self.refutation(restricted(latest.model, list(latest.read)), self.budget)
        if final is None:
            return None
        return self._explained(final)

    def _explained(self, final: Evaluator) -> Counterexample:
        model = final.model
        reason = explain(locate(final, self.claim), self.claim, not model.factors)
        try:
            if final.stood_in:
                Evaluator(model, self.budget).value(self.claim)
        except Undefined as cause:
            model = replace(model, undefined=final.stood_in)
            reason = f"{without_value(cause, final.stood_in)}, {reason}"
        return Counterexample(model, reason, in_full=self.of_format_3)
