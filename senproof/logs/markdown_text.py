"""Small pieces of Markdown. Every string that comes from a user passes through one of them."""

import re
from collections.abc import Iterable

from senproof.logs.folder import MARK

HEADER = f"<!-- {MARK}. The JSON log beside this file is what `senproof replay` checks. -->"


def escape(prose: str) -> str:
    """Text that Markdown shows as it is."""
    if not prose.isprintable():
        prose = "".join(c if c.isprintable() else " " for c in prose)
    plain = re.sub(
        r"([\\`*\[\]|~$#!@]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|:(?=//))", r"\\\1", prose.strip()
    )
    return plain.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def fenced(lines: Iterable[str], language: str = "text") -> str:
    body = "\n".join(lines)
    runs = re.findall("`+", body) if "`" in body else []
    fence = "`" * max([3, *(len(run) + 1 for run in runs)])
    return f"{fence}{language}\n{body}\n{fence}"
