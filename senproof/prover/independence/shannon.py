"""The probability of unions, intersections and votes: modules first, then Shannon expansion.

Parts that share no atom are independent, and the kernel checks that. Where parts share an atom,
the event is expanded on it. Equal cofactors are one term, so the formula keeps its shared parts.
"""

from collections.abc import Callable, Sequence

from senproof import kernel
from senproof.gate_graphs.order_search import good_order
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES, cofactor
from senproof.prover.budget import MAX_EFFORT, Budget, OutOfEffort
from senproof.prover.equations import Equation, chain, result, right, then, with_args
from senproof.prover.independence.modules import inputs, joined, modules_of, operands, tidy
from senproof.prover.lemmas import axiom, lemma
from senproof.prover.lemmas import event_lemmas as laws
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq
from senproof.prover.rules import instance, matched
from senproof.terms import CERTAIN, EVENT, IMPOSSIBLE, ONE, Term, make, var
from senproof.terms.core import MAX_DEPTH

MAX_CASES = 30_000  # of the expansion of one module
STEP_EFFORT = 20

_WIDEST_UNION = 16  # each width takes a lemma from z3
_UNUSED = var("unused", EVENT)


class _Region:
    """The cofactors of one module. Its atoms are the modules below it, in expansion order."""

    def __init__(self, atoms: Sequence[Term]) -> None:
        self.order = atoms
        self.atoms = {atom: 1 << n for n, atom in enumerate(atoms)}
        self.masks = dict(self.atoms)

    def mask(self, event: Term) -> int:
        """The atoms that an event is built from, as bits."""
        if event not in self.masks:
            total = 0
            for part in event.args:
                total |= self.mask(part)
            self.masks[event] = total
        return self.masks[event]

    def components(self, parts: Sequence[Term]) -> list[list[Term]]:
        """The parts, grouped so that different groups share no atom."""
        groups: dict[int, list[int]] = {}
        seen = 0
        for position, part in enumerate(parts):
            mask, members = self.mask(part), [position]
            shared = mask & seen
            seen |= mask
            for other in list(reversed(groups)) if shared else ():
                if other & shared:
                    earlier = groups.pop(other)
                    earlier += members
                    mask, members, shared = mask | other, earlier, shared & ~other
                    if not shared:
                        break
            groups[mask] = members
        return [[parts[n] for n in members] for members in sorted(map(sorted, groups.values()))]

    def pivot(self, event: Term, parts: Sequence[Term] = ()) -> Term:
        """The first atom. One that is an operand goes before others: it settles one case."""
        mask = sum(self.atoms.get(part, 0) for part in parts) or self.mask(event)
        return self.order[(mask & -mask).bit_length() - 1]


