"""The terms of a goal and of its facts, at which a lemma may apply."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from senproof.prover.hints.matching import ARITHMETIC, as_term, fingerprint, shape
from senproof.prover.hints.spelling import spelled
from senproof.prover.linear import linear, written
from senproof.terms import (
    BINDERS,
    BODY,
    INDEX,
    PROP,
    REAL,
    Sort,
    Term,
    Var,
    apply,
    make,
    replace,
    subterms,
)
from senproof.walks import pre_order

MAX_TERMS = 3000
MAX_BINDERS = 3  # one inside the other
MAX_LISTED = 8

IN_THE_GOAL, IN_A_FACT = 1.0, 0.7

_FOLDS = {"product": "mul", "total": "add"}


class Sites:
    """Each closed term with a weight. A binder's body is taken at any member of its set."""

    def __init__(self, fresh: Callable[[str, Sort], Term]) -> None:
        self.fresh = fresh
        self.weights: dict[int, float] = {}  # by fingerprint
        self.terms: dict[Term, None] = {}
        self.spellings: dict[int, Term] = {}  # the first term with each fingerprint
        self.by_head: dict[str, list[Term]] = defaultdict(list)
        self.members: dict[Var, Term] = {}  # the arbitrary members, each with its set
        self._names: dict[tuple[Term, int], Term] = {}

    def add(self, terms: Iterable[Term], weight: float) -> None:
        pending = [(term, 0, True) for term in reversed(list(terms))]
        while pending and len(self.terms) < MAX_TERMS:
            term, binders, whole = pending.pop()
            mark = fingerprint(term)
            if term in self.terms and self.weights[mark] >= weight:
                continue
            self.weights[mark] = max(weight, self.weights.get(mark, 0))
            if term not in self.terms:
                self.terms[term] = None
                self.spellings.setdefault(mark, term)
                self.by_head[shape(term)[0]].append(term)
            parts = [(arg, binders, whole) for arg in shape(term)[1]]
            if term.op in BODY:
                del parts[BODY[term.op]]
            if term.op in BINDERS and binders < MAX_BINDERS:
                body = spelled(apply(term.args[1], self._member(term.args[0], binders)))
                parts.append((body, binders + 1, whole))
            smaller = [(spelled(part), binders, False) for part in _peeled(term)] if whole else []
            pending += reversed(parts + smaller)

    def _member(self, over: Term, binders: int) -> Term:
        if (over, binders) not in self._names:
            index = self._names[over, binders] = self.fresh("ijk", INDEX)
            self.members[index.data] = over
        return self._names[over, binders]

    def scope(self, terms: Iterable[Term]) -> list[Term]:
        """The memberships that the terms rest on, the outermost first."""
        wanted = set().union(*[term.free for term in terms])
        for member, over in reversed(self.members.items()):
            wanted |= over.free if member in wanted else set()
        return [make("member", as_term(v), over) for v, over in self.members.items() if v in wanted]

    def fit(self, claim: Term) -> float:
        """How much of a claim speaks of what is here: from 1 for all of it, down to 0 for none."""
        weights = [self.weights.get(fingerprint(piece), 0.0) for piece in pieces(claim)]
        return sum(weights) / len(weights) if weights else 0.0

    def touches_the_goal(self, claim: Term) -> bool:
        """Whether the claim shares more than a variable with the goal, or has nothing more."""
        parts = [piece for piece in pieces(claim) if piece.op != "var"] or pieces(claim)
        return any(self.weights.get(fingerprint(piece)) == IN_THE_GOAL for piece in parts)


def pieces(claim: Term) -> list[Term]:
    """The products and the atoms that a proposition compares, outermost first."""

    def joins(part: Term) -> bool:
        return part.op in (*ARITHMETIC, "to_real") or (part.sort is PROP and part.op not in BODY)

    parts = pre_order([claim], lambda part: part.args if joins(part) else ())
    return [p for p in parts if multiplies(p) or not (joins(p) or p.op in ("nat", "num"))]


def multiplies(term: Term) -> bool:
    """Whether it is a product of two or more reals that are no numbers."""
    return term.op == "mul" and term.sort is REAL and sum(a.op != "num" for a in term.args) > 1


def last_apart(term: Term) -> Term:
    """The term with the last member taken out of each sum and product, as the prover will do."""
    splits = {
        part: make(
            _FOLDS[part.op], apply(part.args[1], split[1]), make(part.op, split[0], part.args[1])
        )
        for part in subterms(term)
        if part.op in _FOLDS and not part.loose and (split := _without_last(part.args[0]))
    }
    return spelled(replace(term, splits)) if splits else term


def _without_last(over: Term) -> tuple[Term, Term] | None:
    match over:
        case Term("union", (smaller, Term("indices", (last,)))):
            return smaller, last
        case Term("index_range", (start, stop)) if (end := _predecessor(stop)) is not None:
            return make("index_range", start, end), end
    return None


def _peeled(term: Term) -> Iterator[Term]:
    """What else the prover will make of a term: its parts for single members, and for the rest."""
    if term.op == "power" and (before := _predecessor(term.args[1])) is not None:
        yield make("power", term.args[0], before)
    if term.op in BINDERS:
        over, body, *rest = term.args
        if split := _without_last(over):
            yield from (apply(body, split[1]), make(term.op, split[0], body, *rest))
        elif over.op == "indices":
            yield from (apply(body, member) for member in over.args[:MAX_LISTED])


def _predecessor(index: Term) -> Term | None:
    form = linear(index)
    form[None] -= 1
    return written(form) if form[None] >= 0 else None
