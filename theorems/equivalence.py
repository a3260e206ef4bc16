"""Section 5 of the report: each DRBD works exactly when its DFT has not failed.

The three network equivalences, which the report leaves to the reader, are named "network-…".
"""

from senproof import (
    Repair,
    Statement,
    complement,
    dft_event,
    distinct,
    drbd_event,
    eq,
    finite,
    forall,
    indices,
)
from senproof.terms import Term

from . import broadcast, network, terminal
from .notation import L1, L2, L3, L4, SOURCE, L, Y, Yi, Ysa, Ysai, Ysd, Ysdi, Z, Zsa, Zsd, t

BEYOND = "The report leaves this equivalence to the reader."


def equivalent(drbd: Term, dft: Term) -> Term:
    return eq(drbd_event(drbd, t), complement(dft_event(dft, t)))


theorem_5_1 = Statement(
    "5.1",
    title="SEN terminal and broadcast: the DRBD and the DFT agree",
    assume=[finite(L), distinct(Y, Ysa, Ysd)],
    claim=equivalent(terminal.Q_SEN_Terminal, terminal.Q_dSEN_Terminal),
    abbreviations={
        "Q_SEN_Terminal": terminal.Q_SEN_Terminal,
        "Q_dSEN_Terminal": terminal.Q_dSEN_Terminal,
    },
    repairs=[terminal.UNBRACKETED_SET],
    notes=[SOURCE],
)

theorem_5_2 = Statement(
    "5.2",
    title="SEN+ terminal connection: the DRBD and the DFT agree",
    assume=[finite(L1, L2), distinct(Y, Ysa, Ysd, Z, Zsa, Zsd)],
    claim=equivalent(terminal.Q_SENplus_Terminal, terminal.Q_dSENplus_Terminal),
    abbreviations={
        "Q_SEN+_Terminal": terminal.Q_SENplus_Terminal,
        "Q_dSEN+_Terminal": terminal.Q_dSENplus_Terminal,
    },
    notes=[
        SOURCE,
        "H3 excludes every outcome at which both spares are activated, since both dormant "
        "lifetimes are then +∞. senproof verify --only 5.2-weak proves the claim without that.",
    ],
)

theorem_5_3 = Statement(
    "5.3",
    title="SEN+ broadcast: the DRBD and the DFT agree",
    assume=[finite(L1, L2, L3), distinct(Y, Ysa, Ysd)],
    claim=equivalent(broadcast.Q_SENplus_Broadcast, broadcast.Q_dSENplus_Broadcast),
    abbreviations={
        "Q_SEN+_Broadcast": broadcast.Q_SENplus_Broadcast,
        "Q_dSEN+_Broadcast": broadcast.Q_dSENplus_Broadcast,
    },
    repairs=[
        Repair(
            "(nR_AND (…) ({0; 1; 2}) t =",
            "(nR_AND (…) {0; 1; 2}) t =",
            "The instant belongs to the event, not to the structure function.",
        ),
        Repair("∀ … L1 L2 s.", "∀ … L1 L2 L3.", "L3 is used and not quantified; s is the reverse."),
        broadcast.MISSING_SEPARATOR,
        Repair(
            "n_OR (MAP (…) ({0; 1; 2}))",
            "n_OR (MAP (…) (SET_TO_LIST {0; 1; 2}))",
            "MAP takes a list, as in the model's own equation.",
        ),
    ],
    notes=[SOURCE],
)

sen_spares = Statement(
    "network-sen-spares",
    title="SEN network with many spares: the DRBD and the DFT agree",
    assume=[finite(L1, L2), forall(L1, lambda i: distinct(Yi[i], Ysai[i], Ysdi[i]))],
    claim=equivalent(network.Q_sSEN_Network, network.Q_dsSEN_Network),
    abbreviations={
        "Q_sSEN_Network": network.Q_sSEN_Network,
        "Q_dsSEN_Network": network.Q_dsSEN_Network,
    },
    notes=[BEYOND],
)

senplus = Statement(
    "network-senplus",
    title="SEN+ network: the DRBD and the DFT agree",
    assume=[finite(L1, L2, L3, L4, L), distinct(Y, Ysa, Ysd)],
    claim=equivalent(network.Q_SEN_Network, network.Q_dSEN_Network),
    abbreviations={
        "Q_SEN_Network": network.Q_SEN_Network,
        "Q_dSEN_Network": network.Q_dSEN_Network,
    },
    notes=[BEYOND],
)

# Theorems 4.4 and 4.8 put the spares of L1 inside X, one as WSP and the other as R_WSP. With one
# X on both sides those spares would agree by assumption, so each model gets its own spares here.
drbd_with_spares = network.senplus_drbd(network.spare_block(0), inputs=network.spare_block)
dft_with_spares = network.senplus_dft(network.spare_gate(0), inputs=network.spare_gate)

senplus_spares = Statement(
    "network-senplus-spares",
    title="SEN+ network with many spares: the DRBD and the DFT agree",
    assume=[
        finite(L1, L2, L3, L4, L),
        forall(indices(0) | L1, lambda i: distinct(Yi[i], Ysai[i], Ysdi[i])),
    ],
    claim=equivalent(drbd_with_spares, dft_with_spares),
    abbreviations={"Q_SEN_Network2": drbd_with_spares, "Q_dSEN_Network2": dft_with_spares},
    notes=[
        BEYOND,
        "The spares of L1, which Theorems 4.4 and 4.8 place inside X, are written into each "
        "model, so that WSP and R_WSP are compared there too.",
    ],
)
