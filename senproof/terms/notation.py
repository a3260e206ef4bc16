"""How each operator is written, in plain text and in LaTeX, close to the report's notation."""

from collections.abc import Container
from itertools import count
from typing import NamedTuple

# How tightly a form holds together. An operand is bracketed when it is looser than its place.
OPEN, IMPLIES, OR, AND, RELATION, DIFFERENCE, SUM, PRODUCT, POWER, ATOM = range(10)


class Form(NamedTuple):
    """In a template, {0}, {1}… are the arguments, {all} lists them, and {i} is the bound index."""

    text: str
    latex: str
    strength: int = ATOM
    operands: int = OPEN


def _call(name: str) -> Form:
    escaped = name.replace("_", r"\_")
    return Form(name + "({all})", r"\mathrm{{" + escaped + r"}}\left({all}\right)")


def _fold(name: str) -> Form:
    escaped = name.replace("_", r"\_")
    return Form(
        name + "({1} | {i} ∈ {0})",
        r"\mathrm{{" + escaped + r"}}_{{{i} \in {0}}}\left({1}\right)",
    )


def _big(sign: str, command: str) -> Form:
    return Form(sign + "[{i} ∈ {0}]({1})", command + r"_{{{i} \in {0}}} \left({1}\right)")


def _vote(name: str) -> Form:
    escaped = name.replace("_", r"\_")
    return Form(
        name + "({2}; {1} | {i} ∈ {0})",
        r"\mathrm{{" + escaped + r"}}_{{{i} \in {0}}}\left({2};\, {1}\right)",
    )


def _relation(sign: str, command: str) -> Form:
    return Form("{0} " + sign + " {1}", "{0} " + command + " {1}", RELATION, DIFFERENCE)


# Operators written between their arguments. The last field is how tight an operand must be.
INFIX = {
    "add": Form(" + ", " + ", SUM, SUM),
    "sub": Form(" − ", " - ", SUM, PRODUCT),
    "mul": Form(" · ", r" \cdot ", PRODUCT, PRODUCT),
    "plus": Form(" + ", " + ", SUM, ATOM),
    "index_mul": Form(" · ", r" \cdot ", PRODUCT, PRODUCT),
    "union": Form(" ∪ ", r" \cup ", SUM, ATOM),
    "inter": Form(" ∩ ", r" \cap ", PRODUCT, ATOM),
    "monus": Form(" ∸ ", r" \mathbin{\dot{-}} ", DIFFERENCE, PRODUCT),
    "set_inter": Form(" ∩ ", r" \cap ", PRODUCT, ATOM),
    "set_minus": Form(" ∖ ", r" \setminus ", SUM, ATOM),
    "and": Form(" ∧ ", r" \land ", AND, RELATION),
    "or": Form(" ∨ ", r" \lor ", OR, RELATION),
    "implies": Form(" ⇒ ", r" \Rightarrow ", IMPLIES, OR),
    "before": Form(" ◁ ", r" \lhd ", SUM, ATOM),
    "simultaneous": Form(" Δ ", r" \mathbin{\Delta} ", SUM, ATOM),
    "after": Form(" ▷ ", r" \rhd ", SUM, ATOM),
}
ASSOCIATIVE = frozenset({"add", "mul", "union", "inter", "set_inter", "and", "or"})

