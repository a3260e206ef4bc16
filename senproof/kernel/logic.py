"""The structural rules, equality, the fixed table, and finite-set induction."""

from collections.abc import Iterable, Mapping

from senproof.kernel.axioms import AXIOMS, DEFINITIONS
from senproof.kernel.theorem import KernelError, Theorem, _conclude, require
from senproof.terms import BINDERS, EMPTY, INDEX, REAL, Term, Var, abstract, apply, make, substitute


def _is_fresh(variable: Term, terms: Iterable[Term]) -> bool:
    return variable.op == "var" and all(variable.data not in term.free for term in terms)


def assume(fact: Term) -> Theorem:
    """φ ⊢ φ."""
    return _conclude("assume", fact, assumed=[fact])


def discharge(theorem: Theorem, *facts: Term) -> Theorem:
    """From Γ, facts ⊢ φ: Γ ⊢ facts ⇒ φ."""
    conclusion = make("implies", make("and", *facts), theorem.conclusion)
    return _conclude("discharge", conclusion, [theorem], discharged=facts)


def cut(implication: Theorem, *facts: Theorem) -> Theorem:
    """From φ1 ∧ … ∧ φn ⇒ ψ and each φi: ψ."""
    rule, given = implication.conclusion, make("and", *[fact.conclusion for fact in facts])
    require(rule.op == "implies", "cut", "the first premise is not an implication")
    require(rule.args[0] is given, "cut", "the other premises are not its conditions, in order")
    return _conclude("cut", rule.args[1], [implication, *facts])


def generalise(theorem: Theorem, index: Term, over: Term) -> Theorem:
    """From Γ, k ∈ S ⊢ φ(k), where nothing else mentions k: Γ ⊢ ∀i ∈ S. φ(i)."""
    require(index.sort is INDEX, "generalise", "the variable is not an index")
    inside = make("member", index, over)
    fresh = _is_fresh(index, [over, *(theorem.context - {inside})])
    require(fresh, "generalise", "the index is no variable, or the set or the context mentions it")
    conclusion = make("forall", over, abstract(theorem.conclusion, index))
    return _conclude("generalise", conclusion, [theorem], discharged=[inside], variable=index)


def specialise(general: Theorem, membership: Theorem) -> Theorem:
    """From ∀i ∈ S. φ(i) and k ∈ S: φ(k)."""
    every, inside = general.conclusion, membership.conclusion
    require(every.op == "forall", "specialise", "the first premise is not a ∀")
    same_set = inside.op == "member" and inside.args[1] is every.args[0]
    require(same_set, "specialise", "the second premise is not membership of the same set")
    return _conclude("specialise", apply(every.args[1], inside.args[0]), [general, membership])


def generalise_real(theorem: Theorem, variable: Term) -> Theorem:
    """From Γ ⊢ φ(u), where Γ does not mention the real u: Γ ⊢ ∀s. φ(s)."""
    require(variable.sort is REAL, "generalise_real", "the variable is not a real")
    fresh = _is_fresh(variable, theorem.context)
    require(fresh, "generalise_real", "the real is no variable, or the context mentions it")
    conclusion = make("forall_real", abstract(theorem.conclusion, variable))
    return _conclude("generalise_real", conclusion, [theorem], variable=variable)


def specialise_real(general: Theorem, value: Term) -> Theorem:
    """From ∀s. φ(s): φ(x)."""
    every = general.conclusion
    require(every.op == "forall_real", "specialise_real", "the premise is not a ∀ over the reals")
    closed = value.sort is REAL and not value.loose
    require(closed, "specialise_real", "the value is not a closed real")
    return _conclude("specialise_real", apply(every.args[0], value), [general], value=value)


def instantiate(theorem: Theorem, values: Mapping[Var, Term]) -> Theorem:
    """Replace variables and families that the context does not mention."""
    values = dict(values)
    fixed = any(not fact.free.isdisjoint(values) for fact in theorem.context)
    require(not fixed, "instantiate", "the context mentions a replaced variable")
    try:
        conclusion = substitute(theorem.conclusion, values)
    except TypeError as error:
        raise KernelError(f"instantiate: {error}") from None
    return _conclude("instantiate", conclusion, [theorem], substitution=tuple(values.items()))


