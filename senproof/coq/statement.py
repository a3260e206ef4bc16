"""Write a statement as Coq text that a person can read.

Trusted: Coq proves what this text says, so a reader who does not read the text relies on it.
A user's name becomes an identifier only if it cannot be taken for anything else.
"""

import re
import textwrap
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

from senproof.coq.logs import Unsupported
from senproof.coq.vocabulary import LISTED, TYPES, WORDS, coq_name
from senproof.terms import BINDERS, BOUND, EMPTY, INDEX, REAL, SET, Term, Var, nat, subterms
from senproof.terms.notation import real_name
from senproof.terms.temporal import inclusive_before_inputs, pand_inputs

MAX_WRITTEN_OUT = 1500  # operators; a larger statement names its shared parts
MAX_LENGTH = 2_000_000
_WIDEST_PART = 60

# Coq's levels: an operand is bracketed if its level is higher than its place allows.
_ATOM, _CALL, _RELATION, _NOT, _ARROW, _OPEN = 0, 10, 70, 75, 99, 200

# name -> sign, its level, the highest level of the first operand and of the others
_INFIX = {
    **{name: (sign, 50, 50, 49) for name, sign in [("Rplus", "+"), ("Nat.add", "+")]},
    **{name: (sign, 50, 50, 49) for name, sign in [("Rminus", "-"), ("Nat.sub", "-")]},
    **dict.fromkeys(("Rmult", "Nat.mul"), ("*", 40, 40, 39)),
    "Rdiv": ("/", 40, 40, 39),
    "lifetime_sum": ("⊕", 50, _CALL, _CALL),
    "union": ("∪", 50, _CALL, _CALL),
    "inter": ("∩", 40, _CALL, _CALL),
    "set_union": ("UNION", 50, _CALL, _CALL),
    "set_diff": ("DIFF", 50, _CALL, _CALL),
    "set_inter": ("INTER", 40, _CALL, _CALL),
    "before": ("◁", 45, _CALL, _CALL),
    "after": ("▷", 45, _CALL, _CALL),
    **dict.fromkeys(("pow", "Nat.pow"), ("^", 30, _CALL, _CALL)),
    "and": ("/\\", 80, _NOT, _NOT),
    "or": ("\\/", 85, _NOT, _NOT),
    **dict.fromkeys(("le", "Rle"), ("<=", _RELATION, 50, 50)),
    "eq": ("=", _RELATION, 50, 50),
    "fails_first": ("≤", _RELATION, 50, 50),
    "member": ("∈", _RELATION, 50, 50),
    "subset": ("⊆", _RELATION, 50, 50),
}
_QUANTIFIERS = {"forall_in": "∀", "big_union": "⋃", "big_inter": "⋂", "product": "∏", "total": "∑"}
_ARITHMETIC: tuple[str, ...] = ("nat", "num", "add", "sub", "monus", "mul", "power", "le")
_ARITHMETIC += ("div", "index_mul", "index_power")

_KEYWORDS = (
    "Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type "
    "Variable Eval Inline as at by cofix else end exists exists2 fix for forall fun if in is let "
    "lazymatch multimatch match mod of return struct then using where with IF UNION INTER DIFF "
    "True False Nat space p P_AND inclusive_before ind_set"
)
_RESERVED = WORDS | set(_KEYWORDS.split())
_LETTER = "A-Za-zÀ-ÖØ-öø-ÿΑ-ΡΣ-Ωα-ω"


@dataclass(frozen=True)
class Statement:
    """`text` defines `statement`, a proposition that begins with a space and then `variables`.

    `parts` are the subterms that it defines first, each a function of its own variables.
    """

    text: str
    variables: tuple[Var, ...]
    parts: Mapping[Term, tuple[str, tuple[Var, ...]]]


def comment(text: str) -> str:
    """Any text as the inside of a comment, which it cannot end."""
    unsafe = '*"\\'
    return "".join(c if c.isprintable() and c not in unsafe else f"\\u{ord(c):04x}" for c in text)


