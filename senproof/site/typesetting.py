"""Write terms as MathML, with the signs and the brackets of `senproof.terms.notation`.

No LaTeX comes between a term and the page, so a name is only ever escaped text.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count

from senproof.logs.shorthand import Shorthand
from senproof.site.boxes import Box, Part, flow, row, wrapped
from senproof.site.markup import note, plain
from senproof.terms import (
    BINDERS,
    EMPTY,
    EVENT,
    INDEX,
    LIFE,
    PROP,
    VOTES,
    ZERO,
    Term,
    deep_recursion,
    make,
    nat,
)
from senproof.terms import notation as forms
from senproof.terms.laws import always_body, listed_lifetimes
from senproof.terms.names import text_name
from senproof.terms.notation import ATOM, FORMS, IMPLIES, INFIX, NEGATED, OPEN, PRODUCT, SUM
from senproof.terms.printing import as_power
from senproof.terms.temporal import inclusive_before_inputs, pand_inputs

MAX_NAMES = 60  # that one formula may introduce
MAX_BELOW = 22  # the width of a range that still goes below its operator

Scope = tuple[str, ...]

_SUFFIXED = re.compile(r"([A-Za-z]+)_([A-Za-z][A-Za-z0-9_+]*)")


def _fence(sign: str) -> str:
    return f'<mo stretchy="false">{sign}</mo>'


def _sign(sign: str) -> str:
    return f'<mo form="infix">{plain(sign)}</mo>'


def _word(word: str) -> str:
    return f"<mtext>{word}</mtext>"


_LEFT, _RIGHT, _COMMA, _IN = _fence("("), _fence(")"), "<mo>,</mo>", _sign("∈")
_SPACE = '<mspace width=".3em"/>'


def _listed(opening: str, boxes: Sequence[Box], closing: str, signs: int, by: str = _COMMA) -> Box:
    parts = [
        Part(opening * (n == 1), box, closing if n == len(boxes) else by)
        for n, box in enumerate(boxes, 1)
    ]
    return row(parts, signs + len(parts)) if parts else Box(signs, opening + closing)


def _scripted(tag: str, base: str, script: str) -> str:
    return f"<{tag}><mrow>{base}</mrow><mrow>{script}</mrow></{tag}>"


class Typesetter:
    """Typesets `roots`, in the order of reading. A long part that recurs gets a name."""

    def __init__(
        self,
        roots: Iterable[Term],
        given: Mapping[Term, str] | None = None,
        *,
        stem: str = "T",
        longest: int = 24,
    ) -> None:
        roots = list(roots)
        self.shorthand = Shorthand(roots, given or {}, stem=stem, longest=longest)
        variables = frozenset().union(*[term.free for term in (*roots, *(given or ()))])
        self._taken = {variable.name for variable in variables} | {*(given or {}).values()}
        self._families = {variable.name for variable in variables if variable.family}
        self._done: dict[tuple[Term, Scope], tuple[Box, int]] = {}
        self._heights: dict[Term, int] = {}

    def formula(self, term: Term) -> str:
        """The term, and then a line for each name that it introduces."""
        fresh = self.shorthand.introduce(term)
        with deep_recursion():
            lines = [f'<div class="formula">{flow(self._at(term, OPEN, ()))}</div>']
        lines += [self.meaning(named, "where") for named in fresh[-MAX_NAMES:]]
        if len(fresh) > MAX_NAMES:
            lines.append(note(f"{len(fresh) - MAX_NAMES} more names are left to the JSON log."))
        return "".join(lines)

    def meaning(self, term: Term, word: str = "") -> str:
        """`name = term`, for a term that has a name."""
        with deep_recursion():
            box, strength = self._form(term, ())
            box = box if strength >= SUM or box.cases else wrapped(_LEFT, box, _RIGHT, 2)
            name = self._at(term, OPEN, ())
            html = flow(wrapped(name.mathml + _sign("="), box, "", name.width + 2))
        word = word and f'<span class="where">{word}</span>'
        return f'<div class="formula">{word}{html}</div>'

    def name(self, name: str, *, quoted: bool = True) -> Box:
        """X1 stays X1, and X_a gets a subscript only if it cannot be taken for X[a]."""
        shown = text_name(name) if quoted else name
        match = _SUFFIXED.fullmatch(shown)
        if match and (match[1] not in self._families or len(match[2]) > 1):
            return Box(len(shown), _scripted("msub", f"<mi>{match[1]}</mi>", _word(match[2])))
        return Box(len(shown), f"<mi>{plain(shown)}</mi>")

    def _at(self, term: Term, place: int, scope: Scope) -> Box:
        """The term, in brackets if it is too loose for its place."""
        if term in self.shorthand.names:
            return self.name(self.shorthand.names[term], quoted=False)
        key = term, scope[-term.loose :] if term.loose else ()
        if key not in self._done:
            self._done[key] = self._form(*key)
        box, strength = self._done[key]
        return box if strength >= place else wrapped(_LEFT, box, _RIGHT, 2)

    def _form(self, term: Term, scope: Scope) -> tuple[Box, int]:
        op, args = term.op, term.args
        match op:
            case "var":
                return self.name(term.data.name), ATOM
            case "bound" | "bound_real":
                return Box(1, f"<mi>{scope[-1 - term.data] if scope else '_'}</mi>"), ATOM
            case "nat" | "num":
                return _number(term)
            case "app":
                return self._indexed(self.name(term.data.name), self._at(args[0], OPEN, scope))
            case "and" | "or" if not args:
                return Box(5, _word("true" if op == "and" else "false")), ATOM
            case "and" | "or" if len(args) == 1:
                return self._at(args[0], forms.RELATION, scope), forms.RELATION
            case "to_real":
                return self._form(args[0], scope)
            case "sub" if args[0] is ZERO:
                return wrapped("<mo>−</mo>", self._at(args[1], PRODUCT, scope), "", 1), SUM
            case "power" | "index_power":
                return self._power(term, scope), forms.POWER
            case "div":
                return self._quotient(term, scope)
            case "forall_real" | "integral":
                return self._over_reals(term, scope), FORMS[op].strength
            case "independent_lifetimes" if inputs := listed_lifetimes(term):
                boxes = [self._at(arg, OPEN, scope) for arg in inputs]
                return _listed(_word("indep_lifetimes") + _LEFT, boxes, _RIGHT, 16), ATOM
            case "d_and" if inputs := pand_inputs(term):
                boxes = [self._at(arg, OPEN, scope) for arg in inputs]
                return _listed(_word("PAND") + _LEFT, boxes, _RIGHT, 5), ATOM
            case "d_or" if inclusive_before_inputs(term):
                return self._relation(forms.INCLUSIVE_BEFORE, args[0], scope)
            case "where":
                return self._cases(term, scope)
            case "not" if args[0].op in NEGATED and args[0].args[0].sort not in (LIFE, EVENT):
                return self._relation(NEGATED[args[0].op], args[0], scope)
            case "eq" | "le" | "member" | "subset":
                return self._relation(FORMS[op], term, scope)
            case "mul" if term.sort is INDEX and [arg.op for arg in args] == ["nat", "bound"]:
                return row([Part("", self._at(arg, ATOM, scope)) for arg in args], 0), PRODUCT
            case "mul" if (power := as_power(term)) is not None:
                return self._form(power, scope)
        if op in INFIX:
            return self._infix(term, scope), INFIX[op].strength
        return (self._binder if op in BINDERS else self._applied)(term, scope), FORMS[op].strength

    def _indexed(self, name: Box, index: Box) -> tuple[Box, int]:
        if index.parts:
            return wrapped(name.mathml + _fence("["), index, _fence("]"), name.width), ATOM
        if name.mathml.startswith("<msub>"):
            joined = name.mathml.removesuffix("</mrow></msub>") + _COMMA + index.mathml
            return Box(name.width + index.width, joined + "</mrow></msub>"), ATOM
        return Box(name.width + index.width, _scripted("msub", name.mathml, index.mathml)), ATOM

    def _relation(self, form: forms.Form, term: Term, scope: Scope) -> tuple[Box, int]:
        left, right = (self._at(arg, form.operands, scope) for arg in term.args)
        left, right = (right, left) if form.text.startswith("{1}") else (left, right)
        return row([Part("", left), Part(_sign(form.text.split()[1]), right)], 2), form.strength

    def _power(self, term: Term, scope: Scope) -> Box:
        base, exponent = self._at(term.args[0], ATOM, scope), self._at(term.args[1], OPEN, scope)
        if exponent.parts:
            exponent = wrapped(_LEFT, exponent, _RIGHT, 2)
            return row([Part("", base), Part(_sign("^"), exponent)], 1)
        if base.parts:
            return wrapped("", base, _scripted("msup", "", exponent.mathml), exponent.width)
        return Box(base.width + exponent.width, _scripted("msup", base.mathml, exponent.mathml))

    def _quotient(self, term: Term, scope: Scope) -> tuple[Box, int]:
        """A fraction cannot break, so a long one stays on the line, where it needs brackets."""
        top, bottom = (self._at(arg, OPEN, scope) for arg in term.args)
        if not top.parts and not bottom.parts:
            stacked = _scripted("mfrac", top.mathml, bottom.mathml)
            return Box(max(top.width, bottom.width), stacked), PRODUCT
        top, bottom = (self._at(arg, forms.POWER, scope) for arg in term.args)
        return row([Part("", top), Part(_sign("/"), bottom)], 2), SUM

    def _over_reals(self, term: Term, scope: Scope) -> Box:
        name, inside = forms.real_name(term.op, {*self._taken, *scope}), always_body(term)
        bound, inner = f"<mi>{name}</mi>", (*scope, name)
        if term.op == "forall_real":
            head = f"<mo>∀</mo>{bound}" + ("" if inside is None else f"{_sign('≥')}<mn>0</mn>")
            body = self._at(term.args[0] if inside is None else inside, IMPLIES, inner)
            return wrapped(head + _word(".") + _SPACE, body, "", 6)
        life, end = (self._at(arg, SUM, scope) for arg in term.args[:2])
        body, limits = (
            self._at(term.args[2], OPEN, inner),
            f"<mn>0</mn>{_sign('≤')}{bound}{_sign('≤')}",
        )
        law = Part(_SPACE + _word("dF") + _LEFT, life, _COMMA + bound + _RIGHT)
        if end.parts or end.width > MAX_BELOW:
            head_part = Part(f"<mo>∫</mo>{_fence('[')}{limits}", end, _fence("]"))
            return row([head_part, Part(_LEFT, body, _RIGHT), law], 16)
        head = _scripted("msub", "<mo>∫</mo>", limits + end.mathml)
        return row([Part(head + _LEFT, body, _RIGHT), law], 12 + end.width // 2)

    def _infix(self, term: Term, scope: Scope) -> Box:
        form, parts = INFIX[term.op], list[Part]()
        sign = _sign(form.text.strip().replace("·", "⋅"))
        for arg in term.args:
            chained = term.op in forms.ASSOCIATIVE and arg.op == term.op and len(arg.args) > 1
            loose = chained or (term.op == "sub" and not parts)
            box = self._at(arg, form.strength if loose else form.operands, scope)
            first, *rest = box.parts if chained and 1 < len(box.parts) < 200 else [Part("", box)]
            parts += [Part(sign, first.box) if parts else first, *rest]
        if len(parts) == 2 and parts[0].box.width == 1 and not parts[0].box.parts:
            # The 1 of "1 − …" is not worth a line of its own.
            return wrapped(parts[0].box.mathml + sign, parts[1].box, "", 3)
        return row(parts, 2 * len(parts) - 2)

    def _applied(self, term: Term, scope: Scope) -> Box:
        form = FORMS[term.op]
        boxes = [self._at(arg, form.operands, scope) for arg in term.args]
        match term.op:
            case "indices":
                return _listed(_fence("{"), boxes, _fence("}"), 1)
            case "index_range":
                return _listed(_fence("["), boxes, _RIGHT, 1)
            case "card":
                return wrapped(_fence("|"), boxes[0], _fence("|"), 2)
            case "nonempty":
                return wrapped("", boxes[0], _sign("≠") + _fence("{") + _fence("}"), 4)
            case "not":
                return wrapped("<mo>¬</mo>", boxes[0], "", 1)
            case "complement":
                return wrapped("", boxes[0], _scripted("msup", "", _word("c")), 1)
            case "cdf" if not boxes[0].parts and boxes[0].width <= MAX_BELOW:
                head = _scripted("msub", "<mi>F</mi>", boxes[0].mathml)
                return wrapped(head + _LEFT, boxes[1], _RIGHT, boxes[0].width + 3)
        name = form.text.partition("(")[0]
        head = _word(name)
        if term.op == "at_least":
            head = _scripted("msub", head, f"<mn>{term.data}</mn>")
        return _listed(head + _LEFT, boxes, _RIGHT, len(name) + 1) if boxes else Box(2, head)

    def _height(self, term: Term) -> int:
        if not term.args:
            return 0
        if term not in self._heights:
            visible = [arg for arg in term.args if arg not in self.shorthand.names]
            below = max(map(self._height, visible), default=0)
            self._heights[term] = below + (term.op in BINDERS)
        return self._heights[term]

    def _binder(self, term: Term, scope: Scope) -> Box:
        """As in the logs, i is the index of an innermost binder and j that of one around it."""
        height = self._height(term) - 1
        names = chain("ijabcd"[height:], (f"i{n}" for n in count(max(height, 6))))
        index = next(name for name in names if name not in self._taken and name not in scope)
        over = wrapped(f"<mi>{index}</mi>{_IN}", self._at(term.args[0], SUM, scope), "", 2)
        place = IMPLIES if term.args[1].sort is PROP else OPEN
        body = self._at(term.args[1], place, (*scope, index))
        if term.op == "forall":
            return row([Part("<mo>∀</mo>", over, _word(".") + _SPACE), Part("", body)], 3)
        if term.op == "image":
            return row([Part(_fence("{"), body), Part(_sign("∣"), over, _fence("}"))], 4)
        name = re.split(r"[(\[]", FORMS[term.op].text)[0]
        head = f"<mo>{name}</mo>" if len(name) == 1 else _word(name)
        if term.op in VOTES:
            needed = Part(head + _LEFT, self._at(term.args[2], OPEN, scope), "<mo>;</mo>")
            return row([needed, Part("", body), Part(_sign("∣"), over, _RIGHT)], len(name) + 5)
        if over.parts or over.width > MAX_BELOW:
            parts = [Part(head + _LEFT, body), Part(_sign("∣"), over, _RIGHT)]
            return row(parts, len(name) + 4)
        head = _scripted("munder" if len(name) == 1 else "msub", head, over.mathml)
        return wrapped(head + _LEFT, body, _RIGHT, len(name) + over.width * 3 // 4 + 2)

    def _cases(self, term: Term, scope: Scope) -> tuple[Box, int]:
        if listed := self._ind_set(term, scope):
            return listed, ATOM
        parts: list[Part] = []
        while True:
            test, value, term = term.args
            parts.append(Part("", self._at(value, OPEN, scope)))
            parts.append(Part(_word("if") + _SPACE, self._at(test, IMPLIES, scope)))
            if term.op != "where" or term in self.shorthand.names or _listed_sets(term):
                break
        parts += [Part("", self._at(term, OPEN, scope)), Part("", Box(9, _word("otherwise")))]
        return Box(40, parts=tuple(parts), cases=True), OPEN

    def _ind_set(self, term: Term, scope: Scope) -> Box | None:
        sets = [self._at(part, OPEN, scope) for part in _listed_sets(term)]
        if not sets:
            return None
        listed = _listed(_word("ind_set") + _fence("["), sets, _fence("]"), 8, "<mo>;</mo>")
        index = self._at(term.args[0].args[0], OPEN, scope)
        return row([Part("", listed), Part(_LEFT, index, _RIGHT)], 2, whole=True)


def _listed_sets(term: Term) -> list[Term]:
    """A, B, … if the term is the report's ind_set: if k = 0 then A else if k = 1 then B … {}."""
    test, sets = term.args[0], list[Term]()
    if test.op != "eq" or test.args[0].sort is not INDEX:
        return []
    while term.op == "where" and term.args[0] is make("eq", test.args[0], nat(len(sets))):
        sets.append(term.args[1])
        term = term.args[2]
    return sets if term is EMPTY and len(sets) > 1 else []


def _number(term: Term) -> tuple[Box, int]:
    top, bottom = abs(term.data.numerator), term.data.denominator
    mathml = f"<mn>{top}</mn>" if bottom == 1 else f"<mfrac><mn>{top}</mn><mn>{bottom}</mn></mfrac>"
    width = len(str(max(top, bottom)))
    return (
        (Box(width + 1, f"<mo>−</mo>{mathml}"), SUM)
        if term.data < 0
        else (Box(width, mathml), ATOM)
    )
