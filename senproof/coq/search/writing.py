"""Write a refutation as one Coq term: a chain of `let`s that ends in False."""

from senproof.coq.search.clauses import Clash
from senproof.coq.search.facts import Fact, Writer, outcome_name
from senproof.coq.search.problem import Tableau
from senproof.coq.search.refinement import ANY_OUTCOME
from senproof.coq.source import Printer, call


def literal_name(literal: int) -> str:
    return f"y{literal}" if literal > 0 else f"n{-literal}"


class Refutation:
    """Only what the last clash rests on is written."""

    def __init__(self, problem: Tableau, show: Printer) -> None:
        self.problem, self.show = problem, show
        self.write = Writer(show, self.fact)
        self.lets: list[str] = []
        self.names: dict[Fact | Clash, str] = {}
        self.settled: set[int] = set()

    def text(self, last: Clash) -> str:
        """A proof of False, in which each premise goes by the name of its literal."""
        end = self.applied(last, set())
        body = "".join(f"  let {line} in\n" for line in self.lets) + f"  {end}"
        anywhere = (ANY_OUTCOME, ("odd_outcome p (fun _ => True)",))
        for witness, choice in reversed([anywhere, *self.problem.witnesses]):
            name = outcome_name(witness) if isinstance(witness, int) else self.show(witness)
            if f"{name} " in body or f"{name})" in body:
                body = f"  let {name} := {self.write.inner(choice)} in\n{body}"
        return body

    def let(self, key: Fact | Clash, stem: str, text: str) -> None:
        self.names[key] = f"{stem}{len(self.names)}"
        self.lets.append(f"{self.names[key]} := {text}")

    def fact(self, whole: Fact) -> str:
        if whole not in self.names:
            self.let(whole, "a", self.write.spelled(whole))
        return self.names[whole]

    def binder(self, literal: int) -> str:
        name = self.fact(self.problem.facts[abs(literal) - 1])
        return f"({literal_name(literal)} : {name if literal > 0 else f'not {name}'})"

    def derived(self, literal: int, reason: Clash, local: set[int]) -> str:
        """`NAME := proof` for a literal whose denial would complete the clash."""
        proof = f"fun {self.binder(-literal)} => {self.applied(reason, local | {-literal})}"
        if literal > 0:
            proof = f"by_contradiction {self.fact(self.problem.facts[literal - 1])} ({proof})"
        return f"{literal_name(literal)} := {proof}"

    def applied(self, clash: Clash, local: set[int]) -> str:
        """False, from the clash. Its literals that are not local hold in all cases."""
        for literal in clash.literals:
            if literal not in local and literal not in self.settled:
                self.settled.add(literal)
                if reason := self.problem.cases.reason[literal]:
                    self.lets.append(self.derived(literal, reason, set()))
        return call(self.clash(clash), *map(literal_name, clash.literals))

    def clash(self, clash: Clash) -> str:
        if clash.conflict is None and all(isinstance(word, str | Fact) for word in clash.proof):
            return self.write(clash.proof)
        if clash not in self.names:
            self.let(
                clash,
                "c",
                self.learned(clash, clash.conflict) if clash.conflict else self.write(clash.proof),
            )
        return self.names[clash]

    def learned(self, clash: Clash, conflict: Clash) -> str:
        local = {*clash.literals, *[literal for literal, _ in clash.steps]}
        steps = [
            f"let {self.derived(literal, reason, local)} in " for literal, reason in clash.steps
        ]
        binders = " ".join(map(self.binder, clash.literals))
        return f"fun {binders} => {''.join(steps)}{self.applied(conflict, local)}"
