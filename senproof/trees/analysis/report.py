"""The result of `senproof analyze` for one top event. Every form of output is written from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from senproof.errors import InputError

if TYPE_CHECKING:
    from senproof.laws.base import Tails
    from senproof.laws.parameters import Floats
    from senproof.trees.analysis import Analysis, Range
    from senproof.trees.analysis.uncertainty import Histogram
    from senproof.trees.dynamic import ClosedForm
    from senproof.trees.evidence.standing import Part
    from senproof.trees.model import Tree


class Asked(NamedTuple):
    """`last` is the last instant, or 0 if nothing depends on the time. `flags` are argparse's."""

    times: Sequence[float]
    last: float | None
    flags: Mapping[str, Any]

    @property
    def when(self) -> str:
        """The end of a title of figures at the last instant."""
        return f" at t = {self.last:.12g}" if self.times else ""

    def instants(self, flag: str) -> Sequence[float]:
        """The times, or 0 for any. Raises InputError if the flag needs some."""
        if self.last is None:
            raise InputError(f"{flag} needs --time, unless all probabilities are fixed")
        return self.times or [self.last]


class Table(NamedTuple):
    """A float is a figure, which each output writes in its own way. A page draws `bar`'s bars."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | int | float]]
    bar: str = ""
    whole: bool = False  # whether the user chose its length, so that it is never cut short


def by_time(title: str, times: Sequence[float], columns: Mapping[str, Sequence[Any]]) -> Table:
    """A row for each instant; without any, one row that holds at any time."""
    columns = {"time": list(map(float, times)), **columns} if times else columns
    return Table(title, list(columns), list(zip(*columns.values(), strict=True)), whole=True)


class Measure(ABC):
    """Anything that is computed beside the curve. A subclass is a frozen dataclass."""

    name: ClassVar[str]  # for a heading
    leads: ClassVar = False  # whether a page lists its lines right after the result
    flags: ClassVar[Mapping[str, Mapping[str, Any]]] = {}  # each with the arguments of add_argument
    unasked: ClassVar[Mapping[str, Any]] = {}  # the flags' values for the page of a small tree
    not_for_sequences: ClassVar = ""  # why it is refused for event trees, if it is

    @classmethod
    @abstractmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        """None if it is not asked for. Raises InputError."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """Its keys in the JSON output."""

    def lines(self) -> Sequence[str]:
        """Its sentences for the terminal and the page."""
        return ()

    def table(self) -> Table | None:
        """Its table for the terminal and the page."""
        return None

    def csv(self) -> Table | None:
        """The table that --csv prints in place of the curve."""
        return self.table()

    def histogram(self) -> Histogram | None:
        """For the page to draw."""
        return None

    def warnings(self) -> Sequence[str]:
        return ()

    def certificate(self) -> dict[str, Any]:
        """Its keys in the log's certificate. `evidence/against.py` must know each."""
        return {}

    def unlogged(self) -> Self:
        """As it is for a sequence of an event tree, whose log has no keys of a measure."""
        return self

    def parts(self) -> Sequence[Part]:
        """What the basis says of it, if one word is not enough."""
        return ()

    @property
    def standing(self) -> str:
        """It is "checked" only if `replay` confirms it from those keys."""
        return "computed"

    @property
    def passed(self) -> bool:
        """False makes the exit status 1."""
        return True


@dataclass(frozen=True)
class Curve:
    """The top event's probability at some instants: the worst case, if there is a range."""

    time: Sequence[float]
    tails: Tails
    range: Range | None = None
    interval: Sequence[tuple[float, float]] | None = None  # of confidence, for the failed tail
    certified: Sequence[float] = ()  # the instants that the log has
    uncertain: Sequence[bool] = ()  # whether a tail of 0.0 is known to be an underflow


class Formulas(NamedTuple):
    closed_form: Sequence[str] = ()
    exact: Mapping[str, ClosedForm] = {}  # the laws of dynamic modules
    laws: Sequence[str] = ()


@dataclass(frozen=True)
class Report:
    """The numbers come first. The fields from `verdict` on are complete only after the proof."""

    tree: Tree
    title: str
    parameters: Mapping[str, float]
    keys: tuple[str, str]  # of the two tails in JSON and CSV
    words: tuple[str, str]  # and for a reader
    warnings: tuple[str, ...]
    weakest: Part  # of the probabilities, or without them of the whole result
    curve: Curve | None = None  # at the instants asked for
    probability: float | None = None  # in its place, if nothing depends on the time
    between: Callable[[Floats], Curve] | None = None  # the curve at any other instants
    # Up to an end, the instants that draw each tooth. Past a limit, which is lower for a large tree
    # if it is to be thrifty, it raises InputError.
    corners: Callable[[float, bool], Floats] | None = None
    hint: str = ""  # on what to ask for
    leaves: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # tails, at the last
    measures: tuple[Measure, ...] = ()
    verdict: str = "computed"
    basis: tuple[Part, ...] = ()
    formulas: Formulas = Formulas()  # noqa: RUF009
    log: str | None = None
    sampling: Mapping[str, object] = field(default_factory=dict)  # how a simulation was run
    timeless: Curve | None = None  # with `probability`: both tails, and their range

    @property
    def range(self) -> Range | None:
        curve = self.curve or self.timeless
        return curve.range if curve else None

    @property
    def conclusion(self) -> str:
        return self.weakest.conclusion
