"""Check the certificate of event trees, as docs/spec/event-tree-certificate.md specifies it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from senproof.replay.certificates.closed_form import DIGITS, MAX_WORK, Arithmetic
from senproof.replay.certificates.confirmed import Confirmed, EndState
from senproof.replay.certificates.curves import Curve, agree, nonnegative
from senproof.replay.certificates.gates import bottom_up
from senproof.replay.certificates.leaves import leaf_events, read_leaves
from senproof.replay.certificates.requirements import Ends, Tails, check_requirements
from senproof.replay.certificates.static.shared import check_shared_diagrams
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.terms import Rejected, Term, Terms, parts, require

KEYS = {"times", "leaves", "sequences", "diagrams", "requirements", "top", "parameters"}


def check_event_trees(certificate: dict[str, Any], statement: Term, terms: Terms) -> Confirmed:
    for key in certificate:
        require(key in KEYS, f"unknown key {quoted(key)} beside 'sequences'")
    times = nonnegative(certificate, "times")
    leaves = read_leaves(certificate, times, terms)
    exact = not any(leaf.kind == "chain" or leaf.low for leaf in leaves)
    require(exact, "with 'sequences', no leaf may be a 'chain' or have a 'low'")
    events, curves = leaf_events(statement, len(leaves), terms), [leaf.curve for leaf in leaves]
    values, states = _values(statement), _end_states(certificate, times)
    counts = f"the statement has {len(values)} sequences, and the certificate {len(states)}"
    require(len(values) == len(states), counts)

    tops = [value.args[0] if value.op == "prob" else None for value in values]
    diagrams = field(certificate, "diagrams", list)
    boolean = check_shared_diagrams(diagrams, tops, events, curves, times, terms)
    sums = [value for value in values if value.op != "prob"]
    arithmetic = _arithmetic(sums, dict(zip(events, curves, strict=True)), len(times), terms)
    for i, (value, state) in enumerate(zip(values, states, strict=True)):
        computed = [(p, p) for p in boolean[i].failed] if i in boolean else arithmetic[value]
        for t, claimed, ends in zip(times, state.probability, computed, strict=True):
            for end in ends:
                if not agree(claimed, end):
                    raise Rejected(
                        f"sequence {i} ({quoted(_name(state))}): "
                        f"at time {t:g} it is {claimed!r}, but its term gives {end!r}"
                    )
    return Confirmed(
        instants=len(times),
        trusted=sum(leaf.kind == "given" for leaf in leaves),
        end_states=states,
        requirements=check_requirements(certificate, _tails(states), terms),
    )


def _values(statement: Term) -> list[Term]:
    values = []
    for equation in parts(statement.args[1], "and", "the claim"):
        left, right = parts(equation, "eq", "each part of the claim")
        require(left is right, "each part of the claim must have the same term on both sides")
        require(left.op in ("prob", "add", "mul"), "a sequence must be a prob, an add or a mul")
        values.append(left)
    require(values, "the statement has no sequence")
    return values


def _end_states(certificate: dict[str, Any], times: tuple[float, ...]) -> tuple[EndState, ...]:
    states: dict[tuple[str, str], EndState] = {}
    for record in field(certificate, "sequences", list):
        with within(f"sequence {len(states)}"):
            names = field(record, "initiating_event", str), field(record, "name", str)
            state = EndState(*names, times, nonnegative(record, "probability"))
            whole = len(state.probability) == len(times) and max(state.probability, default=0) <= 1
            require(whole, "'probability' must have a value from 0 to 1 for each time")
        require(names not in states, f"two sequences are named {quoted(_name(state))}")
        states[names] = state
    return tuple(states.values())


def _name(state: EndState) -> str:
    return f"{state.initiating_event}.{state.name}"


def _arithmetic(
    roots: Sequence[Term], leaves: Mapping[Term, Curve], instants: int, terms: Terms
) -> Mapping[Term, Ends]:
    """An interval for each root at each time. In binary64, an underflow could hide a value."""
    found: dict[Term, list[tuple[float, float]]] = {root: [] for root in roots}
    one, arithmetic = terms.make("num", data=Fraction(1)), Arithmetic(min(DIGITS))
    atoms = {terms.make("prob", leaf): curve.failed for leaf, curve in leaves.items()}
    atoms[one] = (1.0,) * instants
    together = terms.make("add", one, one, *roots)
    operations = bottom_up(together, atoms, ("add", "mul"), "an arithmetic sequence")[:-1]
    size = len(atoms) + sum(len(term.args) for term in operations)
    require(size * instants <= MAX_WORK, "its arithmetic is too large for so many times")
    try:
        for n in range(instants):
            values = {atom: arithmetic.ratio(*p[n].as_integer_ratio()) for atom, p in atoms.items()}
            for term in operations:
                values[term] = reduce(
                    getattr(arithmetic, term.op), map(values.__getitem__, term.args)
                )
            for root, ends in found.items():
                ends.append((float(values[root][0]), float(values[root][1])))
    except ArithmeticError:
        raise Rejected("its arithmetic overflows") from None
    return found


def _tails(states: Sequence[EndState]) -> Tails:
    named = defaultdict(list)
    for state in states:
        named[_name(state)].append(state)

    def tails(name: str) -> Sequence[Ends]:
        require(len(named[name]) == 1, f"{quoted(name)} is not the name of exactly one sequence")
        return [[(p, p) for p in named[name][0].probability]]

    return tails
