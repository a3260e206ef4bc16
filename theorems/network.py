"""Section 4 of the report: network reliability."""

from senproof import (
    Repair,
    Statement,
    cdf,
    d_and,
    dft_event,
    disjoint,
    drbd_event,
    eq,
    event_set,
    finite,
    forall,
    ind_set,
    independent,
    indices,
    intersection,
    member,
    n_or,
    nonempty,
    nr_and,
    prob,
    product,
    proper,
    r_or,
    r_wsp,
    rel,
    union,
    where,
    wsp,
)
from senproof.terms import Term

from .notation import (
    DEFINITION_2_1,
    DISPATCH,
    L1,
    L2,
    L3,
    L4,
    PAIRS,
    SOURCE,
    Indexed,
    L,
    SEN_network_set_req,
    X,
    Y,
    Yi,
    Ysa,
    Ysai,
    Ysd,
    Ysdi,
    network_sets,
    reconstructed,
    rv_to_devent,
    rv_to_event,
    switches,
    t,
    unclosed,
)

top = indices(0, 1, 3, 4) | L


def branches(j: Term) -> Term:
    fixed = ind_set([indices(0), indices(1), indices(), indices(2, 3), indices(4)])
    return where(member(j, L), indices(2 * j, 2 * j + 1), fixed(j))


def leaves(a: Term) -> Term:
    return where(member(a, PAIRS), indices(a), ind_set([indices(0), L1, L2, L3, L4])(a))


def requirement(events: Indexed) -> list[Term]:
    return SEN_network_set_req(L1, L2, L3, L4, L, leaves, branches, top, events)


SWITCHES = switches(leaves, branches, top)
REQUIREMENT = reconstructed("SEN_network_set_req", 13) + " H1 to H12 are those of Theorem 4.2."
EXTRA_BRACKET = Repair(
    "({0; 1; 3; 4} ∪ L))", "({0; 1; 3; 4} ∪ L)", "The model's equation closes one bracket too many."
)
UNCLOSED_RANGE = Repair("∏ l ∈ ({0} ∪ L1", "∏ l ∈ ({0} ∪ L1)", "The bracket is never closed.")

# 4.1 DFT analysis


def spare_gate(i: Term | int) -> Term:
    return wsp(Yi[i], Ysai[i], Ysdi[i])


def dft_switch(i: Term) -> Term:
    return where(member(i, L1), spare_gate(i), X[i])


def senplus_dft(first_switch: Term, inputs: Indexed = X) -> Term:
    def gate(i: Term) -> Term:
        pair = d_and(X[2 * i], X[2 * i + 1])
        halves = d_and(n_or(L2, X), n_or(L3, X))
        rest = where(eq(i, 3), halves, where(eq(i, 4), n_or(L4, X), pair))
        return where(eq(i, 0), first_switch, where(eq(i, 1), n_or(L1, inputs), rest))

    return n_or(indices(0, 1, 3, 4) | L, gate)


def none_failed(members: Term) -> Term:
    return product(members, lambda l: 1 - cdf(X[l], t))


Q_dsSEN_Network = n_or(L1 | L2, dft_switch)
Q_dSEN_Network = senplus_dft(wsp(Y, Ysa, Ysd))
Q_dSEN_Network2 = senplus_dft(spare_gate(0))

dft_events = event_set([(dft_event(wsp(Y, Ysa, Ysd), t), 0)], rv_to_devent(X, t))

theorem_4_1 = Statement(
    "4.1",
    title="SEN network with many spares: probability of failure",
    assume=[
        disjoint(L1, L2),
        finite(L1),
        nonempty(L1),
        finite(L2),
        nonempty(L2),
        forall(L2, lambda i: proper(X[i])),
        independent(L1 | L2, rv_to_devent(dft_switch, t)),
    ],
    claim=eq(
        prob(dft_event(Q_dsSEN_Network, t)),
        1 - product(L1, lambda i: 1 - prob(dft_event(spare_gate(i), t))) * none_failed(L2),
    ),
    abbreviations={"Q_dsSEN_Network": Q_dsSEN_Network},
    notes=[SOURCE, DEFINITION_2_1],
    repairs=[
        Repair("λi. i ∈ L1 then …", "λi. if i ∈ L1 then …", "The `if` is missing."),
        Repair(
            "Q_dSEN_Network",
            "Q_dsSEN_Network",
            "The model is defined under the second name; the first later means the SEN+ model.",
        ),
    ],
)

