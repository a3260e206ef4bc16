"""A statement: hypotheses and a claim, as data, with the hints for its proof."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from senproof.language.hints import (
    Instance,
    checked_steps,
    checked_subject,
    entries,
    instance_of,
    with_lemmas,
)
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

    Three hints steer the search for a proof, and change nothing that is stated (docs/hints.md).
    `using` lists lemmas, which are statements or instances from `at`. `have` lists propositions
    to prove on the way. `induct` is a natural or a finite index set to do induction on.
    """

    name: str
    assume: tuple[Term, ...]
    claim: Term
    title: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    repairs: tuple[Repair, ...] = field(compare=False)
    abbreviations: Mapping[str, Term] = field(compare=False)
    using: tuple[Instance, ...] = field(compare=False)
    have: tuple[Term, ...] = field(compare=False)
    induct: Term | None = field(compare=False)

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
        using: "Iterable[Statement | Instance] | Statement | Instance" = (),
        have: Iterable[object] | Term = (),
        induct: Term | None = None,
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
        caller = f"Statement {name}"
        vars(self).update(
            using=tuple(_lemma(entry, caller) for entry in entries(using, f"{caller}: using")),
            have=checked_steps(have, caller),
            induct=checked_subject(induct, self.term, caller),
        )
        try:
            with_lemmas([self] if self.using else [])
        except ValueError as error:
            raise ValueError(f"{caller}: {error}") from None

    def at(self, values: Mapping[Any, Any]) -> Instance:
        """This statement as a lemma for `using`, with these variables replaced, all at once.

        A key is a variable, a family, or the name of one. A family takes a function of an index.
        The prover finds values for the other variables.
        """
        return instance_of(self, values)

    def assuming(self, assume: Iterable[Term], name: str, title: str = "") -> "Statement":
        """The same claim and hints under other hypotheses."""
        facts = list(assume)
        mentioned = self.claim.free.union(*[fact.free for fact in facts])
        subject = self.induct if self.induct is not None and self.induct.data in mentioned else None
        return Statement(
            name,
            facts,
            self.claim,
            title=title,
            abbreviations=self.abbreviations,
            using=self.using,
            have=self.have,
            induct=subject,
        )

    def without_hints(self) -> "Statement":
        """The same statement, for the prover to try alone."""
        about = {key: vars(self)[key] for key in ("title", "notes", "repairs", "abbreviations")}
        return Statement(self.name, self.assume, self.claim, **about)

    @property
    def hinted(self) -> bool:
        """Whether the statement has any hint."""
        return bool(self.using or self.have) or self.induct is not None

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
        lines.append(f"  ⊢ {text(self.claim)}")
        lines += [f"  using {hint!r}" for hint in self.using]
        lines += [f"  have {n}. {text(step)}" for n, step in enumerate(self.have, 1)]
        lines += [] if self.induct is None else [f"  induct on {text(self.induct)}"]
        return "\n".join([f"Statement {self.name}", *lines])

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


def _lemma(entry: object, caller: str) -> Instance:
    if isinstance(entry, Statement):
        return Instance(entry)
    if isinstance(entry, Instance):
        return entry
    what, advice = describe(entry), ""
    if isinstance(getattr(entry, "statement", None), Statement):
        what, advice = "a result", " (write result.statement)"
    elif isinstance(entry, Term) and entry.sort is PROP:
        advice = " (a proposition goes in have)"
    elif isinstance(entry, str):
        advice = " (senproof.library has the statements of the library by name)"
    raise TypeError(
        f"{caller}: each entry of using must be a Statement or lemma.at(…), not {what}{advice}"
    )
