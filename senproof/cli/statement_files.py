"""Run a user's Python files and collect their module-level statements."""

import sys
import traceback
from collections.abc import Iterable, Sequence
from contextlib import redirect_stdout
from itertools import count
from pathlib import Path
from types import ModuleType

from senproof.errors import InputError
from senproof.language import Statement

_packages = count()


def load_statements(files: Sequence[str]) -> dict[str, Statement]:
    """The statements of all files by name. Raises InputError, with file and line if known."""
    return {statement.name: statement for statement, _ in statements_with_files(files)}


def statements_with_files(files: Sequence[str]) -> list[tuple[Statement, str]]:
    origins: dict[str, str] = {}
    seen: list[Statement] = []
    for file in dict.fromkeys(files):
        values = vars(_run(Path(file)))
        statements = [value for value in values.values() if isinstance(value, Statement)]
        _warn_of_collections(file, values, statements)
        if not statements:
            raise InputError(f"{file}: no Statement is assigned to a module-level name")
        for statement in statements:
            if any(statement is other for other in seen):
                continue
            if statement.name in origins:
                raise InputError(
                    f"{file}: two statements are named {statement.name!r} "
                    f"(the first is in {origins[statement.name]})"
                )
            seen.append(statement)
            origins[statement.name] = file
    return [(statement, origins[statement.name]) for statement in seen]


def _warn_of_collections(file: str, values: dict[str, object], found: list[Statement]) -> None:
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
