"""A fault tree as data, whatever format it came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple

from senproof.errors import InputError
from senproof.terms.printing import text_name
from senproof.trees.model.expressions import MISSION_TIME, Call, Quantity, reduced

if TYPE_CHECKING:
    from senproof.trees.model.event_trees import EventTrees
    from senproof.trees.model.network import Network

# "expression" has the attribute `prob`, a function of the mission time. "none" has no law.
Distribution = Literal[
    "exponential", "erlang", "fixed", "weibull", "lognormal", "expression", "none"
]

CONSTANT_KINDS = ("true", "false")  # gates without inputs
STATIC_KINDS = ("and", "or", "vote", "not", *CONSTANT_KINDS)
SPARE_KINDS = ("wsp", "csp", "hsp", "spare")
PRIORITY_KINDS = ("pand", "por")
DEPENDENCY_KINDS = ("fdep", "pdep")  # the trigger comes first
RESTRICTION_KINDS = ("seq", "mutex")


@dataclass(frozen=True)
class BasicEvent:
    """The attributes have their Galileo names: lambda, phases, prob, dorm, repair and so on."""

    name: str
    line: int
    distribution: Distribution
    attributes: Mapping[str, Quantity]
    transient: bool = False  # its failure lasts only if it fails the top event
    file: str = field(default="", compare=False)  # if it is not the tree's source
    law: Quantity | None = field(default=None, compare=False)  # all of it, if given by `with_law`

    def with_law(self, law: Quantity) -> BasicEvent:
        """The event that has failed with this probability. A plain law is told from the others."""
        kind: Distribution = "expression" if isinstance(reduced(law), Call) else "fixed"
        given, plain = {"prob": law}, reduced(law)
        if isinstance(plain, Call) and plain.args[-1:] == (MISSION_TIME,):
            args = law.args if isinstance(law, Call) and law.name == plain.name else plain.args
            match plain.name, *plain.args[:-1]:
                case "exponential", Fraction():
                    kind, given = "exponential", {"lambda": args[0]}
                case "Weibull", Fraction(), Fraction(), shift if shift == 0:
                    kind, given = "weibull", {"rate": args[0], "shape": args[1]}
        return replace(self, distribution=kind, attributes=given, law=law)


@dataclass(frozen=True)
class Gate:
    """`kind` is in one of the lists of kinds above."""

    name: str
    line: int
    kind: str
    inputs: tuple[str, ...]
    threshold: int = 0  # of a vote
    inclusive: bool = True  # whether a pand or por takes simultaneous failures as in order
    probability: Quantity = 1.0  # of a pdep
    file: str = field(default="", compare=False)


Element = BasicEvent | Gate


class Cause(NamedTuple):
    """An event of a common-cause group, which fails just these members. `label` is the group's."""

    group: str
    members: tuple[str, ...]
    label: str


@dataclass(frozen=True)
class Tree:
    """Every input is defined, and no gate is its own input at any distance.

    With `event_trees` it has a root for each sequence, and no `top`.
    """

    source: str = field(compare=False)
    top: str
    elements: Mapping[str, Element]
    parameters: Mapping[str, int]  # name -> line
    warnings: tuple[str, ...] = field(default=(), compare=False)  # on how the text was read
    format: str = field(default="dft", compare=False)  # dft, xml, json or graphml
    top_chosen: bool = field(default=False, compare=False)  # by the user, not by the file
    network: Network | None = field(default=None, compare=False)  # that the gates were made from
    event_trees: EventTrees | None = field(default=None, repr=False)
    # An Open-PSA model's files, by name and text, and the user's values that it was read with.
    texts: tuple[tuple[str, str], ...] = field(default=(), compare=False, repr=False)
    settings: Mapping[str, float] = field(default_factory=dict, compare=False)
    # For readers: each file's name and SHA-256, and what the files say of the elements.
    digests: tuple[tuple[str, str], ...] = field(default=(), compare=False, repr=False)
    labels: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    causes: Mapping[str, Cause] = field(default_factory=dict, compare=False, repr=False)

    def about(self, element: Element, message: str) -> str:
        return f"{place(element.file or self.source, element.line)}: {message}"

    def error(self, element: Element, message: str) -> InputError:
        return InputError(self.about(element, message))


def place(source: str, line: int) -> str:
    """Line 0 stands for a format without lines."""
    return f"{source}:{line}" if line else source


def quoted(name: str) -> str:
    """A name for a message: in quotes, of bounded length, with control characters escaped."""
    written = text_name(name if len(name) <= 80 else f"{name[:77]}...")
    return written if written.startswith('"') else f'"{written}"'


def setting_text(value: float, form: str = ".12g") -> str:
    """A value of --set, as the user would write it."""
    return str(value).lower() if isinstance(value, bool) else format(value, form)