def write_statement(statement: Term, legend: Mapping[Term, str] | None = None) -> Statement:
    """`statement` is implies(and(H1, …, Hn), claim)."""
    writer = _Writer(statement)
    lines = [
        f"(* {name} stands for the name: {comment(variable.name)} *)"
        for variable, name in writer.names.items()
        if name != variable.name
    ]
    for term, meaning in (legend or {}).items():
        if term.op in ("var", "app") and not term.loose and term.free <= statement.free:
            lines.append(f"(* {comment(writer.at(term, _OPEN))}: {comment(meaning)} *)")
    for term in _shared_parts(statement):
        variables = tuple(v for v in writer.names if v in term.free)
        name, body = f"part_{len(writer.parts) + 1}", writer.at(term, _OPEN)
        head = " ".join([name, "(p : space)", *writer.binders(variables)])
        lines += [f"Definition {head} : {TYPES[term.sort]} :=", f"  {body}."]
        writer.parts[term] = name, variables
    variables = tuple(writer.names)
    lines += ["Definition statement : Prop :="]
    lines += ["  " + " ".join(["forall (p : space)", *writer.binders(variables)]) + ","]
    hypotheses, claim = statement.args[0].args, statement.args[1]
    lines += [f"    {writer.at(fact, _ARROW - 1)} ->" for fact in hypotheses]
    lines += [f"    {writer.at(claim, _ARROW)}."]
    return Statement("".join(map(_wrapped, lines)), variables, writer.parts)


