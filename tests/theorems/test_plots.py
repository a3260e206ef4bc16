"""The closed forms of the plots are about the networks that `evaluate` computes."""

from fractions import Fraction

import pytest

from senproof import prove
from senproof.numerics import Exponential, shuffle_exchange
from senproof.prover.models import Model
from senproof.terms import subterms
from senproof.theorems import everything

RATE, TIME, SIZE, STAGES = Fraction(1, 1000), 20, 16, 4
SIZES = {"n": STAGES, "h": SIZE // 2, "q": SIZE // 4, "p": SIZE // 4 * (STAGES - 2)}


@pytest.mark.parametrize("measure", ["terminal", "broadcast", "network"])
def test_the_exponential_forms_give_the_numbers_of_the_report_s_theorems(measure):
    statement = everything()[f"{measure}_exponential"]
    formula, values, model = statement.claim.args[1], {"λ": RATE, "t": TIME, **SIZES}, Model(0)
    model.values = {(v.data,): values[v.data.name] for v in subterms(formula) if v.op == "var"}
    network = shuffle_exchange("sen+", measure, SIZE, Exponential(float(RATE)), spares=0)
    assert model(formula) == pytest.approx(network.curve(TIME).reliability[0], rel=1e-10)
    assert prove(statement, witness=False).verdict == "proved"
