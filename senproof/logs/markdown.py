"""Write the log for reviewers."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from urllib.parse import quote

from senproof.logs import narrative
from senproof.logs.citations import basis
from senproof.logs.derivation import Derivation, Step, cited, derivation, solver_versions
from senproof.logs.glossary import glossary
from senproof.logs.layout import layout
from senproof.logs.markdown_text import HEADER, escape, fenced
from senproof.logs.shorthand import Shorthand
from senproof.logs.stated import Stated
from senproof.terms import Term
from senproof.terms.printing import text, text_name
from senproof.verdicts.record import Record

MAX_STEPS = 3000  # of one proof; the JSON log has them all
MAX_LINES = 400  # of one formula's names


def markdown_log(record: Record, above: str = "") -> str:
    """`above` is the way from the log's folder to that of its lemmas' logs."""
    proof = derivation(record)
    blocks = [_opening(record), *_outline(record, above), *_hints(record, above)]
    blocks += _findings(record)
    if proof.steps:
        blocks += _basis(record, proof)
        blocks += _proof(record, proof)
    solvers = ", ".join(f"{name} {version}" for name, version in solver_versions().items())
    return "\n\n".join([*blocks, "## Solvers", solvers]) + "\n"


def proof_opening(stated: Stated) -> str:
    """All up to the outline. `replay` writes it again from the JSON log, and compares."""
    return f"{_opening(stated)}\n\n## Outline\n"


def _opening(record: Record | Stated) -> str:
    statement = record.statement
    title = f"{statement.name}: {statement.title}" if statement.title else statement.name
    blocks = [
        HEADER,
        f"# {escape(title)}",
        f"**{record.verdict.upper()}.** {narrative.VERDICTS[record.verdict]}",
        *_statement(record),
    ]
    return "\n\n".join(blocks)


def _formula(term: Term, names: Shorthand, label: str = "") -> list[str]:
    first, *rest = names.lines(term)
    if len(rest) > MAX_LINES:
        rest[MAX_LINES:] = [f"… and {len(rest) - MAX_LINES} more names; see the JSON log"]
    margin = " " * len(label)
    return [*layout(first, label), *(part for line in rest for part in layout(line, margin))]


def _statement(record: Record | Stated) -> Iterator[str]:
    """Only a statement that would be very long to write out gets names of the log's own."""
    statement = record.statement
    roots = dict.fromkeys([*statement.assume, statement.claim])
    names = Shorthand(roots, statement.names, stem="G", longest=120)
    yield "## Statement"
    if statement.term.free:
        yield f"For all {escape(narrative.variables(statement.term))}."
    if statement.abbreviations:
        yield "These names stand for longer terms:"
        yield fenced(line for term in statement.names for line in layout(names.meaning(term)))
    if statement.assume:
        yield "The hypotheses:"
        yield fenced(
            line
            for n, fact in enumerate(statement.assume, 1)
            for line in _formula(fact, names, f"H{n}.".ljust(5))
        )
    yield "The claim:" if statement.assume else "The claim, which has no hypotheses:"
    yield fenced(_formula(statement.claim, names))
    if statement.notes:
        yield "\n".join(f"- {escape(note)}" for note in statement.notes)
    if record.legend:
        yield "The variables stand for:"
        yield fenced(f"{text(term)}: {text_name(meaning)}" for term, meaning in record.legend)
    if record.assumed:
        yield "## Assumed, not proved"
        yield "\n".join(f"- {escape(sentence)}" for sentence in record.assumed)
    yield "## Repairs"
    rows = [
        f"| {escape(repair.printed)} | {escape(repair.repaired)} | {escape(repair.reason)} |"
        for repair in statement.repairs
    ]
    yield "\n".join(["| Printed | Here | Why |", "|---|---|---|", *rows]) if rows else "None."


def _link(lemma: str, above: str) -> str:
    return f"[{escape(lemma)}]({above}{quote(lemma, safe='')}.md)"


def _hints(record: Record, above: str) -> Iterator[str]:
    statement = record.statement
    yield from ["## Hints", narrative.HINTS] if statement.hinted else ()
    for lemma in record.lemmas:
        link, claim = _link(lemma.statement.name, above), narrative.lemma_formula(lemma)
        yield f"The lemma {link} is {narrative.lemma_note(record, lemma)}:"
        yield fenced(_formula(claim, Shorthand([claim], {}, stem="U", longest=120)))
    if steps := list(enumerate(statement.have, 1)):
        names = Shorthand(statement.have, statement.names, stem="V", longest=120)
        yield fenced(line for n, step in steps for line in _formula(step, names, f"have {n}. "))
    if statement.induct is not None:
        yield f"Induction on {escape(text(statement.induct))}."


