"""What the primitive signs mean: those that the kernel's definitions do not spell out."""

from collections.abc import Iterable

from senproof.terms import Term, subterms
from senproof.terms.temporal import inclusive_before_inputs, pand_inputs

_SIGNS = {
    "dft_event": ("DFT_event(Q, t)", "the event Q ≤ t: Q has failed by t"),
    "drbd_event": ("DRBD_event(Q, t)", "the event Q > t: Q still works at t"),
    "complement": ("Eᶜ", "the outcomes outside the event E"),
    "at_least": ("at_least", "the event that at least so many of the listed events occur"),
    "before": ("a ◁ b", "a where a < b, and otherwise +∞"),
    "simultaneous": ("a Δ b", "a where a = b, and otherwise +∞"),
    "after": ("a ▷ b", "a where a > b, and otherwise +∞"),
    "inclusive_before": ("a ⊴ b", "D_OR(a ◁ b, a Δ b): a where a ≤ b, and otherwise +∞"),
    "pand": ("PAND(a, b)", "D_AND(b, a ⊴ b): b where a ≤ b, and otherwise +∞"),
    "at": ("const(r)", "the lifetime that is r at every outcome"),
    "monus": ("m ∸ n", "m − n, or 0 if n is the greater"),
    "index_range": ("[m, n)", "the indices from m to n − 1"),
    "set_minus": ("A ∖ B", "the members of A that are not in B"),
    "card": ("|S|", "the number of members of a finite set"),
    "choose": ("C(n, k)", "the number of ways to choose k of n things"),
    "at_least_of": ("at_least(k; E | i ∈ S)", "the event that k or more of the events occur"),
    "vote": ("VOTE(k; X | i ∈ S)", "the time of the k-th failure; +∞ if k > |S|, and 0 if k = 0"),
    "independent": ("indep_sets", "the events are mutually independent"),
    "independent_lifetimes": (
        "indep_lifetimes",
        "the events X ≤ tᵢ are mutually independent, whatever the instants tᵢ",
    ),
    "plus": ("a + b", "on lifetimes, their sum at each outcome; +∞ if either is"),
    "fails": ("fails(Q)", "the event Q < +∞"),
    "forall_real": ("∀s", "for every real s"),
    "integral": (
        "∫[0 ≤ y ≤ t](g) dF(Y, y)",
        "the mean of g at Y where 0 ≤ Y ≤ t, and of 0 elsewhere",
    ),
    "mean_life": ("mean_life(Q)", "∫ Rel(Q, s) ds over s ≥ 0; unknown where that diverges"),
    "div": ("x / y", "the quotient; unknown where y = 0"),
    "proper": ("rv_gt0_ninfinity(Q)", "0 ≤ Q < +∞ at every outcome"),
    "distinct": ("ALL_DISTINCT", "at no outcome are two of the lifetimes equal, not even at +∞"),
    "disjoint": ("DISJOINT", "no two of the sets share a member"),
    "pairwise_disjoint": ("disjoint_family", "the sets of two different indices share no member"),
}


def _sign(term: Term) -> str:
    if pand_inputs(term):
        return "pand"
    return "inclusive_before" if inclusive_before_inputs(term) else term.op


def glossary(formulas: Iterable[Term]) -> list[tuple[str, str]]:
    """Each primitive sign in the formulas, with its meaning."""
    used = {_sign(term) for term in subterms(*formulas)}
    return [entry for op, entry in _SIGNS.items() if op in used]