class Expansion:
    """Proves P(event) = formula for one event and its parts.

    `leaf(event)` does the same for an event that is no connective, and `factorise(events)` proves
    that the probability of their intersection is the product.
    """

    def __init__(
        self,
        root: Term,
        budget: Budget,
        leaf: Callable[[Term], Equation],
        factorise: Callable[[Sequence[Term]], Theorem],
    ) -> None:
        self.budget, self.leaf, self.factorise = budget, leaf, factorise
        self.plain: set[Term] = set()  # gates whose inputs are different modules
        self.done: dict[Term, Equation] = {}
        self.find_modules(root)

    def probability(self, event: Term, region: _Region | None = None) -> Equation:
        if event not in self.done:
            self.budget.spend(STEP_EFFORT + len(event.args))
            inside = region is not None and event not in region.atoms
            self.done[event] = self.compute(event, region if inside else None)
        return self.done[event]

    def compute(self, event: Term, region: _Region | None) -> Equation:
        if event is CERTAIN:
            return axiom("total_mass")
        if event is IMPOSSIBLE:
            return laws.prob_impossible()
        if event.op not in CONNECTIVES:
            return self.leaf(event)
        if event.op == "complement":
            step = matched(laws.prob_complement(), prob(event))
            return self.one_minus(step, self.probability(event.args[0], region))
        if region is None:
            return self.module(event)
        if event.op == "at_least":
            return self.expand(event, region.pivot(event), region)
        if len(region.components(event.args)) == len(event.args):
            return self.independent_inputs(event, region)
        parts = operands(event, region.atoms)
        return self.split(event, parts, region) or self.expand(
            event, region.pivot(event, parts), region
        )

    def find_modules(self, root: Term) -> set[Term]:
        modules = modules_of(root)
        for module in modules:
            if len(modules.intersection(inputs(module))) == len(inputs(module)):
                self.plain.add(module)
        return modules

    def module(self, event: Term) -> Equation:
        # Cofactors come simplified, and an atom must stay the same term in all of them.
        if cofactor(event, _UNUSED, CERTAIN) is not event:
            return self.through(_simplified(kernel.shannon(event, _UNUSED)), None)
        atoms = set() if event in self.plain else self.find_modules(event) - {event}
        if event in self.plain:
            if event.op != "at_least":
                return self.independent_inputs(event, None)
            if _too_large(event.data, len(event.args)):
                self.budget.cut_off(f"the expansion of {event.data} out of {len(event.args)}")
                raise OutOfEffort
            return self.compute(event, _Region(event.args))
        if event.op != "at_least":
            parts = operands(event, atoms)
            if found := self.split(event, parts, _Region(list(atoms)), fresh=True):
                return found
        if same := tidy(event, atoms, self.budget.spend):
            return self.through(same, None)
        order = good_order(event, atoms, MAX_CASES)
        if order is None:
            self.budget.cut_off(f"cases in the expansion of one module, beyond {MAX_CASES}")
            raise OutOfEffort
        return self.compute(event, _Region(order))

    def split(
        self, event: Term, parts: list[Term], region: _Region, *, fresh: bool = False
    ) -> Equation:
        """Go on with the operands in independent groups, if there are such."""
        groups = region.components(parts)
        if len(groups) == 1 and len(parts) > 1:
            return None
        whole = joined(event.op, [joined(event.op, group) for group in groups])
        return self.through(kernel.regroup(event, whole), None if fresh else region)

    def independent_inputs(self, event: Term, region: _Region | None) -> Equation:
        parts = event.args
        if event.op == "inter":
            return self.product(parts, region)
        if len(parts) > _WIDEST_UNION:
            starts = range(0, len(parts), _WIDEST_UNION)
            chunks = [joined("union", parts[n : n + _WIDEST_UNION]) for n in starts]
            whole = make("union", *chunks)
            self.plain.update([whole, *(chunk for chunk in chunks if chunk not in parts[-1:])])
            return self.through(kernel.regroup(event, whole), region)
        step = matched(laws.prob_union(len(parts)), prob(event))
        return self.one_minus(step, self.product([opposite(part) for part in parts], region))

    def through(self, same: Theorem, region: _Region | None) -> Equation:
        """Go on with an equal event."""
        event, other = same.conclusion.args
        return chain(with_args(prob(event), [same]), self.probability(other, region))

    def one_minus(self, step: Theorem, inner: Equation) -> Theorem:
        """Finish P(A) = 1 − P(B)."""
        return cancel(_filled(step, make("sub", ONE, result(right(step).args[1], inner)), [inner]))

    def product(self, parts: Sequence[Term], region: _Region | None) -> Theorem:
        step = self.factorise(parts)
        factors = [self.probability(part, region) for part in parts]
        return _filled(step, make("mul", *map(result, right(step).args, factors)), factors)

    def expand(self, event: Term, pivot: Term, region: _Region) -> Equation:
        split = kernel.shannon(event, pivot)
        high, low = (case.args[1] for case in right(split).args)
        if low is IMPOSSIBLE or high is low:
            return self.through(_simplified(split), region)
        return self.alternatives(split, region)

    def alternatives(self, split: Theorem, region: _Region | None = None) -> Equation:
        """Finish A = (x ∩ A1) ∪ (xᶜ ∩ A0)."""
        event, both = split.conclusion.args
        inside, outside = both.args
        if inside.args[1] is CERTAIN:
            step = matched(prob_either(), prob(both))
            terms = [self.probability(inside.args[0], region), self.product(outside.args, region)]
        else:
            step = matched(laws.prob_alternatives(), prob(both))
            terms = [self.product(inside.args, region), self.product(outside.args, region)]
        total = make("add", *map(result, right(step).args, terms))
        return kernel.rewrite(step, eq(prob(event), total), split, *filter(None, terms))


def _too_large(threshold: int, count: int) -> bool:
    """Whether the work on a vote would pass a limit."""
    cases = threshold * (count - threshold)
    effort = cases * (STEP_EFFORT + count // 2)
    return cases > MAX_CASES or effort > MAX_EFFORT or 2 * count > MAX_DEPTH


def _filled(step: Theorem, formula: Term, equations: Sequence[Equation]) -> Theorem:
    """The step with the formula that the equations turn its right side into."""
    if formula is right(step):
        return step
    return kernel.rewrite(step, eq(step.conclusion.args[0], formula), *filter(None, equations))


def _cases(high: Term, low: Term) -> Term:
    x = var("x", EVENT)
    return make("union", make("inter", x, high), make("inter", opposite(x), low))


@lemma
def prob_either() -> Theorem:
    both = _cases(CERTAIN, laws.B)
    (inside, outside), x = both.args, both.args[0].args[0]
    goal = eq(prob(both), prob(x) + prob(outside))
    general = instance(laws.prob_alternatives(), A=CERTAIN)
    return kernel.rewrite(general, goal, kernel.smt(eq(inside, x)))


@lemma
def one_case(kind: str) -> Theorem:
    """An expansion whose two cases agree, or of which only the first can occur."""
    if kind == "same":
        return kernel.smt(eq(_cases(laws.A, laws.A), laws.A))
    both = _cases(CERTAIN if kind == "pivot" else laws.A, IMPOSSIBLE)
    return kernel.smt(eq(both, both.args[0].args[0] if kind == "pivot" else both.args[0]))


def _simplified(split: Theorem) -> Theorem:
    high, low = (case.args[1] for case in right(split).args)
    kind = "same" if high is low else "pivot" if high is CERTAIN else "first"
    return then(split, matched(one_case(kind), right(split)))


def cancel(step: Theorem) -> Theorem:
    """Turn a right side 1 − (1 − x) into x."""
    return then(step, cancellation(result(step.conclusion, step)))


def cancellation(formula: Term) -> Equation:
    match formula:
        case Term("sub", (one, Term("sub", (other, _)))) if one is ONE and other is ONE:
            return matched(laws.twice_complemented(), formula)
    return None
