"""The text of proofs: a store of Coq sentences, and terms written for Coq to check quickly.

Nothing here is trusted, and no text of a user's reaches it. Equal sentences are stored once, which
is how lemmas and solver goals come to be shared between theorems.
"""

import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from senproof.coq.logs import Unsupported
from senproof.coq.vocabulary import LISTED, NEED_A_SPACE, TYPES, coq_name
from senproof.runtime.limits import check_time
from senproof.terms import BINDERS, EVENT, INDEX, LIFE, REAL, Sort, Term, Var, var

MAX_LENGTH = 1_000_000
_WIDEST = 70  # a longer closed term gets a name, so that shared parts are written once
_WIDEST_CONTEXT = 3000  # the same for a term with holes, which is used once
_LARGEST_NUMERAL = 8  # Coq holds naturals in unary

_HOLE = "\0hole"
_CITED = re.compile(r"\b(?:t|step|goal|fact|mask)(\d+)\b")


def fresh(hint: str, sort: Sort) -> Term:
    """A variable of the export's own. The kernel allows no such name in a first-order step."""
    return var("\0" + hint, sort)


def hole(number: int, sort: Sort) -> Term:
    return var(f"{_HOLE}{number}", sort)


def call(*words: object) -> str:
    return "(" + " ".join(map(str, words)) + ")"


def listed(items: Iterable[str]) -> str:
    return "[" + "; ".join(items) + "]"


def type_of(sort: Sort) -> str:
    return f"(@{TYPES[sort]} p)" if sort in (LIFE, EVENT) else TYPES[sort]


@dataclass
class Store:
    """The sentences of one project. Each cites only earlier ones."""

    sentences: list[str] = field(default_factory=list)
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    numbers: dict[Var | Term, int] = field(default_factory=dict)
    goals: dict[tuple[Term, ...], str] = field(default_factory=dict)

    def add(self, stem: str, rest: str, *, owner: str = "") -> str:
        """Define something, and give its name. An `owner` keeps it from other theorems."""
        if (rest, owner) not in self.names:
            check_time()
            name = self.names[rest, owner] = f"{stem}{len(self.sentences)}"
            self.sentences.append(
                f"{'Lemma' if rest.endswith('Qed.') else 'Definition'} {name} {rest}"
            )
        return self.names[rest, owner]

    def number(self, key: Var | Term) -> int:
        return self.numbers.setdefault(key, len(self.numbers))

    def needed_by(self, text: str, known: Set[int] = frozenset()) -> set[int]:
        """The sentences that a text cites, directly or not, but for those that are `known`."""
        needed: set[int] = set()
        pending = [text]
        while pending:
            cited = map(int, _CITED.findall(pending.pop()))
            new = {number for number in cited if number not in needed and number not in known}
            needed |= new
            pending += [self.sentences[number] for number in new]
        return needed


def position(name: str) -> int:
    """The place in the store of the sentence with this name."""
    return int(name.lstrip("abcdefghijklmnopqrstuvwxyz"))


class Printer:
    """Writes terms with every argument explicit. In all of its text, `p` is the space."""

    def __init__(self, store: Store, *, abbreviate: bool = True) -> None:
        self.store, self.abbreviate = store, abbreviate
        self.written: dict[tuple[Term, int], str] = {}

    def adopt(self, parts: Mapping[Term, tuple[str, tuple[Var, ...]]], owner: str) -> None:
        """Use a statement's own names for its parts: Coq would compare two namings as trees."""
        for term, (name, variables) in parts.items():
            alias = self.store.add("t", f":= {name}.", owner=owner)
            self.written[term, 0] = call(alias, "p", *map(self.name, variables))

    def name(self, variable: Var) -> str:
        return f"v{self.store.number(variable)}"

    def ordered(self, variables: Iterable[Var]) -> list[Var]:
        return sorted(sorted(variables), key=self.store.number)

    def declared(self, variable: Var) -> str:
        return f"({self.name(variable)} : {'nat -> ' * variable.family}{type_of(variable.sort)})"

    def head(self, variables: Iterable[Var]) -> str:
        return " ".join(["(p : space)", *map(self.declared, variables)])

    def function(self, body: Term, depth: int = 0, of: Sort = INDEX) -> str:
        """The body of a binder."""
        return f"(fun i{depth} : {TYPES[of]} => {self(body, depth + 1)})"

    def __call__(self, term: Term, depth: int = 0) -> str:
        depth = depth if term.loose else 0
        if (term, depth) not in self.written:
            text = self._written_out(term, depth)
            if len(text) > MAX_LENGTH:
                raise Unsupported("a term is too long to write out")
            if self.abbreviate and not term.loose and self._deserves_a_name(term, text):
                variables = self.ordered(term.free)
                name = self.store.add("t", f"{self.head(variables)} := {text}.")
                text = call(name, "p", *map(self.name, variables))
            self.written[term, depth] = text
        return self.written[term, depth]

    @staticmethod
    def _deserves_a_name(term: Term, text: str) -> bool:
        if term.op == "nat":
            return bool(term.data > _LARGEST_NUMERAL)
        if len(text) <= _WIDEST + 4 * len(term.free) or term.op in ("eq", "implies"):
            return len(text) > _WIDEST_CONTEXT
        return len(text) > _WIDEST_CONTEXT or not any(v.name.startswith(_HOLE) for v in term.free)

    def _written_out(self, term: Term, depth: int) -> str:
        op = term.op
        if op == "forall_real":
            return f"(forall i{depth} : real, {self(term.args[0], depth + 1)})"
        if op == "integral":
            life, t = [self(arg, depth) for arg in term.args[:2]]
            return call("@integral p", life, t, self.function(term.args[2], depth, REAL))
        args = [
            self.function(arg, depth) if n == 1 and op in BINDERS else self(arg, depth)
            for n, arg in enumerate(term.args)
        ]
        match op:
            case "var" | "app":
                return call(self.name(term.data), *args) if args else self.name(term.data)
            case "bound" | "bound_real":
                return f"i{depth - 1 - term.data}"
            case "nat":
                return f"{term.data}%nat"
            case "num":
                whole = f"(IZR ({term.data.numerator}))"
                below = term.data.denominator
                return whole if below == 1 else call("Rdiv", whole, f"(IZR {below})")
            case "implies":
                return f"({args[0]} -> {args[1]})"
            case "and" | "or":
                nested = "".join(f"({op} {arg} " for arg in args[:-1])
                return nested + args[-1] + ")" * len(args[1:]) if args else str(op == "and")
            case "eq" | "where":
                return call(f"@{coq_name(term)}", type_of(term.args[1].sort), *args)
        name = coq_name(term)
        name = f"@{name} p" if name in NEED_A_SPACE else name
        if op in LISTED:
            return call(name, *[f"{term.data}%nat"] * (op == "at_least"), listed(args))
        if op in ("add", "mul", "union", "inter"):
            return f"({name} " * len(args[1:]) + args[0] + "".join(f" {arg})" for arg in args[1:])
        return call(name, *args)
