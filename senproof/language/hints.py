"""The hints of a statement: check them as they are given, and put its lemmas in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from senproof.language.arguments import opened
from senproof.language.variables import Family
from senproof.terms import EMPTY, INDEX, PROP, SET, Term, Var, apply, var
from senproof.terms.coercion import NOUNS, coerce, describe, has_argument
from senproof.terms.names import text_name
from senproof.terms.printing import text

if TYPE_CHECKING:
    from senproof.language.statement import Statement


@dataclass(frozen=True, repr=False)
class Instance:
    """A lemma with some of its variables replaced. A family's value has one bound index."""

    lemma: Statement
    values: tuple[tuple[Var, Term], ...] = ()

    def __repr__(self) -> str:
        index = var("i", INDEX)
        values = [
            f"{text_name(v.name)}{'[i]' * v.family} := {text(apply(value, index))}"
            for v, value in self.values
        ]
        return self.lemma.name + (f" at {', '.join(values)}" if values else "")


def instance_of(lemma: Statement, values: object) -> Instance:
    caller = f"{lemma.name}.at"
    if not isinstance(values, Mapping):
        raise TypeError(f"{caller}: it takes a dict, as in {{n: n + 1}}, not {describe(values)}")
    chosen: dict[Var, Term] = {}
    for key, value in values.items():
        variable = _variable(key, lemma, caller)
        if variable in chosen:
            raise ValueError(f"{caller}: {text_name(variable.name)} is given two values")
        chosen[variable] = _value(variable, value, caller)
    return Instance(lemma, tuple(chosen.items()))


def _variable(key: object, lemma: Statement, caller: str) -> Var:
    own = sorted(lemma.term.free)
    if isinstance(key, str):
        name, found = key, [v for v in own if v.name == key]
    elif isinstance(key, Family):
        name, found = key.name, [v for v in own if v == Var(key.name, key.sort, True)]
    elif isinstance(key, Term) and key.op == "var":
        name, found = key.data.name, [v for v in own if v == key.data]
    else:
        raise TypeError(f"{caller}: each key must be a variable or a family, not {describe(key)}")
    if len(found) == 1:
        return found[0]
    listed = ", ".join(f"{text_name(v.name)} ({_kind(v)})" for v in own) or "none"
    problem = "several variables" if found else "no such variable"
    raise ValueError(f"{caller}: the lemma has {problem} {text_name(name)}; it has {listed}")


def _kind(variable: Var) -> str:
    noun = NOUNS[variable.sort]
    return f"a family of {noun.partition(' ')[2]}s" if variable.family else noun


def _value(variable: Var, value: object, caller: str) -> Term:
    name = text_name(variable.name)
    if not variable.family:
        term = coerce(value, variable.sort, f"{caller}: the value of {name}")
    elif callable(value):
        term = opened(EMPTY, value, [variable.sort], f"{caller}: for the family {name}")[1]
    else:
        raise TypeError(
            f"{caller}: {name} is a family, so its value must be a function of one index, as in "
            f"lambda i: …, not {describe(value)}"
        )
    if has_argument(term) or term.loose > variable.family:
        raise ValueError(f"{caller}: a lambda's argument is used outside its lambda")
    return term


def entries(hints: object, argument: str) -> Iterator[object]:
    """The entries of nested lists, in order. A set has no order, and is refused."""
    if isinstance(hints, set | frozenset | Mapping):
        raise TypeError(f"{argument} must be a list, not a {type(hints).__name__}")
    if isinstance(hints, Iterable) and not isinstance(hints, str | bytes | Family):
        for part in hints:
            yield from entries(part, argument)
    else:
        yield hints


def checked_steps(have: object, caller: str) -> tuple[Term, ...]:
    listed = list(entries(have, f"{caller}: have"))
    for n, step in enumerate(listed, 1):
        if isinstance(step, Instance) or hasattr(step, "using"):
            raise TypeError(f"{caller}: have {n} must be a proposition; a lemma goes in using")
    steps = tuple(coerce(step, PROP, f"{caller}: have {n}") for n, step in enumerate(listed, 1))
    if any(has_argument(step) or step.loose for step in steps):
        raise ValueError(f"{caller}: in have, a lambda's argument is used outside its lambda")
    return steps


def checked_subject(induct: object, stated: Term, caller: str) -> Term | None:
    if induct is None:
        return None
    if not (isinstance(induct, Term) and induct.op == "var" and induct.sort in (INDEX, SET)):
        raise TypeError(
            f"{caller}: induct must be one variable, made by natural or index_set, "
            f"not {describe(induct)}"
        )
    if induct.data not in stated.free:
        raise ValueError(f"{caller}: induct is {text(induct)}, which the statement does not have")
    return induct


def with_lemmas(statements: Iterable[Statement]) -> list[Statement]:
    """The statements and all lemmas that they rest on, each name once, and lemmas first.

    A log cites by name, so ValueError is raised for a name with two meanings, or for a cycle.
    """
    done: dict[str, Statement] = {}
    for root in statements:
        path = {root.name: iter(root.using)}  # from the root down, with the lemmas still to visit
        stack = [] if _is_done(root, done) else [root]
        while stack:
            hint = next(path[stack[-1].name], None)
            if hint is None:
                done[path.popitem()[0]] = stack.pop()
            elif hint.lemma.name in path:
                cycle = [*list(path)[list(path).index(hint.lemma.name) :], hint.lemma.name]
                cycle[3:-3] = ["…"] if cycle[7:] else cycle[3:-3]
                raise ValueError(
                    f"the lemmas are circular: {' uses '.join(cycle)}; a statement cannot rest on "
                    "itself, or on another of its name"
                )
            elif not _is_done(hint.lemma, done):
                path[hint.lemma.name] = iter(hint.lemma.using)
                stack.append(hint.lemma)
    return list(done.values())


def _is_done(statement: Statement, done: Mapping[str, Statement]) -> bool:
    """A file that is run twice makes two objects of one statement, and either will do."""
    other = done.get(statement.name)
    if other is not None and other is not statement and _content(other) != _content(statement):
        raise ValueError(
            f"two different statements are named {statement.name!r}, and a lemma is cited by its "
            "name: rename one"
        )
    return other is not None


def _content(statement: Statement) -> object:
    lemmas = [(hint.lemma.name, hint.lemma.term, hint.values) for hint in statement.using]
    return statement.term, lemmas, statement.have, statement.induct