def _wrapped(line: str) -> str:
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    rows = textwrap.wrap(
        line, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return "".join(f"{row}\n" for row in rows)


def _shared_parts(statement: Term) -> list[Term]:
    terms = list(subterms(statement))
    size: dict[Term, int] = {}
    for term in terms:
        size[term] = 1 + sum(size[arg] for arg in term.args)
    if size[statement] <= MAX_WRITTEN_OUT:
        return []
    uses, parts = Counter(arg for term in terms for arg in term.args), []
    for term in terms[:-1]:
        size[term] = 1 + sum(size[arg] for arg in term.args)
        wide = size[term] > (8 if uses[term] > 1 else _WIDEST_PART)
        if wide and not term.loose and term is not statement.args[0]:
            parts.append(term)
            size[term] = 1
    return parts


def _identifiers(statement: Term) -> dict[Var, str]:
    """Different identifiers for the variables, in their order of appearance."""
    variables = list(dict.fromkeys(t.data for t in subterms(statement) if t.op in ("var", "app")))
    names: dict[Var, str] = {}
    taken = set(_RESERVED)
    plain = re.compile(f"(?!part_)[{_LETTER}][{_LETTER}0-9_]{{0,99}}")
    for variable in sorted(variables, key=lambda v: not plain.fullmatch(v.name)):
        name = re.sub(f"[^{_LETTER}0-9_]", "_", variable.name)[:100]
        name = name if plain.fullmatch(name) else f"x_{name}"
        while name in taken:
            name += "'"
        taken.add(name)
        names[variable] = name
    return {variable: names[variable] for variable in variables}


class _Writer:
    """`scope` is the sort in which Coq reads numerals and arithmetic at the current place."""

    def __init__(self, statement: Term) -> None:
        self.names = _identifiers(statement)
        self.parts: dict[Term, tuple[str, tuple[Var, ...]]] = {}
        self.bound: list[str] = []
        self.scope = REAL

    def binders(self, variables: tuple[Var, ...]) -> list[str]:
        groups: list[tuple[str, list[str]]] = []
        for variable in variables:
            kind = "nat -> " * variable.family + TYPES[variable.sort]
            if not groups or groups[-1][0] != kind:
                groups.append((kind, []))
            groups[-1][1].append(self.names[variable])
        return [f"({' '.join(names)} : {kind})" for kind, names in groups]

    def at(self, term: Term, place: int) -> str:
        if term in self.parts:
            name, variables = self.parts[term]
            text, level = " ".join([name, "p", *[self.names[v] for v in variables]]), _CALL
        else:
            sort = term.args[0].sort if term.op == "le" else term.sort
            if term.op in _ARITHMETIC and sort in (INDEX, REAL) and sort is not self.scope:
                outer, self.scope = self.scope, sort
                text, self.scope = self.at(term, _ATOM), outer
                return text + ("%nat" if sort is INDEX else "%R")
            text, level = self.form(term)
        if len(text) > MAX_LENGTH:
            raise Unsupported("the statement is too long to write out")
        return text if level <= place else f"({text})"

    def index(self, term: Term) -> str:
        """An index, in one of the notations that read it as a natural number."""
        outer, self.scope = self.scope, INDEX
        text, self.scope = self.at(term, _ARROW), outer
        return text

    def form(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        match op:
            case "var":
                return self.names[term.data], _ATOM
            case "app":
                return f"{self.names[term.data]}.[{self.index(args[0])}]", 2
            case "bound" | "bound_real":
                return self.bound[-1 - term.data], _ATOM
            case "forall_real" | "integral":
                return self.over_reals(term)
            case "nat" | "num":
                whole, below = term.data.numerator, term.data.denominator
                top = f"({whole})" if whole < 0 else str(whole)
                return (top, _ATOM) if below == 1 else (f"{top} / {below}", 40)
            case "and" | "or" if len(args) < 2:
                return (self.at(args[0], _ATOM) if args else str(op == "and")), _ATOM
            case "not":
                return f"~ {self.at(args[0], _CALL)}", _NOT
            case "implies":
                return f"{self.at(args[0], _ARROW - 1)} -> {self.at(args[1], _ARROW)}", _ARROW
            case "indices":
                return "{[" + "; ".join([self.index(arg) for arg in args]) + "]}", _ATOM
        if short := self.abbreviated(term):
            return short, _CALL
        name = coq_name(term)
        if op in BINDERS:
            return self.binder(name, term)
        if name in _INFIX:
            sign, level, first, others = _INFIX[name]
            operands = [self.at(arg, others if n else first) for n, arg in enumerate(args)]
            return f" {sign} ".join(operands), level
        if op in LISTED:
            listed = "[" + "; ".join([self.at(arg, _ARROW) for arg in args]) + "]"
            return (
                f"{name} {term.data} {listed}" if op == "at_least" else f"{name} {listed}"
            ), _CALL
        return " ".join([name, *[self.at(arg, 9) for arg in args]]), _CALL if args else _ATOM

    def abbreviated(self, term: Term) -> str:
        """The forms that the log spells out, and Definitions.v has a word for."""
        if inputs := pand_inputs(term) or inclusive_before_inputs(term):
            name = "P_AND" if term.op == "d_and" else "inclusive_before"
            return " ".join([name, *[self.at(part, 9) for part in inputs]])
        if term.op != "where" or term.sort is not SET or term.args[0].op != "eq":
            return ""
        index, sets = term.args[0].args[0], list[str]()
        while term.op == "where" and term.args[0].op == "eq":
            if term.args[0].args != (index, nat(len(sets))):
                break
            sets.append(self.at(term.args[1], _ARROW))
            term = term.args[2]
        return f"ind_set [{'; '.join(sets)}] {self.at(index, 9)}" if term is EMPTY else ""

    def over_reals(self, term: Term) -> tuple[str, int]:
        outside = [self.at(arg, 9) for arg in term.args[:-1]]
        self.bound.append(real_name(term.op, {*self.names.values(), *self.bound}))
        body, name = self.at(term.args[-1], _OPEN), self.bound.pop()
        if term.op == "forall_real":
            return f"forall {name} : real, {body}", _OPEN
        return " ".join([coq_name(term), *outside, f"(fun {name} : real => {body})"]), _CALL

    def binder(self, name: str, term: Term) -> tuple[str, int]:
        over, *rest = [self.at(arg, 9) for arg in (term.args[0], *term.args[2:])]
        taken = {*self.names.values(), *self.bound}
        candidates = (letter + str(n or "") for n in count() for letter in "ijkl")
        index = next(candidate for candidate in candidates if candidate not in taken)
        self.bound.append(index)
        body = self.at(term.args[1], _OPEN)
        self.bound.pop()
        if name in _QUANTIFIERS:
            return f"{_QUANTIFIERS[name]} {index} ∈ {over}, {body}", _OPEN
        whole_family = term.args[1].op == "app" and term.args[1].args == (BOUND,)
        function = self.names[term.args[1].data] if whole_family else f"(fun {index} => {body})"
        return " ".join([name, over, function, *rest]), _CALL
