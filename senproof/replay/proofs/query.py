"""Translate a first-order step into a formula that is unsatisfiable only if the step is valid.

An event or a lifetime is translated at one variable outcome, which each proposition about them
binds for itself. A lifetime is a pair: whether it is +∞, and its value if it is not.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import combinations, count

from senproof.replay.proofs.formulas import FALSE, TRUE, Formulas, Row
from senproof.replay.proofs.terms import FOLDS, VOTES, Rejected, Term, Terms

_SHALLOW = 30  # a deeper term with no index variable, such as a fault tree, is not searched

_SORTS = {"index": "Int", "real": "Real", "set": "Bool", "event": "Bool", "proposition": "Bool"}
_DEFINED = {"d_or", "d_and", "r_and", "r_or", "wsp", "r_wsp", "drbd_event"}
_UNKNOWN = FOLDS | {"var", "app", "prob", "cdf", "rel", "product", "finite", "independent"}
_UNKNOWN |= VOTES | {"card", "total"}
# A binder of a real is never opened: an unknown such as rel(X, s) is no function of its reals.
_UNKNOWN |= {"forall_real", "integral", "mean_life", "independent_lifetimes"}
# Each is one unknown function of its arguments' values.
_FUNCTIONS = {"choose", "power", "exp", "div", "index_mul", "index_power"}

Lifetime = tuple[int, int]
Query = tuple[tuple[Row, ...], int]  # rows, and the position of the formula among them


def build_query(
    terms: Terms,
    definitions: Mapping[str, Term],
    facts: Sequence[Term],
    goal: Term,
    ranges: bool = True,
) -> Query:
    """Without `ranges`, an index_range is an unknown set, so only `unsat` means anything."""
    translation = _Translation(terms, definitions, ranges)
    f = translation.f
    formula = f.all([*[translation.value(fact) for fact in facts], f.no(translation.value(goal))])
    return tuple(f.rows), formula


class _Translation:
    """Every term that a method takes is closed: a binder is opened before its body is read."""

    def __init__(self, terms: Terms, definitions: Mapping[str, Term], ranges: bool) -> None:
        self.ranges = ranges
        self.terms, self.definitions, self.f = terms, definitions, Formulas(terms)
        self.outcome = self.f.variable("Outcome")
        self.zero, self.origin = self.f.row("Int", "0"), self.f.row("Real", "0")
        self.values: dict[Term, int] = {}
        self.lifetimes: dict[Term, Lifetime] = {}
        self.members: dict[tuple[Term, Term], int] = {}
        self.serial = count()

    def value(self, term: Term) -> int:
        """An index, a real, a proposition, or whether an event occurs at the outcome."""
        self.terms.spend(1)
        if term not in self.values:
            if term.op in _UNKNOWN or term.op in _FUNCTIONS:
                value = self.unknown(term, _SORTS[term.sort])
                if term.sort == "index":  # any natural number, and nothing else
                    value = self.f.choose(self.f.row("LEQ", self.zero, value), value, self.zero)
                self.values[term] = value
            else:
                self.values[term] = self._value(term)
        return self.values[term]

    def _value(self, term: Term) -> int:
        f, value, apply, args = self.f, self.value, self.terms.apply, term.args
        match term.op:
            case "nat" | "num":
                return f.row(_SORTS[term.sort], str(term.data))
            case "add" | "sub" | "mul":
                linear = sum(arg.op not in ("nat", "num") for arg in args) <= 1
                op = {"add": "ADD", "sub": "SUB", "mul": "MULT" if linear else "product"}[term.op]
                return f.row(op, *[value(arg) for arg in args])
            case "monus":
                m, n = value(args[0]), value(args[1])
                return f.choose(f.row("LEQ", n, m), f.row("SUB", m, n), self.zero)
            case "to_real":
                return f.row("TO_REAL", value(args[0]))
            case "where":
                return f.choose(value(args[0]), value(args[1]), value(args[2]))
            case "and" | "inter" | "certain":
                return f.all([value(arg) for arg in args])
            case "or" | "union" | "impossible":
                return f.any([value(arg) for arg in args])
            case "not" | "complement":
                return f.no(value(args[0]))
            case "implies":
                return f.implies(value(args[0]), value(args[1]))
            case "forall" | "big_inter":
                return self.each(args[0], lambda i: value(apply(args[1], i)))
            case "big_union":
                return self.some(args[0], lambda i: value(apply(args[1], i)))
            case "at_least":
                return f.at_least(term.data, [value(arg) for arg in args])
            case "dft_event":
                return self.no_later(self.lifetime(args[0]), (FALSE, value(args[1])))
            case "fails":
                return f.no(self.lifetime(args[0])[0])
            case "drbd_event":
                return value(self.unfold(term))
            case "eq":
                return self.equal(args[0], args[1])
            case "le" if args[0].sort == "lifetime":
                a, b = self.lifetime(args[0]), self.lifetime(args[1])
                return f.forall(self.outcome, self.no_later(a, b))
            case "le":
                return f.row("LEQ", value(args[0]), value(args[1]))
            case "distinct":
                self.terms.spend(len(args) ** 2)
                times = [self.lifetime(arg) for arg in args]
                ties = [self.tie(a, b) for a, b in combinations(times, 2)]
                return f.forall(self.outcome, f.no(f.any(ties)))
            case "proper":
                infinite, time = self.lifetime(args[0])
                fact = f.all([f.no(infinite), f.row("LEQ", self.origin, time)])
                return f.forall(self.outcome, fact)
            case "member":
                return self.member(args[0], args[1])
            case "subset":
                return self.subset(args[0], args[1])
            case "nonempty":
                return self.some(args[0], lambda _: TRUE)
            case "disjoint":
                return self.disjoint(*args)
            case "pairwise_disjoint":
                J, body = args

                def apart(j: Term, k: Term) -> int:
                    if j is k:
                        return TRUE
                    return f.any([self.equal(j, k), self.disjoint(apply(body, j), apply(body, k))])

                return self.each(J, lambda j: self.each(J, lambda k: apart(j, k)))
        raise Rejected(f"{term.op} has no first-order reading")

    def equal(self, a: Term, b: Term) -> int:
        f = self.f
        if a is b:
            return TRUE
        if a.op == b.op == "nat":
            return FALSE
        if a.sort == "set":
            return f.all([self.subset(a, b), self.subset(b, a)])
        if a.sort == "lifetime":
            return f.forall(self.outcome, self.tie(self.lifetime(a), self.lifetime(b)))
        same = f.equal(self.value(a), self.value(b))
        return f.forall(self.outcome, same) if a.sort == "event" else same

    # Lifetimes

    def lifetime(self, term: Term) -> Lifetime:
        if term not in self.lifetimes:
            self.lifetimes[term] = self._lifetime(term)
        return self.lifetimes[term]

    def _lifetime(self, term: Term) -> Lifetime:
        f, args = self.f, term.args
        if term.op in _UNKNOWN:
            return self.unknown(term, "Bool"), self.unknown(term, "Real")
        if term.op in _DEFINED:
            return self.lifetime(self.unfold(term))
        if term.op == "never":
            return TRUE, self.origin
        if term.op == "at":
            return FALSE, self.value(args[0])
        a, b = self.lifetime(args[-2]), self.lifetime(args[-1])
        match term.op:
            case "where":
                first = self.value(args[0])
            case "min":
                first = self.no_later(a, b)
            case "max":
                first = self.no_later(b, a)
            case "plus":
                return f.any([a[0], b[0]]), f.row("ADD", a[1], b[1])
            case "before":
                return f.any([a[0], self.no_later(b, a)]), a[1]
            case "after":
                return f.any([a[0], self.no_later(a, b)]), a[1]
            case "simultaneous":
                return f.any([a[0], f.no(self.tie(a, b))]), a[1]
        return f.choose(first, a[0], b[0]), f.choose(first, a[1], b[1])

    def no_later(self, a: Lifetime, b: Lifetime) -> int:
        f = self.f
        return f.any([b[0], f.all([f.no(a[0]), f.row("LEQ", a[1], b[1])])])

    def tie(self, a: Lifetime, b: Lifetime) -> int:
        return self.f.all([self.no_later(a, b), self.no_later(b, a)])

    def unfold(self, term: Term) -> Term:
        left, right = self.definitions[term.op].args
        return self.terms.substitute(right, dict(zip(left.args, term.args, strict=True)))

    # Sets

    def each(self, S: Term, fact: Callable[[Term], int]) -> int:
        """The fact holds of every member. The quantifier follows the shape of the set."""
        f, apply, args = self.f, self.terms.apply, S.args
        self.terms.spend(1 + len(args))
        match S.op:
            case "indices":
                return f.all([fact(x) for x in args])
            case "union":
                sets = self.terms.operands("union", S)
                shaped = [self.each(part, fact) for part in sets if part.op not in _UNKNOWN]
                plain = [part for part in sets if part.op in _UNKNOWN]
                return f.all([*shaped, self.quantify(self.union(plain), fact) if plain else TRUE])
            case "image":
                return self.each(args[0], lambda i: fact(apply(args[1], i)))
            case "big_union":
                return self.each(args[0], lambda j: self.each(apply(args[1], j), fact))
            case "set_inter" | "set_minus":
                return self.each(args[0], lambda x: f.implies(self.kept(x, S), fact(x)))
            case "where":
                test = self.value(args[0])
                if test in (TRUE, FALSE):
                    return self.each(args[1] if test == TRUE else args[2], fact)
                yes, no = self.each(args[1], fact), self.each(args[2], fact)
                return f.all([f.implies(test, yes), f.any([test, no])])
        return self.quantify(S, fact)

    def quantify(self, S: Term, fact: Callable[[Term], int]) -> int:
        f = self.f
        # The names in a log are strings, so a variable that is named by a number is fresh.
        x = self.terms.make("var", data=(next(self.serial), "index"))
        variable = self.values[x] = f.variable("Int")
        guard = f.all([f.row("LEQ", self.zero, variable), self.member(x, S)])
        return f.forall(variable, f.implies(guard, fact(x)))

    def some(self, S: Term, fact: Callable[[Term], int]) -> int:
        return self.f.no(self.each(S, lambda x: self.f.no(fact(x))))

    def member(self, x: Term, S: Term) -> int:
        if (x, S) not in self.members:
            if S.op in _UNKNOWN:
                result = self.unknown(S, "Bool", x)
            elif S.op == "union":
                result = self.f.any([self.member(x, part) for part in S.args])
            elif S.op in ("set_inter", "set_minus"):
                result = self.f.all([self.member(x, S.args[0]), self.kept(x, S)])
            elif S.op == "index_range" and not self.ranges:
                result = self.unknown(S, "Bool", x)
            elif S.op == "index_range":
                i, m, n = self.value(x), self.value(S.args[0]), self.value(S.args[1])
                result = self.f.all([self.f.row("LEQ", m, i), self.f.row("LT", i, n)])
            elif S.op == "indices" and x.op == "nat":  # only a shortcut, for long lists
                self.terms.spend(len(S.args) // 16)
                result = self.f.any([self.equal(x, y) for y in S.args if y is x or y.op != "nat"])
            else:
                result = self.some(S, lambda y: self.equal(x, y))
            self.members[x, S] = result
        return self.members[x, S]

    def kept(self, x: Term, S: Term) -> int:
        """Whether a `set_inter` or a `set_minus` keeps x, if its first set has it."""
        inside = self.member(x, S.args[1])
        return inside if S.op == "set_inter" else self.f.no(inside)

    def subset(self, A: Term, B: Term) -> int:
        return self.each(A, lambda x: self.member(x, B))

    def disjoint(self, *sets: Term) -> int:
        if len(sets) < 2:
            return TRUE
        first, second = sets[: len(sets) // 2], sets[len(sets) // 2 :]
        A, B = self.union(first), self.union(second)
        apart = self.each(A, lambda x: self.f.no(self.member(x, B)))
        return self.f.all([apart, self.disjoint(*first), self.disjoint(*second)])

    def union(self, sets: Sequence[Term]) -> Term:
        return sets[0] if len(sets) == 1 else self.terms.make("union", *sets)

    # Uninterpreted terms

    def unknown(self, term: Term, sort: str, *more: Term) -> int:
        """An unknown function of the term's closed indices, which stand in numbered holes.

        This is sound because a term depends on such an index only through its value.
        """
        holes: dict[Term, int] = {}

        def hollow(part: Term, _: int) -> Term | None:
            if part.sort == "index" and not part.loose and part is not term:
                number = holes.setdefault(part, len(holes))
                return self.terms.make("var", data=(("hole", number), "index"))
            return part if part.depth > _SHALLOW and not part.indexed else None

        shape: Hashable
        if term.op in _FUNCTIONS:
            shape, more = term.op, term.args
        elif term.op in VOTES:  # k is an argument of its own, even if it is also in a hole
            S, body, k = term.args
            shape = term.op, self.terms.transform(S, hollow), self.terms.transform(body, hollow)
            more = (k,)
        else:
            shape = self.terms.transform(term, hollow)
        args = [(self.value(arg), _SORTS[arg.sort]) for arg in (*holes, *more)]
        if term.sort in ("lifetime", "event"):
            args.append((self.outcome, "Outcome"))
        return self.f.unknown((shape, sort), sort, args)
