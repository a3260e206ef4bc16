"""What z3 must be told about votes, whose definition is not first-order."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import applied, finiteness, holds, known_size
from senproof.prover.context import Context
from senproof.prover.equations import left, right
from senproof.prover.facts.gates import Gates
from senproof.prover.facts.regions import named_members
from senproof.prover.independence.family import BIG, LEAVES
from senproof.prover.lemmas import definition
from senproof.prover.lemmas.measure_lemmas import inside
from senproof.prover.notation import UNIT, card, monus
from senproof.prover.propositions import eq, le
from senproof.prover.rules import instance
from senproof.prover.tactics.pointwise import inclusion
from senproof.prover.votes import input_lemmas
from senproof.prover.votes import lemmas as laws
from senproof.terms import BINDERS, EVENT, VOTES, Term, apply, make, replace, subterms

MAX_VOTES = 6


def of_votes(gates: Gates) -> list[Theorem]:
    return _vote_facts(gates.parts, gates.instants, gates.context)


def _vote_facts(terms: Sequence[Term], instants: Sequence[Term], context: Context) -> list[Theorem]:
    """Facts on the votes in the terms, also on those under a binder."""
    facts: list[Theorem] = []
    closed = [part for part in subterms(*terms) if not part.loose and part.op in BINDERS]
    finite = {v: f for v in closed if v.op in VOTES and (f := finiteness(v.args[0], context))}
    sizes = [known_size(card(over), context) for over in dict.fromkeys(v.args[0] for v in finite)]
    facts += filter(None, sizes)
    for vote, fact in list(finite.items()):
        if vote.op == "vote" and not holds(le(UNIT, vote.args[2]), context):
            facts.append(instance(definition("vote_zero"), S=vote.args[0], X=vote.args[1]))
        for instant in instants if vote.op == "vote" else ():
            over, body, needed = vote.args
            law = instance(definition("vote_event"), S=over, X=body, n=needed, t=instant)
            if found := applied(law, context, fact):
                facts.append(found)
                finite[right(found)] = fact
    votes = context.budget.first(MAX_VOTES, [v for v in finite if v.op == "at_least_of"], "votes")
    facts += filter(None, _in_parts(votes, terms, context))
    if len({counts_survivors(vote.args[1]) for vote in votes}) > 1:
        for vote in [v for v in votes if len(votes) == 2 or counts_survivors(v.args[1])]:
            facts.append(mirrored(vote, finite[vote]))
            votes.append(right(facts[-1]).args[0])
            finite[votes[-1]] = finite[vote]
    beside = [*votes, *_gates_beside(votes, terms)]
    for gate in context.budget.first(MAX_VOTES, beside, "votes and gates to compare")[len(votes) :]:
        if bounded := finiteness(gate.args[0], context):
            law = laws.one_is_any() if gate.op == "big_union" else laws.size_is_all()
            facts.append(kernel.cut(instance(law, S=gate.args[0], E=gate.args[1]), bounded))
            votes.append(left(facts[-1]))
            finite[votes[-1]] = bounded
    for vote in votes:
        facts += between_all_and_any(vote, finite[vote], context)
    for small, large in permutations(votes, 2):
        facts += _compared(small, large, finite[small], finite[large], context)
    for first, second in combinations(votes, 2):
        facts += _agreeing(first, second, finite[first], terms, context)
    nested = [p for p in closed if any(q.op in VOTES and q.loose for q in subterms(p.args[1]))]
    for over in dict.fromkeys(part.args[0] for part in nested):
        index, inner = context.inside(over)
        bodies = [apply(part.args[1], index) for part in nested if part.args[0] is over]
        each = _vote_facts(bodies, instants, inner)
        facts += [
            kernel.generalise(f, index, over) for f in each if index.data in f.conclusion.free
        ]
    return facts


def _gates_beside(votes: Sequence[Term], terms: Sequence[Term]) -> list[Term]:
    """The AND and OR gates of a vote's inputs over other sets. They are votes as well."""
    bodies, ranges = {vote.args[1] for vote in votes}, {vote.args[0] for vote in votes}
    gates = [part for part in subterms(*terms) if part.op in BIG and not part.loose]
    return [gate for gate in gates if gate.args[1] in bodies and gate.args[0] not in ranges]


def _fewer(vote: Term, low: Term, high: Term, fact: Theorem) -> Theorem:
    """low ≤ high implies that the vote for `high` lies inside that for `low`."""
    law = instance(laws.any_fewer_suffice(), S=vote.args[0], E=vote.args[1], j=low, n=high)
    return kernel.cut(law, fact)


def between_all_and_any(vote: Term, fact: Theorem, context: Context) -> Iterator[Theorem]:
    over, body, needed = vote.args
    for law, low, high in ((laws.one_is_any, UNIT, needed), (laws.size_is_all, needed, card(over))):
        if ordered := holds(le(low, high), context):
            step = kernel.cut(_fewer(vote, low, high, fact), ordered)
            extreme = kernel.cut(instance(law(), S=over, E=body), fact)
            ends = (
                (vote, right(extreme)) if low is UNIT and high is needed else (right(extreme), vote)
            )
            yield kernel.rewrite(step, inside(*ends), extreme)


