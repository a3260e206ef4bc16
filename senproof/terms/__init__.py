"""Terms: the one data type that every other package reads. Internal; users call the language."""

from senproof.terms.binding import abstract, apply, replace, shift, substitute
from senproof.terms.core import (
    BOUND,
    BOUND_REAL,
    CERTAIN,
    EMPTY,
    FALSE,
    IMPOSSIBLE,
    ONE,
    TRUE,
    ZERO,
    Term,
    Var,
    app,
    make,
    nat,
    num,
    subterms,
    var,
)
from senproof.terms.depth import deep_recursion
from senproof.terms.signature import (
    BINDERS,
    BODY,
    EVENT,
    FOLDS,
    GATES,
    INDEX,
    LIFE,
    PROP,
    REAL,
    REAL_BINDERS,
    SET,
    VOTES,
    Sort,
)

__all__ = [
    "BINDERS", "BODY", "BOUND", "BOUND_REAL", "CERTAIN", "EMPTY", "EVENT", "FALSE", "FOLDS",
    "GATES", "IMPOSSIBLE", "INDEX", "LIFE", "ONE", "PROP", "REAL", "REAL_BINDERS", "SET", "TRUE",
    "VOTES", "ZERO",
    "Sort", "Term", "Var",
    "abstract", "app", "apply", "deep_recursion", "make", "nat", "num", "replace", "shift",
    "substitute", "subterms", "var",
]  # fmt: skip
