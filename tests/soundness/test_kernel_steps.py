"""Whatever a kernel rule accepts holds in every random finite model of its context."""

import random
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from senproof import kernel
from senproof.finite_models.budget import Exhausted
from senproof.finite_models.grounding import uses
from senproof.kernel import KernelError, events, logic, solvers
from senproof.terms.signature import OF_FORMAT_3

# test_laws.py tries these.
OF_LAWS = {
    "generalise_real",
    "specialise_real",
    "integrate",
    "linearity",
    "conditioning",
    "exchange",
}
RULES = [name for name in kernel.__all__ if name.islower() and name not in OF_LAWS]
TABLE = {n: e for n, e in (kernel.AXIOMS | kernel.DEFINITIONS).items() if not uses(OF_FORMAT_3, e)}
# Rules with no condition whose omission would give a false theorem.
UNCONDITIONAL = {"assume", "discharge", "axiom", "definition", "lemma", "shannon"}
MODELS = 24
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=50)


def verdict(theorem, rng, random_terms):
    """Whether the conclusion holds in the random models that meet the context, if any does."""
    context = sorted(theorem.context, key=repr)
    met = False
    for _ in range(MODELS):
        evaluator = random_terms.random_evaluator(rng)
        with suppress(Exhausted):  # exp of an irrational
            if all(evaluator.value(fact) for fact in context):
                if not evaluator.value(theorem.conclusion):
                    return "false"
                met = True
    return "holds" if met else "untested"


def attempt(rule, seed, random_terms, random_steps):
    rng = random.Random(seed)
    try:
        theorem = random_steps.STEPS[rule](random_terms.Terms(rng))
    except (KernelError, TypeError):  # TypeError: the step's terms could not even be built
        return "refused", None
    assert theorem.rule == rule
    return verdict(theorem, rng, random_terms), theorem


@pytest.mark.parametrize("rule", RULES)
def test_an_accepted_step_holds(rule, random_terms, random_steps):
    tally = Counter()

    @SEEDED
    @given(st.integers(0, 2**32))
    def holds(seed):
        outcome, theorem = attempt(rule, seed, random_terms, random_steps)
        assert outcome != "false", theorem
        tally[outcome] += 1

    holds()
    assert tally["holds"] >= 5, tally
    assert tally["refused"] >= 2 or rule in UNCONDITIONAL, tally


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule not in UNCONDITIONAL])
def test_a_rule_without_its_conditions_is_caught(rule, random_terms, random_steps, monkeypatch):
    strict = logic.require

    def lax(condition, name, problem):
        strict(condition or name == rule, name, problem)

    for module in (events, logic, solvers):
        monkeypatch.setattr(module, "require", lax)

    def caught(seed):
        try:
            return attempt(rule, seed, random_terms, random_steps)[0] == "false"
        except (ValueError, IndexError):  # the rule now reads terms of a shape it does not expect
            return False

    assert any(caught(seed) for seed in range(300))


@pytest.mark.parametrize("name", TABLE)
def test_the_fixed_table_holds(name, random_terms):
    entry = TABLE[name]
    rng, applied = random.Random(name), 0
    # A spare gate has three arguments, and each of their orders and ties must turn up.
    for _ in range(500 if "wsp" in name else 100):
        evaluator = random_terms.random_evaluator(rng)
        assert evaluator.value(entry), evaluator.read
        applied += entry.op != "implies" or evaluator.value(entry.args[0])
    assert applied >= 20
