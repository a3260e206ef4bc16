"""What a fact says, one level down: a connective, a quantifier, an equivalent fact, or an atom.

Where no lemma is cited, the two readings are the same to Coq once definitions are unfolded.
"""

from itertools import count

from senproof.coq.search.facts import (
    EVERY_OUTCOME,
    NO,
    YES,
    Fact,
    Function,
    Meaning,
    Value,
    below,
    by_cases,
    chain,
    equivalent,
    fact,
    holds,
    negation,
    relation,
    substituted,
)
from senproof.coq.search.gates import NEVER, comparison
from senproof.coq.source import fresh, type_of
from senproof.terms import (
    CERTAIN,
    EVENT,
    IMPOSSIBLE,
    INDEX,
    LIFE,
    PROP,
    SET,
    ZERO,
    Term,
    apply,
    make,
)

_LARGEST_UNARY = 2000


def _small(*terms: Term) -> bool:
    """Whether these are numerals that Coq can compare in unary."""
    return all(term.op == "nat" and term.data <= _LARGEST_UNARY for term in terms)


def _rest(op: str, args: tuple[Term, ...]) -> Term:
    return Term(op, args) if args[1:] else args[0]


class Meanings:
    def __init__(self) -> None:
        self.known: dict[Fact, Meaning] = {}
        self.counter = count()

    def __call__(self, whole: Fact) -> Meaning:
        if whole not in self.known:
            found = self.cases(whole) or self.read(whole)
            self.known[whole] = self(found) if isinstance(found, Fact) else found
        return self.known[whole]

    def index(self) -> Term:
        return fresh(f"bound{next(self.counter)}", INDEX)

    def cases(self, whole: Fact) -> Meaning | None:
        """Split on a `where` that is the subject of the fact, or an operand of its relation."""
        parts, op = whole.parts, ""
        if whole.kind == "holds" and parts[0].op in ("eq", "le", "member"):
            parts, op = parts[0].args, parts[0].op
        for n, part in enumerate(parts):
            if isinstance(part, Term) and part.op == "where":
                condition, *branches = part.args
                gap = fresh("branch", part.sort)
                then, otherwise, shape = [
                    relation(op, *parts[:n], new, *parts[n + 1 :])
                    if op
                    else fact(whole.kind, *parts[:n], new, *parts[n + 1 :], outcome=whole.outcome)
                    for new in (*branches, gap)
                ]
                on = type_of(part.sort), Function(gap, shape)
                match condition:
                    case Term("eq", (Term("nat") as a, b)) if a is b:
                        return equivalent(then, "If_same", *on, a, *branches)
                    case Term("eq", (a, b)) if _small(a, b):
                        return equivalent(
                            otherwise, "If_different", *on, a, b, *branches, "eq_refl"
                        )
                return equivalent(
                    by_cases(holds(condition), then, otherwise), "If_cases", *on, *part.args
                )
        return None

    def read(self, whole: Fact) -> Meaning | Fact:
        match whole.kind:
            case "holds":
                return self.connective(whole) or self.proposition(whole)
            case "below":
                return comparison(whole)
            case "same":
                (a, b), w = whole.parts, whole.outcome
                both = fact("and", below(a, b, w), below(b, a, w))
                return equivalent(both, "same_time", Value(a, w), Value(b, w))
            case "each":
                return self.quantifier(whole)
        return Meaning(whole.kind, whole)

    def connective(self, whole: Fact) -> Meaning | Fact | None:
        term, w = whole.parts[0], whole.outcome
        op, args = term.op, term.args
        if whole is YES or op == "certain":
            return Meaning("true", whole, ("I",))
        if whole is NO or op == "impossible":
            return Meaning("false", whole, ("False_ind", "False"))
        match op:
            case "and" | "or" if len(args) == 1:
                return holds(args[0])
            case "and" | "or":
                return fact(op, holds(args[0]), holds(_rest(op, args[1:])))
            case "inter" | "union":
                first, last = holds(_rest(op, args[:-1]), w), holds(args[-1], w)
                return fact("and" if op == "inter" else "or", first, last)
            case "implies":
                return fact(op, *map(holds, args))
            case "not" | "complement":
                return negation(holds(args[0], w))
            case "forall" | "big_inter":
                i = self.index()
                return fact("each", args[0], i, holds(apply(args[1], i), w))
            case "big_union":
                i = self.index()
                return self.some(args[0], i, holds(apply(args[1], i), w))
            case "at_least":
                return holds(_vote(term.data, args), w)
            case "dft_event":
                return below(args[0], make("at", args[1]), w)
            case "fails":
                return negation(below(NEVER, args[0], w))
            case "drbd_event":
                return negation(holds(make("dft_event", *args), w))
        return None

    def some(self, over: Term, i: Term, body: Fact) -> Meaning:
        none = fact("each", over, i, negation(body))
        return equivalent(negation(none), "exists_not_forall", Function(i, body), over)

    def apart(self, a: Term, b: Term) -> Fact:
        i = self.index()
        return fact("each", a, i, negation(relation("member", i, b)))

    def proposition(self, whole: Fact) -> Meaning | Fact:
        op, args = whole.parts[0].op, whole.parts[0].args
        match op:
            case "eq":
                return self.equation(whole, *args)
            case "le" if args[0].sort is LIFE:
                return fact("always", below(args[0], args[1], EVERY_OUTCOME))
            case "member":
                return self.membership(whole, *args)
            case "subset":
                i = self.index()
                return fact("each", args[0], i, relation("member", i, args[1]))
            case "nonempty":
                none = fact("each", args[0], self.index(), NO)
                return equivalent(negation(none), "nonempty_not_forall", args[0])
            case "disjoint" | "distinct":
                pairs = [
                    self.apart(args[0], other)
                    if op == "disjoint"
                    else fact(
                        "always", negation(fact("same", args[0], other, outcome=EVERY_OUTCOME))
                    )
                    for other in args[1:]
                ]
                return chain(pairs, relation(op, *args[1:]) if args[2:] else YES)
            case "pairwise_disjoint":
                j, k = self.index(), self.index()
                apart = self.apart(apply(args[1], j), apply(args[1], k))
                body = fact("implies", negation(relation("eq", j, k)), apart)
                return fact("each", args[0], j, fact("each", args[0], k, body))
            case "proper":
                finite = negation(below(NEVER, args[0], EVERY_OUTCOME))
                return fact(
                    "always", fact("and", below(make("at", ZERO), args[0], EVERY_OUTCOME), finite)
                )
        return Meaning("atom", whole)

    def equation(self, whole: Fact, a: Term, b: Term) -> Meaning:
        if a is b:
            return Meaning("true", whole, ("eq_refl", a))
        if _small(a, b):
            return Meaning("false", whole, ("different_numerals", a, b, "(eq_refl false)"))
        if (flipped := relation("eq", b, a)) in self.known:
            return equivalent(flipped, "flip_equal", type_of(a.sort), a, b)
        if a.sort is SET:
            both = fact("and", relation("subset", a, b), relation("subset", b, a))
            return equivalent(both, "equal_sets", a, b)
        if a.sort is LIFE:
            same = fact("same", a, b, outcome=EVERY_OUTCOME)
            return equivalent(fact("always", same), "equal_lifetimes p", a, b)
        if a.sort not in (PROP, EVENT):
            return Meaning("atom", whole)
        left, right = holds(a, EVERY_OUTCOME), holds(b, EVERY_OUTCOME)
        both = fact("and", fact("implies", left, right), fact("implies", right, left))
        if a.sort is PROP:
            return equivalent(both, "same_prop", a, b)
        return equivalent(fact("always", both), "equal_events p", a, b)

    def membership(self, whole: Fact, x: Term, of: Term) -> Meaning | Fact:
        args = of.args
        match of.op:
            case "indices" if args:
                return fact(
                    "or", relation("eq", args[0], x), relation("member", x, Term(of.op, args[1:]))
                )
            case "indices":
                return NO
            case "union":
                first = relation("member", x, _rest(of.op, args[:-1]))
                return fact("or", first, relation("member", x, args[-1]))
            case "set_inter" | "set_minus":
                first, second = [relation("member", x, part) for part in args]
                return fact("and", first, second if of.op == "set_inter" else negation(second))
            case "index_range":
                return fact("and", relation("le", args[0], x), negation(relation("le", args[1], x)))
            case "image" | "big_union":
                j = self.index()
                op = "eq" if of.op == "image" else "member"
                return self.some(args[0], j, relation(op, x, apply(args[1], j)))
        return Meaning("atom", whole)

    def quantifier(self, whole: Fact) -> Meaning:
        over, i, body = whole.parts
        args, claim = over.args, Function(i, body)

        def at(index: Term) -> Fact:
            return substituted(body, {i.data: index})

        match over.op:
            case "indices":
                listed = ("[", *[word for arg in args for word in (";", arg)][1:], "]")
                return equivalent(
                    chain([at(arg) for arg in args], YES), "forall_indices", claim, listed
                )
            case "union":
                halves = _rest(over.op, args[:-1]), args[-1]
                both = fact("and", *[fact("each", half, i, body) for half in halves])
                return equivalent(both, "forall_union", claim, *halves)
            case "set_inter" | "set_minus":
                inside = relation("member", i, args[1])
                guard, lemma = (
                    (inside, "inter") if over.op == "set_inter" else (negation(inside), "diff")
                )
                guarded = fact("each", args[0], i, fact("implies", guard, body))
                return equivalent(guarded, f"forall_{lemma}", claim, *args)
            case "image" | "big_union":
                j = self.index()
                value = apply(args[1], j)
                inner = at(value) if over.op == "image" else fact("each", value, i, body)
                outer = fact("each", args[0], j, inner)
                return equivalent(outer, f"forall_{over.op}", claim, args[0], Function(j, value))
        return Meaning("each", whole)


def _vote(needed: int, events: tuple[Term, ...]) -> Term:
    """One unfolding of `at_least`."""

    def of_rest(k: int) -> Term:
        return CERTAIN if not k else Term("at_least", events[1:], k) if events[1:] else IMPOSSIBLE

    if not needed:
        return CERTAIN
    return make("union", make("inter", events[0], of_rest(needed - 1)), of_rest(needed))
