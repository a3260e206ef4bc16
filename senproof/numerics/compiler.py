"""Turn a real-valued term into a plan, given what its variables stand for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from senproof.errors import InputError
from senproof.numerics.index_sets import count
from senproof.numerics.integrals import Integral
from senproof.numerics.lifetimes import Lifetimes, Source, require_own_parts
from senproof.numerics.plan import Atom, Builder, Step
from senproof.numerics.scope import NeedsTimeError, Scope, UndecidedError
from senproof.terms import ONE, ZERO, Term, deep_recursion, make
from senproof.terms.printing import text

T = TypeVar("T")

_MAX_VOTERS = 2000
_MAX_VOTE_STEPS = 300_000


def compile_formula(formula: Term, scope: Scope, lifetimes: Lifetimes) -> Step:
    with deep_recursion():
        return _Compiler(lifetimes).step(scope, formula)


@dataclass(frozen=True, eq=False)
class _Compiler:
    lifetimes: Lifetimes
    build: Builder = field(default_factory=Builder)

    def step(self, scope: Scope, term: Term) -> Step:
        scope = scope.home(term)
        key = (self, term)
        found: Step | None = scope.memo.get(key)
        if found is None:
            found = scope.memo[key] = self._step(scope, term)
        return found

    def _step(self, scope: Scope, term: Term) -> Step:
        build, args = self.build, term.args
        match term.op:
            case "sub" if args[0] is ONE:
                return build.complement(self.step(scope, args[1]))
            case "sub":
                return build.sum([self.step(scope, arg) for arg in args], [1, -1])
            case "add":
                return build.sum([self.step(scope, arg) for arg in args], [1] * len(args))
            case "mul":
                return build.product([(self.step(scope, arg), 1) for arg in args])
            case "product":
                return build.product(
                    [
                        (build.make("over", (body,), count(run)), 1)
                        if body.rows
                        else (body, count(run))
                        for run, body in scope.each(term, self.step)
                    ]
                )
            case "total":
                parts = list(scope.each(term, self._alike))
                return build.sum([body for _, body in parts], [count(run) for run, _ in parts])
            case "power":
                return build.product([(self.step(scope, args[0]), scope.fixed(args[1]))])
            case "exp":
                return build.make("exp", (self.step(scope, args[0]),))
            case "div":
                top, bottom = [self.step(scope, arg) for arg in args]
                if bottom.op == "number" and bottom.data:
                    inverse = build.number(1 / bottom.data)
                else:
                    inverse = build.make("reciprocal", (bottom,), f"{text(args[1]):.200}")
                return build.product([(top, 1), (inverse, 1)])
            case "integral":  # inside a sum, since it need not be a probability
                source = Source(Integral.of(term, scope, self.lifetimes))
                return build.make("sum", (build.make("atom", (), Atom(source)),), (1,))
            case "where":
                return self._choose(scope, term, lambda arm: self.step(scope, arm))
            case "rel":
                return self._reliability(scope, *args)
            case "cdf":
                return build.complement(self._reliability(scope, *args))
            case "prob":
                return self._probability(scope, args[0])
        try:
            return build.number(scope.real(term))
        except NeedsTimeError:
            return build.make("timed", (), _of_instant(scope, term, Scope.real))

    def _alike(self, scope: Scope, term: Term) -> Step:
        """The one step of a term for a whole run, which is split until there is just one."""
        step = self.step(scope, term)
        if step.rows:
            scope.only()
        return step

    def _choose(self, scope: Scope, where: Term, read: Callable[[Term], Step]) -> Step:
        try:
            chosen = scope.branch(where)
        except NeedsTimeError:
            test = _of_instant(scope, where.args[0], Scope.holds)
            return self.build.make("choice", (read(where.args[1]), read(where.args[2])), test)
        return read(chosen)

    def _probability(self, scope: Scope, event: Term) -> Step:
        match event.op:
            case "drbd_event":
                return self._reliability(scope, *event.args)
            case "dft_event":
                return self.build.complement(self._reliability(scope, *event.args))
            case "complement":
                return self.build.complement(self._probability(scope, event.args[0]))
            case "at_least_of":
                return self._vote(scope, event)
            case "certain" | "impossible":
                return self.build.number(int(event.op == "certain"))
            case "where":
                return self._choose(scope, event, lambda arm: self._probability(scope, arm))
        raise UndecidedError(f"the right-hand side is no closed form: it has P({text(event):.200})")

    def _reliability(self, scope: Scope, lifetime: Term, instant: Term) -> Step:
        if lifetime.op == "where":
            return self._choose(scope, lifetime, lambda arm: self._reliability(scope, arm, instant))
        if lifetime.op == "never":
            return self.build.number(1)
        if lifetime.op == "vote" and not instant.loose:
            over, body, k = lifetime.args
            if scope.fixed(k) == 0:
                return self.step(scope, make("where", make("le", ZERO, instant), ZERO, ONE))
            failures = make("at_least_of", over, make("dft_event", body, instant), k)
            return self.build.complement(self._vote(scope, failures))
        source = self.lifetimes.source(scope, lifetime)
        shift = None if instant is scope.time else _of_instant(scope, instant, Scope.real)
        rows = None if source.switches is None else (lifetime, scope)
        key = (id(source.law), rows, instant, scope.home(instant))
        return self.build.make("atom", (), Atom(source, shift), key=key)

    def _vote(self, scope: Scope, vote: Term) -> Step:
        """The probability of an `at_least_of` that the formula leaves, for independent inputs."""
        over, _, needed = vote.args
        k, n, build = scope.fixed(needed), scope.set(over).size, self.build
        if not 0 < k <= n:
            return build.number(int(k == 0))
        if n > _MAX_VOTERS or n * min(k, n - k + 1) > _MAX_VOTE_STEPS:
            raise InputError(f"a vote of {k} out of {n} is too large to go through case by case")
        require_own_parts(scope, vote)
        reached = {0: build.number(1)}  # reached[j]: j or more of the events so far occur
        for seen, (_, occurs) in enumerate(scope.each(vote, self._voter), 1):
            for j in reversed(range(max(k - (n - seen), 1), min(seen, k) + 1)):
                cases = reached[j - 1], reached.get(j, build.number(0))
                reached[j] = build.make("mixture", (occurs, *cases))
        return build.make("vote", (reached[k],))

    def _voter(self, scope: Scope, event: Term) -> Step:
        """The probability of one input of a vote, which uses no part twice."""
        scope.only()
        if event.op == "complement":
            return self.build.complement(self._voter(scope, event.args[0]))
        if event.op in ("big_inter", "big_union"):
            parts = [step for _, step in scope.each(event, self._voter)]
        elif event.op in ("inter", "union"):
            parts = [self._voter(scope, arg) for arg in event.args]
        else:
            return self._probability(scope, event)
        if event.op.endswith("inter"):
            return self.build.product((part, 1) for part in parts)
        complement = self.build.complement
        return complement(self.build.product((complement(part), 1) for part in parts))


def _of_instant(
    scope: Scope, term: Term, read: Callable[[Scope, Term], T]
) -> Callable[[Fraction], T]:
    """A term's value as a function of the instant, which is not known until the curve is asked."""
    if term.loose:
        scope.only()
    home = scope.home(term)
    return lambda now: read(home.at(now), term)
