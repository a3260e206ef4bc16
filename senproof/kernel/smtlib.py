"""Propositions as SMT-LIB text. The kernel solves exactly this text, and the logs show it.

Sets are predicates on integers, and events and lifetimes are functions of an outcome. Whatever has
no first-order meaning (probabilities, folds, sizes, finiteness, independence) is an unknown
function of its free indices; `choose`, powers, `exp`, quotients and products of indices are
unknown functions of their arguments. So any real counterexample is also a model of the text, and
`unsat` is a proof.

That holds only while no real is quantified, since `rel(X, s)` is no function of s here. So a binder
of reals is never opened: as a whole it is one more unknown.
"""

import re
from collections.abc import Callable, Iterable, Sequence

from senproof.kernel.axioms import DEFINITIONS
from senproof.kernel.theorem import require
from senproof.terms import (
    EVENT,
    GATES,
    INDEX,
    LIFE,
    PROP,
    REAL,
    SET,
    VOTES,
    Term,
    abstract,
    apply,
    nat,
    var,
)

MAX_NODES = 400_000

_LOCAL = "\0"  # marks the variable of a quantifier; no input may use it
_SORTS = {INDEX: "Int", REAL: "Real", LIFE: "Life", EVENT: "Bool", SET: "Bool", PROP: "Bool"}
_PLAIN = {"add": "+", "sub": "-", "mul": "*", "not": "not", "implies": "=>", "where": "ite"}
_PLAIN |= {"complement": "not", "at": "at", "never": "never"}
_PLAIN |= {"certain": "true", "impossible": "false", "to_real": "to_real"}
_JUNCTIONS = {"and": "and", "or": "or", "inter": "and", "union": "or"}
_ON_LIFETIMES = {
    "min": "(ite (life.le a b) a b)",
    "max": "(ite (life.le a b) b a)",
    "before": "(ite (life.le b a) never a)",
    "simultaneous": "(ite (= a b) a never)",
    "after": "(ite (life.le a b) never a)",
    "plus": "(ite (or (= a never) (= b never)) never (at (+ (time a) (time b))))",
}
_OUTCOME = "(declare-sort Outcome 0)"
_LIFE = (
    "(declare-datatype Life ((never) (at (time Real))))\n"
    "(define-fun life.le ((a Life) (b Life)) Bool"
    " (or (= b never) (and (not (= a never)) (<= (time a) (time b)))))"
)


def query(premises: Sequence[Term], goal: Term) -> str:
    """Text that is unsatisfiable only if the premises imply the goal."""
    script = Script()
    facts = [script.proposition(premise) for premise in premises]
    return script.text([*facts, f"(not {script.proposition(goal)})"])


def _call(head: str, args: Iterable[str]) -> str:
    written = " ".join(args)
    return f"({head} {written})" if written else head


def _join(junction: str, parts: Iterable[str]) -> str:
    neutral = "true" if junction == "and" else "false"
    kept = [part for part in parts if part != neutral]
    return _call(junction, kept) if len(kept) > 1 else kept[0] if kept else neutral


def _settle(term: Term) -> Term:
    """Take the branch of a `where` that compares two literal indices."""
    while term.op == "where":
        match term.args[0]:
            case Term("eq", (Term("nat") as a, Term("nat") as b)):
                term = term.args[1 if a is b else 2]
            case _:
                break
    return term


def _of_variables(members: Term) -> bool:
    """Whether a set is a union of set variables, for which one quantifier serves."""
    if members.op == "union":
        return all(_of_variables(part) for part in members.args)
    return members.op in ("var", "app")