theorem_4_2 = Statement(
    "4.2",
    title="SEN+ network: the DFT's event",
    assume=network_sets(L1, L2, L3, L4, L),
    claim=eq(
        dft_event(Q_dSEN_Network, t),
        union(top, lambda j: intersection(branches(j), lambda a: union(leaves(a), dft_events))),
    ),
    abbreviations={"Q_dSEN_Network": Q_dSEN_Network, "Pairs": PAIRS},
    notes=[SOURCE, DEFINITION_2_1, DISPATCH],
    repairs=[unclosed("DFT_event p")],
)

theorem_4_3 = Statement(
    "4.3",
    title="SEN+ network: probability of failure",
    assume=[requirement(dft_events), forall(L1 | L2 | L3 | L4 | PAIRS, lambda i: proper(X[i]))],
    claim=eq(
        prob(dft_event(Q_dSEN_Network, t)),
        1
        - (1 - prob(dft_event(wsp(Y, Ysa, Ysd), t)))
        * none_failed(L1)
        * (1 - (1 - none_failed(L2)) * (1 - none_failed(L3)))
        * none_failed(L4)
        * product(L, lambda j: 1 - cdf(X[2 * j], t) * cdf(X[2 * j + 1], t)),
    ),
    abbreviations={"Q_dSEN_Network": Q_dSEN_Network, "Pairs": PAIRS, "Switches": SWITCHES},
    notes=[SOURCE, REQUIREMENT, DEFINITION_2_1, DISPATCH],
)

theorem_4_4 = Statement(
    "4.4",
    title="SEN+ network with many spares: probability of failure",
    assume=[
        requirement(event_set([(dft_event(spare_gate(0), t), 0)], rv_to_devent(X, t))),
        forall(L1 | L2 | L3 | L4 | PAIRS, lambda i: proper(X[i])),
        forall(L1, lambda i: eq(X[i], spare_gate(i))),
    ],
    claim=eq(
        prob(dft_event(Q_dSEN_Network2, t)),
        1
        - product(indices(0) | L1, lambda l: 1 - prob(dft_event(spare_gate(l), t)))
        * (1 - (1 - none_failed(L2)) * (1 - none_failed(L3)))
        * none_failed(L4)
        * product(L, lambda j: 1 - cdf(X[2 * j], t) * cdf(X[2 * j + 1], t)),
    ),
    abbreviations={"Q_dSEN_Network2": Q_dSEN_Network2, "Pairs": PAIRS, "Switches": SWITCHES},
    notes=[SOURCE, REQUIREMENT, DEFINITION_2_1, DISPATCH],
    repairs=[
        Repair(
            "Normal (∏ l ∈ ({0} ∪ L1) (…) * …",
            "Normal (∏ l ∈ ({0} ∪ L1) (…)) * …",
            "Without the bracket, the product would reach over the later factors.",
        ),
        Repair(
            "(∀ i. i ∈ L1 ⇒ (X i = WSP …) ⇒",
            "(∀ i. i ∈ L1 ⇒ (X i = WSP …)) ⇒",
            "Without the bracket, the quantifier would reach over the claim.",
        ),
        UNCLOSED_RANGE,
    ],
)

# 4.2 DRBD analysis


def spare_block(i: Term | int) -> Term:
    return r_wsp(Yi[i], Ysai[i], Ysdi[i])


def senplus_drbd(first_switch: Term, inputs: Indexed = X) -> Term:
    def block(i: Term) -> Term:
        pair = r_or(X[2 * i], X[2 * i + 1])
        halves = r_or(nr_and(L2, X), nr_and(L3, X))
        rest = where(eq(i, 3), halves, where(eq(i, 4), nr_and(L4, X), pair))
        return where(eq(i, 0), first_switch, where(eq(i, 1), nr_and(L1, inputs), rest))

    return nr_and(indices(0, 1, 3, 4) | L, block)


