"""The parts that a page and a notebook share: the statement, and the evidence besides a proof."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from senproof.logs import narrative
from senproof.logs.shorthand import Shorthand
from senproof.logs.stated import Stated
from senproof.site.entries import MAX_LINES, shortened
from senproof.site.markup import badge, bullets, note, plain, rows, unbroken, url
from senproof.site.typesetting import Typesetter
from senproof.terms import Term
from senproof.terms.printing import text
from senproof.verdicts.record import Record

MAX_ROWS = 200  # of hypotheses, abbreviations or variables
MAX_FACTS = 12


class Finding(NamedTuple):
    """`standing` is "proved", "assumed", "computed", or empty."""

    anchor: str
    title: str
    standing: str
    html: str

    @property
    def heading(self) -> str:
        return f"{self.title} {badge(self.standing)}" if self.standing else self.title


def title_of(record: Record | Stated) -> str:
    statement = record.statement
    return f"{statement.name}: {statement.title}" if statement.title else statement.name


def facts(record: Record | Stated) -> dict[str, list[str]]:
    """The statement as the summary of a folder has it."""
    statement = record.statement
    roots = dict.fromkeys([*statement.assume, statement.claim])
    names = Shorthand(roots, statement.names, stem="G", longest=120)
    numbered = enumerate(statement.assume[: MAX_LINES + 1], 1)
    found = {
        "Abbreviations": [names.meaning(term) for term in statement.names],
        "Hypotheses": [f"H{n}. {'; '.join(names.lines(fact))}" for n, fact in numbered]
        or ["None."],
        "Claim": names.lines(statement.claim),
        "Assumed": list(record.assumed),
    }
    return {heading: shortened(lines) for heading, lines in found.items()}


def typesetter(record: Record | Stated) -> Typesetter:
    """For the statement and its findings. Only a very long part that recurs gets a name."""
    statement, stop = record.statement, record.obligation if isinstance(record, Record) else None
    roots = [*statement.assume, statement.claim]
    roots += [stop.goal, *stop.facts[:MAX_FACTS]] if stop else []
    return Typesetter(dict.fromkeys(roots), statement.names, stem="G", longest=120)


def _rest(total: int, shown: int, things: str) -> str:
    return note(f"{total - shown} more {things} are in the JSON log.") if total > shown else ""


def _fact(number: int, fact: Term, setter: Typesetter) -> str:
    """A numbered hypothesis. Short ones, such as FINITE(L), share a line."""
    style = "short" if fact.depth <= 2 and len(fact.args) <= 2 else "long"
    label = f'<div class="key">H{number}</div>'
    return f'<div class="{style}">{label}<div>{setter.formula(fact)}</div></div>'


def statement_html(record: Record | Stated, setter: Typesetter) -> str:
    statement, html = record.statement, []
    if statement.names:
        html.append('<p class="lead">Abbreviations</p>')
        html += [setter.meaning(term) for term in statement.names]
    if statement.assume:
        facts = enumerate(statement.assume[:MAX_ROWS], 1)
        html.append('<p class="lead">Hypotheses</p>')
        html += ['<div class="facts">', *(_fact(n, fact, setter) for n, fact in facts), "</div>"]
        html.append(_rest(len(statement.assume), MAX_ROWS, "hypotheses"))
    html.append(f'<p class="lead">Claim{"" if statement.assume else ", with no hypotheses"}</p>')
    html.append(f'<div class="claim">{setter.formula(statement.claim)}</div>')
    if record.legend:
        legend = [(plain(text(term)), plain(words)) for term, words in record.legend[:MAX_ROWS]]
        html += ['<p class="lead">The variables stand for</p>', rows(legend, "prose")]
        html.append(_rest(len(record.legend), MAX_ROWS, "variables"))
    return "".join(html)


def _values(lines: Iterable[str]) -> str:
    return f'<div class="values">{"".join(f"<div>{unbroken(line)}</div>" for line in lines)}</div>'


def objections(record: Record, setter: Typesetter) -> Iterator[Finding]:
    """What stands against the statement."""
    if record.counterexample:
        html = _values(record.counterexample.lines())
        yield Finding("counterexample", "Counterexample", "computed", html)
    if stop := record.obligation:
        goal = [("goal", setter.formula(stop.goal))]
        given = [("given", setter.formula(fact)) for fact in stop.facts[:MAX_FACTS]]
        html = f"<p>The search stopped because {plain(stop.reason)}.</p>{rows([*goal, *given])}"
        if len(stop.facts) > MAX_FACTS:
            html += note(f"{len(stop.facts) - MAX_FACTS} more facts were given.")
        html += _values(record.trace[1:]) if record.trace[1:] else ""
        yield Finding("obligation", "Where the proof stopped", "", html)
    if record.conflict:
        assume = record.statement.assume
        html = rows((f"H{n}", setter.formula(assume[n - 1])) for n in record.conflict)
        html = f"<p>The kernel derived a contradiction from these alone.</p>{html}"
        yield Finding("conflict", "Conflicting hypotheses", "", html)


def assumptions(record: Record | Stated) -> Iterator[Finding]:
    """What a use of the statement takes on trust."""
    if record.assumed:
        yield Finding(
            "assumed", "Assumed, not proved", "assumed", bullets(map(unbroken, record.assumed))
        )


def lemma_link(name: str) -> str:
    """From one page to that of a lemma."""
    return f'<a href="{url(name)}.html">{plain(name)}</a>'


def hints(record: Record, *, linked: bool) -> Finding:
    """The lemmas, steps and induction. With `linked`, a lemma's name leads to its page."""
    statement, found = record.statement, []
    setter = Typesetter(statement.have, statement.names, stem="V", longest=120)
    for lemma in record.lemmas:
        name, claim = lemma.statement.name, narrative.lemma_formula(lemma)
        words = lemma_link(name) if linked else plain(name)
        words += f" is {narrative.lemma_note(record, lemma)}"
        found.append(("lemma", words + Typesetter([claim], stem="U", longest=120).formula(claim)))
    found += [(f"have {n}", setter.formula(step)) for n, step in enumerate(statement.have, 1)]
    if statement.induct is not None:
        found.append(("induction on", setter.formula(statement.induct)))
    return Finding("hints", "Hints", "", note(narrative.HINTS) + rows(found))


def witness(record: Record) -> Finding:
    if record.witness is None:
        return Finding("witness", "No witness", "", f"<p>{narrative.NO_WITNESS}</p>")
    words = "<p>The hypotheses can be met. All of them hold in this model, evaluated exactly.</p>"
    return Finding("witness", "Witness", "computed", words + _values(record.witness.lines()))


def needs(record: Record, *, linked: bool) -> Finding:
    """Which hypotheses matter. With `linked`, a proof without one is a link to its log."""
    found = []
    for n, (need, rest) in enumerate(zip(record.needs, record.without or (), strict=True), 1):
        if rest.counterexample:
            why = f"Without it there is a counterexample:{_values(rest.counterexample.lines())}"
        elif rest.verdict == "proved":
            why = "The claim is proved without it."
            log = f"../hypotheses/{url(rest.statement.name)}"
            if linked:
                why += f' Logs: <a href="{log}.md">Markdown</a>, <a href="{log}.json">JSON</a>.'
        else:
            why = "Without it, neither a proof nor a counterexample was found."
        found.append((f"H{n} is <b>{need}</b>", why))
    words = note("Each is dropped in turn while the others stay, under senproof's definitions.")
    return Finding("needs", "Which hypotheses matter", "", words + rows(found, "prose"))
