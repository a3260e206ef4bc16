"""Compare the log of `senproof diff` with its two files. `replay` then checks the log itself."""

from collections.abc import Sequence
from typing import Any

from senproof.errors import InputError
from senproof.terms.table import terms_in
from senproof.trees.comparison.logs import no_theorem
from senproof.trees.comparison.theorem import NotStatable, Stating
from senproof.trees.evidence.against import (
    LOG_KEYS,
    Compared,
    Differs,
    chosen_terminals,
    keys,
    read_as_logged,
    require_known,
    told,
)
from senproof.trees.formats.assembly import UnknownTop
from senproof.trees.formats.settings import with_shared
from senproof.trees.model import quoted
from senproof.trees.sequences.structures import lawless, structure_of

_KEYS = LOG_KEYS | {
    "comparison": keys(
        "top parameters relation only_old_fails only_new_fails distinct twins cancelled order "
        "old new old_terminals new_terminals",
        pieces=keys("old new same explored"),
    )
}
_UNSAID: dict[str, object] = {"notes": [], "abbreviations": {}, "repairs": [], "assumed": []}


def compare(log: Any, files: Sequence[str]) -> Compared:
    """The log must have the whole statement. Raises Differs, or InputError for a bad file."""
    found = log.get("comparison") if isinstance(log, dict) else None
    if not isinstance(found, dict) or not isinstance(found.get("top", 0), str | None):
        raise Differs("it holds no comparison")
    require_known(log, _KEYS)
    try:
        old, new = [
            read_as_logged(file, found["top"], found.get(f"{which}_terminals", {}))
            for which, file in zip(("old", "new"), files, strict=True)
        ]
    except UnknownTop:
        raise Differs(f"a tree has no top event {quoted(found['top'])}") from None
    try:
        trees, values = with_shared(old, new, found["parameters"])
        structures = [structure_of(tree, values, any_law=True) for tree in trees]
        for which, structure, file in zip(("old", "new"), structures, files, strict=True):
            if found[which] != structure:
                raise Differs(f"its {which} tree is not that of {file}")
        statement = no_theorem(log["name"])
        if log["verdict"] == "proved":
            witnesses = found["only_old_fails"], found["only_new_fails"]
            stating = Stating(*map(lawless, trees, structures))
            statement, legend = stating.claim(log["name"], *witnesses, found["distinct"] is True)
            terms = terms_in(log["terms"][: max((n for n, _ in log["legend"]), default=-1) + 1])
            if tuple((terms[n], name) for n, name in log["legend"]) != legend:
                raise Differs("the names of its lifetimes are not the trees'")
        for key, expected in (_UNSAID | {"title": statement.title}).items():
            if log.get(key, expected) != expected:
                raise Differs(f"the key '{key}' is not that of a comparison")
    except (InputError, NotStatable) as error:
        raise Differs(f"it cannot be about {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise Differs("it is malformed") from None
    subject = [f"old {files[0]}", f"new {files[1]}"]
    subject += [f"top event {quoted(found['top'])}"] if found["top"] is not None else []
    subject += dict.fromkeys(words for tree in trees for words in chosen_terminals(tree))
    subject += told(values)
    subject += ["for lifetimes that differ from each other"] * bool(statement.assume)
    return Compared(statement, ", ".join(subject), "", True, trees)
