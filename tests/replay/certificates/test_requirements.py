"""Recorded requirements: those to reject, and those that are possible or confirmed."""

import pytest

VERDICTS = ("met", "violated", "undecided")


def curve(failed):
    return {"failed": failed, "working": [1 - p for p in failed]}


@pytest.fixture
def requiring(tree_log):
    """A log whose top event is one given leaf, with one requirement."""

    def build(text, verdict="met", failed=(0.25,), low=None, other_times=0):
        log = tree_log([["inter", 0]], [0.5], {1: [0]})
        certificate = log["certificate"]
        curves = {"curve": curve(failed)} | ({"low": curve(low)} if low else {})
        certificate["leaves"][0] |= {"law": {"kind": "given"}, **curves}
        certificate["diagram"]["modules"][0]["curve"] = curves["curve"]
        certificate |= {"times": list(range(len(failed))), **curves}
        entry = {"text": text, "verdict": verdict, "other_times": other_times}
        certificate["requirements"] = [entry]
        return log

    return build


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("requirements", None, "must be present and hold a list"),
        ("requirements.0", "unreliability <= 0.5", "requirement 0: expected a JSON object"),
        ("requirements.0.confirmed", True, "exactly the keys"),
        ("requirements.0.other_times", ..., "'other_times' must be present"),
        ("requirements.0.other_times", -1, "is negative"),
        ("requirements.0.other_times", True, "hold an integer"),
        ("requirements.0.verdict", "passed", "unknown verdict 'passed'"),
        ("requirements.0.verdict", "violated", "cannot be violated"),
        ("requirements.0.text", "unreliability <= 1.0000000000000000000001", "greater than 1"),
        ("requirements.0.text", "availability < 1e999", "greater than 1"),
        ("repair", True, "with repair, there is no unreliability"),
        ("repair", 1, "'repair' must hold a Boolean"),
        ("curve", curve([0.125]), "the top event's curve"),
    ],
)
def test_an_altered_requirement_is_rejected(check, requiring, altered, path, value, reason):
    log = requiring("unreliability <= 0.5")
    assert check(log).accepted
    assert reason in check(altered(log, path, value)).reason


@pytest.mark.parametrize(
    "text",
    [
        *["", "<= 1", " <= 1", " x <= 1", "x  <= 1", "x <=  1", "x <= 1 ", "x <= 1\n", "x<=1"],
        *["x == 1", "x ≤ 1", "x <= -1", "x <= .5", "x <= 1.", "x <= 1E3", "x <= 1e+3", "x <= 1/2"],
        *["x <= 1e1000", "x <= nan", "x <= \u0661", "x <= 1_0", f"x <= {'1' * 401}"],
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_malformed_text_is_rejected(check, requiring, text):
    assert "is not a name, a relation and a number" in check(requiring(text)).reason


@pytest.mark.parametrize(
    ("text", "keys", "possible"),
    [
        ("unreliability <= 0.3", {}, "met"),
        ("unreliability < 2e-1", {}, "violated"),
        ("unavailability > 0.2", {}, "met"),
        ("unreliability >= 0.9", {}, "violated"),
        ("reliability >= 0.7", {}, "met"),
        ("availability > 0.8", {}, "violated"),
        ("reliability <= 0.5", {}, "violated"),
        ("unreliability < 0.250000002", {}, "met violated undecided"),
        ("unreliability < 0.250000003", {}, "met"),
        ("unreliability <= 0", {"failed": [0]}, "met violated undecided"),
        ("unreliability <= 1e-999", {"failed": [1e-200]}, "violated"),
        (f"reliability >= 0.{'9' * 20}", {"failed": [2e-20]}, "violated"),
        (f"reliability >= 0.{'9' * 19}", {"failed": [2e-20]}, "met"),
        ("unreliability <= 0.2", {"failed": [0.1, 0.25]}, "violated"),
        ("unreliability <= 0.2", {"low": [0.1]}, "undecided"),
        ("reliability >= 0.8", {"low": [0.1]}, "undecided"),
        ("unreliability <= 0.25", {"low": [0.1]}, "met undecided"),
        ("unreliability <= 0.1", {"low": [0.1]}, "violated undecided"),
        ("unreliability <= 0.2", {"failed": [0.3, 0.4], "low": [0.1, 0.3]}, "violated"),
        ("unreliability <= 0.3", {"other_times": 1}, "met violated undecided"),
        ("unreliability <= 0.2", {"other_times": 10**30}, "violated"),
        ("unreliability <= 0.2", {"low": [0.1], "other_times": 1}, "violated undecided"),
        ("unreliability <= 0.2", {"failed": [], "other_times": 1}, "met violated undecided"),
        ("unreliability <= 0.2", {"failed": []}, ""),
        ("mttf > 1400", {"failed": []}, "met violated undecided"),
        ("birnbaum(a <= b) >= 2e300", {}, "met violated undecided"),
    ],
)
def test_only_possible_verdicts_are_accepted(check, requiring, text, keys, possible):
    for verdict in VERDICTS:
        outcome = check(requiring(text, verdict, **keys))
        assert outcome.accepted == (verdict in possible), outcome.reason
        if outcome.accepted:
            assert outcome.requirements == ((text, verdict, verdict == possible),)


def test_availability_can_be_required_with_repair(check, requiring, altered):
    outcome = check(altered(requiring("availability >= 0.7"), "repair", True))
    assert outcome.requirements[0].confirmed


def test_many_requirements_at_many_times_are_too_much_work(check, requiring):
    log = requiring("unreliability <= 0.3", failed=[0.25] * 3000)
    log["certificate"]["requirements"] *= 3000
    assert "work limit" in check(log).reason
