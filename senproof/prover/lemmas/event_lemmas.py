"""Lemmas about gates, events and their probabilities."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import axiom, definition, lemma
from senproof.prover.lemmas.induction import LARGER, T, by_induction, k
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq, given
from senproof.prover.rules import calculate, detach, instance, matched
from senproof.terms import (
    BOUND,
    CERTAIN,
    EMPTY,
    EVENT,
    IMPOSSIBLE,
    INDEX,
    LIFE,
    ONE,
    REAL,
    SET,
    ZERO,
    Term,
    app,
    make,
    var,
)

a, b, t, S = var("a", LIFE), var("b", LIFE), var("t", REAL), var("S", SET)
A, B = var("A", EVENT), var("B", EVENT)
X, E = app("X", LIFE, BOUND), app("E", EVENT, BOUND)

FIRST_FAILURE = ("d_or", "r_and", "n_or", "nr_and")  # the gates that take the minimum
DUALS = {
    "union": "inter", "inter": "union", "big_union": "big_inter", "big_inter": "big_union",
    "dft_event": "drbd_event", "drbd_event": "dft_event",
    "certain": "impossible", "impossible": "certain",
}  # fmt: skip
DFT_TWINS = {"r_and": "d_or", "r_or": "d_and", "nr_and": "n_or", "nr_or": "n_and"}


def _events(count: int) -> list[Term]:
    return [var(f"A{n}", EVENT) for n in range(1, count + 1)]


def _connective(event: str, gate: str) -> str:
    return "union" if (event == "dft_event") == (gate in FIRST_FAILURE) else "inter"


def about_folds(motive: Term, *folds: str) -> Theorem:
    finite = make("finite", S)
    proof = by_induction(
        kernel.assume(finite),
        motive,
        lambda goal: kernel.smt(goal, *[definition(f"{fold}_empty") for fold in folds]),
        lambda goal, facts: kernel.smt(
            goal,
            *[detach(instance(definition(f"{fold}_insert"), S=T), *facts) for fold in folds],
            facts[-1],
        ),
    )
    return kernel.discharge(proof, finite)


@lemma
def gate_event(event: str, gate: str) -> Theorem:
    parts = make(_connective(event, gate), make(event, a, t), make(event, b, t))
    return kernel.smt(eq(make(event, make(gate, a, b), t), parts))


@lemma
def constant_event(event: str, constant: str) -> Theorem:
    failed, working = (CERTAIN, IMPOSSIBLE) if event == "dft_event" else (IMPOSSIBLE, CERTAIN)
    if constant == "never":
        return kernel.smt(eq(make(event, make("never"), t), working))
    time = var("r", REAL)
    cases = make("where", make("le", time, t), failed, working)
    return kernel.smt(eq(make(event, make("at", time), t), cases))


@lemma
def fold_event(event: str, fold: str) -> Theorem:
    parts = make(f"big_{_connective(event, fold)}", T, make(event, X, t))
    if fold not in FIRST_FAILURE:  # the fold starts from 0, so it cannot fail before 0
        early = IMPOSSIBLE if event == "dft_event" else CERTAIN
        parts = make("where", make("le", ZERO, t), parts, early)
    return about_folds(eq(make(event, make(fold, T, X), t), parts), fold)


@lemma
def same_as_dft(gate: str) -> Theorem:
    twin = DFT_TWINS[gate]
    if gate.startswith("nr_"):
        return about_folds(eq(make(gate, T, X), make(twin, T, X)), gate, twin)
    return kernel.smt(eq(make(gate, a, b), make(twin, a, b)))


@lemma
def spares_agree() -> Theorem:
    Y, Xa, Xd = (var(name, LIFE) for name in ("Y", "Xa", "Xd"))
    no_ties = [make("distinct", Y, Xa), make("distinct", Y, Xd)]
    return kernel.smt(given(no_ties, eq(make("r_wsp", Y, Xa, Xd), make("wsp", Y, Xa, Xd))))


@lemma
def complement_of(op: str, count: int = 0) -> Theorem:
    if op == "complement":
        return kernel.smt(eq(opposite(opposite(A)), A))
    if op in ("dft_event", "drbd_event"):
        args = duals = [a, t]
    elif op.startswith("big_"):
        args, duals = [S, E], [S, opposite(E)]
    else:
        args, duals = _events(count), [opposite(event) for event in _events(count)]
    return kernel.smt(eq(opposite(make(op, *args)), make(DUALS[op], *duals)))


@lemma
def split_range(op: str, sort: str, shape: str, count: int) -> Theorem:
    """A big union or intersection over a set that is built by `shape`."""
    kind = EVENT if sort == EVENT else SET
    body = app("A", kind, BOUND)
    if shape == "indices":
        members = [var(f"k{n}", INDEX) for n in range(1, count + 1)]
        over, parts = make(shape, *members), [app("A", kind, member) for member in members]
    elif shape == "union":
        sets = [var(f"S{n}", SET) for n in range(1, count + 1)]
        over, parts = make(shape, *sets), [make(op, part, body) for part in sets]
    elif shape == "image":
        mapped = app("g", INDEX, BOUND)
        over, parts = make(shape, S, mapped), [make(op, S, app("A", kind, mapped))]
    else:
        inner = app("U", SET, BOUND)
        over, parts = make(shape, S, inner), [make(op, S, make(op, inner, body))]
    nothing = EMPTY if kind is SET else IMPOSSIBLE if op == "big_union" else CERTAIN
    whole = make(op[4:], *parts) if len(parts) > 1 else parts[0] if parts else nothing
    return kernel.smt(eq(make(op, over, body), whole))


def _additive(first: Term, second: Term) -> Theorem:
    return detach(instance(axiom("additivity"), A=first, B=second))


@lemma
def prob_complement() -> Theorem:
    whole = make("union", A, opposite(A))
    covers = kernel.congruence(prob(whole), prob(CERTAIN), kernel.smt(eq(whole, CERTAIN)))
    goal = eq(prob(opposite(A)), ONE - prob(A))
    return kernel.smt(goal, _additive(A, opposite(A)), covers, axiom("total_mass"))


@lemma
def prob_impossible() -> Theorem:
    nothing = kernel.smt(eq(IMPOSSIBLE, opposite(CERTAIN)))
    rest = instance(prob_complement(), A=CERTAIN)
    return calculate(eq(prob(IMPOSSIBLE), ZERO), nothing, rest, axiom("total_mass"))


@lemma
def prob_bounds() -> Theorem:
    bounds = make("and", make("le", ZERO, prob(A)), make("le", prob(A), ONE))
    at_least_zero = axiom("nonnegativity")
    return kernel.smt(
        bounds, at_least_zero, instance(at_least_zero, A=opposite(A)), prob_complement()
    )


def _by_complement(event: Term, rest: Term) -> Theorem:
    goal, same = eq(prob(event), ONE - prob(rest)), kernel.smt(eq(event, opposite(rest)))
    return kernel.rewrite(instance(prob_complement(), A=rest), goal, same)


@lemma
def prob_union(count: int) -> Theorem:
    events = _events(count)
    return _by_complement(make("union", *events), make("inter", *map(opposite, events)))


@lemma
def prob_big_union() -> Theorem:
    return _by_complement(make("big_union", S, E), make("big_inter", S, opposite(E)))


@lemma
def prob_survival() -> Theorem:
    return _by_complement(make("drbd_event", a, t), make("dft_event", a, t))


@lemma
def prob_alternatives() -> Theorem:
    x = var("x", EVENT)
    return _additive(make("inter", x, A), make("inter", opposite(x), B))


@lemma
def twice_complemented() -> Theorem:
    x = var("x", REAL)
    return kernel.smt(eq(ONE - (ONE - x), x))  # by z3, so that a fault tree needs no sympy


@lemma
def product_law() -> Theorem:
    """The probability that finitely many independent events all occur."""
    conditions = [make("independent", S, E), make("finite", S)]
    independent, finite = map(kernel.assume, conditions)
    all_of_T, all_of_none = make("big_inter", T, E), make("big_inter", EMPTY, E)

    def base(goal: Term) -> Theorem:
        empty = instance(definition("product_empty"), f=prob(E))
        return calculate(goal, kernel.smt(eq(all_of_none, CERTAIN)), axiom("total_mass"), empty)

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        parts = [app("E", EVENT, k), all_of_T]
        return calculate(
            goal,
            kernel.smt(eq(make("big_inter", LARGER, E), make("inter", *parts))),
            kernel.independence(independent, parts, *facts[1:4]),
            facts[4],
            detach(matched(definition("product_insert"), goal.args[1]), *facts),
        )

    motive = eq(prob(all_of_T), make("product", T, prob(E)))
    return kernel.discharge(by_induction(finite, motive, base, step), *conditions)
