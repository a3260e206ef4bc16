"""Proofs for `integrate` and `linearity`: an integrand comes with the proof that it is one."""

from functools import reduce

from senproof.coq.logs import Malformed, Unsupported
from senproof.coq.source import MAX_LENGTH, Printer, call
from senproof.terms import REAL, Term


def _integrand(show: Printer, body: Term) -> str:
    """The body as an `integrand` of the library."""
    if not body.loose:
        return call("integrand_constant p", show(body))
    known = body.op in ("bound_real", "add", "sub", "mul", "exp", "power", "cdf", "rel")
    if not known or any(arg.loose and arg.sort is not REAL for arg in body.args):
        raise Malformed(f"a part of an integrand ({body.op}) is outside the class")
    head = f"integrand_{body.op} p"
    parts = [_integrand(show, arg) if arg.sort is REAL else show(arg) for arg in body.args]
    if sum(map(len, parts)) > MAX_LENGTH:
        raise Unsupported("an integrand is too long to write out")
    return reduce(lambda a, b: call(head, a, b), parts) if parts[2:] else call(head, *parts)


def integrate(show: Printer, conclusion: Term, pointwise: str) -> str:
    match conclusion:
        case Term("eq" | "le" as op, (Term("integral", (life, t, f)), Term("integral", (_, _, g)))):
            sides = [
                show.function(body, 0, REAL) if op == "eq" else _integrand(show, body)
                for body in (f, g)
            ]
            return call(f"rule_integrate_{op} p", show(life), show(t), *sides, pointwise)
    raise Malformed("it does not compare two integrals")


def linearity(show: Printer, conclusion: Term) -> str:
    match conclusion:
        case Term(
            "eq", (Term("integral", (life, t, Term("add", (Term("mul", (c, f)), g)))), _)
        ) if not c.loose:
            bodies = _integrand(show, f), _integrand(show, g)
            return call("rule_linearity p", show(life), show(t), show(c), *bodies)
    raise Malformed("its left side is not the integral of c · f + g")
