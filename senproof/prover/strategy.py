"""All that the prover tries, in order: tactics on goals, rewrites on terms, and facts about them.

A claim goes to the level "claim". At each level, the tactics that take the goal's head are tried
from the top until one proves it or a final one gives up. `tables` has the shape of an entry.
"""

from senproof.prover.arithmetic.problem import COMPOUND
from senproof.prover.conversions import (
    arguments,
    both_branches,
    decided_branch,
    normal_range,
    under_binder,
)
from senproof.prover.facts import (
    bounds,
    gates,
    hypotheses,
    identities,
    pairs,
    probabilities,
    quotients,
    regions,
)
from senproof.prover.facts import indices as nonlinear
from senproof.prover.hints import tactics as hints
from senproof.prover.independence.factoring import independent_groups
from senproof.prover.laws import cases, closed_forms, integrals, limits
from senproof.prover.laws import probabilities as gate_laws
from senproof.prover.laws import tactics as laws
from senproof.prover.propositions import NONLINEAR
from senproof.prover.rewrites import events, folds, indices, numbers, powers
from senproof.prover.rewrites import reals as real
from senproof.prover.rewrites.equations import by_hypothesis
from senproof.prover.tables import Facts, Finish, Strategy, Tactic, by_head
from senproof.prover.tactics import (
    arithmetic,
    conditions,
    invariants,
    logic,
    measure,
    pointwise,
    reals,
    termwise,
)
from senproof.prover.votes import forms, inclusions
from senproof.prover.votes.probabilities import vote_probabilities
from senproof.terms import BINDERS, FOLDS, GATES, VOTES

_REALS, _INDICES = ("eq real", "le real"), ("eq index", "le index")
_IMPLICATIONS = ("implies", "eq proposition", "where")
_APART = ("disjoint", "pairwise_disjoint")

TACTICS = {
    # A statement's claim, once. Each goal that a hint leaves is a claim without hints.
    "claim": [
        Tactic("induct", hints.by_induct, final=True),
        Tactic("have", hints.by_have, final=True),
        Tactic("using", hints.by_using, final=True),
        Tactic("the claim as it stands", logic.as_it_stands),
        Tactic("the cases of a hypothesis", logic.hypothesis_cases),
        Tactic("counting", reals.counting),
        Tactic("induction along a recurrence", invariants.by_invariant),
    ],
    # Any proposition.
    "goal": [
        Tactic("each part", logic.conjunction, ("and",), final=True),
        Tactic("any member", logic.universal, ("forall",), final=True),
        Tactic("any instant", laws.any_instant, ("forall_real",), final=True),
        Tactic("separate parts", laws.separate_parts, ("independent", "independent_lifetimes")),
        Tactic("disjoint groups", independent_groups, ("independent",), final=True),
        Tactic("finiteness", conditions.finite_set, ("finite",), final=True),
        Tactic("bounds on a lifetime", pointwise.proper_lifetime, ("proper",), final=True),
        Tactic("unfolding", pointwise.equal_events, ("eq event", "eq set"), final=True),
        Tactic("failure by any instant", pointwise.equal_lifetimes, ("eq lifetime",), final=True),
        Tactic("failure by any instant", pointwise.ordered_lifetimes, ("le lifetime",), final=True),
        Tactic("laws", laws.by_laws, (*_REALS, "not"), final=True),
        Tactic("numbers", reals.about_numbers, _REALS, final=True),
        Tactic("z3", pointwise.by_z3),
        Tactic("numbers", reals.about_numbers, ("not", *_INDICES), final=True),
        Tactic("assuming the condition", logic.implications, _IMPLICATIONS, final=True),
        Tactic("one of the parts", logic.disjunction, ("or",), final=True),
        Tactic("moving the negation in", logic.negation_inward, ("not",), final=True),
        Tactic("contradiction", logic.by_contradiction),
    ],
    # A relation between reals, where it has an integral or a quotient, or a fact is a law.
    "laws": [
        Tactic("inclusion", laws.by_inclusion, ("le real",)),
        Tactic("equal closed forms", laws.same_formulas, ("eq real",)),
        Tactic("equal integrals", laws.same_integrals, ("eq real",)),
        Tactic("comparing integrands", laws.under_the_integral, ("le real",)),
        Tactic("small models", laws.in_small_models, final=True),
        Tactic("arithmetic on the closed forms", laws.by_arithmetic),
        Tactic("the laws at the claim's instants", laws.at_the_instants),
    ],
    # A relation between numbers, where the goal or a fact has a probability.
    "probabilities": [
        Tactic("equal normal forms", reals.same_normal_forms, ("eq real",)),
        Tactic("small models", measure.in_doubt, final=True),
        Tactic("inclusion", measure.by_inclusion, ("le real",)),
        Tactic("additivity for any inputs", measure.of_any_lifetimes),
        Tactic("additivity", measure.additivity_first),
        Tactic("exclusive cases", measure.by_exclusive_cases, ("eq real",)),
        Tactic("arithmetic", reals.compare_reals),
        Tactic("additivity", measure.additivity_later),
        Tactic("the cases of a where", logic.where_cases),
        Tactic("additivity on normal forms", measure.additivity_in_normal_form),
        Tactic("static gates for temporal ones", measure.without_temporal_gates),
        Tactic("bounds on the stated events", measure.with_stated_events),
        Tactic("contradiction", logic.by_contradiction),
    ],
    # The same, where neither has one.
    "numbers": [
        Tactic("arithmetic", reals.compare_reals),
        Tactic("the cases of a where", logic.where_cases),
    ],
    # Relations between numbers in normal form, and combinations of them.
    "arithmetic": [
        Tactic("small models", logic.in_small_models, final=True),
        Tactic("connectives", arithmetic.connectives, final=True),
        Tactic("z3", arithmetic.of_indices),
        Tactic("bounds on a shared real", arithmetic.with_shared_bounds, final=True),
        Tactic("part by part", termwise.termwise, ("le real",)),
        Tactic("sums over choices as votes", arithmetic.choices_as_votes),
        Tactic("binomial formulas", arithmetic.by_binomial_formulas),
        Tactic("a certificate", arithmetic.by_certificate),  # from NUMBER_FACTS
        Tactic("the binomial formula", arithmetic.by_binomial_formula),
        Tactic("the cases of a where", arithmetic.open_where, final=True),
        Tactic("each listed member", arithmetic.by_listed_members),
        Tactic("any member of a set", arithmetic.at_any_member),
        Tactic("induction", arithmetic.inductively),
        Tactic("denial", arithmetic.by_denial),
        Tactic("cases", arithmetic.by_likely_cases),
    ],
    # `false`: for vacuous statements, and for proofs by contradiction.
    "contradiction": [
        Tactic("laws", laws.inconsistent, final=True),
        Tactic("z3", logic.inconsistent, final=True),
        Tactic("arithmetic", arithmetic.by_arithmetic),
        Tactic("additivity", measure.additivity),
        Tactic("additivity on normal forms", measure.additivity_in_normal_form),
    ],
    # The conditions of lemmas, for all tactics, rewrites and facts.
    "condition": [
        Tactic("finiteness", conditions.finite_set, ("finite",), final=True),
        Tactic("any member", conditions.each_member, ("forall",), final=True),
        Tactic("a short certificate", conditions.of_reals, (*_REALS, "not"), final=True),
        Tactic("inspection", conditions.at_sight, ("le index", "member", "nonempty"), final=True),
        Tactic("z3", conditions.by_z3, _APART),
        Tactic("small models", logic.in_small_models, final=True),
        Tactic("z3 with sizes", conditions.with_sizes),
        Tactic("z3 with models", conditions.by_z3_thoroughly, _APART),
    ],
}

