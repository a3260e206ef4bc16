"""Propose instances of a general fact for a goal, the likeliest first."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, product

from senproof.kernel import Theorem
from senproof.prover.hints.matching import (
    ARITHMETIC,
    Values,
    as_term,
    fingerprint,
    matches,
    namesake,
    shape,
    unknown_for,
    unknowns,
)
from senproof.prover.hints.premises import Lemma
from senproof.prover.hints.sites import Sites, pieces
from senproof.prover.hints.spelling import spelled
from senproof.runtime.limits import check_time
from senproof.terms import INDEX, PROP, Term, Var, apply, make, substitute, subterms

MAX_SEEDS = 16  # matches of one part of a claim
MAX_EXTENSIONS = 12  # of each of those
MAX_GUESSES, MAX_OPTIONS = 80, 6  # for variables that no match fixes, in all and for each
MAX_MATCHES, MAX_PROPOSALS = 4000, 400  # for one rule
MAX_CANDIDATES = 40

EXACT = 10.0  # the score of an instance that is the goal
# What adds to a score: variables that keep their names, and conditions that are facts already.
_NAMESAKE, _MET, _PER_SUBTERM = 0.3, 0.1, 0.01


@dataclass(frozen=True)
class Rule:
    """A theorem as conditions and a claim, with unknowns for what may be replaced.

    `values` are for the theorem's variables, and `members` for the quantifiers that were opened.
    """

    theorem: Theorem
    lemma: Lemma | None
    values: Values
    members: tuple[Term, ...]
    conditions: tuple[Term, ...]
    claim: Term

    @property
    def unknowns(self) -> list[Var]:
        return sorted(set().union(*map(unknowns, (*self.values.values(), *self.members))))

    @property
    def is_chosen(self) -> bool:
        """Whether the user has said where it applies."""
        return self.lemma is not None and bool(self.lemma.values)


@dataclass(frozen=True)
class Candidate:
    rule: Rule
    values: Values  # of the unknowns
    claim: Term
    score: float

    @property
    def conditions(self) -> list[Term]:
        return [spelled(substitute(each, self.values)) for each in self.rule.conditions]

    @property
    def is_exact(self) -> bool:
        """Whether it is the goal, or has that as a part."""
        return self.score > EXACT / 2


def rules_of(theorem: Theorem, fixed: frozenset[Var], lemma: Lemma | None = None) -> Iterator[Rule]:
    """A lemma as it stands, and a lemma or a fact with its quantifiers opened.

    All variables of a lemma may be replaced. In its chosen values and in a fact, all but the fixed.
    """

    def opened(term: Term) -> Term:
        return substitute(term, {v: as_term(unknown_for(v)) for v in term.free - fixed})

    free = sorted(theorem.conclusion.free - (frozenset() if lemma else fixed))
    values = {v: as_term(unknown_for(v)) for v in free}
    values |= {v: opened(value) for v, value in lemma.values} if lemma else {}
    claim, conditions, members = substitute(theorem.conclusion, values), [], list[Term]()
    if lemma:
        conditions, claim = list(claim.args[0].args), claim.args[1]
    if lemma or (values and claim.op != "forall"):
        yield Rule(theorem, lemma, values, (), tuple(conditions), spelled(claim))
    while claim.op == "forall":
        members.append(as_term(unknown_for(Var(f"\x02{len(members)}", INDEX))))
        conditions.append(make("member", members[-1], claim.args[0]))
        claim = apply(claim.args[1], members[-1])
    if members:
        yield Rule(theorem, lemma, values, tuple(members), tuple(conditions), spelled(claim))


def as_given(rule: Rule, goal: Term, facts: Collection[Term], sites: Sites) -> Candidate | None:
    """The instance that leaves the open variables as they are, if they are all here."""
    values = {unknown: as_term(namesake(unknown)) for unknown in rule.unknowns}
    named = {variable for term in (goal, *facts) for variable in term.free}
    if not all(namesake(unknown) in named for unknown in values):
        return None
    claim = spelled(substitute(rule.claim, values))
    return Candidate(rule, values, claim, _score(claim, values, goal, sites))


def candidates(rule: Rule, goal: Term, facts: Sequence[Term], sites: Sites) -> list[Candidate]:
    """Instances that speak of the goal or of the facts.

    Where the user has chosen some values, there is always one, and that `as_given` comes first.
    """
    scored: dict[frozenset[tuple[Var, Term]], Candidate] = {}
    for values in _Proposals(rule, facts, sites).all():
        if (key := frozenset(values.items())) not in scored:
            claim = spelled(substitute(rule.claim, values))
            scored[key] = Candidate(rule, values, claim, _score(claim, values, goal, sites))
        is_the_goal = scored[key].is_exact and all(c in facts for c in scored[key].conditions)
        if is_the_goal or len(scored) >= MAX_PROPOSALS:
            break
    useful = [
        each
        for each in sorted(scored.values(), key=lambda each: -each.score)
        if rule.is_chosen
        or each.is_exact
        or (sites.fit(each.claim) and not _is_trivial(each.claim))
    ]
    found: dict[tuple[int, ...], Candidate] = {}
    for each in useful[:MAX_CANDIDATES]:
        conditions = each.conditions
        met = sum(condition in facts for condition in conditions) / max(len(conditions), 1)
        marks = fingerprint(each.claim), *sorted(map(fingerprint, conditions))
        found.setdefault(marks, replace(each, score=each.score + _MET * met))
    first = as_given(rule, goal, facts, sites) if rule.is_chosen else None
    rest = [each for each in found.values() if first is None or each.values != first.values]
    return [*filter(None, [first]), *sorted(rest, key=lambda each: -each.score)]


def _score(claim: Term, values: Values, goal: Term, sites: Sites) -> float:
    exact = any(fingerprint(part) == fingerprint(goal) for part in _conjuncts(claim))
    same = sum(value is as_term(namesake(unknown)) for unknown, value in values.items())
    size = sum(1 for value in values.values() for _ in subterms(value)) - len(values)
    bonus = _NAMESAKE * same / max(len(values), 1) - min(_PER_SUBTERM * size, 0.15)
    return EXACT * exact + sites.fit(claim) + bonus


def _conjuncts(claim: Term) -> list[Term]:
    return (
        [part for arg in claim.args for part in _conjuncts(arg)] if claim.op == "and" else [claim]
    )


def _is_trivial(claim: Term) -> bool:
    return claim.op in ("eq", "le") and len(set(map(fingerprint, claim.args))) == 1


class _Proposals:
    """Match parts of the claim with the sites, then conditions with facts, and guess the rest."""

    def __init__(self, rule: Rule, facts: Sequence[Term], sites: Sites) -> None:
        self.sites, self.left = sites, MAX_MATCHES
        self.unknowns = rule.unknowns
        parts = [part for part in reversed(list(subterms(rule.claim))) if _is_telling(part)]
        atoms = {piece for piece in pieces(rule.claim) if piece.op not in ARITHMETIC}
        parts.sort(key=lambda part: (part.sort is not PROP, part not in atoms))
        self.triggers = [(part, self._sites_for(part)) for part in parts]
        self.triggers += [(spelled(each), facts) for each in rule.conditions if unknowns(each)]

    def _sites_for(self, pattern: Term) -> Sequence[Term]:
        if pattern.op == "app" and pattern.data in unknowns(pattern):
            return [t for t in self.sites.terms if t.op in ("app", "cdf", "rel", "prob")]
        heads = [shape(pattern)[0], *["mul"] * (pattern.op == "power")]
        return [term for head in heads for term in self.sites.by_head.get(head, ())]

    def all(self) -> Iterator[Values]:
        same = {unknown: as_term(namesake(unknown)) for unknown in self.unknowns}
        if not any(variable.name.startswith("\x02") for v in same.values() for variable in v.free):
            yield same
        for position, trigger in enumerate(self.triggers):
            others = self.triggers[:position] + self.triggers[position + 1 :]
            for seed in islice(self._matches(trigger, {}), MAX_SEEDS):
                yield from islice(self._extended(seed, others), MAX_EXTENSIONS)
        yield from islice(self._guessed({}), MAX_GUESSES)

    def _matches(self, trigger: tuple[Term, Sequence[Term]], values: Values) -> Iterator[Values]:
        for term in trigger[1]:
            self.left -= 1
            if self.left < 0:
                return
            check_time()
            yield from islice(matches(trigger[0], term, values), MAX_OPTIONS)

    def _extended(
        self, values: Values, triggers: Sequence[tuple[Term, Sequence[Term]]]
    ) -> Iterator[Values]:
        waiting = [trigger for trigger in triggers if not unknowns(trigger[0]) <= values.keys()]
        for position, trigger in enumerate(waiting):
            for more in self._matches(trigger, values):
                yield from self._extended(more, waiting[position + 1 :])
        yield from self._guessed(values)

    def _guessed(self, values: Values) -> Iterator[Values]:
        missing = [unknown for unknown in self.unknowns if unknown not in values]
        for guess in product(*map(self._options, missing)):
            yield values | dict(zip(missing, guess, strict=True))

    def _options(self, unknown: Var) -> list[Term]:
        """Its namesake, if that is here, and the atoms of its sort."""
        terms, own = self.sites.terms, namesake(unknown)
        same = (
            [as_term(own)] if any(term.data == own for term in terms if term.op in _NAMED) else []
        )
        if unknown.family:
            found = (as_term(term.data) for term in terms if term.op == "app")
        else:
            found = (term for term in terms if term.op not in (*ARITHMETIC, "num"))
        alike = (term for term in found if term.sort is unknown.sort)
        return list(dict.fromkeys(chain(same, alike)))[:MAX_OPTIONS]


_NAMED = ("var", "app")


def _is_telling(part: Term) -> bool:
    """Whether a match of this part of a claim says something about its unknowns."""
    plain = part.op in ("var", "and", "or", "not") or (part.sort is INDEX and part.op in ARITHMETIC)
    return not plain and not part.loose and bool(unknowns(part))
