"""The collections of true statements: the report's theorems, and what was proved beside them.

A wheel holds the modules of the top-level folder `theorems/` in this package. In a checkout they
stay where they are, and the package's path is extended to find them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from senproof.language import Statement

__all__ = ["Collection", "Topic", "collections", "everything", "report", "weaker"]

_HERE = Path(__file__).resolve().parent
if not (_HERE / "terminal.py").exists():
    __path__.append(str(_HERE.parents[1] / "theorems"))

_REPORT = ("terminal", "broadcast", "network", "equivalence")
_WEAKER = ("weak_equivalence",)


@dataclass(frozen=True)
class Topic:
    """The statements of one module, by name. The title is the first line of its docstring."""

    title: str
    statements: Mapping[str, Statement]


@dataclass(frozen=True)
class Collection:
    """Statements that are shown under one heading."""

    name: str
    heading: str
    topics: tuple[Topic, ...]

    @property
    def statements(self) -> dict[str, Statement]:
        return {name: each for topic in self.topics for name, each in topic.statements.items()}


def _topic(name: str) -> Topic:
    module = import_module(f"{__name__}.{name}")
    found = {each.name: each for each in vars(module).values() if isinstance(each, Statement)}
    return Topic((module.__doc__ or name).splitlines()[0].rstrip("."), found)


def _statements(*modules: str) -> dict[str, Statement]:
    return {name: each for module in modules for name, each in _topic(module).statements.items()}


def _modules(stem: str) -> list[str]:
    """The modules of a package: those that its `ORDER` lists, and then the others."""
    if stem not in {module.name for module in iter_modules(__path__)}:
        return []
    package = import_module(f"{__name__}.{stem}")
    present = [module.name for module in iter_modules(package.__path__)]
    return [f"{stem}.{name}" for name in dict.fromkeys([*getattr(package, "ORDER", ()), *present])]


def report() -> dict[str, Statement]:
    """The 24 theorems, "2.1" to "5.3", and the three equivalences left to the reader, by name."""
    return _statements(*_REPORT)


def weaker() -> dict[str, Statement]:
    """The equivalences under weaker hypotheses than the report's, by name."""
    return _statements(*_WEAKER)


def collections() -> tuple[Collection, ...]:
    """Every collection of true statements, the report first. No two statements share a name."""
    contents = [
        ("report", "The report's theorems", _REPORT),
        ("weaker", "The equivalences under weaker hypotheses", _WEAKER),
        ("plots", "What the report's plots show", _modules("plots")),
        ("standard", "Standard results", _modules("standard")),
        ("laws", "The laws of the dynamic gates", _modules("laws")),
    ]
    found, seen = [], set[int]()

    def own(topic: Topic) -> Topic:
        """Without those that it only imports from an earlier module, to cite them."""
        new = {name: each for name, each in topic.statements.items() if id(each) not in seen}
        seen.update(map(id, new.values()))
        return Topic(topic.title, new)

    for name, heading, modules in contents:
        if topics := tuple(topic for topic in map(own, map(_topic, modules)) if topic.statements):
            found.append(Collection(name, heading, topics))
    return tuple(found)


def everything() -> dict[str, Statement]:
    """The statements of all collections, by name."""
    return {name: each for group in collections() for name, each in group.statements.items()}
