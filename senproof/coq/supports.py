"""Proofs for the rules on an independent family: which members each event is built from."""

from collections.abc import Sequence
from typing import NamedTuple

from senproof.coq.logs import Malformed
from senproof.coq.search import entailment
from senproof.coq.source import Printer, call, listed
from senproof.terms import BINDERS, BOUND, EMPTY, EVENT, LIFE, REAL, TRUE, Term, Var, make

CONNECTIVES = ("union", "inter", "complement", "at_least", "certain", "impossible")
_WIDEST_MASK = 4096

# The operators that the library builds as it does another.
_SAME = {"d_or": "min", "r_and": "min", "d_and": "max", "r_or": "max"}
_SAME |= {"nr_and": "n_or", "nr_or": "n_and", "app": "member"}

Facts = Sequence[tuple[Term, str]]


class Family(NamedTuple):
    """Events or lifetimes, and the proof that those of a set are independent."""

    over: Term
    variable: Var
    proof: str


def _kind(term: Term, family: Var) -> str:
    return "part" if family.sort is EVENT else "shape" if term.sort is EVENT else "gate"


def _binary(mask: int) -> str:
    digits = [f"(x{'OI'[int(digit)]} " for digit in reversed(f"{mask:b}"[1:])]
    return f"(Npos {''.join(digits)}xH{')' * len(digits)})" if mask else "N0"


