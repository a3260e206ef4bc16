"""Print a statement in the log format's own notation, in bounded space and as inert text."""

from senproof.replay.proofs.terms import BINDERS, REAL_BINDERS, Term

MAX_CHARACTERS = 8000
_CUT = " … (cut short: compare it with --against)"


def quoted(text: str) -> str:
    """Text from a log, shortened, in quotes, and with control characters escaped."""
    return repr(text[:200]) + ("…" if len(text) > 200 else "")


def show(statement: Term) -> str:
    """The variables, each hypothesis and the claim of `implies(and(…), claim)`, a line each."""
    labels: dict[tuple[str, tuple[str, str]], str] = {}
    hypotheses, claim = statement.args[0].args, statement.args[1]
    todo: list[str | tuple[Term, int]] = [(claim, 0), "\n⊢ "]
    for n in range(len(hypotheses), 0, -1):
        todo += [(hypotheses[n - 1], 0), f"\nH{n}. "]
    text = ""
    while todo and len(text) < MAX_CHARACTERS:
        item = todo.pop()
        if isinstance(item, str):
            text += item
            continue
        term, level = item
        head = _label(term, labels) if term.op in ("var", "app") else term.op
        todo += reversed(_pieces(term, head, level))
    variables = ", ".join(
        f"{label}{'[·]' * (op == 'app')}: {sort}" for (op, (_, sort)), label in labels.items()
    )
    return (f"for all {variables}{text}" if labels else text[1:]) + (_CUT if todo else "")


def _label(variable: Term, labels: dict[tuple[str, tuple[str, str]], str]) -> str:
    """Different variables get different labels, even if they have one name."""
    key, name = (variable.op, variable.data), variable.data[0]
    if key not in labels:
        label = name if name.isascii() and name.isidentifier() and len(name) < 200 else quoted(name)
        while label in labels.values():
            label += "′"
        labels[key] = label
    return labels[key]


def _pieces(term: Term, head: str, level: int) -> list[str | tuple[Term, int]]:
    match term.op:
        case "var":
            return [head]
        case "app":
            return [f"{head}[", (term.args[0], level), "]"]
        case "nat" | "num":
            return [str(term.data)]
        case "bound" | "bound_real":
            return [f"#{level - term.data}"]
        case op if op in REAL_BINDERS:
            outside: list[str | tuple[Term, int]] = []
            for arg in term.args[:-1]:
                outside += [(arg, level), ", "]
            return [f"{op}(", *outside, f"#{level + 1} ↦ ", (term.args[-1], level + 1), ")"]
        case op if op in BINDERS:
            over, body, *k = term.args
            end: list[str | tuple[Term, int]] = [", ", (k[0], level), ")"] if k else [")"]
            return [f"{op}(", (over, level), f", #{level + 1} ↦ ", (body, level + 1), *end]
    pieces: list[str | tuple[Term, int]] = [] if term.data is None else [", ", str(term.data)]
    for arg in term.args[:MAX_CHARACTERS]:  # the text is cut short before it gets any further
        pieces += [", ", (arg, level)]
    return [f"{head}(", *pieces[1:], ")"]
