"""Small pieces of HTML. Every string that comes from a user passes through `plain` or `url`."""

import re
from binascii import b2a_base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from urllib.parse import quote

from senproof import __version__
from senproof.files import digest
from senproof.logs.folder import MARK
from senproof.site.style import PAGE, SHARED, TABLE_WIDTHS

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_EXPONENT = re.compile(r"(?:&lt;|\b)\d[\d.]*e-\d+")
_TAG = re.compile("<[^>]*>")
_LONGEST_WORD, _BAR = 24, 8  # characters; a longer word in a table may break anywhere

UNFOLD = '<label class="unfold"><input type="checkbox" id="unfold"/> Unfold everything</label>'
SIGNATURE = (
    '<div class="signature"><div>Reviewed by</div><div>Date</div><div>Signature</div></div>\n'
)


def plain(words: str) -> str:
    """Text that a browser shows as it is, in an element or in a quoted attribute."""
    if not words.isprintable():
        words = "".join(c if c.isprintable() else " " for c in words)
    return escape(words)


def unbroken(words: str) -> str:
    """Text for an element, whose numbers stay whole. A browser would break 7.67e-13 at its sign."""
    html = plain(words)
    return _EXPONENT.sub(r'<span class="n">\g<0></span>', html) if "e-" in html else html


def url(name: str) -> str:
    """A name as one segment of a relative address."""
    return quote(name, safe="")


def anchor(kind: str, name: str) -> str:
    """The id of a lemma, an axiom or a definition."""
    return re.sub(r"\W+", "-", f"{kind}-{name}", flags=re.ASCII).strip("-")


def badge(word: str, style: str = "") -> str:
    """A verdict, or the standing of a section: proved, checked, assumed or computed."""
    return f'<span class="badge {plain(style or word.replace(" ", "-"))}">{plain(word)}</span>'


def note(html: str) -> str:
    return f'<p class="note">{html}</p>'


def bullets(items: Iterable[str], tag: str = "ul") -> str:
    return f"<{tag}>{''.join(f'<li>{item}</li>' for item in items)}</{tag}>"


def rows(pairs: Iterable[tuple[str, str]], style: str = "") -> str:
    """Labels in a column, each beside its content."""
    cells = "".join(f'<div class="key">{key}</div><div>{value}</div>\n' for key, value in pairs)
    return f'<div class="rows {style}">{cells}</div>'


def table(head: Sequence[str], body: Iterable[Sequence[str]], style: str = "") -> str:
    """Where it is too wide, each row becomes a block of labelled cells, unless it has a `style`."""
    cells = list(body)
    starts = ["<td>"] * len(head)
    if not style:
        widths = [_longest_word(column) for column in zip(head, *cells, strict=True)]
        width = sum(min(each, _LONGEST_WORD) + 2 for each in widths)
        width += _BAR * sum("<svg" in cell for row in cells[:1] for cell in row)
        style = max((name for name, least in TABLE_WIDTHS.items() if width > least), default="")
        for n, each in enumerate(widths):
            label = f' data-label="{_TAG.sub("", head[n])}"' * bool(style)
            starts[n] = f"<td{label}" + ' class="long"' * (each > _LONGEST_WORD) + ">"
    top = "".join(f"<th>{cell}</th>" for cell in head)
    lines = "".join(f"<tr>{'</td>'.join(map(str.__add__, starts, r))}</td></tr>\n" for r in cells)
    whole = f"<table><thead><tr>{top}</tr></thead><tbody>{lines}</tbody></table>"
    return f'<div class="{f"scroll {style}".strip()}">{whole}</div>'


def _longest_word(column: Iterable[str]) -> int:
    return max(map(len, _TAG.sub("", " ".join(column)).split()), default=0)


def section(anchor: str, heading: str, html: str) -> str:
    return f'<section id="{anchor}"><h2>{heading}</h2>\n{html}</section>\n'


def contents(sections: Iterable[tuple[str, str]]) -> str:
    """Links to these anchors, with their words."""
    links = "".join(f'<a href="#{anchor}">{words}</a>' for anchor, words in sections)
    return f"<nav>{links}</nav>\n"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def navigation(name: str) -> str:
    """What heads a page: the ways to the index and to its logs, and the switch that unfolds it."""
    logs = [("Markdown log", "md"), ("JSON log", "json")] if name else []
    links = "".join(f'<a href="../{url(name)}.{end}">{words}</a>' for words, end in logs)
    return f'<nav><a href="../index.html">← All statements</a>{links}{UNFOLD}</nav>\n'


def versions(libraries: Mapping[str, str]) -> str:
    return ", ".join(f"{name} {n}" for name, n in {"senproof": __version__, **libraries}.items())


def footer(written_with: str, logged: bool = True) -> str:
    view = " This page is a view of the JSON log, which <code>senproof replay</code> checks."
    words = f"Written with {plain(written_with)}.{view * logged}"
    return f'<footer class="note">{words}</footer>{SIGNATURE}'


def document(title: str, body: str, script: str = "") -> str:
    """The policy lets no script run but this one."""
    policy = _POLICY
    if script:
        allowed = b2a_base64(bytes.fromhex(digest(script)), newline=False).decode()
        policy, body = (
            f"{policy}; script-src 'sha256-{allowed}'",
            f"{body}<script>{script}</script>",
        )
    return (
        f'<!DOCTYPE html>\n<!-- {MARK}. -->\n<html lang="en"><head><meta charset="utf-8"/>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1"/>\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}"/>\n'
        f"<title>{plain(title)}</title>\n<style>{SHARED}{PAGE}</style></head>\n"
        f'<body><main class="senproof">\n{body}</main></body></html>\n'
    )
