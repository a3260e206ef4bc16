"""The page of one statement."""

import re
from collections.abc import Iterator
from functools import cache

from senproof.files import digest
from senproof.logs import narrative
from senproof.logs.citations import basis
from senproof.logs.derivation import Derivation, cited, derivation, solver_versions
from senproof.logs.glossary import glossary
from senproof.logs.stated import Stated
from senproof.site import findings
from senproof.site.entries import SLOT, Citation, Entry, Place
from senproof.site.figures import figures
from senproof.site.findings import Finding
from senproof.site.markup import (
    anchor,
    badge,
    bullets,
    contents,
    counted,
    document,
    footer,
    navigation,
    note,
    plain,
    rows,
    section,
    table,
    versions,
)
from senproof.site.steps import Listing, lemma_html, parts
from senproof.site.typesetting import Typesetter
from senproof.terms import Term
from senproof.verdicts.record import Record

MAX_LEMMAS = 150

_ON_PAPER = "The solver queries are printed only where they are unfolded. The logs have all."


def theorem_page(record: Record) -> str:
    return _page(record, [*_stated(record), *_proved(record)], footer(versions(solver_versions())))


def opening_page(stated: Stated) -> str:
    """The sections that `replay` draws again from the JSON log, and compares."""
    return _page(stated, list(_stated(stated)), "")


def _page(record: Record | Stated, sections: list[Finding], end: str) -> str:
    title = findings.title_of(record)
    body = [
        f"{navigation(record.statement.name)}<h1>{plain(title)}</h1>\n",
        f"<p>{badge(record.verdict)} {narrative.VERDICTS[record.verdict]}</p>\n",
        SLOT,
        contents((part.anchor, part.title) for part in sections),
        *(section(part.anchor, part.heading, part.html) for part in sections),
        end,
    ]
    return document(title, "".join(body))


def entry_of(record: Record, log: str, place: Place) -> Entry:
    """What the index says of a record whose JSON log has this text."""
    statement, proof = record.statement, derivation(record)
    citations = tuple(
        Citation(source, kind, name)
        for source, steps in {"": proof.steps, **proof.lemmas}.items()
        for kind in ("lemma", "axiom")
        for name in cited(steps, kind)
    )
    about = (statement.name, statement.title, record.verdict, digest(log), place)
    facts = findings.facts(record) | {
        "Axioms": [", ".join(sorted(axioms))] if (axioms := basis(record).axioms) else [],
        "Lemmas": [lemma.statement.name for lemma in record.citations],
        "Witness": [narrative.NO_WITNESS] * (record.verdict == "proved" and not record.witness),
        "Versions": [versions(solver_versions())],
    }
    return Entry(*about, tuple(_evidence(record)), len(statement.repairs), citations, facts=facts)


def _evidence(record: Record) -> Iterator[tuple[str, str]]:
    if record.verdict == "proved":
        yield "steps", counted(len(derivation(record).everything), "step")
        yield "witness", "witness" if record.witness else "no witness"
    elif record.counterexample:
        yield "counterexample", "counterexample"
    elif record.conflict:
        yield "conflict", "conflict"
    elif record.obligation:
        yield "obligation", "open goal"
    if record.lemmas:
        yield "hints", counted(len(record.lemmas), "lemma")
    if record.assumed:
        yield "assumed", counted(len(record.assumed), "assumption")
    if record.without:
        yield "needs", f"{record.needs.count('needed')} of {len(record.needs)} needed"


def _stated(record: Record | Stated) -> Iterator[Finding]:
    statement, setter = record.statement, findings.typesetter(record)
    variables = narrative.variables(statement.term)
    html = f"<p>For all {plain(variables)}.</p>" if variables else ""
    html += findings.statement_html(record, setter)
    html += "".join(note(plain(sentence)) for sentence in statement.notes)
    yield Finding("statement", "Statement", record.verdict, html)
    if isinstance(record, Record):  # a proved one has none
        yield from findings.objections(record, setter)
    yield from findings.assumptions(record)
    if drawings := figures(statement):
        words = "Drawn from the claim alone, without the hypotheses."
        words += " A dashed frame repeats its content for each index." * ("∈" in drawings)
        yield Finding("model", "Model", "", drawings + note(words))
    if statement.repairs:
        cells = [
            (
                f"<code>{plain(r.printed)}</code>",
                f"<code>{plain(r.repaired)}</code>",
                plain(r.reason),
            )
            for r in statement.repairs
        ]
        yield Finding("repairs", "Repairs", "", table(["Printed", "Here", "Why"], cells))


