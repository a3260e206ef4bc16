"""Facts about the probabilities of votes over independent inputs, for the arithmetic."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.conditions import applied, finiteness, holds
from senproof.prover.context import Context
from senproof.prover.conversions import simplify
from senproof.prover.equations import right, then, with_args
from senproof.prover.facts.regions import named_members
from senproof.prover.independence.factoring import independent_groups
from senproof.prover.lemmas.event_lemmas import prob_complement
from senproof.prover.lemmas.expansions import binomial_terms
from senproof.prover.notation import card, monus, prob
from senproof.prover.polynomials import agree
from senproof.prover.propositions import eq
from senproof.prover.rules import instance
from senproof.prover.votes import probability_lemmas as laws
from senproof.prover.votes.count_lemmas import markov_inequality, mean_count
from senproof.prover.votes.inclusions import counts_survivors, mirrored
from senproof.prover.votes.lemmas import of
from senproof.terms import BOUND, ONE, Term, apply, make, replace, subterms


def _independence(over: Term, body: Term, context: Context) -> Theorem | None:
    claim = make("independent", over, body)
    if claim not in context.proved and context.has_independence:
        with context.aside():
            context.proved[claim] = independent_groups(claim, context)
    return context.proved.get(claim)


def vote_probabilities(problem: Problem) -> Iterator[Theorem | None]:
    atoms, context = [*problem.atoms(), *problem.stated], problem.context
    events = dict.fromkeys(atom.args[0] for atom in atoms if atom.op == "prob")
    votes = [event for event in events if event.op == "at_least_of"]
    yield from _without_independence(votes, atoms, context)
    free = {}
    for vote in votes:
        finite = finiteness(vote.args[0], context)
        if not finite or not (fact := _independence(vote.args[0], vote.args[1], context)):
            continue
        free[vote] = fact
        yield from _by_powers(vote, finite, atoms, context)
        if identical := _binomial(vote, finite, atoms, context):
            yield from identical
            continue
        yield from _pivots(vote, fact, atoms, context)
        over, body, needed = vote.args
        bases = [p.args[0] for p in subterms(*atoms) if p.op == "power" and not p.args[0].loose]
        for base in dict.fromkeys(bases):
            for side in ("above", "below"):
                values = {"S": over, "E": body, "j": needed, "x": base}
                if found := applied(instance(laws.binomial_vote(side), **values), context, fact):
                    yield found
    for a, b in permutations(free, 2):
        if a.args[0] is b.args[0] and a.args[2] is b.args[2]:
            values = {"S": a.args[0], "E": a.args[1], "G": b.args[1], "j": a.args[2]}
            yield applied(instance(laws.likelier_vote(), **values), context, free[a], free[b])


def _mirror(vote: Term, finite: Theorem, context: Context) -> tuple[Term, Theorem]:
    """The vote that counts the other inputs, and that the two probabilities add up to 1."""
    mirror = mirrored(vote, finite)
    other = right(mirror).args[0]
    counted = with_args(other, [None, None, simplify(other.args[2], context)])
    mirror = then(mirror, with_args(right(mirror), [counted]))
    rest = instance(prob_complement(), A=right(mirror).args[0])
    return right(mirror).args[0], kernel.rewrite(rest, eq(prob(vote), right(rest)), mirror)


def _by_powers(
    vote: Term, finite: Theorem, atoms: Sequence[Term], context: Context
) -> Iterator[Theorem | None]:
    """Bounds by a power whose exponent is the number of inputs that must occur, or must not."""
    powers = [atom for atom in dict.fromkeys(atoms) if atom.op == "power"]
    sides = ["above", *["below"] * any(part.op == "choose" for part in subterms(*atoms))]
    for each, link in [(vote, None), _mirror(vote, finite, context)] if powers else ():
        over, body, needed = each.args
        for atom, side in product(powers, sides):
            same = holds(eq(needed, atom.args[1]), context)
            free = same and _independence(over, body, context)
            values = {"S": over, "E": body, "j": atom.args[1], "x": atom.args[0]}
            found = free and applied(instance(laws.vote_by_powers(side), **values), context, free)
            if same and found and (found := applied(found, context)):
                spelled = prob(of(over, atom.args[1], body))
                yield kernel.rewrite(found, replace(found.conclusion, {spelled: prob(each)}), same)
                yield link


def _binomial(
    vote: Term, finite: Theorem, atoms: Sequence[Term], context: Context
) -> list[Theorem]:
    """The binomial formula. It counts the inputs that occur, or the others, as the goal does."""
    if (direct := binomial_formula(prob(vote), context)) is None:
        return []
    ((_, x, _),) = binomial_terms(right(direct).args[1])
    counted = [y for atom in atoms for _, y, _ in binomial_terms(atom)]
    few = simplify(monus(card(vote.args[0]) + 1, vote.args[2]), context)
    if any(agree(y, x) for y in counted) or not (counted or (few and right(few).op == "nat")):
        return [direct]
    other, link = _mirror(vote, finite, context)
    if (second := binomial_formula(prob(other), context)) is None:
        return [direct]
    found = then(link, with_args(right(link), [None, second]))
    return [found] if all(agree(y, ONE - x) for y in counted) else [direct, found]


def _without_independence(
    votes: Sequence[Term], atoms: Sequence[Term], context: Context
) -> Iterator[Theorem]:
    """Votes that count the other way, and the sum of the inputs' probabilities as a mean count."""
    mixed = len({counts_survivors(vote.args[1]) for vote in votes}) > 1
    sums = {atom.args[0] for atom in atoms if atom.op == "total"}
    for vote in votes:
        over, body, needed = vote.args
        if (finite := finiteness(over, context)) is None:
            continue
        if mixed and counts_survivors(body):
            yield _mirror(vote, finite, context)[1]
        if over in sums:
            yield kernel.cut(instance(markov_inequality(), S=over, E=body, j=needed), finite)
    for atom in atoms:
        match atom:
            case Term("total", (_, Term("prob", (Term("at_least_of", (over, body, needed)),)))):
                plain = needed is BOUND and not over.loose and body.loose <= 1
                if plain and (finite := finiteness(over, context)):
                    yield kernel.cut(instance(mean_count(), S=over, E=body), finite)


def binomial_formula(probability: Term, context: Context) -> Theorem | None:
    """The probability of a vote, if its inputs are independent and equally likely."""
    if probability.args[0].op != "at_least_of":
        return None
    over, body, needed = probability.args[0].args
    finite = finiteness(over, context)
    if not finite or not (free := _independence(over, body, context)):
        return None
    index, inside = context.inside(over)
    each = simplify(prob(apply(body, index)), inside)
    if each is None or index.data in right(each).free:
        return None
    law = instance(laws.binomial_vote("equal"), S=over, E=body, j=needed, x=right(each))
    return kernel.cut(law, free, finite, kernel.generalise(each, index, over))


def _pivots(
    vote: Term, free: Theorem, atoms: Sequence[Term], context: Context
) -> Iterator[Theorem]:
    """Condition on an input that the goal names, if the goal has a vote of the other inputs."""
    over, body, needed = vote.args
    others = [p.args[0] for p in subterms(*atoms) if p.op == "at_least_of" and not p.loose]
    for rest in dict.fromkeys(other for other in others if other is not over):
        for index in dict.fromkeys(named_members(vote, atoms, context)):
            law = instance(laws.vote_pivot(), S=over, A=rest, E=body, j=needed, k=index)
            whole = holds(eq(over, rest | make("indices", index)), context)
            if whole and (found := applied(law, context, free)):
                yield kernel.rewrite(found, eq(prob(vote), right(found)), whole)
