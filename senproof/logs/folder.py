"""The folder of logs: safe names, atomic writes, and no stale or lost files.

A hidden ledger says which source each log came from. A run removes the old logs of what it is about
to prove before it starts, and those that its sources no longer have. It never removes or replaces
a file that lacks senproof's mark. Within `all_or_nothing`, a failed write brings the old logs back.
"""

import json
import os
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from senproof.errors import InputError
from senproof.files import digest, remove, write_atomically

MARK = "Written by senproof"
LEDGER = ".senproof-ledger"
SUMMARY = "summary.html"
REPORT = "the report"  # the source of the report's theorems
COLLECTION = "the collection "  # starts the source of a log that `verify --all` wrote
MAX_NAME_BYTES = 200
_SHORT_STEM = 45  # characters, which fit that in any script

_HEADER = re.compile(
    rb'\{\s*"format":\s*\d+,\s*"generator":\s*"senproof"'
    rb"|(?i:<!doctype html>\s*)?<!-- " + MARK.encode()
)
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def check_names(names: Iterable[str]) -> None:
    """Refuse names that are no safe file names, on any common file system."""
    seen: dict[str, str] = {}
    for name in names:
        problem = _name_problem(name)
        if problem:
            raise InputError(f"the statement name {name!r} is no safe file name: it {problem}")
        other = seen.setdefault(_folded(name), name)
        if other != name:
            raise InputError(
                f"the statement names {other!r} and {name!r} are one file name on some systems"
            )


def tree_log_names(file: str, format: str) -> tuple[str, str]:
    """The name of a tree's log, and that of earlier releases, which cut a long stem short.

    It is the file's stem, made safe as a file name everywhere, and unlike the name of a theorem.
    """
    stem = Path(file).stem
    safe = re.sub(r"[^\w.+ -]", "_", stem)
    short = safe[:_SHORT_STEM].lstrip(". -")
    short = "_" * bool(not short or _DEVICE.fullmatch(short)) + short
    if len(stem) <= _SHORT_STEM:
        whole = short
    elif safe == stem and not _name_problem(f"{stem}.{format}"):
        whole = stem
    else:
        whole = f"{short}-{digest(stem)[:12]}"
    return f"{whole}.{format}", f"{short}.{format}"


def source_of(file: str, folder: str | os.PathLike[str]) -> str:
    """The way from the logs to the file, which stays the same when a project is moved."""
    try:
        return os.path.relpath(Path(file).resolve(), Path(folder).resolve())
    except ValueError:  # another drive, on Windows
        return str(Path(file).resolve())


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _name_problem(name: str) -> str | None:
    for character in name:
        if character in '<>:"/\\|?*' or not character.isprintable():
            return f"contains {character!r}"
    if not name or name[0] in ". -" or name[-1] in ". ":
        return "is empty, starts with '.', '-' or a space, or ends with '.' or a space"
    if len(name.encode()) > MAX_NAME_BYTES:
        return f"is longer than {MAX_NAME_BYTES} bytes"
    return "is the name of a device on Windows" if _DEVICE.fullmatch(name) else None


def is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return _HEADER.match(file.read(200)) is not None


class LogFolder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path}: the place for the logs is a file, not a folder")
        self.sources = self._read_ledger()

    def _read_ledger(self) -> dict[str, str]:
        try:
            entries = json.loads((self.path / LEDGER).read_text(encoding="utf-8"))
        except (OSError, ValueError, RecursionError):
            return {}
        entries = entries if isinstance(entries, dict) else {}
        return {name: str(source) for name, source in entries.items() if not _name_problem(name)}

    def files_of(self, name: str) -> list[Path]:
        files = [self.path / f"{name}.json", self.path / f"{name}.md"]
        files.append(self.path / "pages" / f"{name}.html")
        variant = re.compile(re.escape(name) + r"-without-H\d+\.(json|md)")
        variants = (self.path / "hypotheses").glob("*-without-H*")
        return files + [file for file in variants if variant.fullmatch(file.name)]

    def begin(
        self, sources: Mapping[str, str], *, whole: Collection[str] = (), site: bool = False
    ) -> list[str]:
        """Make room for these names' logs, and return a warning for each that another source had.

        `whole` lists the sources that are proved in full. An empty source is one that is not known.
        """
        check_names(sources)
        targets = [file for name in sources for file in self.files_of(name)]
        for file in [*targets, *([self.path / "index.html"] if site else [])]:
            self._check_free(file)
        gone = [n for n, source in self.sources.items() if source in whole and n not in sources]
        self._check_spelling(sources, gone)
        warnings = [
            f"{log} held the log of {self._shown(old)}, which is replaced by that of "
            f"{self._shown(new)}; --out chooses another folder"
            for name, new in sources.items()
            if new and (old := self.sources.get(name)) and old != new
            if (log := self.path / f"{name}.json").exists()
        ]
        stale = [*targets, *(file for name in gone for file in self.files_of(name))]
        # An index that lists a replaced log would show its old verdict.
        if site or any(file.exists() for file in stale if file.suffix == ".html"):
            stale += [self.path / "index.html", self.path / SUMMARY]
        for file in stale:
            if is_ours(file):
                remove(file)
        kept = {name: source for name, source in self.sources.items() if name not in gone}
        self.sources = dict(sorted({**kept, **sources}.items()))
        write_atomically(self.path / LEDGER, json.dumps(self.sources, indent=0) + "\n")
        return warnings

    def _shown(self, source: str) -> str:
        if source == REPORT or source.startswith(COLLECTION):
            return source
        return repr(os.path.normpath(os.path.join(source_of(str(self.path), "."), source)))

    def _check_spelling(self, names: Iterable[str], gone: Collection[str]) -> None:
        """Some disks take Pump.json and pump.json for one file. Neither may replace the other."""
        others = {_folded(name): name for name in self.sources.keys() - {*names, *gone}}
        for name in names:
            other = others.get(_folded(name))
            log = f"{name}.json"
            if other and (self.path / log).exists() and log not in os.listdir(self.path):
                raise InputError(
                    f"{self.path}: the log of {name!r} would replace that of {other!r}, because "
                    "this disk does not tell the names apart: rename one, or choose another "
                    "folder with --out"
                )

    def _check_free(self, file: Path) -> None:
        if os.path.lexists(file) and not is_ours(file):
            raise InputError(
                f"{file} is in the way, and senproof did not write it: move it, or choose another "
                "folder with --out"
            )

    def put(self, relative: str, content: str) -> Path:
        self._check_free(self.path / relative)
        write_atomically(self.path / relative, content)
        return self.path / relative

    def put_all(self, files: Mapping[str, str]) -> None:
        for relative, content in files.items():
            self.put(relative, content)
