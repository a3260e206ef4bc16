"""Find the models in a claim, and show their drawings."""

import re

from senproof.drawing import draw
from senproof.language import Statement
from senproof.site.markup import plain
from senproof.terms import EVENT, LIFE, REAL, Term
from senproof.walks import pre_order

MAX_FIGURES = 4


def _core(term: Term) -> Term:
    """The lifetime whose event this is, if it is one."""
    inner = term.args[0] if term.op == "complement" else term
    return inner.args[0] if inner.op in ("dft_event", "drbd_event") else term


def _outermost(side: Term) -> list[Term]:
    parts = pre_order([side], lambda term: () if term.sort in (LIFE, EVENT) else term.args)
    found = [_core(term) for term in parts if term.sort in (LIFE, EVENT)]
    return [t for t in found if not t.loose and any(a.sort in (LIFE, EVENT) for a in t.args)]


def models(claim: Term) -> list[Term]:
    """The models that a claim is about. A closed form or an unfolded event only repeats them."""
    claim = claim.args[0] if claim.op == "not" else claim
    if claim.op not in ("eq", "le"):
        return list(dict.fromkeys(_outermost(claim)))
    left, right = map(_outermost, claim.args)
    if left and claim.args[0].sort is REAL and claim.args[1].op not in ("prob", "cdf", "rel"):
        right = []
    if any(model.sort is LIFE for model in left):
        right = [model for model in right if model.sort is LIFE]
    return list(dict.fromkeys([*left, *right]))


def figures(statement: Statement) -> str:
    html = []
    for model in models(statement.claim)[:MAX_FIGURES]:
        drawing, name = draw(model), statement.names.get(model)
        caption = drawing.kind.capitalize() + (f" of {plain(name)}" if name else "")
        # A wide drawing shrinks only so far, and then scrolls.
        svg = re.sub(
            r' width="(\d+)"',
            lambda found: f'{found[0]} style="min-width:{int(found[1]) * 7 // 10}px"',
            drawing.svg,
            count=1,
        )
        html.append(
            f'<figure><div class="scroll">{svg}</div><figcaption>{caption}</figcaption></figure>'
        )
    return "".join(html)
