"""Turn each step of a log into one Coq definition, whose type is what the step claims.

The step's variables and its context are the parameters. No condition of a rule is checked here:
if a variable is not fresh or a premise is not the right one, the definition does not type-check.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from senproof.coq import equations, integrals
from senproof.coq.cofactors import Cofactors, regroup
from senproof.coq.logs import CITED, Log, Malformed, Proof, Step, Unsupported
from senproof.coq.search import entailment, polynomial_identity
from senproof.coq.source import Printer, call
from senproof.coq.statement import Statement
from senproof.coq.supports import Family, Supports
from senproof.terms import EVENT, INDEX, LIFE, PROP, REAL, SET, Term, Var, make

_SOME_VALUE = {
    INDEX: "O",
    SET: "(indices [])",
    REAL: "R0",
    LIFE: "(@NEVER p)",
    EVENT: "(@certain p)",
    PROP: "True",
}

_FOLDS = ("n_or", "n_and", "nr_and", "nr_or", "product", "total", "finite", "card", "at_least_of")
_DEFINITIONS = (
    "d_or d_and r_and r_or wsp r_wsp drbd_event cdf rel finite_range choose_zero choose_empty "
    "choose_next power_zero power_next exp_add exp_bound at_least_of_zero vote_zero vote_event "
    "div index_mul index_power"
)
_AXIOMS = (
    "nonnegativity total_mass additivity continuity no_ties integral_constant "
    "exponential_integral mean_life"
)
TABLE = {
    "axiom": tuple(_AXIOMS.split()),
    "definition": (
        *_DEFINITIONS.split(),
        *(f"{fold}_{case}" for fold in _FOLDS for case in ("empty", "insert")),
    ),
}


@dataclass(frozen=True)
class Sequent:
    """A step that has been written. `proof` cites it with its own variables and context."""

    name: str
    variables: tuple[Var, ...]
    context: tuple[Term, ...]
    conclusion: Term
    proof: str


@dataclass(frozen=True)
class Cited:
    """A cited log: its last step, and a sentence that needs all of its steps and citations."""

    last: Sequent
    whole: str


@dataclass(frozen=True)
class Derived:
    """What a rule gives: a proof, the change to the context, and variables that it brings in."""

    proof: str
    discharged: tuple[Term, ...] = ()
    assumed: tuple[Term, ...] = ()
    mentioned: frozenset[Var] = frozenset()


def _parts(term: Term, op: str) -> tuple[Term, ...]:
    if term.op != op:
        raise Malformed(f"it needs {op}(…) where it has {term.op}(…)")
    return term.args


def _exactly(premises: list[Sequent], count: int) -> list[Sequent]:
    if len(premises) != count:
        raise Malformed(f"it takes {count} premise(s), not {len(premises)}")
    return premises


def _variable(term: Term | None) -> Var:
    if term is None or term.op != "var":
        raise Malformed("it needs a variable")
    variable: Var = term.data
    return variable


def _conjunction(proofs: list[str]) -> str:
    nested = "".join(f"(conj {proof} " for proof in proofs[:-1])
    return nested + proofs[-1] + ")" * len(proofs[1:]) if proofs else "I"


def _claims(premises: Iterable[Sequent]) -> list[tuple[Term, str]]:
    return [(premise.conclusion, premise.proof) for premise in premises]


def _independent(term: Term) -> tuple[Term, Term]:
    over, body = term.args if term.op == "independent_lifetimes" else _parts(term, "independent")
    return over, body


def _family(premises: list[Sequent]) -> Family:
    (given,) = _exactly(premises[:1], 1)
    over, member = _independent(given.conclusion)
    _parts(member, "app")
    return Family(over, member.data, given.proof)


def _measured(step: Step) -> Term:
    """The event whose probability is the left side of the step."""
    return _parts(_parts(step.conclusion, "eq")[0], "prob")[0]


class Translation:
    """The steps of one log. `places` says which step each sentence was written for."""

    def __init__(self, show: Printer) -> None:
        self.show, self.store = show, show.store
        self.supports, self.cofactors = Supports(show), Cofactors(show)
        self.lemmas: dict[str, Sequent] = {}
        self.places: dict[str, str] = {}
        self.place = ""
        self.rules: Mapping[str, Callable[[Step, list[Sequent]], Derived]] = {
            "assume": self.assume,
            "discharge": self.discharge,
            "cut": self.cut,
            "generalise": self.generalise,
            "specialise": self.specialise,
            "instantiate": self.instantiate,
            "congruence": self.congruence,
            "rewrite": self.rewrite,
            "extensionality": self.extensionality,
            "axiom": self.table,
            "definition": self.table,
            "lemma": self.lemma,
            "induction": self.induction,
            "smt": self.smt,
            "ring": self.identity,
            "shannon": self.identity,
            "regroup": self.identity,
            "independence": self.independence,
            "grouping": self.independence,
            "generalise_real": self.generalise_real,
            "specialise_real": self.specialise_real,
            "integrate": self.integrate,
            "linearity": self.linearity,
            "conditioning": self.conditioning,
            "exchange": self.exchange,
        }

    def as_lemma(self, log: Log, cited: Mapping[str, Cited]) -> Cited:
        """For other logs to cite. A project holds each sentence that another names, if only so."""
        last = self._whole(log, cited)
        return Cited(last, self.store.add("fact", f": True := (* {' '.join(self.places)} *) I."))

    def _whole(self, log: Log, cited: Mapping[str, Cited]) -> Sequent:
        for name, other in cited.items():
            self.lemmas[CITED + name] = other.last
            self.places.setdefault(other.whole, f"the cited lemma {name!a}")
        for lemma in log.lemmas:
            self.lemmas[lemma.name] = self.proof(lemma, f"lemma {lemma.name!a:.80}, ")
        return self.proof(log.theorem, "")

    def theorem(self, log: Log, statement: Statement, cited: Mapping[str, Cited]) -> str:
        """A proof of `statement`. Raises Malformed or Unsupported, with `place` at the step."""
        last = self._whole(log, cited)
        names = [f"h{n}" for n, _ in enumerate(log.theorem.statement.args[0].args)]
        binders = " ".join(["p", *map(self.show.name, statement.variables), *names])
        return f"fun {binders} => {last.proof} {_conjunction(names)}"

    def proof(self, proof: Proof, prefix: str) -> Sequent:
        written: list[Sequent] = []
        for number, step in enumerate(proof.steps):
            self.place = f"{prefix}step {number}"
            if step.rule not in self.rules:
                raise Unsupported(f"the export knows no rule {step.rule!a:.80}")
            self.place += f" ({step.rule})"
            written.append(self.step(step, [written[n] for n in step.premises]))
            self.places.setdefault(written[-1].name, self.place)
        if written[-1].context or written[-1].conclusion is not proof.statement:
            raise Malformed("it is the last, but does not conclude the statement outright")
        return written[-1]

    def step(self, step: Step, premises: list[Sequent]) -> Sequent:
        show, derived = self.show, self.rules[step.rule](step, premises)
        inherited = dict.fromkeys(fact for premise in premises for fact in premise.context)
        kept = [fact for fact in inherited if fact not in derived.discharged]
        context = tuple(sorted([*kept, *derived.assumed], key=self.store.number))
        variables = show.ordered(step.conclusion.free.union(*[fact.free for fact in context]))
        # The premises hold for all values of their other variables, so any value will do.
        others = derived.mentioned.union(*[p.variables for p in premises]).difference(variables)
        values = "".join(
            f"let {show.name(v)} := {'fun _ : nat => ' * v.family}{_SOME_VALUE[v.sort]} in "
            for v in show.ordered(others)
        )
        claim = show(step.conclusion)
        name, proof = self.define("step", variables, context, claim, values + derived.proof)
        return Sequent(name, tuple(variables), context, step.conclusion, proof)

    def define(
        self, stem: str, variables: list[Var], context: Sequence[Term], claim: str, proof: str
    ) -> tuple[str, str]:
        """The name of a new sentence, and the way to cite it with its own parameters."""
        head = " ".join([self.show.head(variables), *map(self.declared, context)])
        name = self.store.add(stem, f"{head} : {claim} :=\n  {proof}.")
        return name, call(
            name, "p", *map(self.show.name, variables), *map(self.hypothesis, context)
        )

    def hypothesis(self, fact: Term) -> str:
        return f"h{self.store.number(fact)}"

    def declared(self, fact: Term) -> str:
        return f"({self.hypothesis(fact)} : {self.show(fact)})"

    def assume(self, step: Step, premises: list[Sequent]) -> Derived:
        _exactly(premises, 0)
        return Derived(self.hypothesis(step.conclusion), assumed=(step.conclusion,))

    def discharge(self, step: Step, premises: list[Sequent]) -> Derived:
        (premise,) = _exactly(premises, 1)
        given = _parts(step.conclusion, "implies")[0]
        facts = _parts(given, "and")
        text = f"fun all : {self.show(given)} => "
        for fact in facts[:-1]:
            text += f"let {self.hypothesis(fact)} := proj1 all in let all := proj2 all in "
        text += f"let {self.hypothesis(facts[-1])} := all in " if facts else ""
        return Derived(text + premise.proof, discharged=facts)

    def cut(self, step: Step, premises: list[Sequent]) -> Derived:
        (rule,) = _exactly(premises[:1], 1)
        return Derived(call(rule.proof, _conjunction([fact.proof for fact in premises[1:]])))

    def generalise(self, step: Step, premises: list[Sequent]) -> Derived:
        (premise,), index = _exactly(premises, 1), _variable(step.variable)
        inside = make("member", Term("var", (), index), _parts(step.conclusion, "forall")[0])
        binders = f"{self.show.declared(index)} {self.declared(inside)}"
        return Derived(f"fun {binders} => {premise.proof}", discharged=(inside,))

    def specialise(self, step: Step, premises: list[Sequent]) -> Derived:
        general, inside = _exactly(premises, 2)
        index = self.show(_parts(inside.conclusion, "member")[0])
        return Derived(call(general.proof, index, inside.proof))

    def generalise_real(self, step: Step, premises: list[Sequent]) -> Derived:
        (premise,) = _exactly(premises, 1)
        return Derived(f"fun {self.show.declared(_variable(step.variable))} => {premise.proof}")

    def specialise_real(self, step: Step, premises: list[Sequent]) -> Derived:
        (general,) = _exactly(premises, 1)
        if step.value is None or step.value.loose:
            raise Malformed("it needs a closed value")
        return Derived(call(general.proof, self.show(step.value)), mentioned=step.value.free)

    def instantiate(self, step: Step, premises: list[Sequent]) -> Derived:
        (premise,), show = _exactly(premises, 1), self.show
        if any(old.op not in ("var", "app") for old, _ in step.substitution):
            raise Malformed("it replaces what is no variable")
        values = {old.data: new for old, new in step.substitution}
        if any(new.loose > old.family for old, new in values.items()):
            raise Malformed("a value is not closed")
        written = {v: show.function(new) if v.family else show(new) for v, new in values.items()}
        arguments = [written.get(v) or show.name(v) for v in premise.variables]
        proof = call(premise.name, "p", *arguments, *map(self.hypothesis, premise.context))
        mentioned = frozenset().union(*[new.free for new in values.values()])
        lemma = self.inner_lemma(mentioned | (premise.conclusion.free - set(values)), [])
        same = equations.instance(show, lemma, premise.conclusion, values)
        return Derived(call("transport _ _", same, proof) if same else proof, mentioned=mentioned)

    def inner_lemma(self, free: frozenset[Var], premises: list[Sequent]) -> equations.Lemma:
        """The way to define a part of a step's proof apart, with these premises at hand."""

        def define(claim: str, proof: str) -> str:
            variables = self.show.ordered(free.union(*[p.variables for p in premises]))
            context = list(dict.fromkeys(fact for premise in premises for fact in premise.context))
            return self.define("fact", variables, context, claim, proof)[1]

        return define

    def congruence(self, step: Step, premises: list[Sequent]) -> Derived:
        left, right = _parts(step.conclusion, "eq")
        lemma = self.inner_lemma(step.conclusion.free, premises)
        return Derived(equations.equal(self.show, lemma, left, right, _claims(premises)))

    def rewrite(self, step: Step, premises: list[Sequent]) -> Derived:
        (known,), after = _exactly(premises[:1], 1), step.conclusion
        lemma = self.inner_lemma(known.conclusion.free | after.free, premises[1:])
        same = equations.equal(self.show, lemma, known.conclusion, after, _claims(premises[1:]))
        return Derived(call("transport _ _", same, known.proof))

    def extensionality(self, step: Step, premises: list[Sequent]) -> Derived:
        (premise,) = _exactly(premises, 1)
        instant = _variable(_parts(_parts(premise.conclusion, "eq")[0], "dft_event")[1])
        each = f"(fun {self.show.declared(instant)} => {premise.proof})"
        sides = map(self.show, _parts(step.conclusion, "eq"))
        return Derived(call("extensionality p", *sides, each))

    def table(self, step: Step, premises: list[Sequent]) -> Derived:
        _exactly(premises, 0)
        if step.name not in TABLE[step.rule]:
            raise Malformed(f"there is no {step.rule} {step.name!a:.80}")
        variables = map(self.show.name, sorted(step.conclusion.free))
        return Derived(call(f"table_{step.name} p", *variables))

    def lemma(self, step: Step, premises: list[Sequent]) -> Derived:
        _exactly(premises, 0)
        if step.name not in self.lemmas:
            raise Malformed(f"no earlier lemma is named {step.name!a:.80}")
        cited = self.lemmas[step.name]
        return Derived(cited.proof, mentioned=frozenset(cited.variables))

    def induction(self, step: Step, premises: list[Sequent]) -> Derived:
        (finite, base, onward), show = _exactly(premises, 3), self.show
        match onward.conclusion:
            case Term(
                "implies",
                (Term("and", (_, _, _, Term("not", (Term("member", (k, T)),)), claim)), _),
            ):
                smaller, new = show.declared(_variable(T)), show.declared(_variable(k))
            case _:
                raise Malformed("its last premise does not have the five conditions")
        (whole,) = _parts(finite.conclusion, "finite")
        motive, each = (
            f"(fun {smaller} => {show(claim)})",
            f"(fun {smaller} {new} => {onward.proof})",
        )
        return Derived(
            call("finite_induction", show(whole), motive, finite.proof, base.proof, each)
        )

    def smt(self, step: Step, premises: list[Sequent]) -> Derived:
        return Derived(entailment(self.show, step.conclusion, _claims(premises)))

    def identity(self, step: Step, premises: list[Sequent]) -> Derived:
        _exactly(premises, 0)
        left, right = _parts(step.conclusion, "eq")
        if step.rule == "ring":
            return Derived(polynomial_identity(self.show, left, right))
        if step.rule == "regroup":
            return Derived(regroup(self.show, left, right))
        pivot = _parts(_parts(right, "union")[0], "inter")[0]
        return Derived(self.cofactors.shannon(left, pivot))

    def independence(self, step: Step, premises: list[Sequent]) -> Derived:
        family, facts = _family(premises), _claims(premises[1:])
        if step.rule == "grouping":
            return Derived(self.supports.grouping(family, *_independent(step.conclusion), facts))
        events = _parts(_measured(step), "inter")
        return Derived(self.supports.independence(family, events, facts))

    def conditioning(self, step: Step, premises: list[Sequent]) -> Derived:
        family, event = _family(premises), _parts(_measured(step), "inter")[0]
        member, t, _ = _parts(step.conclusion.args[1], "integral")
        (k,) = _parts(member, "app")
        return Derived(self.supports.conditioning(family, event, k, t, _claims(premises[1:])))

    def exchange(self, step: Step, premises: list[Sequent]) -> Derived:
        family, (others, alike) = _family(premises), _exactly(premises[1:3], 2)
        given = self.show.function(_independent(others.conclusion)[1]), others.proof, alike.proof
        facts = _claims(premises[3:])
        return Derived(self.supports.exchange(family, _measured(step), given, facts))

    def integrate(self, step: Step, premises: list[Sequent]) -> Derived:
        (premise,) = _exactly(premises, 1)
        return Derived(integrals.integrate(self.show, step.conclusion, premise.proof))

    def linearity(self, step: Step, premises: list[Sequent]) -> Derived:
        _exactly(premises, 0)
        return Derived(integrals.linearity(self.show, step.conclusion))
