"""Index expressions as linear forms, so that 1 + i + i and 2 * i + 1 name the same member."""

from collections import Counter

from senproof.terms import Term, make, nat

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
    """The value of a comparison that needs no solver; None for any other."""
    if condition.op == "member" and condition.args[1].op == "indices":
        index, members = condition.args
        values = [truth(make("eq", index, other)) for other in members.args]
        return True if True in values else None if None in values else False
    if condition.op not in ("eq", "le"):
        return None
    a, b = condition.args
    if a is b:
        return True
    if a.op == b.op and a.op in ("nat", "num"):
        return condition.op == "le" and bool(a.data <= b.data)
    return None
