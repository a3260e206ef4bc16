"""The name in Coq of each operator. Trusted, since statements are written with it."""

from senproof.terms import EVENT, INDEX, LIFE, PROP, REAL, SET, Term

TYPES = {INDEX: "nat", SET: "set", REAL: "real", LIFE: "lifetime", EVENT: "event", PROP: "Prop"}

# A key with a sort is for the operator whose last argument has that sort.
_NAMES: dict[object, str] = {
    ("add", INDEX): "Nat.add",
    ("add", REAL): "Rplus",
    ("mul", INDEX): "Nat.mul",
    ("mul", REAL): "Rmult",
    ("le", INDEX): "le",
    ("le", REAL): "Rle",
    ("union", SET): "set_union",
    ("big_union", SET): "BIGUNION",
    "sub": "Rminus",
    "div": "Rdiv",
    "index_mul": "Nat.mul",
    "index_power": "Nat.pow",
    "monus": "Nat.sub",
    "choose": "choose",
    "card": "CARD",
    "to_real": "INR",
    "power": "pow",
    "exp": "exp",
    "product": "product",
    "total": "total",
    "indices": "indices",
    "index_range": "index_range",
    "set_inter": "set_inter",
    "set_minus": "set_diff",
    "image": "IMAGE",
    "where": "If",
    "and": "and",
    "or": "or",
    "not": "not",
    "eq": "eq",
    "member": "member",
    "subset": "subset",
    "finite": "FINITE",
    "nonempty": "nonempty",
    "disjoint": "DISJOINT",
    "forall": "forall_in",
    "pairwise_disjoint": "disjoint_family",
}

# These take the probability space as an implicit first argument.
_ON_A_SPACE: dict[object, str] = {
    ("le", LIFE): "fails_first",
    ("union", EVENT): "union",
    ("big_union", EVENT): "big_union",
    "inter": "inter",
    "big_inter": "big_inter",
    "complement": "complement",
    "certain": "certain",
    "impossible": "impossible",
    "at_least": "at_least",
    "at_least_of": "at_least_of",
    "dft_event": "DFT_event",
    "drbd_event": "DRBD_event",
    "never": "NEVER",
    "at": "const",
    "min": "earliest",
    "max": "latest",
    "before": "before",
    "simultaneous": "simultaneous",
    "after": "after",
    "d_or": "D_OR",
    "d_and": "D_AND",
    "r_and": "R_AND",
    "r_or": "R_OR",
    "wsp": "WSP",
    "r_wsp": "R_WSP",
    "n_or": "n_OR",
    "n_and": "n_AND",
    "nr_and": "nR_AND",
    "nr_or": "nR_OR",
    "vote": "vote",
    "prob": "prob",
    "cdf": "CDF",
    "rel": "Rel",
    "distinct": "ALL_DISTINCT",
    "proper": "rv_gt0_ninfinity",
    "independent": "indep_sets",
    "independent_lifetimes": "indep_lifetimes",
    "plus": "lifetime_sum",
    "fails": "fails",
    "integral": "integral",
    "mean_life": "mean_life",
}

_ALL = _NAMES | _ON_A_SPACE
WORDS = frozenset([*_ALL.values(), *TYPES.values()])
NEED_A_SPACE = frozenset(_ON_A_SPACE.values())

LISTED = ("indices", "at_least", "disjoint", "distinct")  # their arguments are one list


def coq_name(term: Term) -> str:
    return _ALL.get(term.op) or _ALL[term.op, term.args[-1].sort]
