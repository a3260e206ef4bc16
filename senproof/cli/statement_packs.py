"""Hand statements to a worker process, together with the lemmas that they use."""

import pickle
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from senproof.language import Statement
from senproof.language.hints import Instance
from senproof.terms import subterms


def pack(statements: Sequence[Statement]) -> bytes:
    """Each must come after its lemmas.

    Parts of terms go first, so that pickle does not recurse, and no class of a user's file goes.
    """
    terms, rows = [], []
    for statement in statements:
        row = {field.name: getattr(statement, field.name) for field in fields(Statement)}
        rows.append(row | {"using": [(hint.lemma.name, hint.values) for hint in statement.using]})
        terms += [statement.term, *statement.abbreviations.values(), *statement.have]
        terms += [value for hint in statement.using for _, value in hint.values]
    return pickle.dumps((list(subterms(*terms)), rows))


def unpack(packed: bytes) -> dict[str, Statement]:
    """The statements by name. They were checked when they were first made."""
    rows: list[dict[str, Any]] = pickle.loads(packed)[1]
    statements: dict[str, Statement] = {}
    for row in rows:
        using = tuple(Instance(statements[name], values) for name, values in row["using"])
        statement = statements[row["name"]] = object.__new__(Statement)
        vars(statement).update(row, using=using)
    return statements
