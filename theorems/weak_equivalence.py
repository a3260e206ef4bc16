"""The equivalences of section 5 when each main part only differs from its own spare's lifetimes."""

from senproof import Statement, distinct, forall, indices
from senproof.terms import Term

from . import equivalence
from .notation import L1, Y, Yi, Ysa, Ysai, Ysd, Ysdi, Z, Zsa, Zsd


def no_tie(main: Term, active: Term, dormant: Term) -> Term:
    return distinct(main, active) & distinct(main, dormant)


def no_tie_at(i: Term) -> Term:
    return no_tie(Yi[i], Ysai[i], Ysdi[i])


def weakened(original: Statement, *ties: Term) -> Statement:
    return Statement(
        f"{original.name}-weak",
        title=f"{original.title}, under weaker hypotheses",
        assume=[*(fact for fact in original.assume if fact.op == "finite"), *ties],
        claim=original.claim,
        abbreviations=original.abbreviations,
        notes=["Lifetimes of different spares may be equal, and so may a spare's own two."],
    )


weak_5_1 = weakened(equivalence.theorem_5_1, no_tie(Y, Ysa, Ysd))
weak_5_2 = weakened(equivalence.theorem_5_2, no_tie(Y, Ysa, Ysd), no_tie(Z, Zsa, Zsd))
weak_5_3 = weakened(equivalence.theorem_5_3, no_tie(Y, Ysa, Ysd))
weak_sen_spares = weakened(equivalence.sen_spares, forall(L1, no_tie_at))
weak_senplus = weakened(equivalence.senplus, no_tie(Y, Ysa, Ysd))
weak_senplus_spares = weakened(equivalence.senplus_spares, forall(indices(0) | L1, no_tie_at))