# The report writes + and · for the binary gates of both algebras, with opposite meanings. They
# are named here, so that a formula which mixes a DFT and a DRBD has one reading.
FORMS = {
    "d_or": _call("D_OR"),
    "d_and": _call("D_AND"),
    "r_and": _call("R_AND"),
    "r_or": _call("R_OR"),
    "wsp": _call("WSP"),
    "r_wsp": _call("R_WSP"),
    "min": _call("min"),
    "max": _call("max"),
    "at": _call("const"),
    "never": Form("+∞", r"+\infty"),
    "n_or": _fold("n_OR"),
    "n_and": _fold("n_AND"),
    "nr_and": _fold("nR_AND"),
    "nr_or": _fold("nR_OR"),
    "indices": Form("{{{all}}}", r"\{{{all}\}}"),
    "image": Form("{{{1} | {i} ∈ {0}}}", r"\{{{1} \mid {i} \in {0}\}}"),
    "big_union": _big("⋃", r"\bigcup"),
    "big_inter": _big("⋂", r"\bigcap"),
    "product": _big("∏", r"\prod"),
    "total": _big("∑", r"\sum"),
    "index_range": Form("[{0}, {1})", r"\left[{0}, {1}\right)"),
    "card": Form("|{0}|", r"\left|{0}\right|"),
    "choose": Form("C({0}, {1})", r"\binom{{{0}}}{{{1}}}"),
    "exp": Form("exp({0})", r"\exp\left({0}\right)"),
    "at_least_of": _vote("at_least"),
    "vote": _vote("VOTE"),
    "certain": Form("Ω", r"\Omega"),
    "impossible": Form("∅", r"\emptyset"),
    "complement": Form("{0}ᶜ", r"\overline{{{0}}}", ATOM, ATOM),
    "at_least": Form("at_least({k}; {all})", r"\mathrm{{at\_least}}_{{{k}}}\left({all}\right)"),
    "dft_event": _call("DFT_event"),
    "drbd_event": _call("DRBD_event"),
    "prob": Form("P({0})", r"\Pr\left({0}\right)"),
    "cdf": Form("F({0}, {1})", r"F_{{{0}}}({1})"),
    "rel": _call("Rel"),
    "not": Form("¬{0}", r"\lnot {0}", RELATION, ATOM),
    "eq": _relation("=", "="),
    "le": _relation("≤", r"\le"),
    "member": _relation("∈", r"\in"),
    "subset": _relation("⊆", r"\subseteq"),
    "finite": _call("FINITE"),
    "nonempty": Form("{0} ≠ {{}}", r"{0} \neq \emptyset", RELATION, SUM),
    "disjoint": _call("DISJOINT"),
    "distinct": _call("ALL_DISTINCT"),
    "proper": _call("rv_gt0_ninfinity"),
    "forall": Form("∀{i} ∈ {0}. {1}", r"\forall {i} \in {0}.\; {1}", OPEN),
    "pairwise_disjoint": _fold("disjoint_family"),
    "independent": _fold("indep_sets"),
    "independent_lifetimes": _fold("indep_lifetimes"),
    "fails": _call("fails"),
    "mean_life": _call("mean_life"),
    "forall_real": Form("∀{i}. {0}", r"\forall {i}.\; {0}", OPEN),
    "integral": Form(
        "∫[0 ≤ {i} ≤ {1}]({2}) dF({0}, {i})",
        r"\int_{{[0,\, {1}]}} \left({2}\right) \mathrm{{d}}F_{{{0}}}({i})",
        PRODUCT,
    ),
}
NEGATED = {
    "eq": _relation("≠", r"\neq"),
    "member": _relation("∉", r"\notin"),
    "le": Form("{1} < {0}", "{1} < {0}", RELATION, DIFFERENCE),
}

# Gates that the language writes with other operators (terms/temporal.py).
PAND = _call("PAND")
INCLUSIVE_BEFORE = Form("{0} ⊴ {1}", r"{0} \unlhd {1}", SUM, ATOM)

# Propositions that it writes so (terms/laws.py).
ALWAYS = Form("∀{i} ≥ 0. {0}", r"\forall {i} \ge 0.\; {0}", OPEN)
LISTED_LIFETIMES = _call("indep_lifetimes")


def real_name(binder: str, taken: Container[str]) -> str:
    """A name that is not taken, for the real that this operator binds."""
    letters = "yzx" if binder == "integral" else "suv"
    names = (f"{letter}{n or ''}" for n in count() for letter in letters)
    return next(name for name in names if name not in taken)