def _compared(
    small: Term, large: Term, first: Theorem, second: Theorem, context: Context
) -> Iterator[Theorem]:
    (few, body, high), (many, other, low) = small.args, large.args
    links, kept = [], high
    if counts_survivors(body) != counts_survivors(other):
        return
    if few is not many:
        values = {"S": many, "A": few, "E": other, "j": high}
        if part := holds(make("subset", few, many), context):
            links.append(
                kernel.cut(instance(input_lemmas.more_inputs(), **values), first, second, part)
            )
        elif low is not high and (part := _but_for_one(few, many, context)):
            values |= {"S": few, "A": many, "k": part.conclusion.args[1].args[1].args[0]}
            links.append(
                kernel.cut(instance(input_lemmas.one_input_less(), **values), second, first, part)
            )
            kept = monus(high, UNIT)
        else:
            return
    if body is not other:
        index, inner = context.inside(few)
        if (each := inclusion(apply(body, index), apply(other, index), inner)) is None:
            return
        law = instance(laws.likelier_inputs(), S=few, E=body, G=other, j=high)
        links.append(kernel.cut(law, first, kernel.generalise(each, index, few)))
    if (ordered := holds(le(low, kept), context)) is not None:
        links += [kernel.cut(_fewer(large, low, kept, second), ordered)] if low is not kept else []
        yield links[0] if len(links) == 1 else kernel.smt(inside(small, large), *links)


def _but_for_one(members: Term, others: Term, context: Context) -> Theorem | None:
    """That the others have all the members but one, which the two sets name."""
    sets = [part for part in subterms(members, others) if part.op in ("indices", "index_range")]
    for index in dict.fromkeys(i for part in sets for i in part.args if not i.loose):
        if found := holds(make("subset", members, others | make("indices", index)), context):
            return found
    return None


def _agreeing(
    first: Term, second: Term, fact: Theorem, terms: Sequence[Term], context: Context
) -> Iterator[Theorem]:
    """Two votes that differ in a fixed input agree wherever that input has its fixed value."""
    (over, body, needed), other = first.args, second.args[1]
    if second is not laws.of(over, needed, other) or "where" not in (body.op, other.op):
        return
    index, inner = context.inside(over)
    inputs = [p for p in subterms(*terms) if p.op in ("app", *LEAVES) and p.sort is EVENT]
    cases = [case for part in inputs if not part.loose for case in (part, ~part)]
    for case in context.budget.first(MAX_VOTES, cases, "cases in which two votes may agree"):
        if each := inner.try_show(apply(eq(case & body, case & other), index)):
            law = instance(laws.where_inputs_agree(), S=over, E=body, G=other, C=case, j=needed)
            yield kernel.cut(law, fact, kernel.generalise(each, index, over))


def counts_survivors(body: Term) -> bool:
    """Whether the first event in an input is that something works."""
    if body.op == "complement":
        return not counts_survivors(body.args[0])
    events = [arg for arg in body.args if arg.sort is body.sort]
    return counts_survivors(events[0]) if events else body.op == "drbd_event"


def mirrored(vote: Term, fact: Theorem) -> Theorem:
    """The vote as the complement of one that counts the inputs that do not occur."""
    over, body, needed = vote.args
    return kernel.cut(instance(laws.counted_from_the_other_end(), S=over, E=body, j=needed), fact)


def _in_parts(
    votes: Sequence[Term], terms: Sequence[Term], context: Context
) -> Iterator[Theorem | None]:
    """A vote against those over the two parts of its set, of which one may be a single input."""
    for whole, part in permutations(votes, 2):
        (over, body, needed), rest = whole.args, part.args[0]
        if body is not part.args[1] or over is rest:
            continue
        for index in dict.fromkeys(named_members(whole, terms, context)):
            law = instance(laws.with_new_input(), S=rest, E=body, j=needed, k=index)
            yield _over(over, rest | make("indices", index), law, context)
        for other in votes[votes.index(part) + 1 :]:
            if other.args[1] is body and other.args[0] not in (over, rest):
                values = {"A": rest, "S": other.args[0], "E": body, "j": other.args[2]}
                for way, count in (("up", part.args[2]), ("down", monus(part.args[2], UNIT))):
                    law = instance(input_lemmas.counts_add(way), n=count, **values)
                    yield _over(over, rest | other.args[0], law, context)


def _over(members: Term, spelling: Term, law: Theorem, context: Context) -> Theorem | None:
    """A lemma's conclusion about a set, which it spells in another way."""
    equal = holds(eq(members, spelling), context)
    found = equal and applied(law, context)
    return (
        equal
        and found
        and kernel.rewrite(found, replace(found.conclusion, {spelling: members}), equal)
    )