# For each normal form and head operator, the first rewrite that applies is made. Its result is
# rewritten in turn, unless the entry is a Finish. Of two rows for one operator, the later counts.
_BINDER = normal_range, Finish(both_branches)
_EVENT = gate_laws.tidy, gate_laws.open_case
_SIMPLE = numbers.in_normal_form, arguments
REWRITES = {
    # Events, and the lifetimes, sets and indices in them.
    "event": by_head(
        (
            ("dft_event", "drbd_event"),
            events.of_gate,
            Finish(both_branches),
            Finish(forms.of_vote),
            arguments,
            Finish(events.inner_cases),
        ),
        (("var", "app"), arguments, Finish(events.by_definition)),
        (("add", "mul"), events.linear_index, arguments),
        ("where", decided_branch, Finish(events.where_event)),
        ("complement", events.de_morgan, arguments, Finish(both_branches)),
        ("union", events.without_repeats, arguments),
        (NONLINEAR, arguments, nonlinear.reduced),
        ("r_wsp", events.same_spare, arguments),
        (GATES, arguments, Finish(events.as_dft_gate)),
        (BINDERS, *_BINDER, Finish(under_binder)),
        (FOLDS, *_BINDER, events.as_dft_gate, Finish(under_binder)),
        (("big_union", "big_inter"), *_BINDER, events.split_range, Finish(under_binder)),
        (VOTES, forms.reduce_vote),
        ("*", arguments),
    ),
    # Reals, as polynomials in probabilities that do not split.
    "real": by_head(
        (("add", "sub", "mul"), Finish(real.polynomial)),
        (("cdf", "rel"), real.unfold),
        (
            "prob",
            real.normal_event,
            Finish(real.plain_event),
            Finish(both_branches),
            real.compound_event,
        ),
        ("where", decided_branch, Finish(both_branches)),
        (("product", "total"), *_BINDER, real.split_fold, Finish(under_binder)),
        ("integral", real.as_it_is),
        ("*", Finish(real.mixed_arguments)),
    ),
    # Reals, with the laws of single parts in place of the probabilities of gates.
    "laws": by_head(
        (("add", "sub", "mul", "div", "exp", "power"), Finish(gate_laws.real_arguments)),
        (("var", "app"), gate_laws.defined),
        ("where", decided_branch, closed_forms.open_case),
        (
            ("product", "total"),
            normal_range,
            gate_laws.listed,
            real.split_fold,
            Finish(cases.in_body),
        ),
        ("rel", gate_laws.as_failure),
        (
            "cdf",
            *_EVENT,
            gate_laws.before_zero,
            gate_laws.by_law,
            gate_laws.at_zero,
            gate_laws.by_parts,
        ),
        ("prob", gate_laws.named, *_EVENT, Finish(limits.of_failure), gate_laws.by_parts),
        ("integral", gate_laws.tidy, Finish(integrals.of_integral)),
        ("mean_life", gate_laws.tidy, Finish(limits.of_mean_life)),
        ("*", real.as_it_is),
    ),
    # Their values, as sums of fractions times exponentials.
    "expanded": by_head(
        (("add", "sub", "mul"), Finish(closed_forms.polynomial)),
        (("var", "app"), by_hypothesis),
        ("where", decided_branch, closed_forms.open_case),
        ("exp", Finish(closed_forms.exponential)),
        ("div", closed_forms.quotient),
        ("power", closed_forms.power),
        ("product", closed_forms.product),
        ("total", closed_forms.total),
        ("to_real", closed_forms.of_index),
        ("*", real.as_it_is),
    ),
    # The simplest form of a real, for arithmetic.
    "simple": by_head(
        (("add", "sub", "mul"), Finish(arguments)),
        (("product", "total"), numbers.in_normal_form, folds.reduce_fold),
        ("power", *_SIMPLE, powers.reduce_power),
        ("exp", *_SIMPLE, powers.reduce_exp),
        ("to_real", *_SIMPLE, nonlinear.as_reals, numbers.cast),
        ("where", numbers.in_normal_form, both_branches),
        ("prob", numbers.in_normal_form, by_hypothesis, numbers.vote_under_binder),
        ("div", *_SIMPLE, quotients.as_product),
        (("integral", "mean_life"), by_hypothesis),
        ("*", *_SIMPLE, by_hypothesis),
    ),
    # And of an index.
    "index": by_head(
        (("add", "mul", "monus"), arguments, indices.collected),
        ("where", decided_branch),
        (NONLINEAR, arguments, nonlinear.reduced, by_hypothesis),
        ("choose", arguments, numbers.choice, by_hypothesis),
        ("card", numbers.cardinality, by_hypothesis),
        ("*", by_hypothesis),
    ),
}

