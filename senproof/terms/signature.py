"""The operators of the logic and their sorts. Trusted."""

from enum import StrEnum


class Sort(StrEnum):
    INDEX = "index"
    SET = "set"
    REAL = "real"
    LIFE = "lifetime"
    EVENT = "event"
    PROP = "proposition"


INDEX, SET, REAL, LIFE, EVENT, PROP = Sort

GATES = ("d_or", "d_and", "r_and", "r_or")
FOLDS = ("n_or", "n_and", "nr_and", "nr_or")
VOTES = ("at_least_of", "vote")

# Operators on an index set and a body in which one more index is bound. The votes have a third
# argument, the number k, which lies outside the binder as the set does.
BINDERS = frozenset(
    {*FOLDS, *VOTES, "image", "big_union", "big_inter", "product", "total"}
    | {"forall", "pairwise_disjoint", "independent", "independent_lifetimes"}
)

# The argument in which an operator binds something: an index, or for these two a real.
REAL_BINDERS = {"forall_real": 0, "integral": 2}
BODY = {**dict.fromkeys(BINDERS, 1), **REAL_BINDERS}

# (operator, *argument sorts) -> result sort. A log that uses one of these is of format 2.
FORMAT_2: dict[tuple[str, ...], Sort] = {
    ("monus", INDEX, INDEX): INDEX,
    ("choose", INDEX, INDEX): INDEX,
    ("card", SET): INDEX,
    ("index_range", INDEX, INDEX): SET,
    ("set_inter", SET, SET): SET,
    ("set_minus", SET, SET): SET,
    ("to_real", INDEX): REAL,
    ("power", REAL, INDEX): REAL,
    ("exp", REAL): REAL,
    ("total", SET, REAL): REAL,
    ("at_least_of", SET, EVENT, INDEX): EVENT,
    ("vote", SET, LIFE, INDEX): LIFE,
}

# Likewise for format 3. It also has `bound_real`, which stands only under one of these.
FORMAT_3: dict[tuple[str, ...], Sort] = {
    ("forall_real", PROP): PROP,
    ("integral", LIFE, REAL, REAL): REAL,
    ("mean_life", LIFE): REAL,
    ("independent_lifetimes", SET, LIFE): PROP,
    ("plus", LIFE, LIFE): LIFE,
    ("fails", LIFE): EVENT,
    ("div", REAL, REAL): REAL,
    ("index_mul", INDEX, INDEX): INDEX,
    ("index_power", INDEX, INDEX): INDEX,
}
OF_FORMAT_3 = frozenset(op for op, *_ in FORMAT_3)

FIXED: dict[tuple[str, ...], Sort] = {
    **FORMAT_2,
    **FORMAT_3,
    ("sub", REAL, REAL): REAL,
    ("never",): LIFE,
    ("at", REAL): LIFE,
    **{(op, LIFE, LIFE): LIFE for op in (*GATES, "min", "max", "before", "simultaneous", "after")},
    **{(op, LIFE, LIFE, LIFE): LIFE for op in ("wsp", "r_wsp")},
    **{(op, SET, LIFE): LIFE for op in FOLDS},
    ("image", SET, INDEX): SET,
    ("big_union", SET, SET): SET,
    ("big_union", SET, EVENT): EVENT,
    ("big_inter", SET, EVENT): EVENT,
    ("certain",): EVENT,
    ("impossible",): EVENT,
    ("complement", EVENT): EVENT,
    ("dft_event", LIFE, REAL): EVENT,
    ("drbd_event", LIFE, REAL): EVENT,
    ("prob", EVENT): REAL,
    ("cdf", LIFE, REAL): REAL,
    ("rel", LIFE, REAL): REAL,
    ("product", SET, REAL): REAL,
    ("not", PROP): PROP,
    ("implies", PROP, PROP): PROP,
    **{("eq", sort, sort): PROP for sort in Sort},
    **{("le", sort, sort): PROP for sort in (INDEX, REAL, LIFE)},
    ("member", INDEX, SET): PROP,
    ("subset", SET, SET): PROP,
    ("finite", SET): PROP,
    ("nonempty", SET): PROP,
    ("proper", LIFE): PROP,
    ("forall", SET, PROP): PROP,
    ("pairwise_disjoint", SET, SET): PROP,
    ("independent", SET, EVENT): PROP,
    **{("where", PROP, sort, sort): sort for sort in Sort},
}

# operator -> (fewest arguments, {the one sort of all arguments: result sort})
VARIADIC: dict[str, tuple[int, dict[Sort, Sort]]] = {
    "add": (2, {INDEX: INDEX, REAL: REAL}),
    "mul": (2, {INDEX: INDEX, REAL: REAL}),
    "indices": (0, {INDEX: SET}),
    "union": (2, {SET: SET, EVENT: EVENT}),
    "inter": (2, {EVENT: EVENT}),
    "at_least": (1, {EVENT: EVENT}),
    "and": (0, {PROP: PROP}),
    "or": (0, {PROP: PROP}),
    "disjoint": (2, {SET: PROP}),
    "distinct": (2, {LIFE: PROP}),
}


def result_sort(op: str, sorts: list[Sort]) -> Sort | None:
    """The sort of `op` applied to arguments of these sorts; None if that is ill-sorted."""
    if op not in VARIADIC:
        return FIXED.get((op, *sorts))
    fewest, results = VARIADIC[op]
    if len(sorts) < fewest or len(set(sorts)) > 1:
        return None
    return results.get(sorts[0]) if sorts else next(iter(results.values()))
