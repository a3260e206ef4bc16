"""Small pieces of HTML. Every string that comes from a user passes through `plain` or `url`."""

import re
from collections.abc import Iterable
from html import escape
from urllib.parse import quote

from senproof.logs.folder import MARK
from senproof.site.style import PAGE, SHARED

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def plain(words: str) -> str:
    """Text that a browser shows as it is, in an element or in a quoted attribute."""
    if not words.isprintable():
        words = "".join(c if c.isprintable() else " " for c in words)
    return escape(words)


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


def table(head: Iterable[str], body: Iterable[Iterable[str]]) -> str:
    top = "".join(f"<th>{cell}</th>" for cell in head)
    lines = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in body)
    whole = f"<table><thead><tr>{top}</tr></thead><tbody>{lines}</tbody></table>"
    return f'<div class="scroll">{whole}</div>'


def section(anchor: str, heading: str, html: str) -> str:
    return f'<section id="{anchor}"><h2>{heading}</h2>\n{html}</section>\n'


def contents(sections: Iterable[tuple[str, str]]) -> str:
    """Links to these anchors, with their words."""
    links = "".join(f'<a href="#{anchor}">{words}</a>' for anchor, words in sections)
    return f"<nav>{links}</nav>\n"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def document(title: str, body: str) -> str:
    return (
        f'<!DOCTYPE html>\n<!-- {MARK}. -->\n<html lang="en"><head><meta charset="utf-8"/>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1"/>\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"/>\n'
        f"<title>{plain(title)}</title>\n<style>{SHARED}{PAGE}</style></head>\n"
        f'<body><main class="senproof">\n{body}</main></body></html>\n'
    )
