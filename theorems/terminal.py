"""Section 2 of the report: terminal reliability."""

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
    le,
    n_and,
    n_or,
    nonempty,
    nr_and,
    pairwise_disjoint,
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

from .notation import (
    DEFINITION_2_1,
    DISPATCH,
    L1,
    L2,
    SOURCE,
    L,
    SEN_set_req,
    X,
    Y,
    Ysa,
    Ysd,
    Z,
    Zsa,
    Zsd,
    reconstructed,
    rv_to_devent,
    rv_to_event,
    s,
    switches,
    t,
    unclosed,
)

# 2.1 DFT analysis

Q_dSEN_Terminal = n_or(indices(0) | L, lambda i: where(eq(i, 0), wsp(Y, Ysa, Ysd), X[i]))

Q_dSENplus_Terminal = n_or(
    indices(0, 1, 2),
    lambda i: where(
        eq(i, 0),
        wsp(Y, Ysa, Ysd),
        where(eq(i, 1), d_and(n_or(L1, X), n_or(L2, X)), wsp(Z, Zsa, Zsd)),
    ),
)

top = indices(0, 1, 2)
branches = ind_set([indices(0), indices(1, 2), indices(3)])
leaves = ind_set([indices(0), L1, L2, indices(3)])
SWITCHES = switches(leaves, branches, top)
dft_events = event_set(
    [(dft_event(wsp(Y, Ysa, Ysd), t), 0), (dft_event(wsp(Z, Zsa, Zsd), t), 3)], rv_to_devent(X, t)
)

BRACED_EVENT = Repair(
    "{rv_to_devent p X t i}",
    "rv_to_devent p X t i",
    "With the braces, the right side is a set of events and not an event.",
)

theorem_2_1 = Statement(
    "2.1",
    title="The event of an n-ary OR gate",
    assume=[finite(s)],
    claim=eq(dft_event(n_or(s, X), t), union(s, rv_to_devent(X, t))),
    notes=[SOURCE, DEFINITION_2_1],
    repairs=[BRACED_EVENT],
)

theorem_2_2 = Statement(
    "2.2",
    title="The probability of an n-ary OR gate",
    assume=[
        nonempty(s),
        finite(s),
        independent(s, rv_to_devent(X, t)),
        forall(s, lambda i: proper(X[i])),
    ],
    claim=eq(prob(dft_event(n_or(s, X), t)), 1 - product(s, lambda i: 1 - cdf(X[i], t))),
    notes=[SOURCE, DEFINITION_2_1],
    repairs=[
        Repair("FINITE s indep_sets …", "FINITE s ∧ indep_sets …", "Nothing joins the two."),
    ],
)

theorem_2_3 = Statement(
    "2.3",
    title="SEN terminal connection: probability of failure",
    assume=[
        disjoint(indices(0), L),
        finite(L),
        nonempty(L),
        independent(
            indices(0) | L, event_set([(dft_event(wsp(Y, Ysa, Ysd), t), 0)], rv_to_devent(X, t))
        ),
        forall(L, lambda i: proper(X[i])),
    ],
    claim=eq(
        prob(dft_event(Q_dSEN_Terminal, t)),
        1 - (1 - prob(dft_event(wsp(Y, Ysa, Ysd), t))) * product(L, lambda i: 1 - cdf(X[i], t)),
    ),
    abbreviations={"Q_dSEN_Terminal": Q_dSEN_Terminal},
    notes=[SOURCE, DEFINITION_2_1, DISPATCH],
    repairs=[
        Repair(
            "… rv_gt0_ninfinity [X i]) ∧ (prob p …",
            "… rv_gt0_ninfinity [X i]) ⇒ (prob p …",
            "As printed, it asserts its own hypotheses of every set L, which is false.",
        ),
        Repair(
            "SET_TO_LIST {0} ∪ L",
            "SET_TO_LIST ({0} ∪ L)",
            "In the model's equation, a list cannot be united with a set.",
        ),
        unclosed("prob p"),
    ],
)

theorem_2_4 = Statement(
    "2.4",
    title="The event of an n-ary AND gate",
    assume=[finite(s), nonempty(s), le(0, t)],
    claim=eq(dft_event(n_and(s, X), t), intersection(s, rv_to_devent(X, t))),
    notes=[SOURCE, DEFINITION_2_1],
    repairs=[BRACED_EVENT],
)

theorem_2_5 = Statement(
    "2.5",
    title="The probability of an n-ary AND gate",
    assume=[
        finite(s),
        nonempty(s),
        le(0, t),
        independent(s, rv_to_devent(X, t)),
        forall(s, lambda i: proper(X[i])),
    ],
    claim=eq(prob(dft_event(n_and(s, X), t)), product(s, lambda i: cdf(X[i], t))),
    notes=[SOURCE, DEFINITION_2_1],
    repairs=[
        Repair("indep_sets … s (∀ i. …)", "indep_sets … s ∧ (∀ i. …)", "Nothing joins the two."),
    ],
)

theorem_2_6 = Statement(
    "2.6",
    title="SEN+ terminal connection: the DFT's event",
    assume=[finite(L1, L2), pairwise_disjoint(indices(0, 1, 2, 3), leaves)],
    claim=eq(
        dft_event(Q_dSENplus_Terminal, t),
        union(top, lambda j: intersection(branches(j), lambda a: union(leaves(a), dft_events))),
    ),
    abbreviations={"Q_dSEN+_Terminal": Q_dSENplus_Terminal},
    notes=[SOURCE, DEFINITION_2_1, DISPATCH],
)

