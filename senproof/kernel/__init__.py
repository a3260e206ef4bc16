"""The kernel. These functions are the only ways to make a Theorem:

    assume, discharge, cut                   hypotheses
    generalise, specialise, instantiate      variables
    congruence, rewrite, extensionality      equality
    axiom, definition, lemma                 the fixed table, and names for closed theorems
    induction                                over a finite set
    smt                                      z3: sets, indices, events at every outcome
    ring                                     sympy: a polynomial identity
    independence, grouping                   events built from disjoint parts of a family
    shannon, regroup                         two identities of events, checked by their shape

Each returns a Theorem or raises KernelError. docs/spec/log-format.md states them all.
"""

from senproof.kernel.axioms import AXIOMS, DEFINITIONS
from senproof.kernel.events import grouping, independence, regroup, shannon
from senproof.kernel.logic import (
    assume,
    axiom,
    congruence,
    cut,
    definition,
    discharge,
    extensionality,
    generalise,
    induction,
    instantiate,
    lemma,
    rewrite,
    specialise,
)
from senproof.kernel.solvers import ring, smt
from senproof.kernel.theorem import KernelError, Theorem

__all__ = [
    "AXIOMS", "DEFINITIONS", "KernelError", "Theorem",
    "assume", "axiom", "congruence", "cut", "definition", "discharge", "extensionality",
    "generalise", "grouping", "independence", "induction", "instantiate", "lemma", "regroup",
    "rewrite", "ring", "shannon", "smt", "specialise",
]  # fmt: skip
