"""Index expressions as linear forms, so that 1 + i + i and 2 * i + 1 name the same member."""

from collections import Counter

from senproof.terms import INDEX, Term, make, nat

Linear = Counter[Term | None]  # a coefficient for each variable; None holds the constant


def linear(index: Term) -> Linear:
    if index.op == "nat":
        return Counter({None: index.data})
    if index.op == "add":
        return sum(map(linear, index.args), Linear())
    if index.op != "mul":
        return Counter({index: 1})
    scale, rest = 1, Counter[Term | None]({None: 1})
    for factor in index.args:
        if factor.op == "nat":
            scale *= factor.data
        else:
            rest = linear(factor)
    return Counter({part: scale * n for part, n in rest.items()})


def difference(a: Term, b: Term) -> Linear:
    form = linear(a)
    form.subtract(linear(b))
    return form


def written(form: Linear) -> Term:
    variables = sorted((part for part in form if part is not None and form[part]), key=repr)
    parts = [part if form[part] == 1 else make("mul", nat(form[part]), part) for part in variables]
    if form[None] or not parts:
        parts.append(nat(form[None]))
    return parts[0] if len(parts) == 1 else make("add", *parts)


def solve(pattern: Term, unknown: Term, value: Term) -> Term | None:
    """The index for `unknown` at which the pattern has this value, if there is one."""
    form, rest = linear(pattern), linear(value)
    scale = form.pop(unknown, 0)
    rest.subtract(form)
    if not scale or any(n < 0 or n % scale for n in rest.values()):
        return None
    return written(Counter({part: n // scale for part, n in rest.items()}))


def truth(condition: Term) -> bool | None:
    """The value of a condition that needs no solver; None for any other."""
    match condition:
        case Term("not", (inner,)):
            return None if (value := truth(inner)) is None else not value
        case Term("member", (index, Term("indices", members))):
            values = [truth(make("eq", index, other)) for other in members]
            return True if True in values else None if None in values else False
        case Term("nonempty", (Term("indices", members),)):
            return bool(members)
        case Term("eq" | "le", (a, b)) if a is b:
            return True
        case Term("eq" | "le" as op, (Term("num", _, a), Term("num", _, b))):
            return op == "le" and bool(a <= b)
        case Term("eq" | "le" as op, (a, b)) if a.sort is INDEX:
            gap = difference(b, a)  # each of its variables is at least 0
            low, high = min(gap.values(), default=0), max(gap.values(), default=0)
            if (gap[None] < 0 and high <= 0) or (op == "eq" and gap[None] > 0 and low >= 0):
                return False
            return True if low >= 0 and (op == "le" or high == 0) else None
    return None