def _outline(record: Record, above: str) -> Iterator[str]:
    if not record.proof:
        return
    yield "## Outline"
    statement, points = record.statement, narrative.outline(record)
    formulas = dict.fromkeys(formula for point in points for formula in point.formulas)
    names = Shorthand(formulas, statement.names, stem="K", longest=120)
    for n, point in enumerate(points, 1):
        step = "" if point.step is None else f" (step {point.step})"
        lines = [line for formula in point.formulas for line in _formula(formula, names)]
        block = "\n" + textwrap.indent(fenced(lines), "   ") if lines else ""
        lemma = f" {_link(point.lemma, above)}" if point.lemma else ""
        yield f"{n}. {point.words}{lemma}{step}{':' if lines else '.'}{block}"
    if statement.assume:
        yield narrative.hypotheses_used(record)


def _findings(record: Record) -> Iterator[str]:
    if record.counterexample:
        yield from ["## Counterexample", fenced(record.counterexample.lines())]
    if record.obligation:
        first, *tried = record.trace
        yield from ["## Where the proof stopped", fenced([*layout(first), *tried])]
    if record.conflict:
        yield "## Conflicting hypotheses"
        assume = record.statement.assume
        yield fenced(
            line for n in record.conflict for line in layout(text(assume[n - 1]), f"H{n}. ")
        )
    if record.verdict == "proved":
        yield "## Witness"
        if record.witness is None:
            yield narrative.NO_WITNESS
        else:
            yield "The hypotheses can be met. All of them hold in this model, computed exactly:"
            yield fenced(record.witness.lines())
    if record.without:
        yield "## Which hypotheses matter"
        yield "Each is dropped in turn while the others stay, under senproof's definitions."
    for n, (need, rest) in enumerate(zip(record.needs, record.without or (), strict=True), 1):
        if rest.counterexample:
            yield f"H{n} is **{need}**. Without it:"
            yield fenced(rest.counterexample.lines())
        elif rest.proof:
            log = escape(f"hypotheses/{rest.statement.name}.md")
            yield f"H{n} is **{need}**. The proof without it is in {log}."
        else:
            yield f"H{n} is **{need}**: without it, no proof or counterexample was found."


def _table(entries: Iterable[tuple[str, Term]]) -> str:
    return fenced(line for name, term in entries for line in (name, *_indented(term)))


@lru_cache(maxsize=1024)
def _indented(term: Term) -> list[str]:
    return layout(text(term), "    ")


def _basis(record: Record, proof: Derivation) -> Iterator[str]:
    from senproof.kernel import AXIOMS, DEFINITIONS

    axioms, definitions, rules = basis(record)
    yield "## What it rests on"
    yield "Collected through all lemmas."
    yield "### Axioms"
    yield _table(entry for entry in AXIOMS.items() if entry[0] in axioms) if axioms else "None."
    yield from narrative.built_in(rules)
    yield "### Definitions"
    if definitions:
        yield narrative.RECONSTRUCTED
    yield _table(e for e in DEFINITIONS.items() if e[0] in definitions) if definitions else "None."
    yield "### Primitive signs"
    formulas = [step.theorem.conclusion for step in proof.everything]
    signs = glossary([*formulas, *(DEFINITIONS[name] for name in proof.definitions)])
    yield "\n".join(f"- `{sign}`: {escape(meaning)}" for sign, meaning in signs) or "None."
    yield "### Lemmas"
    lemmas = [(name, steps[-1].theorem.conclusion) for name, steps in proof.lemmas.items()]
    if record.citations:
        yield "Those under Hints have logs of their own."
    if lemmas:
        yield from [
            f"Each {'of these ' * bool(record.citations)}is proved in the appendix.",
            _table(lemmas),
        ]
    elif not record.citations:
        yield "None."
    yield "### Kernel rules"
    yield "\n".join(
        f"- `{rule}`: {words}" for rule, words in narrative.RULES.items() if rule in rules
    )


