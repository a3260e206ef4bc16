"""The bounds on a probability, a natural and `exp` that have no conditions."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.lemmas import axiom, event_lemmas, lemma, power_lemmas
from senproof.prover.lemmas.induction import n
from senproof.prover.notation import prob, to_real
from senproof.prover.propositions import le
from senproof.prover.rules import instance
from senproof.terms import ONE, ZERO, Term


@lemma
def prob_at_most_one() -> Theorem:
    return linearly(le(prob(event_lemmas.A), ONE), event_lemmas.prob_bounds())


@lemma
def index_sign() -> Theorem:
    return kernel.smt(le(ZERO, to_real(n)))


def plain_bounds(atom: Term) -> list[Theorem]:
    """The bounds that have no conditions."""
    match atom.op:
        case "prob":
            laws = axiom("nonnegativity"), prob_at_most_one()
            return [instance(law, A=atom.args[0]) for law in laws]
        case "to_real":
            return [instance(index_sign(), n=atom.args[0])]
        case "exp":
            return [instance(power_lemmas.exp_positive(), x=atom.args[0])]
    return []
