"""From the bytes of a file to text with plain line ends."""

import codecs
import re
from pathlib import Path

from senproof.errors import InputError
from senproof.trees.model import place, quoted
from senproof.trees.model.limits import MAX_BYTES

UNKNOWN_FORMAT = (
    "the format of this file is unknown: senproof reads Galileo, Open-PSA XML, Storm's JSON "
    "and GraphML"
)

_MARKS = (  # UTF-32 first: its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
)
_WINDOWS = {0xDC00 + n: bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(128, 256)}
_DECLARED = re.compile(r"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)["']""")


def read_text(path: Path) -> str:
    return decoded(read_bytes(path), path)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: the file is larger than the limit of {MAX_BYTES >> 20} MiB")
    return data


def decoded(data: bytes, path: Path) -> str:
    encoding = _marked_encoding(data) or _declared_encoding(data, path)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            cause = f"this is not {encoding} text"
            guessed = encoding in ("utf-16-le", "utf-16-be")
            raise InputError(
                f"{place(str(path), line)}: {cause}{f'; {UNKNOWN_FORMAT}' * guessed}"
            ) from None
        # Byte by byte, for a file that two editors have saved. A wrong guess of the code page
        # changes only how names look.
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        cause = "the file has a zero byte, so it is not text"
        raise InputError(f"{place(str(path), line)}: {cause}; {UNKNOWN_FORMAT}")
    return text


def plain_lines(text: str) -> str:
    """Without Windows and old Mac line ends, and without the end-of-file mark of DOS."""
    return re.sub("\r{0,2}\n|[\r\x85\u2028\u2029]", "\n", text).rstrip("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 16 * data.count(0) > len(data):  # keywords are ASCII, so UTF-16 shows by its zero bytes
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return None


def _declared_encoding(data: bytes, path: Path) -> str | None:
    """That of an XML declaration, unless it is Unicode, which editors leave in when they resave."""
    ebcdic = data.startswith("<?xml".encode("cp037"))
    declared = _DECLARED.match(data[:400].decode("cp037" if ebcdic else "latin-1"))
    if not declared:
        return None
    try:
        name = codecs.lookup(declared[1]).name
        known = "<?xml".encode(name).decode(name) == "<?xml" and "escape" not in name
    except (LookupError, ValueError):
        known = False
    if not known or name in ("idna", "punycode"):
        raise InputError(f"{place(str(path), 1)}: the encoding {quoted(declared[1])} is unknown")
    return None if name.startswith(("utf-8", "utf-16", "utf-32", "ascii")) else name
