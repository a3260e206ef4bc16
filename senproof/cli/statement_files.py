"""Run a user's Python files and collect their module-level statements."""

import sys
import traceback
from collections.abc import Iterable, Sequence
from contextlib import redirect_stdout, suppress
from itertools import count
from pathlib import Path
from types import ModuleType

from senproof.errors import InputError
from senproof.language import Statement
from senproof.language.hints import with_lemmas

_packages = count()


def load_statements(files: Sequence[str]) -> dict[str, Statement]:
    """The statements of all files and their lemmas, by name, and lemmas first.

    Raises InputError, with file and line if known.
    """
    return and_their_lemmas(statement for statement, _ in statements_with_files(files))


def and_their_lemmas(statements: Iterable[Statement]) -> dict[str, Statement]:
    """By name, and each after its lemmas."""
    try:
        return {statement.name: statement for statement in with_lemmas(statements)}
    except ValueError as error:
        raise InputError(str(error)) from None


def statements_with_files(files: Sequence[str]) -> list[tuple[Statement, str]]:
    """A lemma may be listed twice: by the file that states it, and by one that imports it."""
    listed: list[tuple[Statement, str]] = []
    for file in dict.fromkeys(files):
        values = vars(_run(Path(file)))
        statements = [value for value in values.values() if isinstance(value, Statement)]
        listed += [(statement, file) for statement in statements]
        _warn_of_collections(file, values, statements)
        if not statements:
            raise InputError(f"{file}: no Statement is assigned to a module-level name")
    cited = {hint.lemma for statement, _ in listed for hint in statement.using}
    found: dict[str, tuple[Statement, str]] = {}
    for statement, file in listed:
        first, origin = found.setdefault(statement.name, (statement, file))
        if first is not statement and not (first == statement and first in cited):
            raise InputError(
                f"{file}: two statements are named {statement.name!r} (the first is in {origin})"
            )
    return list(found.values())


def _warn_of_collections(file: str, values: dict[str, object], listed: list[Statement]) -> None:
    found = set(listed)
    with suppress(ValueError):  # a clash of names is reported later
        found.update(with_lemmas(listed))
    for name, value in values.items():
        items = value.values() if isinstance(value, dict) else value
        if isinstance(value, dict | list | tuple) and isinstance(items, Iterable):
            skipped = [item for item in items if isinstance(item, Statement) and item not in found]
            if skipped:
                print(
                    f"{file}: warning: {len(skipped)} statement(s) inside `{name}` are skipped; "
                    "give each a module-level name of its own",
                    file=sys.stderr,
                )


def _run(path: Path) -> ModuleType:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    # The file's folder acts as a package and is on the path, so it can import its neighbours.
    folder = str(path.resolve().parent)
    package = ModuleType(f"_senproof_files_{next(_packages)}")
    package.__path__ = [folder]
    module = ModuleType(f"{package.__name__}._main")
    module.__file__, module.__package__ = str(path), package.__name__
    sys.modules.update({package.__name__: package, module.__name__: module})
    before = set(sys.modules)
    sys.path.insert(0, folder)
    try:
        with redirect_stdout(sys.stderr):  # standard output is kept for --json
            exec(compile(_decoded(source), str(path), "exec", dont_inherit=True), vars(module))
    except SyntaxError as error:
        place = f"{error.filename or path}:{error.lineno or 1}"
        raise InputError(f"{place}: syntax error: {error.msg}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f":{frame.lineno}" for frame in frames if frame.filename == str(path)]
        place = f"{path}{lines[-1] if lines else ''}"
        raise InputError(f"{place}: {type(error).__name__}: {error}") from None
    finally:
        if folder in sys.path:
            sys.path.remove(folder)
        _forget_neighbours(set(sys.modules) - before, folder)
    return module


def _decoded(source: bytes) -> bytes | str:
    """Python reads UTF-8 and declared encodings itself, but not the UTF-16 that Windows saves."""
    return source.decode("utf-16") if source[:2] in (b"\xff\xfe", b"\xfe\xff") else source


def _forget_neighbours(names: set[str], folder: str) -> None:
    """A file in another folder must not get this folder's `helpers.py` in place of its own."""
    for name in names:
        file = getattr(sys.modules[name], "__file__", None)
        if file and Path(file).parent == Path(folder):
            del sys.modules[name]
