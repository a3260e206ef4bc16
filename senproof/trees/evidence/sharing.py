"""Write a term as a list of definitions, so that each shared part appears once."""

from collections import Counter
from collections.abc import Mapping

from senproof.terms import Term, subterms
from senproof.terms.printing import text

_MAX_NESTING = 8  # a part that is nested deeper gets a name too, which keeps lines readable


def definitions(root: Term, leaves: Mapping[Term, str], stem: str) -> list[tuple[str, str]]:
    """Pairs of a name and its text, each after those that it uses. The last one is the root."""
    parts = [part for part in subterms(root) if part.sort is root.sort]
    uses = Counter(arg for part in parts for arg in part.args)
    names, nesting = dict(leaves), dict[Term, int]()
    lines: list[tuple[str, str]] = []
    for part in parts:
        if part is not root and (part in leaves or not part.args):
            continue
        depth = 1 + max((nesting.get(arg, 0) for arg in part.args), default=0)
        short = part.op == "sub" and depth == 1
        if part is root or (uses[part] > 1 and not short) or depth > _MAX_NESTING:
            lines.append((f"{stem}{len(lines) + 1}", text(part, names)))
            names[part] = lines[-1][0]
        else:
            nesting[part] = depth
    return lines
