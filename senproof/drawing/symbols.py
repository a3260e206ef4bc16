"""The symbols of a fault tree, after the NRC's and NASA's Fault Tree Handbooks."""

from senproof.drawing.shapes import AMBER, BLUE, GREY, Shape, label, path, rectangle, text_width

GATE = 44

_OR = "M0 46Q24 32 48 46C48 22 40 8 24 0C8 8 0 22 0 46Z"
_AND = "M0 44V24A24 24 0 0 1 48 24V44Z"


def or_gate(words: str = "OR", *, priority: bool = False) -> Shape:
    """A priority gate has a bar above its foot."""
    bar = path("M1 38Q24 26 47 38") * priority
    outline = path(_OR, AMBER if priority else BLUE) + path(f"M24 39V{GATE}")
    return Shape(48, GATE, 24, outline + bar + label(24, 25 - 3 * priority, words, small=priority))


def and_gate(words: str = "AND", *, priority: bool = False) -> Shape:
    outline = path(_AND, AMBER if priority else BLUE) + path("M0 37H48") * priority
    return Shape(48, GATE, 24, outline + label(24, 25, words, small=priority))


def vote_gate(words: str) -> Shape:
    return or_gate(words) if len(words) < 6 else box(words, BLUE, 30)


def not_gate() -> Shape:
    bubble = rectangle(20, 0, 8, 8, 4, "")
    return Shape(48, GATE, 24, bubble + path("M24 8L50 44H-2Z", BLUE) + label(24, 35, "NOT"))


def spare_gate(words: str) -> Shape:
    """A box with the main part's field on the left and the spare's on the right."""
    svg = rectangle(0, 0, 76, GATE, 0, AMBER) + path("M0 26H76M26 26V44M32 44V32H70V44")
    return Shape(76, GATE, 38, svg + label(38, 13, words))


def dependency_gate(words: str) -> Shape:
    """A box with a point on the side of its trigger."""
    width = text_width(words) + 30
    outline = path(f"M0 16L14 0H{width}V32H14Z", AMBER)
    return Shape(width, 32, width // 2, outline + label(width // 2 + 5, 16, words))


def box(words: str, fill: str, height: int) -> Shape:
    width = text_width(words) + 20
    svg = rectangle(0, 0, width, height, 2, fill) + label(width // 2, height // 2, words)
    return Shape(width, height, width // 2, svg)


def basic_event() -> Shape:
    return Shape(30, 30, 15, rectangle(0, 0, 30, 30, 15, BLUE))


def undeveloped_event() -> Shape:
    return Shape(44, 30, 22, path("M22 0L44 15L22 30L0 15Z", GREY))


def house_event(words: str) -> Shape:
    return Shape(44, 36, 22, path("M22 0L44 12V36H0V12Z", GREY) + label(22, 23, words, small=True))


def transfer(words: str) -> Shape:
    return Shape(40, 32, 20, path("M20 0L40 32H0Z", GREY) + label(20, 23, words, small=True))