class Script:
    """The declarations of one query. `w` is always the outcome that is being spoken of."""

    def __init__(self) -> None:
        self.declarations: dict[str, None] = {}
        self.symbols: dict[object, str] = {}
        self.locals: dict[Term, str] = {}
        self.nodes = 0

    def text(self, assertions: Iterable[str]) -> str:
        lines = [*self.declarations, *(f"(assert {assertion})" for assertion in assertions)]
        return "\n".join([*lines, "(check-sat)"])

    def proposition(self, term: Term) -> str:
        reserved = any(variable.name.startswith(_LOCAL) for variable in term.free)
        closed = term.sort is PROP and not term.loose and not reserved
        require(closed, "smt", "a premise or the goal is not a closed proposition")
        return self.term(term)

    def term(self, term: Term) -> str:
        """Any term but a set; an event or a lifetime is read at the outcome w."""
        self.count()
        term = _settle(term)
        op, args = term.op, term.args
        if term.sort is LIFE:
            self.declarations[_LIFE] = None
        match op:
            case "var" | "app":
                return self.locals.get(term) or self.variable(term)
            case "nat":
                return str(term.data)
            case "num":
                size = f"{abs(term.data.numerator)}.0"
                size = (
                    size if term.data.denominator == 1 else f"(/ {size} {term.data.denominator}.0)"
                )
                return size if term.data >= 0 else f"(- {size})"
            case "monus":
                difference = _call("-", map(self.term, args))
                return f"(let ((d {difference})) (ite (>= d 0) d 0))"
            case "choose" | "index_mul" | "index_power":  # abs: an unknown index is a natural
                return f"(abs {self.symbol(op, op, term, list(args))})"
            case "card":
                return f"(abs {self.opaque(term)})"
            case "power" | "exp" | "div":
                return self.symbol(op, op, term, list(args))
            case _ if op in VOTES:  # one function serves for every k
                return self.opaque(Term(op, (*args[:2], nat(0))), args[2])
            case _ if op in _PLAIN:
                return _call(_PLAIN[op], map(self.term, args))
            case _ if op in _JUNCTIONS:
                return _join(_JUNCTIONS[op], map(self.term, args))
            case _ if op in (*_ON_LIFETIMES, *GATES, "wsp", "r_wsp"):
                return _call(self.gate(op), map(self.term, args))
            case "dft_event" | "drbd_event":
                failed = f"(life.le {self.term(args[0])} (at {self.term(args[1])}))"
                return failed if op == "dft_event" else f"(not {failed})"
            case "fails":
                return f"(not (= {self.term(args[0])} never))"
            case "at_least":
                return (
                    f"(>= (+ 0 {' '.join(f'(ite {self.term(e)} 1 0)' for e in args)}) {term.data})"
                )
            case "big_union":
                return self.each("or", args[0], lambda i: self.term(apply(args[1], i)))
            case "big_inter" | "forall":
                return self.each("and", args[0], lambda i: self.term(apply(args[1], i)))
        return self.relation(term)

    def relation(self, term: Term) -> str:
        op, args = term.op, term.args
        match op:
            case "member":
                return self.member(*args)
            case "subset":
                return self.subset(*args)
            case "eq" if args[0].sort is SET:
                return _join("and", [self.subset(*args), self.subset(args[1], args[0])])
            case "nonempty":
                return self.each("or", args[0], lambda _: "true")
            case "disjoint":
                return self.disjoint(args)
            case "pairwise_disjoint":
                over, f = args
                if over.op == "indices" and all(j.op == "nat" for j in over.args):
                    return self.disjoint([_settle(apply(f, j)) for j in dict.fromkeys(over.args)])
                return self.each("and", over, lambda j: self.each("and", over, self.other(j, f)))
            case "proper":
                life = self.term(args[0])
                return self.always(f"(and (life.le (at 0.0) {life}) (not (= {life} never)))")
            case "eq" | "le" | "distinct":
                order = "life.le" if args[0].sort is LIFE else "<="
                body = _call({"eq": "=", "le": order}.get(op, op), map(self.term, args))
                return self.always(body) if args[0].sort in (LIFE, EVENT) else body
        return self.opaque(term)

    def each(self, junction: str, over: Term, body: Callable[[Term], str]) -> str:
        """`body` for all ("and") or for some ("or") members of a set, following the set's shape."""
        self.count()
        over = _settle(over)
        args = over.args
        match over.op:
            case "indices":
                return _join(junction, map(body, args))
            case "union" if not _of_variables(over):
                return _join(junction, [self.each(junction, part, body) for part in args])
            case "image":
                return self.each(junction, args[0], lambda i: body(apply(args[1], i)))
            case "big_union":
                inner = args[1]
                return self.each(
                    junction, args[0], lambda j: self.each(junction, apply(inner, j), body)
                )
            case "where":
                cases = [self.each(junction, part, body) for part in args[1:]]
                return _call("ite", [self.term(args[0]), *cases])
            case "set_inter" | "set_minus":

                def guarded(i: Term) -> str:
                    kept = self.kept(i, over)
                    return _call("=>" if junction == "and" else "and", [kept, body(i)])

                return self.each(junction, args[0], guarded)
        # Named by depth: only the variables of enclosing quantifiers can occur inside.
        name = f"i{len(self.locals)}"
        index = var(_LOCAL + name, INDEX)
        self.locals[index] = name
        guard, inside = f"(>= {name} 0) {self.member(index, over)}", body(index)
        del self.locals[index]
        if junction == "and":
            return f"(forall (({name} Int)) (=> (and {guard}) {inside}))"
        return f"(exists (({name} Int)) (and {guard} {inside}))"

    def member(self, index: Term, of: Term) -> str:
        of = _settle(of)
        match of.op:
            case "var" | "app":
                return self.variable(of, index)
            case "union":
                return _join("or", [self.member(index, part) for part in of.args])
            case "big_union":
                return self.each(
                    "or", of.args[0], lambda j: self.member(index, apply(of.args[1], j))
                )
            case "where":
                cases = [self.member(index, part) for part in of.args[1:]]
                return _call("ite", [self.term(of.args[0]), *cases])
            case "set_inter" | "set_minus":
                return f"(and {self.member(index, of.args[0])} {self.kept(index, of)})"
            case "index_range":
                i, start, stop = map(self.term, (index, *of.args))
                return f"(and (<= {start} {i}) (< {i} {stop}))"
        return self.each("or", of, lambda other: f"(= {self.term(index)} {self.term(other)})")

    def kept(self, index: Term, of: Term) -> str:
        """Whether a member of A is still one of A ∩ B, or of A without B."""
        inside = self.member(index, of.args[1])
        return inside if of.op == "set_inter" else f"(not {inside})"

    def subset(self, small: Term, large: Term) -> str:
        return self.each("and", small, lambda i: self.member(i, large))

    def disjoint(self, sets: Sequence[Term]) -> str:
        """The first half is apart from the second, and so on within each: n log n, not n²."""
        if len(sets) < 2:
            return "true"
        halves = sets[: len(sets) // 2], sets[len(sets) // 2 :]
        a, b = (Term("union", half) if half[1:] else half[0] for half in halves)
        return _join("and", [self.apart(a, b), *map(self.disjoint, halves)])

    def apart(self, a: Term, b: Term) -> str:
        other = _settle(b)
        return self.each("and", a, lambda i: f"(not {self.member(i, other)})")

    def other(self, j: Term, f: Term) -> Callable[[Term], str]:
        """For k: either k is j, or f(j) and f(k) are disjoint."""

        def condition(k: Term) -> str:
            if j is k:
                return "true"
            same = "false" if j.op == k.op == "nat" else f"(= {self.term(j)} {self.term(k)})"
            return _join("or", [same, self.apart(apply(f, j), apply(f, k))])

        return condition

    def always(self, body: str) -> str:
        self.declarations[_OUTCOME] = None
        return f"(forall ((w Outcome)) {body})"

    def gate(self, op: str) -> str:
        """Declare an operator on lifetimes: a primitive, or one of the table of definitions."""
        if op in _ON_LIFETIMES:
            names, body = ["a", "b"], _ON_LIFETIMES[op]
        else:
            defined, meaning = DEFINITIONS[op].args
            names = [parameter.data.name for parameter in defined.args]

            def write(part: Term) -> str:
                if part.op == "var":
                    return str(part.data.name)
                return _call(self.gate(part.op), map(write, part.args))

            body = write(meaning)
        parameters = " ".join(f"({name} Life)" for name in names)
        self.declarations[f"(define-fun life.{op} ({parameters}) Life {body})"] = None
        return f"life.{op}"

    def variable(self, term: Term, *member: Term) -> str:
        name = self.symbol(term.data, term.data.name, term, [*term.args, *member])
        if term.sort is INDEX:
            natural = f"(>= {self.symbols[term.data]} 0)"
            if term.args:
                natural = f"(forall ((i Int)) (>= ({self.symbols[term.data]} i) 0))"
            self.declarations[f"(assert {natural})"] = None
        return name

    def opaque(self, term: Term, *more: Term) -> str:
        indices = sorted(v.name for v in term.free if v.sort is INDEX and not v.family)
        arguments, shape = [var(name, INDEX) for name in indices], term
        for argument in arguments:
            shape = abstract(shape, argument)
        return self.symbol(shape, term.op, term, [*arguments, *more])

    def symbol(self, key: object, hint: str, term: Term, arguments: list[Term]) -> str:
        """Apply the function for `key`. Its number makes a name unique; the hint is for readers."""
        random = term.sort in (LIFE, EVENT)
        if key not in self.symbols:
            stem = re.sub(r"[^A-Za-z0-9_]|^(?![A-Za-z])", "v", hint[:40])
            name = self.symbols[key] = f"{stem}.{len(self.symbols)}"
            sorts = " ".join(
                [_SORTS[argument.sort] for argument in arguments] + ["Outcome"] * random
            )
            self.declarations |= {_OUTCOME: None} if random else {}
            self.declarations[f"(declare-fun {name} ({sorts}) {_SORTS[term.sort]})"] = None
        return _call(self.symbols[key], [*map(self.term, arguments), *["w"] * random])

    def count(self) -> None:
        self.nodes += 1
        require(self.nodes <= MAX_NODES, "smt", "the query is too large")
