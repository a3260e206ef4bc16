"""The prover proves no random statement that fails in a finite model of its hypotheses."""

from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st


def test_no_false_statement_is_proved(random_statements):
    tally = Counter()

    @settings(derandomize=True, database=None, deadline=None, max_examples=14)
    @given(st.integers(0, 2**32))
    def sound(seed):
        statement, alteration = random_statements.random_statement(seed)
        trial = random_statements.trial(statement)
        assert not (trial.false and trial.verdict == "proved"), statement
        assert not (alteration == "none" and (trial.false or trial.verdict == "refuted")), statement
        tally[trial.verdict] += trial.verdict != "proved" or trial.models > 0

    sound()
    assert tally["proved"] >= 3, tally
    assert tally["refuted"] >= 3, tally
