"""Short names for the operators on numbers, sets and events."""

from functools import partial

from senproof.terms import make, nat

NOUGHT, UNIT = nat(0), nat(1)

monus, choose, to_real = (partial(make, op) for op in ("monus", "choose", "to_real"))
power, exp, product, total = (partial(make, op) for op in ("power", "exp", "product", "total"))
span, card = partial(make, "index_range"), partial(make, "card")
prob, opposite = partial(make, "prob"), partial(make, "complement")
cdf, rel, failed, fails = (partial(make, op) for op in ("cdf", "rel", "dft_event", "fails"))
constant, integral, div = (partial(make, op) for op in ("at", "integral", "div"))
