"""The steps of a proof and of its lemmas, each of which folds open."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from html import escape

from senproof.logs import narrative
from senproof.logs.derivation import Step, cited_log
from senproof.site.findings import lemma_link
from senproof.site.markup import anchor, counted, note, plain, rows
from senproof.site.typesetting import Typesetter
from senproof.terms import Term

MAX_STEPS = 1200
MAX_BYTES = 4_000_000  # of one proof's steps
MAX_QUERY = 20_000
MAX_LINKS = 40

_NUMBER, _NAME = re.compile(r"\(.*\)|\b\d+\b(?! more)"), re.compile(r"<mi>(T\d+)<")


class Listing:
    """One proof. `prefix` starts the ids of its steps."""

    def __init__(
        self,
        steps: Sequence[Step],
        prefix: str,
        hypotheses: Sequence[Term] = (),
        given: Mapping[Term, str] | None = None,
    ) -> None:
        self.steps, self.prefix, self.hypotheses = steps, prefix, hypotheses
        first = steps[:MAX_STEPS]
        self.setter = Typesetter([step.theorem.conclusion for step in first], given)
        self.assumptions = {
            step.theorem.conclusion: n
            for n, step in enumerate(first)
            if step.theorem.rule == "assume" and step.theorem.conclusion not in hypotheses
        }
        self.named_in: dict[str, int] = {}
        self.shown: list[str] = []
        size = 0
        while len(self.shown) < len(first) and size < MAX_BYTES:
            self.shown.append(self._step(len(self.shown)))
            size += len(self.shown[-1])

    def rest(self) -> str:
        if len(self.shown) == len(self.steps):
            return ""
        return note(f"Steps {len(self.shown)} to {len(self.steps) - 1} are in the JSON log.")

    def link(self, n: int, words: str = "") -> str:
        return f'<a href="#{self.prefix}{n}">{words or n}</a>'

    def _step(self, n: int) -> str:
        theorem, names = self.steps[n].theorem, self.setter.shorthand.names
        known = len(names)
        if self.hypotheses and n == len(self.steps) - 1 and theorem.rule == "discharge":
            formula = note(
                '<a href="#statement">The statement</a>: its hypotheses imply its claim.'
            )
        else:
            formula = self.setter.formula(theorem.conclusion)
        detail = "".join(self._detail(n, formula))
        self.named_in.update(dict.fromkeys(list(names.values())[known:], n))
        return (
            f'<details class="step" id="{self.prefix}{n}"><summary><span class="number">{n}</span>'
            f'<span class="why">{self._why(n)}</span><div>{formula}</div></summary>'
            f'<div class="detail">{detail}</div></details>\n'
        )

    def _why(self, n: int) -> str:
        step = self.steps[n]
        theorem, why = step.theorem, narrative.justification(step, self.steps, self.hypotheses)
        if (cited := cited_log(theorem)) is not None:
            return f"cite {lemma_link(cited)}"
        if "name" in theorem.detail:
            return f'<a href="#{anchor(theorem.rule, theorem.detail["name"])}">{plain(why)}</a>'
        premises = set(map(str, step.premises))
        why = _NUMBER.sub(
            lambda found: self.link(int(found[0])) if found[0] in premises else found[0],
            plain(why),
        )
        under = sorted(self.assumptions.get(fact, n) for fact in theorem.context)
        links = ", ".join(self.link(k) for k in under if k < n)
        return f"{why} [under {links}]" if links else why

    def _detail(self, n: int, formula: str) -> Iterator[str]:
        step = self.steps[n]
        theorem = step.theorem
        yield f"<p><code>{theorem.rule}</code>: {narrative.RULES.get(theorem.rule, '')}.</p>"
        if step.premises:
            links = ", ".join(self.link(k, f"step {k}") for k in step.premises[:MAX_LINKS])
            more = len(step.premises) - MAX_LINKS
            yield f"<p>Premises: {links}{f' and {more} more' if more > 0 else ''}.</p>"
        used = [name for name in _NAME.findall(formula) if name in self.named_in]
        if used:
            places = [(name, self.named_in[name]) for name in dict.fromkeys(used)]
            links = ", ".join(f"{name} in {self.link(k, f'step {k}')}" for name, k in places)
            yield f"<p>Defined earlier: {links}.</p>"
        if query := theorem.detail.get("query"):
            if theorem.rule != "smt":
                goal = theorem.detail["goal"]
                setter = Typesetter([goal], longest=120, stem="U")
                yield rows([("side condition", setter.formula(goal))])
            if len(query) > MAX_QUERY:
                yield note(f"The query has {len(query):,} characters; see the Markdown log.")
            else:
                yield "<p>z3 answered <code>unsat</code> to this SMT-LIB query:</p>"
                yield f"<pre>{escape(query, quote=False)}</pre>"


def parts(listing: Listing, points: Sequence[narrative.Point]) -> str:
    """The steps, folded into runs that end at the points of the outline."""
    last = len(listing.shown) - 1
    reached = {p.step: n for n, p in enumerate(points, 1) if p.step is not None and p.step <= last}
    html, start = [], 0
    for end in sorted({*reached, last}):
        words = f"Step {end}" if start == end else f"Steps {start} to {end}"
        words += f", ending at point {reached[end]} of the outline" if end in reached else ""
        inside = "".join(listing.shown[start : end + 1])
        html.append(f'<details class="part"><summary>{words}</summary>\n{inside}</details>\n')
        start = end + 1
    return "".join(html) + listing.rest()


@lru_cache(maxsize=256)
def lemma_html(name: str, steps: tuple[Step, ...]) -> str:
    """A lemma's statement, with its proof folded below it."""
    claim = steps[-1].theorem.conclusion
    listing = Listing(steps, anchor("lemma", name) + ".")
    return (
        f'<div class="part" id="{anchor("lemma", name)}"><code>{plain(name)}</code>'
        f"{Typesetter([claim], longest=120).formula(claim)}"
        f'<details><summary class="note">Proof, {counted(len(steps), "step")}</summary>\n'
        f"{''.join(listing.shown)}{listing.rest()}</details></div>\n"
    )
