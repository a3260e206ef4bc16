"""The hint `induct`: induction on a natural or a finite set, with the hypotheses that mention it.

In the step the variable itself stands for the smaller value, so that the other hints can name it.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace as changed
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.connectives import by_logic
from senproof.prover.hints.cases import where_it_fails, with_a_forced_value
from senproof.prover.hints.closing import linearly
from senproof.prover.hints.guide import LONG, Guide
from senproof.prover.hints.have import Steps, with_step, with_steps, with_those_that_hold
from senproof.prover.hints.instances import side_condition
from senproof.prover.hints.premises import Premises
from senproof.prover.hints.spelling import spelled
from senproof.prover.hints.stops import Failed, Unmet
from senproof.prover.hints.using import with_lemmas
from senproof.prover.lemmas import by_cases
from senproof.prover.lemmas.induction import by_induction, by_naturals
from senproof.prover.propositions import given
from senproof.terms import EMPTY, FALSE, INDEX, SET, TRUE, Term, make, nat, replace, var
from senproof.terms.printing import text


def by_induction_on(
    subject: Term, claim: Term, steps: Steps, premises: Premises, guide: Guide
) -> Theorem:
    """Raises Failed. A variable that a hypothesis defines by the subject gives way to its value."""
    for fact in premises.hypotheses:
        sides = fact.conclusion.args if fact.conclusion.op == "eq" else ()
        for name, value in (sides, sides[::-1]) if sides else ():
            if name.op == "var" and subject.data in value.free and name.data not in value.free:
                values = {name: value}
                steps = {number: replace(step, values) for number, step in steps.items()}
                rest = premises.rewritten(fact, name, value)
                found = by_induction_on(subject, replace(claim, values), steps, rest, guide)
                return kernel.rewrite(found, claim, fact)
    return _Induction(subject, claim, premises, guide).prove(steps)


class _Induction:
    def __init__(self, subject: Term, claim: Term, premises: Premises, guide: Guide) -> None:
        self.subject, self.claim, self.whole, self.guide = subject, claim, premises, guide
        self.hint = f"induct={text(subject)}"
        inside = [f for f in premises.hypotheses if self._rests_on_subject(f)]
        self.conditions = [f for f in inside if f.conclusion is not self._finite(subject)]
        self.motive = given([fact.conclusion for fact in self.conditions], claim)
        self.outer = changed(
            premises, hypotheses=(*(f for f in premises.hypotheses if f not in inside),)
        )
        self.inner_steps: dict[int, Term] = {}
        self.deferred: list[Term] = []  # steps that lack the subject, but need its hypotheses

    def _rests_on_subject(self, fact: Theorem) -> bool:
        return any(self.subject.data in claim.free for claim in (fact.conclusion, *fact.context))

    def _finite(self, members: Term) -> Term:
        return make("finite", members) if members.sort is SET else TRUE

    def prove(self, steps: Steps) -> Theorem:
        subject, guide = self.subject, self.guide
        on_a_set = subject.sort is SET
        finite = self._finiteness() if on_a_set else None
        member = self._new_member(steps.values()) if on_a_set else subject
        self._sort_steps(steps, member)
        with guide.working_on(f"the base case of {self.hint}"):
            base = self._base(EMPTY if on_a_set else nat(0))
        smaller = guide.fresh("T" if on_a_set else "l", subject.sort)
        if finite is None:
            law = kernel.instantiate(self._step(subject + 1, []), {subject.data: smaller})
            found = by_naturals(
                self.motive, subject, lambda _: base, lambda _, ih: kernel.cut(law, ih), smaller
            )
        else:
            new = [make("finite", subject), ~make("member", member, subject)]
            step = self._step(make("union", subject, make("indices", member)), new)
            law = kernel.instantiate(step, {subject.data: smaller})
            motive = replace(self.motive, {subject: smaller})
            found = by_induction(
                finite,
                motive,
                lambda _: base,
                lambda _, facts: kernel.cut(law, facts[0], facts[3], facts[4]),
                smaller,
                member,
            )
        found = kernel.cut(found, *self.conditions)
        guide.remark("So, by induction", self.claim, found)
        return found

    def _finiteness(self) -> Theorem:
        try:
            return self.guide.prove(make("finite", self.subject), self.whole.aside)
        except Failed as failed:
            raise Failed(
                Unmet.at(f"{self.hint} cannot be applied", failed.stop, self.hint)
            ) from None

    def _new_member(self, steps: Iterable[Term]) -> Term:
        """The first natural in the steps that the statement lacks is the user's name for it."""
        for step in steps:
            for variable in sorted(step.free - self.guide.statement.term.free):
                if variable.sort is INDEX and not variable.family:
                    return var(variable.name, INDEX)
        return self.guide.fresh("kmj", INDEX)

    def _sort_steps(self, steps: Steps, member: Term) -> None:
        """Prove those that hold outside the induction, and keep the others for its step."""
        for number, step in steps.items():
            if not step.free.isdisjoint([self.subject.data, member.data]):
                self.inner_steps[number] = step
                continue
            try:
                self.outer = with_step(number, step, self.outer, self.guide)
            except Failed:
                if not self.conditions and not self.inner_steps:
                    raise
                self.inner_steps[number] = step
                self.deferred.append(step)

    def _at(self, value: Term) -> tuple[Sequence[Term], Term]:
        conditions, claim = replace(self.motive, {self.subject: value}).args
        return conditions.args, claim

    def _base(self, least: Term) -> Theorem:
        conditions, claim = self._at(least)
        premises = self.outer.aside.lemmas_at({self.subject: least}).assuming(*conditions)
        try:
            prove = partial(self._at_an_edge, self.deferred)
            found = with_a_forced_value([~spelled(c) for c in conditions], claim, premises, prove)
        except Failed as failed:
            where = f"the base case of {self.hint} is not proved"
            raise Failed(Unmet.at(where, failed.stop, self.hint)) from None
        self.guide.remark("The base case holds", spelled(claim), found)
        return kernel.discharge(found, *conditions)

    def _at_an_edge(
        self, steps: Iterable[Term], claim: Term, premises: Premises, values: Mapping[Term, Term]
    ) -> Theorem:
        """There the hypotheses may contradict each other, and the steps may not be needed."""
        if (absurd := linearly(FALSE, premises)) is not None:
            return by_logic(claim, absurd)
        try:
            return with_lemmas(claim, premises, self.guide)
        except Failed:
            if (absurd := self.guide.try_prove(FALSE, premises, LONG, "contradiction")) is not None:
                return by_logic(claim, absurd)
            richer = with_those_that_hold(steps, values, premises, self.guide)
            if richer.steps == premises.steps:
                raise
        return with_lemmas(claim, richer, self.guide)

    def _step(self, larger: Term, new: Sequence[Term]) -> Theorem:
        """new ∧ motive ⇒ the motive at the larger value."""
        conditions, claim = self._at(larger)
        premises = self.outer.assuming(*new, *conditions)
        with self.guide.working_on(f"the step of {self.hint}"):
            found = self._from_the_smaller(claim, premises, [])
        self.guide.remark("That completes the step of the induction", spelled(claim), found)
        return kernel.discharge(kernel.discharge(found, *conditions), *new, self.motive)

    def _from_the_smaller(self, claim: Term, premises: Premises, met: list[Theorem]) -> Theorem:
        """Meet the conditions of the induction hypothesis. Where one fails, do without it."""
        if len(met) == len(self.conditions):
            premises = premises.knowing(kernel.cut(kernel.assume(self.motive), *met))
            premises = with_steps(self.inner_steps, premises, self.guide)
            try:
                return with_lemmas(claim, premises, self.guide)
            except Failed as failed:
                where = f"the step of {self.hint} is not proved"
                raise Failed(Unmet.at(where, failed.stop, self.hint)) from None
        condition = self.conditions[len(met)].conclusion
        if (found := self._inherited(condition, premises)) is not None:
            return self._from_the_smaller(claim, premises.given(found), [*met, found])
        case = kernel.assume(condition)
        holds = self._from_the_smaller(claim, premises.given(case), [*met, case])
        without = partial(self._at_an_edge, self.inner_steps.values())
        try:
            return by_cases(condition, holds, where_it_fails(condition, claim, premises, without))
        except Failed as failed:
            where = (
                f"the step of {self.hint} is not proved where the hypothesis {text(condition)} "
                "fails for the smaller value"
            )
            raise Failed(Unmet.at(where, failed.stop, self.hint)) from None

    def _inherited(self, condition: Term, premises: Premises) -> Theorem | None:
        with suppress(Failed):
            return side_condition(condition, premises, self.guide, keen=True)
        return None