class Supports:
    """Literal supports are bit masks, each proved once. Others go to the search as sets."""

    def __init__(self, show: Printer) -> None:
        self.show, self.store = show, show.store
        self.masks: dict[tuple[Term, Var], int | None] = {}
        self.parts: dict[tuple[Term, Var], tuple[str, Term]] = {}
        self.masked: dict[tuple[Term, Var], str] = {}

    def independence(self, known: Family, events: Sequence[Term], facts: Facts) -> str:
        show, (over, family, given) = self.show, known
        literal = over.op == "indices" and family.sort is EVENT
        whole = self.mask(over, family) if literal else None
        if whole is not None and all(self.mask(event, family) is not None for event in events):
            first, *rest = [self.with_mask(event, family) for event in events]
            inside = self.store.add(
                "fact",
                f"(p : space) : subset (bits {self.named(whole)}) {show(over)} :=\n"
                f"  bits_listed {listed(map(show, over.args))}.",
            )
            arguments = self.named(whole), first, listed(rest), given, call(inside, "p")
            prefix = f"rule_literal_independence p {show.name(family)} {show(over)}"
            return call(prefix, *arguments, "(eq_refl true)")
        parts, supports = zip(*[self.part(event, family, 0) for event in events], strict=True)
        used, conditions = supports[0], [make("subset", supports[0], over)]
        for support in supports[1:]:
            apart = make("forall", used, make("not", make("member", BOUND, support)))
            conditions += [make("subset", support, over), apart]
            used = make("union", used, support)
        fit = entailment(show, make("and", *conditions, TRUE), facts)
        rule = "independence" if family.sort is EVENT else "shape_independence"
        return self.rule(rule, known, parts[0], listed(parts[1:]), fit)

    def grouping(self, known: Family, groups: Term, body: Term, facts: Facts) -> str:
        show, (part, support) = self.show, self.part(body, known.variable, 1)
        inside = make("subset", make("big_union", groups, support), known.over)
        fit = entailment(
            show, make("and", make("pairwise_disjoint", groups, support), inside), facts
        )
        rule = f"{_kind(body, known.variable)}_grouping".removeprefix("part_")
        return self.rule(rule, known, show(groups), f"(fun i0 : nat => {part})", fit)

    def conditioning(self, known: Family, event: Term, k: Term, t: Term, facts: Facts) -> str:
        show, (part, support) = self.show, self.part(event, known.variable, 0)
        inside = make("and", make("member", k, known.over), make("subset", support, known.over))
        fit = entailment(show, inside, facts)
        return self.rule("conditioning", known, part, show(k), show(t), fit)

    def exchange(self, known: Family, event: Term, given: Sequence[str], facts: Facts) -> str:
        """`given` has the other family, and the proofs of its independence and of its laws."""
        part, support = self.part(event, known.variable, 0)
        fit = entailment(self.show, make("subset", support, known.over), facts)
        return self.rule("exchange", known, given[0], part, *given[1:], fit)

    def rule(self, name: str, known: Family, *arguments: str) -> str:
        family = self.show.name(known.variable), self.show(known.over), known.proof
        return call(f"rule_{name} p", *family, *arguments)

    def part(self, term: Term, family: Var, depth: int) -> tuple[str, Term]:
        """The term as a `part`, `shape` or `gate` of the library, and the support that that has."""
        if family.sort is EVENT or term.loose:
            return self.written(term, family, depth)
        if (term, family) not in self.parts:  # a PAND has each input more than once
            if any(family in arg.free for arg in term.args if arg.sort not in (LIFE, EVENT)):
                raise Malformed("an instant, an index or a condition mentions the family")
            text, support = self.written(term, family, 0)
            variables = self.show.ordered(term.free)
            name = self.store.add("fact", f"{self.show.head(variables)} := {text}.")
            self.parts[term, family] = call(name, "p", *map(self.show.name, variables)), support
        return self.parts[term, family]

    def written(self, term: Term, family: Var, depth: int) -> tuple[str, Term]:
        show, op, args = self.show, term.op, term.args
        head = f"{_kind(term, family)}_{_SAME.get(op, op)} p"
        head += f" {show.name(family)}" if family.sort is EVENT else ""
        if op == "app" and term.data == family:
            return call(head, show(args[0], depth)), make("indices", *args)
        if op in BINDERS:
            body, support = self.part(args[1], family, depth + 1)
            over, *needed = [show(arg, depth) for arg in (args[0], *args[2:])]
            text = call(head, over, f"(fun i{depth} : nat => {body})", *needed)
            return text, make("big_union", args[0], support)
        if op in ("var", "app") or (family.sort is EVENT and op not in (*CONNECTIVES, "where")):
            raise Malformed(f"a part of an event ({op}) is not built from the family")
        inputs = [self.part(arg, family, depth) for arg in args if arg.sort in (LIFE, EVENT)]
        texts, supports = [text for text, _ in inputs], [support for _, support in inputs]
        if op == "where":
            return call(head, show(args[0], depth), *texts), make("where", args[0], *supports)
        if op == "at_least":
            support = EMPTY
            for other in reversed(supports):
                support = make("union", other, support)
            return call(head, term.data, listed(texts)), support
        support = make("union", *supports) if supports[1:] else supports[0] if supports else EMPTY
        if op not in ("union", "inter"):
            return call(head, *texts, *[show(a, depth) for a in args if a.sort is REAL]), support
        text = f"({head} " * len(args[1:]) + texts[0] + "".join(f" {text})" for text in texts[1:])
        return text, support

    def mask(self, term: Term, family: Var) -> int | None:
        """A literal set or support as the bits of an integer; otherwise None."""
        if term.op == "nat":
            return 1 << term.data if term.data < _WIDEST_MASK else None
        if (term, family) not in self.masks:
            total: int | None = None
            if term.op in (*CONNECTIVES, "indices") or (term.op, term.data) == ("app", family):
                total = 0
                for arg in term.args:
                    bits = self.mask(arg, family)
                    total = None if bits is None or total is None else total | bits
            self.masks[term, family] = total
        return self.masks[term, family]

    def named(self, mask: int) -> str:
        return self.store.add("mask", f":= {_binary(mask)}.")

    def with_mask(self, event: Term, family: Var) -> str:
        """The event as a `masked` of the library."""
        if (event, family) not in self.masked:
            show, op = self.show, event.op
            prefix = f"p {show.name(family)}"
            if op == "app":
                reason = call("masked_member", prefix, show(event.args[0]))
            else:
                inputs = [self.with_mask(arg, family) for arg in event.args]
                if op == "at_least":
                    inputs = [str(event.data), listed(inputs)]
                elif op in ("union", "inter"):
                    inputs = [inputs[0], listed(inputs[1:])]
                reason = call(f"masked_{op}", prefix, *inputs)
            mask = self.named(self.mask(event, family) or 0)
            text = f"{show.head([family])} := Masked {prefix} {show(event)} {mask} {reason}."
            self.masked[event, family] = call(self.store.add("fact", text), prefix)
        return self.masked[event, family]