def _proof(record: Record, proof: Derivation) -> Iterator[str]:
    steps, statement = proof.steps, record.statement
    shown = [step.theorem.conclusion for step in steps[:MAX_STEPS]]
    names = Shorthand(shown, statement.names)
    yield "## Steps"
    yield (
        "Numbered as in the JSON log. T1, T2, … name long terms that recur. x1, x2, … are "
        "variables that a later step replaces, and so is E, which stands for the events that are "
        "assumed independent. `[under 5]` marks a step that rests on what step 5 "
        "assumes for now."
    )
    points = narrative.outline(record) if record.proof else []
    ends = {point.step: n for n, point in enumerate(points, 1) if point.step is not None}
    start = 0
    for end in sorted({*(step for step in ends if step < len(shown)), len(shown) - 1}):
        aim = f": point {ends[end]} of the outline" if end in ends else ": to the statement"
        yield f"### Step {end}{aim}" if start == end else f"### Steps {start} to {end}{aim}"
        yield fenced(_steps(steps, range(start, end + 1), names, statement.assume))
        start = end + 1
    if len(steps) > MAX_STEPS:
        yield f"Steps {MAX_STEPS} to {len(steps) - 1} are in the JSON log."
    yield from _solver_steps(steps[:MAX_STEPS], names, "##")
    if proof.lemmas:
        yield "## Appendix: proofs of the lemmas"
    for name, lemma in proof.lemmas.items():
        yield _lemma(name, lemma)


_LEMMAS: dict[tuple[Step, ...], str] = {}


def _lemma(name: str, steps: tuple[Step, ...]) -> str:
    if steps not in _LEMMAS:
        names = Shorthand([step.theorem.conclusion for step in steps], {})
        uses = ", ".join(f"`{other}`" for other in cited(steps, "lemma"))
        blocks = [f"### Lemma `{name}`", *([f"Cites {uses}."] if uses else [])]
        blocks.append(fenced(_steps(steps, range(len(steps)), names, ())))
        _LEMMAS[steps] = "\n\n".join([*blocks, *_solver_steps(steps, names, "")])
    return _LEMMAS[steps]


def _steps(
    steps: Sequence[Step], numbers: range, names: Shorthand, hypotheses: Sequence[Term]
) -> Iterator[str]:
    local = {
        step.theorem.conclusion: n
        for n, step in enumerate(steps[: numbers.stop])
        if step.theorem.rule == "assume" and step.theorem.conclusion not in hypotheses
    }
    for n in numbers:
        theorem = steps[n].theorem
        under = sorted(local[fact] for fact in theorem.context if local.get(fact, n) != n)
        mark = f"  [under {', '.join(map(str, under))}]" if under else ""
        if (
            theorem.rule == "instantiate"
            and "name" not in steps[steps[n].premises[0]].theorem.detail
        ):
            replaced = [text_name(variable.name) for variable, _ in theorem.detail["substitution"]]
            mark = f", replacing {', '.join(replaced[:8])}{', …' * (len(replaced) > 8)}{mark}"
        yield f"{n:>4}  {narrative.justification(steps[n], steps, hypotheses)}{mark}"
        if hypotheses and n == len(steps) - 1 and theorem.rule == "discharge":
            yield " " * 8 + "the statement: its hypotheses together imply its claim"
        else:
            yield from _formula(theorem.conclusion, names, " " * 8)


def _solver_steps(steps: Sequence[Step], names: Shorthand, heading: str) -> Iterator[str]:
    queries = [(n, step) for n, step in enumerate(steps) if "query" in step.theorem.detail]
    if heading:
        yield f"{heading} Side conditions for z3"
        yield narrative.QUERIES if queries else "None."
    for n, step in queries:
        theorem = step.theorem
        facts = theorem.premises[theorem.rule != "smt" :]
        lines = [line for fact in facts for line in _formula(fact.conclusion, names, "given  ")]
        yield f"**Step {n}**"
        yield fenced([*lines, *_formula(theorem.detail["goal"], names, "show   ")])
        query = fenced([theorem.detail["query"]], "smt2")
        yield f"<details><summary>SMT-LIB</summary>\n\n{query}\n\n</details>"
    if heading:
        yield f"{heading} Identities for sympy"
        lines = [
            line
            for n, step in enumerate(steps)
            if step.theorem.rule == "ring"
            for line in _formula(step.theorem.conclusion, names, f"step {n}: ")
        ]
        if lines:
            yield "One that only reorders factors is confirmed by the kernel itself."
        yield fenced(lines) if lines else "None besides those in the lemmas."