def _proved(record: Record) -> Iterator[Finding]:
    statement, proof = record.statement, derivation(record)
    listing = Listing(proof.steps, "step-", statement.assume, statement.names)
    points = narrative.outline(record) if record.proof else []
    if record.verdict == "proved":
        formulas = dict.fromkeys(formula for point in points for formula in point.formulas)
        outliner = Typesetter(formulas, statement.names, stem="K", longest=120)
        items = bullets((_point(point, outliner, listing) for point in points), "ol")
        used = note(narrative.hypotheses_used(record)) if statement.assume else ""
        yield Finding("outline", "Outline", "", items + used)
    if statement.hinted:
        yield findings.hints(record, linked=True)
    if record.verdict == "proved":
        yield findings.witness(record)
    if record.without:
        yield findings.needs(record, linked=True)
    if trusted := "".join(_basis(record, proof)):
        yield Finding("basis", "What it rests on" if proof.steps else "Notation", "", trusted)
    if proof.steps:
        own, whole = len(proof.steps), len(proof.everything)
        split = f": {own:,} here, and {whole - own:,} in the lemmas below" * (whole > own)
        words = f"<p>The proof has {counted(whole, 'step')}{split}.</p>" + note(
            "Numbered as in the JSON log. A step folds open to its rule, its premises and its "
            "solver query. T1, T2, … name long terms that recur, and [under 5] marks a step that "
            "rests on what step 5 assumes for now."
        )
        words += f'<p class="note printed">{_ON_PAPER}</p>'
        title = "Steps" if record.proof else "Steps to the contradiction"
        yield Finding("steps", title, "", words + parts(listing, points))
    if proof.lemmas:
        lemmas = [lemma_html(*entry) for entry in list(proof.lemmas.items())[:MAX_LEMMAS]]
        if len(proof.lemmas) > MAX_LEMMAS:
            lemmas.append(note("The other lemmas are in the JSON log."))
        yield Finding("lemmas", "Lemmas", "proved", "".join(lemmas))


def _point(point: narrative.Point, setter: Typesetter, listing: Listing) -> str:
    words = plain(point.words) + (f" {findings.lemma_link(point.lemma)}" if point.lemma else "")
    if point.step is not None:
        step = f"step {point.step}"
        words += f" ({listing.link(point.step, step) if point.step < len(listing.shown) else step})"
    return words + (":" if point.formulas else ".") + "".join(map(setter.formula, point.formulas))


@cache
def _entry(kind: str, name: str, formula: Term) -> tuple[str, str]:
    return f'<code id="{anchor(kind, name)}">{name}</code>', Typesetter([formula]).formula(formula)


def _basis(record: Record, proof: Derivation) -> Iterator[str]:
    from senproof.kernel import AXIOMS, DEFINITIONS

    assumed, defined, used = basis(record)
    definitions = [name for name in DEFINITIONS if name in defined]
    if proof.steps:
        axioms = [_entry("axiom", name, AXIOMS[name]) for name in AXIOMS if name in assumed]
        yield f"<h3>Axioms {badge('assumed')}</h3>{rows(axioms) if axioms else '<p>None.</p>'}"
    for sentence in narrative.built_in(used):
        yield note(re.sub(r"`(\w+)`", r"<code>\1</code>", sentence))
    if definitions:
        yield f"<h3>Definitions {badge('assumed')}</h3>{note(narrative.RECONSTRUCTED)}"
        yield rows(_entry("definition", name, DEFINITIONS[name]) for name in definitions)
    signs = glossary([record.statement.term, *(DEFINITIONS[name] for name in definitions)])
    if signs:
        yield "<h3>Notation</h3>" if proof.steps else ""
        yield rows(
            ((f"<code>{plain(sign)}</code>", plain(words)) for sign, words in signs), "prose"
        )
    if proof.steps:
        rules = [(f"<code>{r}</code>", words) for r, words in narrative.RULES.items() if r in used]
        yield f"<h3>Kernel rules {badge('assumed')}</h3>{rows(rules, 'prose')}"
