"""A result as a notebook shows it."""

from senproof.logs import narrative
from senproof.site import findings
from senproof.site.figures import figures
from senproof.site.markup import badge, note, plain
from senproof.site.style import SHARED
from senproof.verdicts.record import Record


def summary_html(record: Record) -> str:
    setter = findings.typesetter(record)
    html = [
        f"<p>{badge(record.verdict)} <b>{plain(findings.title_of(record))}</b></p>",
        note(narrative.VERDICTS[record.verdict]),
        findings.statement_html(record, setter),
    ]
    found = [*findings.objections(record, setter), *findings.assumptions(record)]
    if record.statement.hinted:
        found.append(findings.hints(record, linked=False))
    if record.verdict == "proved" and record.witness is None:
        found.append(findings.witness(record))
    if record.without:
        found.append(findings.needs(record, linked=False))
    html += [f'<p class="lead">{finding.heading}</p>{finding.html}' for finding in found]
    html.append(figures(record.statement))
    # The last two classes keep MathJax from reading a user's dollar signs as LaTeX.
    opening = '<div class="senproof tex2jax_ignore mathjax_ignore">'
    return f"{opening}<style>{SHARED}</style>{''.join(html)}</div>"
