"""A tree from the top down. A gate is drawn once; elsewhere a numbered triangle refers to it."""

from senproof.drawing import symbols
from senproof.drawing.fault_tree import DROP, GAP, above, role
from senproof.drawing.shapes import AMBER, GREY, LINE, Shape, caption, path, text_width
from senproof.errors import InputError
from senproof.trees.model import DEPENDENCY_KINDS, SPARE_KINDS, BasicEvent, Gate, Tree
from senproof.trees.output.pictures.boxes import law_lines, name_box, short
from senproof.trees.output.placement import Placement
from senproof.trees.structure.relevance import mattering

MAX_SYMBOLS = 3000
_WIDTH = 1500  # past this, the inputs of a gate go on in another row
_LEVELS = 6  # a deeper gate starts a drawing of its own
_APART = 40


def gates(tree: Tree) -> Shape:
    """The top event, and then the dependencies and restrictions that matter to it."""
    placement = Placement(tree, mattering(tree), _LEVELS, MAX_SYMBOLS)
    if placement.count > MAX_SYMBOLS:
        raise InputError(
            f"{tree.source}: a drawing has at most {MAX_SYMBOLS:,} symbols: draw a gate further "
            "down with --top NAME, or see the tree on its page"
        )
    painter = _Painter(tree, placement)
    y, width, svg = 0, 0, []
    for row in _rows([painter.shape(root, None) for root in placement.roots], _APART):
        x = 0
        for part in row:
            svg.append(part.at(x, y))
            x += part.width + _APART
        y, width = y + max(part.height for part in row) + _APART, max(width, x - _APART)
    return Shape(width, y - _APART, 0, "".join(svg))


def _rows(parts: list[Shape], gap: int) -> list[list[Shape]]:
    rows: list[list[Shape]] = []
    used = _WIDTH
    for part in parts:
        if used + part.width > _WIDTH:
            rows.append([])
            used = 0
        rows[-1].append(part)
        used += part.width + gap
    return rows


def _wired(gate: Shape, inputs: list[Shape]) -> Shape:
    """If the inputs take several rows, a wire on their left joins those."""
    rows = _rows(inputs, GAP)
    if len(rows) == 1:
        return above(gate, inputs)
    y, bus, width, svg = 0, 0, 0, []
    for row in rows:
        x, bus, ports = GAP, y, []
        for part in row:
            svg.append(part.at(x, bus + DROP))
            ports.append(x + part.port)
            x += part.width + GAP
        svg.append(path(f"M0 {bus}H{ports[-1]}" + "".join(f"M{p} {bus}v{DROP}" for p in ports)))
        y, width = y + max(part.height for part in row) + 2 * DROP, max(width, x - GAP)
    port = (GAP + sum(part.width + GAP for part in rows[0][:-1]) + rows[0][-1].port) // 2
    return above(gate, [Shape(width, y - DROP, port, "".join(svg) + path(f"M0 0V{bus}"))])


def _symbol(gate: Gate) -> Shape:
    words = gate.kind.upper()
    match gate.kind:
        case "and" | "pand":
            return symbols.and_gate(words, priority=gate.kind == "pand")
        case "or" | "por":
            return symbols.or_gate(words, priority=gate.kind == "por")
        case "vote":
            return symbols.vote_gate(f"{gate.threshold}/{len(gate.inputs)}")
        case "not":
            return symbols.not_gate()
        case "true" | "false":
            return symbols.house_event(gate.kind)
        case "fdep" | "pdep":
            return symbols.dependency_gate(words)
    return symbols.spare_gate(words) if gate.kind in SPARE_KINDS else symbols.box(words, AMBER, 30)


def _with_law(event: BasicEvent) -> Shape:
    mark = symbols.undeveloped_event() if event.distribution == "none" else symbols.basic_event()
    lines = law_lines(event)
    width = max(mark.width, text_width(*lines) * 7 // 8) // 2 * 2
    words = caption(width // 2, mark.height + 2 - LINE, ["", *lines])
    svg = mark.at(width // 2 - mark.port, 0) + words
    return Shape(width, mark.height + 2 + LINE * len(lines), width // 2, svg)


class _Painter:
    def __init__(self, tree: Tree, placement: Placement) -> None:
        self.elements, self.placement = tree.elements, placement
        referred = (
            name
            for name, home in placement.home.items()
            if placement.uses[name] > (home is not None)
            and isinstance(gate := tree.elements[name], Gate)
            and gate.inputs
        )
        self.numbers = {name: str(n) for n, name in enumerate(referred, 1)}

    def shape(self, name: str, place: tuple[str, int] | None) -> Shape:
        element = self.elements[name]
        if isinstance(element, BasicEvent):
            uses = self.placement.uses[name]
            notes = [f"used {uses} times"] * (uses > 1)
            return above(name_box(name, GREY, notes), [_with_law(element)])
        if not element.inputs:
            return above(name_box(name, GREY), [_symbol(element)])
        if self.placement.home[name] != place:
            return above(name_box(name, GREY), [symbols.transfer(self.numbers[name])])
        inputs = [self.shape(part, (name, n)) for n, part in enumerate(element.inputs)]
        if element.kind in (*SPARE_KINDS, *DEPENDENCY_KINDS):
            spare = element.kind in SPARE_KINDS
            first, other = ("primary", "spare") if spare else ("trigger", "dependent")
            inputs = [role(other if n else first, part) for n, part in enumerate(inputs)]
        notes = ["a tie is out of order"] * (not element.inclusive)
        notes += [f"p = {short(element.probability)}"] * (element.kind == "pdep")
        return above(self.heading(name, notes), [_wired(_symbol(element), inputs)])

    def heading(self, name: str, notes: list[str]) -> Shape:
        """With a triangle at its side, if others refer to the gate."""
        box = name_box(name, GREY, notes)
        if name not in self.numbers:
            return box
        mark = symbols.transfer(self.numbers[name])
        svg = box.svg + path(f"M{box.width} 13h18") + mark.at(box.width + 6, 0)
        return Shape(box.width + 6 + mark.width, box.height, box.port, svg)
