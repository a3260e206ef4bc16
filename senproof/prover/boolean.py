"""The probability of unions, intersections and votes: modules first, then Shannon expansion.

Parts that share no atom are independent, and the kernel checks that. Where parts share an atom,
the event is expanded on it. Equal cofactors are one term, so the formula keeps its shared parts.
"""

from collections.abc import Callable, Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES
from senproof.prover import event_lemmas as laws
from senproof.prover.context import Attempt
from senproof.prover.lemmas import axiom
from senproof.prover.tactics import Equation, chain, matched, result, right, then, with_args
from senproof.terms import CERTAIN, IMPOSSIBLE, ONE, Term, make

STEP_EFFORT = 10


class Expansion:
    """Proves P(event) = formula for one event and its parts.

    `leaf(event)` does the same for an event that is no connective, and `factorise(events)` proves
    that the probability of their intersection is the product.
    """

    def __init__(
        self,
        root: Term,
        attempt: Attempt,
        leaf: Callable[[Term], Equation],
        factorise: Callable[[Sequence[Term]], Theorem],
    ) -> None:
        self.attempt, self.leaf, self.factorise = attempt, leaf, factorise
        self.atoms = _atoms(root)
        self.own_bit = {atom: 1 << n for n, atom in enumerate(self.atoms)}
        self.masks = dict(self.own_bit)
        self.done: dict[Term, Equation] = {}

    def chance(self, event: Term) -> Equation:
        if event not in self.done:
            self.attempt.spend(STEP_EFFORT)
            self.done[event] = self.compute(event)
        return self.done[event]

    def compute(self, event: Term) -> Equation:
        if event is CERTAIN:
            return axiom("total_mass")
        if event is IMPOSSIBLE:
            return laws.prob_impossible()
        if event.op not in CONNECTIVES:
            return self.leaf(event)
        if event.op == "complement":
            return self.one_minus(matched(laws.prob_complement(), laws.prob(event)))
        groups = self.components(event.args)
        if event.op != "at_least" and len(groups) < len(event.args):
            parts = self.operands(event)
            groups = self.components(parts)
            if len(groups) > 1 or len(parts) == 1:
                grouped = [make(event.op, *group) if group[1:] else group[0] for group in groups]
                whole = make(event.op, *grouped) if grouped[1:] else grouped[0]
                return self.through(kernel.regroup(event, whole))
        if event.op == "at_least" or len(groups) == 1:
            return self.expand(event, self.pivot(event))
        if event.op == "union":
            return self.one_minus(matched(laws.prob_union(len(event.args)), laws.prob(event)))
        return self.product(event)

    def through(self, same: Theorem) -> Equation:
        """Go on with an equal event."""
        event, other = same.conclusion.args
        return chain(with_args(laws.prob(event), [same]), self.chance(other))

    def one_minus(self, step: Theorem) -> Theorem:
        """Finish P(A) = 1 − P(B)."""
        formula = right(step)
        inner = self.chance(formula.args[1].args[0])
        return cancel(then(step, with_args(formula, [None, inner])))

    def product(self, event: Term) -> Theorem:
        step = self.factorise(event.args)
        return then(step, with_args(right(step), [self.chance(part) for part in event.args]))

    def expand(self, event: Term, pivot: Term) -> Equation:
        return self.alternatives(kernel.shannon(event, pivot))

    def alternatives(self, split: Theorem) -> Equation:
        """Finish A = (x ∩ A1) ∪ (xᶜ ∩ A0)."""
        event, both = split.conclusion.args
        step = matched(laws.prob_alternatives(), laws.prob(both))
        terms = [self.product(part) for part in both.args]
        total = make("add", *map(right, terms))
        return kernel.rewrite(step, make("eq", laws.prob(event), total), split, *terms)

    def mask(self, event: Term) -> int:
        """The atoms that an event is built from, as bits. A module counts as one atom."""
        if event not in self.masks:
            total = 0
            for part in event.args if event.op in CONNECTIVES else ():
                total |= self.mask(part)
            self.masks[event] = total
        return self.masks[event]

    def operands(self, event: Term) -> list[Term]:
        """The operands of a nest of the event's connective, with modules left whole."""
        seen: dict[Term, bool] = {}
        pending = list(reversed(event.args))
        while pending:
            part = pending.pop()
            if part not in seen:
                seen[part] = part.op != event.op or part in self.own_bit
                pending += () if seen[part] else reversed(part.args)
        return [part for part, kept in seen.items() if kept]

    def components(self, parts: Sequence[Term]) -> list[list[Term]]:
        """The parts, grouped so that different groups share no atom."""
        groups: list[tuple[int, list[int]]] = []
        seen = 0
        for position, part in enumerate(parts):
            mask, members = self.mask(part), [position]
            if mask & seen:
                for other, earlier in [group for group in groups if group[0] & mask]:
                    groups.remove((other, earlier))
                    mask, members = mask | other, earlier + members
            groups.append((mask, sorted(members)))
            seen |= mask
        return [[parts[n] for n in members] for members in sorted(group[1] for group in groups)]

    def pivot(self, event: Term) -> Term:
        """The first atom, in depth-first order, that two operands share; else the first operand."""
        seen = shared = 0
        for part in event.args if event.op == "at_least" else self.operands(event):
            shared |= seen & self.mask(part)
            seen |= self.mask(part)
        if not shared:
            return next((part for part in event.args if part.args), event.args[0])
        return self.atoms[(shared & -shared).bit_length() - 1]


def cancel(step: Theorem) -> Theorem:
    """Turn a right side 1 − (1 − x) into x."""
    return then(step, cancellation(result(step.conclusion, step)))


def cancellation(formula: Term) -> Equation:
    match formula:
        case Term("sub", (one, Term("sub", (other, _)))) if one is ONE and other is ONE:
            return matched(laws.twice_complemented(), formula)
    return None


def _atoms(root: Term) -> list[Term]:
    """The leaves and the modules below the root, in depth-first order.

    A module is a part whose descendants are reached only through it. Dutuit and Rauzy's test finds
    them in one pass: every visit to a descendant falls between entering and leaving the part.
    """
    first: dict[Term, int] = {}
    last: dict[Term, int] = {}
    left: dict[Term, int] = {}
    pending = [(root, False)]
    clock = 0
    while pending:
        part, leaving = pending.pop()
        clock += 1
        last[part] = clock
        if leaving:
            left[part] = clock
        elif part not in first:
            first[part] = clock
            pending.append((part, True))
            if part.op in CONNECTIVES:
                pending += [(arg, False) for arg in reversed(part.args)]
    span: dict[Term, tuple[int, int]] = {}
    modules: set[Term] = set()
    for part in left:
        below = [span[arg] for arg in part.args] if part.op in CONNECTIVES else []
        low = min([first[part], *(earliest for earliest, _ in below)])
        high = max([left[part], *(latest for _, latest in below)])
        if (low, high) == (first[part], left[part]) and part.op != "complement" and part.args:
            modules.add(part)
        span[part] = (low, max(high, last[part]))
    return [part for part in first if part in modules]
