"""A statement: hypotheses and a claim, as data."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from senproof.terms import PROP, Term, make
from senproof.terms.coercion import coerce, describe, has_argument
from senproof.terms.printing import latex, text


@dataclass(frozen=True)
class Repair:
    """A misprint in the source of a statement, and what the statement has instead."""

    printed: str
    repaired: str
    reason: str


@dataclass(frozen=True, init=False)
class Statement:
    """The claim holds for all values of its variables that meet the hypotheses.

    Nested lists and conjunctions in `assume` become separate, numbered hypotheses. `title`,
    `notes`, `repairs` and `abbreviations` (names for long subterms) only affect what is printed.
    """

    name: str
    assume: tuple[Term, ...]
    claim: Term
    title: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    repairs: tuple[Repair, ...] = field(compare=False)
    abbreviations: Mapping[str, Term] = field(compare=False)

    def __init__(
        self,
        name: str,
        assume: Iterable[object] | Term = (),
        claim: Term | None = None,
        *,
        title: str = "",
        notes: Iterable[str] = (),
        repairs: Iterable[Repair] = (),
        abbreviations: Mapping[str, Term] | None = None,
    ) -> None:
        if not isinstance(name, str):
            raise TypeError(f"Statement: name must be a string, not {describe(name)}")
        vars(self).update(
            name=name,
            assume=tuple(_hypotheses(assume)),
            claim=coerce(claim, PROP, "Statement: claim"),
            title=str(title),
            notes=(notes,) if isinstance(notes, str) else tuple(map(str, notes)),
            repairs=tuple(repairs),
            abbreviations=dict(abbreviations or {}),
        )
        if has_argument(self.term) or self.term.loose:
            raise ValueError(f"Statement {name}: a lambda's argument is used outside its lambda")
        if not all(isinstance(repair, Repair) for repair in self.repairs):
            raise TypeError(f"Statement {name}: each of repairs must be a Repair")
        taken = {variable.name for variable in self.term.free}
        for short, term in self.abbreviations.items():
            plain = isinstance(short, str) and short.replace("+", "").isidentifier()
            if not plain or short in taken or not isinstance(term, Term):
                raise ValueError(
                    f"Statement {name}: the abbreviation {short!r} must be an identifier that "
                    "no variable has, and stand for a term"
                )

    @property
    def term(self) -> Term:
        """The statement as one proposition, which the last step of its proof concludes."""
        return make("implies", make("and", *self.assume), self.claim)

    @property
    def names(self) -> dict[Term, str]:
        """The abbreviations, as the printers take them."""
        return {term: short for short, term in self.abbreviations.items()}

    def __repr__(self) -> str:
        lines = [f"  H{n}. {text(fact)}" for n, fact in enumerate(self.assume, 1)]
        return "\n".join([f"Statement {self.name}", *lines, f"  ⊢ {text(self.claim)}"])

    def _repr_latex_(self) -> str:
        rows = [rf"\text{{H{n}.}} & {latex(fact)}" for n, fact in enumerate(self.assume, 1)]
        body = r" \\ ".join([*rows, rf"\vdash & {latex(self.claim)}"])
        return rf"$\displaystyle \begin{{array}}{{rl}} {body} \end{{array}}$"


def _hypotheses(value: object) -> Iterator[Term]:
    if isinstance(value, Iterable) and not isinstance(value, str | set | frozenset):
        for part in value:
            yield from _hypotheses(part)
        return
    fact = coerce(value, PROP, "Statement: each entry of the list assume")
    if fact.op == "and":
        yield from _hypotheses(fact.args)
    else:
        yield fact
