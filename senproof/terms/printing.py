"""Print terms as plain text and as LaTeX. A reader trusts this to show what was proved."""

from collections.abc import Iterable, Mapping

from senproof.terms.core import EMPTY, ZERO, Term, make, nat
from senproof.terms.depth import deep_recursion
from senproof.terms.laws import always_body, listed_lifetimes
from senproof.terms.names import latex_name
from senproof.terms.names import text_name as text_name
from senproof.terms.notation import (
    ALWAYS,
    ASSOCIATIVE,
    ATOM,
    FORMS,
    IMPLIES,
    INCLUSIVE_BEFORE,
    INFIX,
    LISTED_LIFETIMES,
    NEGATED,
    OPEN,
    PAND,
    POWER,
    PRODUCT,
    SUM,
    Form,
    real_name,
)
from senproof.terms.signature import BINDERS, EVENT, INDEX, LIFE, PROP, REAL_BINDERS
from senproof.terms.temporal import inclusive_before_inputs, pand_inputs

# Written out, a term with shared parts can be exponentially long; past this, "…" ends it.
MAX_SIZE = 200_000


def text(term: Term, names: Mapping[Term, str] | None = None) -> str:
    """`term` on one line. A subterm in `names` is written as its name."""
    return Printer([term], names or {}).write(term)


def latex(term: Term, names: Mapping[Term, str] | None = None) -> str:
    """`term` for LaTeX's math mode. A subterm in `names` is written as its name."""
    return Printer([term], names or {}, tex=True).write(term)


def as_power(product: Term) -> Term | None:
    """r^4 for r · r · r · r, which is what `r**4` builds."""
    base, count = product.args[-1], 1
    while product is not base:
        if product.op != "mul" or any(arg is not base for arg in product.args[1:]):
            return None
        product, count = product.args[0], count + len(product.args) - 1
    return None if base.sort is INDEX else make("power", base, nat(count))


