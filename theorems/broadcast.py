"""Section 3 of the report: broadcast reliability. SEN reuses Theorems 2.3 and 2.9."""

from senproof import (
    Repair,
    Statement,
    cdf,
    d_and,
    dft_event,
    drbd_event,
    eq,
    event_set,
    forall,
    ind_set,
    indices,
    le,
    n_or,
    nr_and,
    prob,
    product,
    proper,
    r_or,
    r_wsp,
    rel,
    where,
    wsp,
)

from .notation import (
    DEFINITION_2_1,
    DISPATCH,
    L1,
    L2,
    L3,
    SOURCE,
    SEN_broad_set_req,
    X,
    Y,
    Ysa,
    Ysd,
    reconstructed,
    rv_to_devent,
    rv_to_event,
    switches,
    t,
)

top = indices(0, 1, 2)
branches = ind_set([indices(0), indices(1, 2), indices(3)])
leaves = ind_set([indices(0), L1, L2, L3])
SWITCHES = switches(leaves, branches, top)

UNCLOSED_LIST = Repair("event_set [(…, 0);", "event_set [(…, 0)]", "The list is never closed.")
MISSING_SEPARATOR = Repair(
    "{0; 1 2}", "{0; 1; 2}", "The model's index set lacks a separator, each time."
)

# 3.1 DFT analysis

Q_dSENplus_Broadcast = n_or(
    indices(0, 1, 2),
    lambda i: where(
        eq(i, 0), wsp(Y, Ysa, Ysd), where(eq(i, 1), d_and(n_or(L1, X), n_or(L2, X)), n_or(L3, X))
    ),
)
dft_events = event_set([(dft_event(wsp(Y, Ysa, Ysd), t), 0)], rv_to_devent(X, t))

theorem_3_1 = Statement(
    "3.1",
    title="SEN+ broadcast: probability of failure",
    assume=[
        SEN_broad_set_req(L1, L2, L3, leaves, branches, top, dft_events),
        le(0, t),
        forall(L1 | L2 | L3, lambda i: proper(X[i])),
    ],
    claim=eq(
        prob(dft_event(Q_dSENplus_Broadcast, t)),
        1
        - (1 - prob(dft_event(wsp(Y, Ysa, Ysd), t)))
        * (
            1
            - (1 - product(L1, lambda i: 1 - cdf(X[i], t)))
            * (1 - product(L2, lambda i: 1 - cdf(X[i], t)))
        )
        * product(L3, lambda i: 1 - cdf(X[i], t)),
    ),
    abbreviations={"Q_dSEN+_Broadcast": Q_dSENplus_Broadcast, "Switches": SWITCHES},
    notes=[SOURCE, reconstructed("SEN_broad_set_req", 9), DEFINITION_2_1, DISPATCH],
    repairs=[
        UNCLOSED_LIST,
        Repair(
            "DFT_event p (WSP Y Ys_a Ys_d t)",
            "DFT_event p (WSP Y Ys_a Ys_d) t",
            "The instant belongs to the event, not to the gate.",
        ),
        Repair("∀ … L3 s.", "∀ … L3.", "s is quantified and never used."),
    ],
)

# 3.2 DRBD analysis

Q_SENplus_Broadcast = nr_and(
    indices(0, 1, 2),
    lambda i: where(
        eq(i, 0),
        r_wsp(Y, Ysa, Ysd),
        where(eq(i, 1), r_or(nr_and(L1, X), nr_and(L2, X)), nr_and(L3, X)),
    ),
)
drbd_events = event_set([(drbd_event(r_wsp(Y, Ysa, Ysd), t), 0)], rv_to_event(X, t))

theorem_3_2 = Statement(
    "3.2",
    title="SEN+ broadcast: reliability",
    assume=SEN_broad_set_req(L1, L2, L3, leaves, branches, top, drbd_events),
    claim=eq(
        prob(drbd_event(Q_SENplus_Broadcast, t)),
        rel(r_wsp(Y, Ysa, Ysd), t)
        * product(L3, lambda l: rel(X[l], t))
        * (
            1
            - (1 - product(L1, lambda l: rel(X[l], t))) * (1 - product(L2, lambda l: rel(X[l], t)))
        ),
    ),
    abbreviations={"Q_SEN+_Broadcast": Q_SENplus_Broadcast, "Switches": SWITCHES},
    notes=[SOURCE, reconstructed("SEN_broad_set_req", 9), DISPATCH],
    repairs=[
        Repair(
            "SEN_broad_set_req p L1 L2 (…)",
            "SEN_broad_set_req p L1 L2 L3 (…)",
            "The requirement takes three sets, as in Theorem 3.1.",
        ),
        Repair(
            "∏ i ∈ L3. Rel p (X l) t",
            "∏ l ∈ L3. Rel p (X l) t",
            "The product binds i, but its factor uses l.",
        ),
        UNCLOSED_LIST,
        MISSING_SEPARATOR,
    ],
)
