"""The kernel. These functions are the only ways to make a Theorem:

    assume, discharge, cut                   hypotheses
    generalise, specialise, instantiate      variables
    generalise_real, specialise_real         "for every real"
    congruence, rewrite, extensionality      equality
    axiom, definition, lemma                 the fixed table, and names for closed theorems
    induction                                over a finite set
    smt                                      z3: sets, indices, events at every outcome
    ring                                     sympy: a polynomial identity
    independence, grouping                   events built from disjoint parts of a family
    shannon, regroup                         two identities of events, checked by their shape
    integrate, linearity                     integrals keep = and ≤, and are linear
    conditioning, exchange                   events built from independent lifetimes

Each returns a Theorem or raises KernelError. docs/spec/log-format.md states them all.
"""

from senproof.kernel.axioms import AXIOMS, DEFINITIONS
from senproof.kernel.events import grouping, independence, regroup, shannon
from senproof.kernel.laws import conditioning, exchange, integrate, linearity
from senproof.kernel.logic import (
    assume,
    axiom,
    congruence,
    cut,
    definition,
    discharge,
    extensionality,
    generalise,
    generalise_real,
    induction,
    instantiate,
    lemma,
    rewrite,
    specialise,
    specialise_real,
)
from senproof.kernel.solvers import ring, smt
from senproof.kernel.theorem import KernelError, Theorem

__all__ = [
    "AXIOMS", "DEFINITIONS", "KernelError", "Theorem",
    "assume", "axiom", "conditioning", "congruence", "cut", "definition", "discharge", "exchange",
    "extensionality", "generalise", "generalise_real", "grouping", "independence", "induction",
    "instantiate", "integrate", "lemma", "linearity", "regroup", "rewrite", "ring", "shannon",
    "smt", "specialise", "specialise_real",
]  # fmt: skip