# What z3 is told about gates over generic sets, whose definitions are not first-order.
GATE_FACTS = [
    Facts(FOLDS, gates.of_folds),
    Facts(VOTES, inclusions.of_votes),
    Facts(("vote",), gates.votes_in_time),
]

# And about products and powers of indices, which it sees as unknown functions.
INDEX_FACTS = nonlinear.of_products_and_powers

# What arithmetic is told about the atoms of a goal. It looks for a certificate after each round.
_HYPOTHESES = Facts((), hypotheses.at_its_indices, stated=True)
NUMBER_FACTS = {
    "hypotheses": [_HYPOTHESES],
    "identities": [
        Facts(("div",), quotients.of_reciprocals),
        Facts(("at_least_of",), vote_probabilities, stated=True),
        Facts(("choose",), identities.of_expansions),
        Facts(("choose",), identities.of_rows),
        Facts(("index_range",), identities.of_series),
        Facts(COMPOUND, regions.of_ranges),
        Facts(("exp",), identities.of_exponentials),
        Facts(("choose",), identities.of_choices),
        Facts(("power",), identities.of_powers),
    ],
    "cells": [Facts(("total",), probabilities.by_cells)],
    "bounds": [_HYPOTHESES, Facts(COMPOUND, bounds.of_atoms)],
    "events": [Facts(("prob",), probabilities.of_events, stated=True)],
    "as stated": [Facts(COMPOUND, bounds.as_stated), Facts(("power", "exp"), bounds.tangents)],
    "the rest": [
        Facts(("div",), quotients.of_reciprocals),
        Facts(("exp",), identities.of_exponentials),
        Facts(("power",), identities.of_further_powers),
        Facts(("choose",), identities.of_all_expansions),
        Facts(("choose",), bounds.summands),
        Facts(("total",), pairs.by_pairs),
        Facts(COMPOUND, bounds.of_atoms),
    ],
}
QUICK_ROUNDS = ("hypotheses", "identities", "bounds", "as stated", "events")  # for a condition

STRATEGY = Strategy(TACTICS, REWRITES, GATE_FACTS, NUMBER_FACTS, QUICK_ROUNDS, INDEX_FACTS)
