"""Change files so that a failed write loses nothing, and tell contents apart."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class _Journal:
    existed: dict[Path, bool] = field(default_factory=dict)  # for each file that was changed
    failed: bool = False


_journal: ContextVar[_Journal | None] = ContextVar("journal", default=None)


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """If a failed write ends the block, what it has written or removed is put back as it was.

    Any other end keeps the changes. A block inside another is part of it.
    """
    if _journal.get():
        yield
        return
    token = _journal.set(journal := _Journal())
    try:
        yield
    except Exception:
        while journal.failed and journal.existed:
            path, existed = journal.existed.popitem()
            with suppress(OSError):  # a rename takes no room, so it works on a full disk
                if existed:
                    _backup(path).replace(path)
                (_backup(path) if existed else path).unlink()
        raise
    finally:
        _journal.reset(token)
        for path in journal.existed:
            with suppress(OSError):
                _backup(path).unlink()


def write_atomically(path: Path, content: str | bytes) -> None:
    """A reader sees all of the new content or none."""
    partial = path.with_name(f".senproof-{os.getpid()}-{os.urandom(4).hex()}.part")
    with _changing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(_encoded(content) if isinstance(content, str) else content)
            _back_up(path)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


def remove(path: Path) -> None:
    with _changing(path):
        _back_up(path)
        path.unlink(missing_ok=True)


@contextmanager
def _changing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if journal := _journal.get():
            journal.failed = True
        raise OSError(error.errno, error.strerror, str(path)) from None


def _back_up(path: Path) -> None:
    journal, path = _journal.get(), Path(os.path.realpath(path.parent), path.name)
    if journal and path not in journal.existed:
        journal.existed[path] = path.is_file() or path.is_symlink()
        if journal.existed[path]:
            try:
                os.link(path, _backup(path), follow_symlinks=False)
            except (OSError, NotImplementedError):  # as on a disk without hard links
                with suppress(FileNotFoundError):
                    path.replace(_backup(path))


def _backup(path: Path) -> Path:
    """Every run takes the same name, and so clears away what a killed run has left."""
    return path.with_name(f".senproof-{digest(path.name)[:16]}.old")


def digest(source: Path | str) -> str:
    """The SHA-256 of a file, or of the text that it will hold. Empty if it cannot be read."""
    if isinstance(source, str):
        return hashlib.sha256(_encoded(source)).hexdigest()
    try:
        if not source.is_file():
            return ""
        with source.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")