def _check_equal(rule: str, left: Term, right: Term, equations: Iterable[Theorem]) -> None:
    """Check that two terms differ only where the equations, read either way, say they agree."""
    equal: set[tuple[Term, Term]] = set()
    equal_on: set[tuple[Term, Term, Term]] = set()
    for equation in equations:
        match equation.conclusion:
            case Term("eq", (a, b)):
                equal |= {(a, b), (b, a)}
            case Term("forall", (over, Term("eq", (a, b)))):
                equal_on |= {(over, a, b), (over, b, a)}
            case _:
                raise KernelError(f"{rule}: a premise is not an equation")
    pending = [(left, right)]
    while pending:
        a, b = pair = pending.pop()
        if a is b or pair in equal:
            continue
        alike = (a.op, a.data, len(a.args)) == (b.op, b.data, len(b.args))
        require(alike, rule, "the terms differ where no equation applies")
        equal.add(pair)  # its arguments are checked below; shared parts are visited once
        # Every binder of an index looks at its body only on the members of its set.
        same_set = a.op in BINDERS and a.args[0] is b.args[0]
        settled = 2 if same_set and (*a.args[:2], b.args[1]) in equal_on else 0
        pending += zip(a.args[settled:], b.args[settled:], strict=True)


def congruence(left: Term, right: Term, *equations: Theorem) -> Theorem:
    """left = right, if they differ only by the equations."""
    require(left.sort is right.sort, "congruence", "the sides have different sorts")
    _check_equal("congruence", left, right, equations)
    return _conclude("congruence", make("eq", left, right), equations)


def rewrite(theorem: Theorem, conclusion: Term, *equations: Theorem) -> Theorem:
    """The conclusion, if it differs from the theorem's only by the equations."""
    _check_equal("rewrite", theorem.conclusion, conclusion, equations)
    return _conclude("rewrite", conclusion, [theorem, *equations])


def extensionality(theorem: Theorem) -> Theorem:
    """From {a ≤ t} = {b ≤ t}, where nothing else mentions t: a = b."""
    match theorem.conclusion:
        # If a and b differed at an outcome, the smaller value would be a t that separates them.
        case Term("eq", (Term("dft_event", (a, t)), Term("dft_event", (b, u)))) if t is u:
            fresh = _is_fresh(t, [a, b, *theorem.context])
            require(fresh, "extensionality", "the instant is not an arbitrary variable")
            return _conclude("extensionality", make("eq", a, b), [theorem])
    raise KernelError("extensionality: the premise does not equate two DFT events at one instant")


def axiom(name: str) -> Theorem:
    """A probability axiom of the fixed table."""
    require(name in AXIOMS, "axiom", f"there is no axiom {name!r}")
    return _conclude("axiom", AXIOMS[name], name=name)


def definition(name: str) -> Theorem:
    """A definition of the fixed table."""
    require(name in DEFINITIONS, "definition", f"there is no definition {name!r}")
    return _conclude("definition", DEFINITIONS[name], name=name)


def lemma(name: str, theorem: Theorem) -> Theorem:
    """The same theorem, under a name by which logs cite it."""
    require(not theorem.context, "lemma", "the theorem still has assumptions")
    return _conclude("lemma", theorem.conclusion, [theorem], name=name)


def induction(finiteness: Theorem, base: Theorem, step: Theorem) -> Theorem:
    """φ(S) from: S is finite; φ({}); T finite ∧ T ⊆ S ∧ k ∈ S ∧ k ∉ T ∧ φ(T) ⇒ φ(T ∪ {k})."""
    match step.conclusion:
        case Term(
            "implies", (Term("and", (_, _, _, Term("not", (Term("member", (k, T)),)), p)), _)
        ):
            require(finiteness.conclusion.op == "finite", "induction", "S is not shown finite")
        case _:
            raise KernelError("induction: the step does not have the five conditions")
    (S,) = finiteness.conclusion.args
    fresh = _is_fresh(T, [S, *step.context]) and _is_fresh(k, [S, p, *step.context])
    require(fresh, "induction", "T and k are not variables of the step alone")
    given = [make("finite", T), make("subset", T, S), make("member", k, S)]
    given += [make("not", make("member", k, T)), p]
    larger = substitute(p, {T.data: make("union", T, make("indices", k))})
    expected = make("implies", make("and", *given), larger)
    require(step.conclusion is expected, "induction", "the step does not go from T to T ∪ {k}")
    empty = substitute(p, {T.data: EMPTY})
    require(base.conclusion is empty, "induction", "the base is not the case of the empty set")
    return _conclude("induction", substitute(p, {T.data: S}), [finiteness, base, step])
