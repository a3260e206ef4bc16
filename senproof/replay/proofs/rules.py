"""The rules of inference. Each checks one step, and returns its context or raises Rejected."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from senproof.replay.proofs.events import Events
from senproof.replay.proofs.polynomials import same_polynomial
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.query import build_query
from senproof.replay.proofs.reading import at, field
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import BINDERS, Rejected, Term, Terms, parts, require

Context = frozenset[Term]


@dataclass(frozen=True)
class Log:
    """What all steps of one log share."""

    terms: Terms
    table: list[Term]
    events: Events
    solver: Solver
    definitions: dict[str, Term]  # the fixed table, whatever the log lists
    citable: dict[str, dict[str, Term]]  # by rule, the axioms, definitions and lemmas so far


@dataclass(frozen=True, slots=True)
class Step:
    premises: list[Term]  # their conclusions
    contexts: list[Context]  # their contexts
    context: Context  # the union of those
    conclusion: Term
    record: dict[str, Any]  # the step as the log has it


def assume(log: Log, step: Step) -> Context:
    premises_of(step, 0)
    return frozenset([step.conclusion])


def discharge(log: Log, step: Step) -> Context:
    (premise,) = premises_of(step, 1)
    hypotheses, claim = implication(step.conclusion, "the conclusion")
    require(claim is premise, "the conclusion's claim is not the premise")
    log.terms.spend(len(step.context) + len(hypotheses))
    return step.context.difference(hypotheses)


def cut(log: Log, step: Step) -> Context:
    hypotheses, claim = implication(_first(step), "the first premise")
    require(tuple(step.premises[1:]) == hypotheses, "the other premises are not its hypotheses")
    require(step.conclusion is claim, "the conclusion is not the first premise's claim")
    return step.context


def generalise(log: Log, step: Step) -> Context:
    (premise,) = premises_of(step, 1)
    S, body = parts(step.conclusion, "forall", "the conclusion")
    k = at(log.table, step.record.get("variable"), "the key 'variable'")
    require(k.op == "var" and k.sort == "index", "the variable must be an index var")
    require(log.terms.apply(body, k) is premise, "the premise is not the body at the variable")
    context = step.context - {log.terms.make("member", k, S)}
    require_absent(log, [k], [step.conclusion, *context], "the variable is free in the result")
    return context


def specialise(log: Log, step: Step) -> Context:
    general, membership = premises_of(step, 2)
    S, body = parts(general, "forall", "the first premise")
    x, T = parts(membership, "member", "the second premise")
    require(S is T, "the premises are about different sets")
    require(log.terms.apply(body, x) is step.conclusion, "the conclusion is not that instance")
    return step.context


def instantiate(log: Log, step: Step) -> Context:
    (premise,) = premises_of(step, 1)
    values: dict[Term, Term] = {}
    for pair in field(step.record, "substitution", list):
        require(type(pair) is list and len(pair) == 2, "a substitution must list pairs")
        variable, value = (at(log.table, n, "each half of a pair") for n in pair)
        require(variable.op == "var" or is_family(variable), "only variables can be replaced")
        require(variable not in values, "a variable is replaced twice")
        require(value.sort == variable.sort, "a value has another sort than its variable")
        require(value.loose <= variable.loose, "a value has an index without a binder")
        values[variable] = value
    if step.context:
        require_absent(
            log, [*values], [*step.context], "a replaced variable is free in the context"
        )
    result = log.terms.substitute(premise, values)
    require(result is step.conclusion, "the conclusion is not that instance")
    return step.context


def congruence(log: Log, step: Step) -> Context:
    left, right = parts(step.conclusion, "eq", "the conclusion")
    _relate(log, left, right, step.premises)
    return step.context


def rewrite(log: Log, step: Step) -> Context:
    _relate(log, _first(step), step.conclusion, step.premises[1:])
    return step.context


def extensionality(log: Log, step: Step) -> Context:
    (premise,) = premises_of(step, 1)
    left, right = parts(premise, "eq", "the premise")
    a, t = parts(left, "dft_event", "the premise's left side")
    b, u = parts(right, "dft_event", "the premise's right side")
    require(t is u and t.op == "var", "both events must be at one instant, which is a var")
    require(step.conclusion is log.terms.make("eq", a, b), "the conclusion is not their equation")
    require_absent(log, [t], [a, b, *step.context], "the instant is free in the result")
    return step.context


def cite(log: Log, step: Step) -> Context:
    premises_of(step, 0)
    rule, name = step.record["rule"], field(step.record, "name", str)
    statement = log.citable[rule].get(name)
    require(statement is not None, f"no {rule} {quoted(name)} is listed before this step")
    require(statement is step.conclusion, f"the conclusion is not the {rule} {quoted(name)}")
    return step.context


def induction(log: Log, step: Step) -> Context:
    make = log.terms.make
    finite, base, inductive = premises_of(step, 3)
    (S,) = parts(finite, "finite", "the first premise")
    hypotheses, claim = implication(inductive, "the third premise")
    require(len(hypotheses) == 5, "the third premise must have five hypotheses")
    (T,) = parts(hypotheses[0], "finite", "its first hypothesis")
    k, _ = parts(hypotheses[2], "member", "its third hypothesis")
    phi = hypotheses[4]
    require(T.op == k.op == "var", "T and k must be vars")
    require(hypotheses[1] is make("subset", T, S), "its second hypothesis is not subset(T, S)")
    require(hypotheses[2] is make("member", k, S), "its third hypothesis is not member(k, S)")
    require(hypotheses[3] is make("not", make("member", k, T)), "its fourth is not that k is new")
    require_absent(
        log, [T, k], [S, *step.contexts[2]], "T or k is free in S or in the step's context"
    )
    require_absent(log, [k], [phi], "k is free in the property")
    for found, U, what in [
        (base, make("indices"), "the second premise is not the property of the empty set"),
        (claim, make("union", T, make("indices", k)), "the step does not reach T with k added"),
        (step.conclusion, S, "the conclusion is not the property of S"),
    ]:
        require(found is log.terms.substitute(phi, {T: U}), what)
    return step.context


def smt(log: Log, step: Step) -> Context:
    require_follows(log, step.premises, step.conclusion, "the conclusion follows from the premises")
    return step.context


def ring(log: Log, step: Step) -> Context:
    premises_of(step, 0)
    left, right = parts(step.conclusion, "eq", "the conclusion")
    require(left.sort == "real", "the two sides must be reals")
    require(same_polynomial(log.terms, left, right), "the two sides are different polynomials")
    return step.context


def independence(log: Log, step: Step) -> Context:
    make = log.terms.make
    S, family = _independent_family(step)
    left, right = parts(step.conclusion, "eq", "the conclusion")
    events = parts(parts(left, "prob", "its left side")[0], "inter", "the event on the left")
    product = make("mul", *[make("prob", event) for event in events])
    require(right is product, "the right side is not the product of the events' probabilities")
    if not log.events.plainly_apart(step.premises[0], events):
        supports = [log.events.support(event, family) for event in events]
        for goal in [make("subset", make("union", *supports), S), make("disjoint", *supports)]:
            require_follows(log, step.premises[1:], goal, _APART)
    return step.context


def grouping(log: Log, step: Step) -> Context:
    make = log.terms.make
    S, family = _independent_family(step)
    lifetimes = step.conclusion.op == step.premises[0].op == "independent_lifetimes"
    op = "independent_lifetimes" if lifetimes else "independent"
    J, event = parts(step.conclusion, op, "the conclusion")
    support = log.events.support(event, family)
    inside = make("subset", make("big_union", J, support), S)
    for goal in [inside, make("pairwise_disjoint", J, support)]:
        require_follows(log, step.premises[1:], goal, _APART)
    return step.context


def shannon(log: Log, step: Step) -> Context:
    make = log.terms.make
    premises_of(step, 0)
    event, cases = parts(step.conclusion, "eq", "the conclusion")
    x = parts(parts(cases, "union", "its right side")[0], "inter", "the first case")[0]
    present = make("inter", x, log.events.cofactor(event, x, True))
    absent = make("inter", make("complement", x), log.events.cofactor(event, x, False))
    require(cases is make("union", present, absent), "the cases are not the event's cofactors")
    return step.context


def regroup(log: Log, step: Step) -> Context:
    premises_of(step, 0)
    left, right = parts(step.conclusion, "eq", "the conclusion")
    require(left.op in ("union", "inter"), "the left side must be a union or an inter")
    before, after = log.terms.operands(left.op, left), log.terms.operands(left.op, right)
    require(set(before) == set(after), "the two sides have different operands")
    return step.context


RULES: dict[str, Callable[[Log, Step], Context]] = {
    "assume": assume,
    "discharge": discharge,
    "cut": cut,
    "generalise": generalise,
    "specialise": specialise,
    "instantiate": instantiate,
    "congruence": congruence,
    "rewrite": rewrite,
    "extensionality": extensionality,
    "axiom": cite,
    "definition": cite,
    "lemma": cite,
    "induction": induction,
    "smt": smt,
    "ring": ring,
    "independence": independence,
    "grouping": grouping,
    "shannon": shannon,
    "regroup": regroup,
}

_FIRST = "the first premise"
_APART = "the supports are disjoint subsets of the independent family's set"


def implication(term: Term, what: str) -> tuple[tuple[Term, ...], Term]:
    hypotheses, claim = parts(term, "implies", what)
    return parts(hypotheses, "and", f"the left side of {what}"), claim


def premises_of(step: Step, number: int) -> list[Term]:
    if len(step.premises) != number:
        raise Rejected(f"it takes {number} premise(s), not {len(step.premises)}")
    return step.premises


def _first(step: Step) -> Term:
    require(step.premises, "it takes at least one premise")
    return step.premises[0]


def is_family(term: Term) -> bool:
    return term.op == "app" and term.args[0].op == "bound" and term.args[0].data == 0


def _independent_family(step: Step) -> tuple[Term, Term]:
    lifetimes = _first(step).op == "independent_lifetimes"
    S, family = parts(_first(step), "independent_lifetimes" if lifetimes else "independent", _FIRST)
    require(is_family(family), "the first premise must be about a family E[bound 0]")
    return S, family


def require_absent(log: Log, variables: Sequence[Term], terms: Sequence[Term], reason: str) -> None:
    require(not log.terms.mentions(frozenset(variables), *terms), reason)


def require_follows(log: Log, facts: Sequence[Term], goal: Term, claim: str) -> None:
    query = build_query(log.terms, log.definitions, facts, goal)
    answer = log.solver.solve(query)
    if answer not in ("sat", "unsat"):  # the bounds of a range give cvc5 no term to match
        vaguer = build_query(log.terms, log.definitions, facts, goal, ranges=False)
        answer = "unsat" if vaguer != query and log.solver.solve(vaguer) == "unsat" else answer
    require(answer != "sat", f"cvc5 refutes that {claim}")
    require(answer == "unsat", f"cvc5 does not confirm that {claim}: {answer}")


def _relate(log: Log, left: Term, right: Term, equations: Sequence[Term]) -> None:
    """Require left ~ right. Equations are closed, so they mean the same under any binder."""
    known: set[tuple[Term | None, Term, Term]] = set()
    for equation in equations:
        S, equation = equation.args if equation.op == "forall" else (None, equation)
        a, b = parts(equation, "eq", "an equation")
        known |= {(S, a, b), (S, b, a)}
    todo = [(left, right)]
    while todo:
        a, b = todo.pop()
        log.terms.spend(1)
        if a is b or (None, a, b) in known:
            continue
        if (a.op, a.data, len(a.args)) != (b.op, b.data, len(b.args)):
            raise Rejected(f"no equation relates a subterm {a.op}(…) to its counterpart {b.op}(…)")
        known.add((None, a, b))  # visit a pair once: if it is not related, the step fails anyway
        pairs = list(zip(a.args, b.args, strict=True))
        if a.op in BINDERS and a.args[0] is b.args[0] and (a.args[0], *pairs[1]) in known:
            del pairs[:2]  # the k of a vote is still to be related
        todo.extend(pairs)
