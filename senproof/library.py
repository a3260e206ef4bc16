"""The statements that come with senproof, to find and to cite in `using`.

Each can be imported from here under its name. Where that is no Python name, as "2.1" is not, it is
`theorem_2_1`. A name that has been released keeps its statement.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from senproof import language, theorems
from senproof.errors import InputError
from senproof.language import Statement
from senproof.language.hints import with_lemmas
from senproof.terms import Term, subterms, temporal

__all__ = ["python_name", "search", "statements"]

# What the language calls an operator, where that is not its own name, and the reverse.
_CALLED = {
    "big_union": "union",
    "big_inter": "intersection",
    "inter": "intersection",
    "never": "NEVER",
}
_BUILT_FROM = {
    "fdep": "d_or",
    "por": "inclusive_before",
    "independent_events": "independent",
    "event_set": "where",
    "ind_set": "where",
    "**": "power",
}


class _Entry(NamedTuple):
    statement: Statement
    title: frozenset[str]  # the words of its name and title
    words: frozenset[str]  # with those of its notes and its topic
    operators: frozenset[str]


@cache
def _by_name() -> dict[str, Statement]:
    return {each.name: each for each in with_lemmas(theorems.everything().values())}


def statements() -> dict[str, Statement]:
    """All of them, by the names that their logs have."""
    return dict(_by_name())


def python_name(statement: Statement) -> str:
    """The name under which a statement of the library is imported."""
    plain = re.sub(r"\W", "_", statement.name)
    return plain if plain.isidentifier() else f"theorem_{plain}"


def search(*words: str, operators: Iterable[str | Callable[..., object]] = ()) -> list[Statement]:
    """The statements that have all the words and all the operators, the closest and shortest first.

    A word may be the start of one in the name, title, notes or topic, or may name an operator.
    Lemmas that serve only in the proofs of others come last.
    """
    if not all(isinstance(word, str) for word in words):
        raise TypeError("search: each word must be a string; constructors go in operators=[…]")
    listed = [operators] if isinstance(operators, str) or callable(operators) else operators
    wanted = {_operator(each) for each in listed}
    parts = [part for word in words for part in word.split()]

    def has(entry: _Entry, part: str) -> bool:
        return _BUILT_FROM.get(part, part) in entry.operators or _begins(part, entry.words)

    found = [e for e in _entries() if wanted <= e.operators and all(has(e, p) for p in parts)]
    results = theorems.everything()

    def rank(entry: _Entry) -> tuple[bool, int, int]:
        closeness = sum(_begins(part, entry.title) for part in parts)
        return entry.statement.name not in results, -closeness, _size(entry.statement.term)

    found.sort(key=rank)
    return [entry.statement for entry in found]


def _begins(part: str, words: frozenset[str]) -> bool:
    stems = _words(part)
    return bool(stems) and all(any(word.startswith(stem) for word in words) for stem in stems)


def _size(term: Term) -> int:
    return sum(1 for _ in subterms(term))


def _operator(given: object) -> str:
    name = given if isinstance(given, str) else getattr(given, "__name__", repr(given))
    known = {n for n in language.__all__ if n.islower() or n == "NEVER"} | {"power", "**"}
    if name not in known:
        raise InputError(f"there is no operator {name!r}; there are {', '.join(sorted(known))}")
    return _BUILT_FROM.get(name, name)


def _words(*texts: str) -> frozenset[str]:
    """Without case or accents, so that "benes" finds Beneš. A number such as 2.1 is one word."""
    letters = unicodedata.normalize("NFKD", " ".join(texts).casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return frozenset(re.findall(r"\d+(?:\.\d+)+|[^\W_]+", plain))


def _operators(statement: Statement) -> frozenset[str]:
    found = set()
    for part in subterms(*statement.assume, statement.claim):
        found.add(_CALLED.get(part.op, part.op))
        found |= {"lt"} if part.op == "not" and part.args[0].op == "le" else set()
        found |= {"pand"} if temporal.pand_inputs(part) else set()
        found |= {"inclusive_before"} if temporal.inclusive_before_inputs(part) else set()
    return frozenset(found)


@cache
def _entries() -> list[_Entry]:
    topics = {
        name: f"{collection.heading} {topic.title}"
        for collection in theorems.collections()
        for topic in collection.topics
        for name in topic.statements
    }
    return [
        _Entry(
            each,
            _words(name, each.title),
            _words(name, each.title, *each.notes, topics.get(name, "")),
            _operators(each),
        )
        for name, each in _by_name().items()
    ]


@cache
def _importable() -> dict[str, Statement]:
    return {python_name(each): each for each in _by_name().values()}


def __getattr__(name: str) -> Statement:
    if name.startswith("_") or name not in _importable():
        raise AttributeError(f"the library has no statement {name!r}; search(…) finds one")
    return _importable()[name]


def __dir__() -> list[str]:
    return sorted([*__all__, *_importable()])