theorem_2_7 = Statement(
    "2.7",
    title="SEN+ terminal connection: probability of failure",
    assume=[
        le(0, t),
        SEN_set_req(L1, L2, leaves, branches, top, dft_events),
        forall(L1 | L2, lambda i: proper(X[i])),
    ],
    claim=eq(
        prob(dft_event(Q_dSENplus_Terminal, t)),
        1
        - (1 - prob(dft_event(wsp(Y, Ysa, Ysd), t)))
        * (
            1
            - (1 - product(L1, lambda i: 1 - cdf(X[i], t)))
            * (1 - product(L2, lambda i: 1 - cdf(X[i], t)))
        )
        * (1 - prob(dft_event(wsp(Z, Zsa, Zsd), t))),
    ),
    abbreviations={"Q_dSEN+_Terminal": Q_dSENplus_Terminal, "Switches": SWITCHES},
    notes=[SOURCE, reconstructed("SEN_set_req", 7, first=2), DEFINITION_2_1, DISPATCH],
)

# 2.2 DRBD analysis

Q_SEN_Terminal = nr_and(indices(0) | L, lambda i: where(eq(i, 0), r_wsp(Y, Ysa, Ysd), X[i]))

Q_SENplus_Terminal = nr_and(
    indices(0, 1, 2),
    lambda i: where(
        eq(i, 0),
        r_wsp(Y, Ysa, Ysd),
        where(eq(i, 1), r_or(nr_and(L1, X), nr_and(L2, X)), r_wsp(Z, Zsa, Zsd)),
    ),
)

sen_events = event_set([(drbd_event(r_wsp(Y, Ysa, Ysd), t), 0)], rv_to_event(X, t))
drbd_events = event_set(
    [(drbd_event(r_wsp(Y, Ysa, Ysd), t), 0), (drbd_event(r_wsp(Z, Zsa, Zsd), t), 3)],
    rv_to_event(X, t),
)

UNBRACKETED_SET = Repair(
    "nR_AND (…) {0} ∪ L",
    "nR_AND (…) ({0} ∪ L)",
    "In the model's equation, a lifetime cannot be united with a set.",
)

theorem_2_8 = Statement(
    "2.8",
    title="SEN terminal connection: the DRBD's event",
    assume=[disjoint(indices(0), L), finite(L), nonempty(L)],
    claim=eq(drbd_event(Q_SEN_Terminal, t), intersection(indices(0) | L, sen_events)),
    abbreviations={"Q_SEN_Terminal": Q_SEN_Terminal},
    notes=[SOURCE, DISPATCH],
    repairs=[UNBRACKETED_SET],
)

theorem_2_9 = Statement(
    "2.9",
    title="SEN terminal connection: reliability",
    assume=[
        disjoint(indices(0), L),
        finite(L),
        nonempty(L),
        independent(indices(0) | L, sen_events),
    ],
    claim=eq(
        prob(drbd_event(Q_SEN_Terminal, t)),
        rel(r_wsp(Y, Ysa, Ysd), t) * product(L, lambda l: rel(X[l], t)),
    ),
    abbreviations={"Q_SEN_Terminal": Q_SEN_Terminal},
    notes=[SOURCE, DISPATCH],
    repairs=[UNBRACKETED_SET],
)

theorem_2_10 = Statement(
    "2.10",
    title="SEN+ terminal connection: the DRBD's event",
    assume=[
        pairwise_disjoint(indices(0, 1, 2), ind_set([indices(0, 3), L1, L2])),
        finite(L1, L2),
        nonempty(L1, L2),
    ],
    claim=eq(
        drbd_event(Q_SENplus_Terminal, t),
        intersection(
            top, lambda j: union(branches(j), lambda a: intersection(leaves(a), drbd_events))
        ),
    ),
    abbreviations={"Q_SEN+_Terminal": Q_SENplus_Terminal},
    notes=[SOURCE, DISPATCH],
    repairs=[
        Repair(
            "ind_set [{0}; L1; L2; {3}] a))",
            "(ind_set [{0}; L1; L2; {3}] a))",
            "The opening bracket is missing.",
        ),
    ],
)

theorem_2_11 = Statement(
    "2.11",
    title="SEN+ terminal connection: reliability",
    assume=SEN_set_req(L1, L2, leaves, branches, top, drbd_events),
    claim=eq(
        prob(drbd_event(Q_SENplus_Terminal, t)),
        rel(r_wsp(Y, Ysa, Ysd), t)
        * rel(r_wsp(Z, Zsa, Zsd), t)
        * (
            1
            - (1 - product(L1, lambda l: rel(X[l], t))) * (1 - product(L2, lambda l: rel(X[l], t)))
        ),
    ),
    abbreviations={"Q_SEN+_Terminal": Q_SENplus_Terminal, "Switches": SWITCHES},
    notes=[SOURCE, reconstructed("SEN_set_req", 7), DISPATCH],
    repairs=[
        Repair(
            "Q_SEN_Terminal",
            "Q_SEN+_Terminal",
            "The hypotheses and the formula are those of SEN+; of the SEN model they are false.",
        ),
    ],
)