class Printer:
    """Prints the roots and their parts, each shared part once."""

    def __init__(
        self, roots: Iterable[Term], names: Mapping[Term, str], *, tex: bool = False
    ) -> None:
        self.names, self.tex = names, tex
        self.taken = {text_name(variable.name) for root in roots for variable in root.free}
        self.taken.update(names.values())
        self.scope: list[str] = []
        self.budget = 0
        self.heights: dict[Term, int] = {}
        self.done: dict[tuple[object, ...], tuple[str, int]] = {}

    def write(self, term: Term, *, expand: bool = False) -> str:
        """The term; with `expand`, written out even if it has a name."""
        self.budget = MAX_SIZE
        with deep_recursion():
            return self.form(term)[0] if expand else self.at(term, OPEN)

    def at(self, term: Term, place: int) -> str:
        """The term, in brackets if it is too loose for its place."""
        self.budget -= 1
        if self.budget < 0:
            return r"\dots" if self.tex else "…"
        if term in self.names:
            return latex_name(self.names[term]) if self.tex else self.names[term]
        key = (term, *self.scope)
        if key in self.done:
            written, strength = self.done[key]
            self.budget -= len(written) // 4
        else:
            written, strength = self.form(term)
            if self.budget >= 0:
                self.done[key] = written, strength
        if strength >= place:
            return written
        return rf"\left({written}\right)" if self.tex else f"({written})"

    def name(self, name: str) -> str:
        return latex_name(name) if self.tex else text_name(name)

    def form(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        match op:
            case "var":
                return self.name(term.data.name), ATOM
            case "app":
                name, index = self.name(term.data.name), self.at(args[0], OPEN)
                return (f"{{{name}}}_{{{index}}}" if self.tex else f"{name}[{index}]"), ATOM
            case "bound" | "bound_real":
                inside = term.data < len(self.scope)
                return (self.name(self.scope[-1 - term.data]) if inside else "_"), ATOM
            case "nat" | "num":
                return self.number(term)
            case "and" | "or" if not args:
                word = "true" if op == "and" else "false"
                return (rf"\mathrm{{{word}}}" if self.tex else word), ATOM
            case "and" | "or" if len(args) == 1:
                return self.form(args[0])
            case "to_real":
                return self.form(args[0])
            case "sub" if args[0] is ZERO:
                return ("-" if self.tex else "−") + self.at(args[1], PRODUCT), SUM
            case "power" | "index_power":
                base, exponent = (
                    self.at(args[0], ATOM),
                    self.at(args[1], OPEN if self.tex else ATOM),
                )
                return (f"{{{base}}}^{{{exponent}}}" if self.tex else f"{base}^{exponent}"), POWER
            case "div" if self.tex:
                return rf"\frac{{{self.at(args[0], OPEN)}}}{{{self.at(args[1], OPEN)}}}", PRODUCT
            case "div":
                return f"{self.at(args[0], PRODUCT)} / {self.at(args[1], POWER)}", PRODUCT
            case "forall_real" | "integral":
                return self.over_reals(term)
            case "independent_lifetimes" if inputs := listed_lifetimes(term):
                return self.fill(LISTED_LIFETIMES, term, inputs)
            case "d_and" if inputs := pand_inputs(term):
                return self.fill(PAND, term, inputs)
            case "d_or" if inputs := inclusive_before_inputs(term):
                return self.fill(INCLUSIVE_BEFORE, term, inputs)
            case "where":
                return self.cases(term)
            case "not" if args[0].op in NEGATED and args[0].args[0].sort not in (LIFE, EVENT):
                return self.fill(NEGATED[args[0].op], args[0])
            case "mul" if term.sort is INDEX and args[0].op == "nat" and args[1].op == "bound":
                if len(args) == 2:
                    return self.at(args[0], ATOM) + self.at(args[1], ATOM), PRODUCT
            case "mul" if (power := as_power(term)) is not None:
                return self.form(power)
        return self.infix(term) if op in INFIX else self.fill(FORMS[op], term)

    def number(self, term: Term) -> tuple[str, int]:
        value = term.data
        written = str(abs(value))
        if self.tex and value.denominator != 1:
            written = rf"\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"
        if value < 0:
            return ("-" if self.tex else "−") + written, SUM
        return written, ATOM if value.denominator == 1 else PRODUCT

    def infix(self, term: Term) -> tuple[str, int]:
        form, parts = INFIX[term.op], []
        for position, arg in enumerate(term.args):
            chained = term.op in ASSOCIATIVE and arg.op == term.op and len(arg.args) > 1
            leading = term.op == "sub" and position == 0
            place = form.strength if chained or leading else form.operands
            # a · (b / c) is not (a · b) / c where c = 0.
            apart = term.op == "mul" and arg.op == "div" and not self.tex
            parts.append(self.at(arg, POWER if apart else place))
        return (form.latex if self.tex else form.text).join(parts), form.strength

    def fill(self, form: Form, term: Term, inputs: tuple[Term, ...] = ()) -> tuple[str, int]:
        index = ""
        if term.op in BINDERS and not inputs:
            parts = [self.at(term.args[0], SUM)]
            self.scope.append(self.bound_name(term))
            index = self.name(self.scope[-1])
            parts.append(self.at(term.args[1], IMPLIES if term.args[1].sort is PROP else OPEN))
            self.scope.pop()
            parts += [self.at(k, OPEN) for k in term.args[2:]]
        else:
            parts = [self.at(arg, form.operands) for arg in inputs or term.args]
        template = form.latex if self.tex else form.text
        return template.format(*parts, all=", ".join(parts), i=index, k=term.data), form.strength

    def over_reals(self, term: Term) -> tuple[str, int]:
        position, inside = REAL_BINDERS[term.op], always_body(term)
        form, body = (FORMS[term.op], term.args[position]) if inside is None else (ALWAYS, inside)
        parts = [self.at(arg, SUM) for arg in term.args[:position]]
        self.scope.append(real_name(term.op, {*self.taken, *self.scope}))
        parts.append(self.at(body, IMPLIES if body.sort is PROP else OPEN))
        name = self.name(self.scope.pop())
        return (form.latex if self.tex else form.text).format(*parts, i=name), form.strength

    def height(self, term: Term) -> int:
        """How many binders are nested in what is printed for the term."""
        if term not in self.heights and term not in self.names:
            below = max([self.height(arg) for arg in term.args], default=0)
            self.heights[term] = below + (term.op in BINDERS)
        return self.heights.get(term, 0)

    def bound_name(self, binder: Term) -> str:
        """i for an innermost binder, j for one around it, and so on; never a name in use."""
        height = max(map(self.height, binder.args))
        while True:
            name = "ijabcd"[height] if height < 6 else f"i{height}"
            if name not in self.taken and name not in self.scope:
                return name
            height += 1

    def ind_set(self, term: Term) -> str | None:
        """The report's ind_set, if this is: if k = 0 then A else if k = 1 then B … else {}."""
        sets: list[Term] = []
        index = term.args[0].args[0] if term.args[0].op == "eq" else EMPTY
        if index.sort is not INDEX:
            return None
        while term.op == "where" and term.args[0] is make("eq", index, nat(len(sets))):
            sets.append(term.args[1])
            term = term.args[2]
        if term is not EMPTY or len(sets) < 2:
            return None
        listed, k = "; ".join(self.at(part, OPEN) for part in sets), self.at(index, OPEN)
        return rf"\mathrm{{ind\_set}}[{listed}]({k})" if self.tex else f"ind_set[{listed}]({k})"

    def cases(self, term: Term) -> tuple[str, int]:
        if (listed := self.ind_set(term)) is not None:
            return listed, ATOM
        rows: list[tuple[str, str]] = []
        while term.op == "where" and not (rows and (term in self.names or self.ind_set(term))):
            rows.append((self.at(term.args[0], IMPLIES), self.at(term.args[1], IMPLIES)))
            term = term.args[2]
        last = self.at(term, IMPLIES)
        if not self.tex:
            return "".join(f"if {c} then {value} else " for c, value in rows) + last, OPEN
        body = "".join(rf"{value} & \text{{if }} {c} \\ " for c, value in rows)
        return rf"\begin{{cases}} {body}{last} & \text{{otherwise}} \end{{cases}}", ATOM