def all_work(members: Term) -> Term:
    return product(members, lambda l: rel(X[l], t))


Q_sSEN_Network = nr_and(L1 | L2, lambda i: where(member(i, L1), spare_block(i), X[i]))
Q_SEN_Network = senplus_drbd(r_wsp(Y, Ysa, Ysd))
Q_SEN_Network2 = senplus_drbd(spare_block(0))

drbd_events = event_set([(drbd_event(r_wsp(Y, Ysa, Ysd), t), 0)], rv_to_event(X, t))

theorem_4_5 = Statement(
    "4.5",
    title="SEN network with many spares: reliability",
    assume=[
        disjoint(L1, L2),
        finite(L1),
        nonempty(L1),
        finite(L2),
        nonempty(L2),
        independent(
            L1 | L2,
            lambda i: where(member(i, L1), drbd_event(spare_block(i), t), rv_to_event(X, t)(i)),
        ),
    ],
    claim=eq(
        prob(drbd_event(Q_sSEN_Network, t)),
        product(L1, lambda i: rel(spare_block(i), t)) * all_work(L2),
    ),
    abbreviations={"Q_sSEN_Network": Q_sSEN_Network},
    repairs=[
        Repair(
            "Q_SEN_Network",
            "Q_sSEN_Network",
            "The model is defined under the second name; the first later means the SEN+ model.",
        ),
    ],
    notes=[SOURCE],
)

theorem_4_6 = Statement(
    "4.6",
    title="SEN+ network: the DRBD's event",
    assume=network_sets(L1, L2, L3, L4, L),
    claim=eq(
        drbd_event(Q_SEN_Network, t),
        intersection(
            top, lambda j: union(branches(j), lambda a: intersection(leaves(a), drbd_events))
        ),
    ),
    abbreviations={"Q_SEN_Network": Q_SEN_Network, "Pairs": PAIRS},
    notes=[SOURCE, DISPATCH],
    repairs=[
        EXTRA_BRACKET,
        Repair(
            "DRBD_event p (R_WSP Y Ys_a Ys_d t,0)",
            "DRBD_event p (R_WSP Y Ys_a Ys_d) t,0",
            "The instant and the index do not belong to the spare construct.",
        ),
    ],
)

theorem_4_7 = Statement(
    "4.7",
    title="SEN+ network: reliability",
    assume=requirement(drbd_events),
    claim=eq(
        prob(drbd_event(Q_SEN_Network, t)),
        rel(r_wsp(Y, Ysa, Ysd), t)
        * all_work(L1)
        * (1 - (1 - all_work(L2)) * (1 - all_work(L3)))
        * all_work(L4)
        * product(L, lambda j: 1 - (1 - rel(X[2 * j], t)) * (1 - rel(X[2 * j + 1], t))),
    ),
    abbreviations={"Q_SEN_Network": Q_SEN_Network, "Pairs": PAIRS, "Switches": SWITCHES},
    notes=[SOURCE, REQUIREMENT, DISPATCH],
    repairs=[EXTRA_BRACKET],
)

theorem_4_8 = Statement(
    "4.8",
    title="SEN+ network with many spares: reliability",
    assume=[
        requirement(event_set([(drbd_event(spare_block(0), t), 0)], rv_to_event(X, t))),
        forall(L1, lambda i: eq(X[i], spare_block(i))),
    ],
    claim=eq(
        prob(drbd_event(Q_SEN_Network2, t)),
        product(indices(0) | L1, lambda l: rel(spare_block(l), t))
        * (1 - (1 - all_work(L2)) * (1 - all_work(L3)))
        * all_work(L4)
        * product(L, lambda j: 1 - (1 - rel(X[2 * j], t)) * (1 - rel(X[2 * j + 1], t))),
    ),
    abbreviations={"Q_SEN_Network2": Q_SEN_Network2, "Pairs": PAIRS, "Switches": SWITCHES},
    notes=[SOURCE, REQUIREMENT, DISPATCH],
    repairs=[EXTRA_BRACKET, UNCLOSED_RANGE],
)
