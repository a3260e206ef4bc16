"""What a number rests on, in sentences: the proved, the assumed and the computed."""

from dataclasses import dataclass

from senproof.numerics.formula import Values
from senproof.numerics.hypotheses import Hypotheses
from senproof.numerics.plan import Step, steps
from senproof.terms import Term
from senproof.terms.printing import text

_LONGEST = 400


@dataclass(frozen=True)
class Basis:
    proved: tuple[str, ...]
    assumed: tuple[str, ...]
    computed: tuple[str, ...]

    def __repr__(self) -> str:
        parts = vars(self).items()
        return "\n".join(f"{kind.capitalize()}: {line}" for kind, lines in parts for line in lines)


def describe(hypotheses: Hypotheses, plan: Step, values: Values, trusted: tuple[str, ...]) -> Basis:
    statement = hypotheses.statement

    def short(term: Term) -> str:
        written = text(term, statement.names)
        return written if len(written) <= _LONGEST else written[:_LONGEST] + "…"

    title = f" ({statement.title})" if statement.title else ""
    proved = f"Theorem {statement.name}{title}, by the kernel: {short(statement.claim)}"

    assumed = list(trusted)
    for number in hypotheses.assumed:
        fact = statement.assume[number - 1]
        if fact.op in ("independent", "independent_lifetimes"):
            assumed.append(f"H{number}: the components that it lists fail independently.")
        else:
            assumed.append(f"H{number}: {short(fact)}")
    assumed.append("Each lifetime has the law that it was given.")
    if any(step.op == "vote" for step in steps(plan)):
        assumed.append("The inputs of a vote fail independently.")
    sources = [step.data.source for step in steps(plan) if step.op == "atom"]
    laws = [law for source in sources for law in source.blocks()]
    assumed += [line for law in laws for line in law.assumptions]
    theorems = dict.fromkeys(line for law in laws for line in law.theorems)

    computed = []
    if hypotheses.checked:
        computed.append(f"Checked on this instance: {_listing(hypotheses.checked)}.")
    if values.extended:
        computed.append(
            "The theorem's right-hand side and its complement, with as many bits as cancellation "
            "or underflow called for, and then rounded. A law with no closed form enters as a "
            "float, whose own error cancellation can magnify."
        )
    else:
        computed.append(
            "The theorem's right-hand side and its complement, each in floating point without "
            "cancellation. A value below 1e-300 may lose digits or become 0."
        )
    if values.error is not None:
        computed.append(
            "The probabilities of dynamic gates, by quadrature, with an estimated relative error "
            f"of at most {values.error:.0e} each."
        )
    return Basis((proved, *theorems), tuple(dict.fromkeys(assumed)), tuple(computed))


def _listing(numbers: list[int]) -> str:
    """H1 to H3, H5."""
    starts = [n for n in numbers if n - 1 not in numbers]
    ends = [n for n in numbers if n + 1 not in numbers]
    spans = zip(starts, ends, strict=True)
    return ", ".join(f"H{a}" if a == b else f"H{a} to H{b}" for a, b in spans)
