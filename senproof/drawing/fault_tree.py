"""Lay out a fault tree, with the top event at the top."""

from senproof.drawing import shapes
from senproof.drawing.outline import Node
from senproof.drawing.shapes import BLUE, GREY, LINE, Shape, label, path, text_width
from senproof.drawing.symbols import and_gate, box, or_gate, spare_gate, vote_gate

GAP = 12
DROP = 14


def fault_tree(root: Node, heading: str) -> Shape:
    tree = _shape(root)
    top = above(box(heading or "top event", GREY, 28), [tree])
    return tree if root.kind == "leaf" and not heading else top


def _shape(node: Node) -> Shape:
    below = [_shape(child) for child in node.children]
    words = node.lines[0] if node.lines else ""
    match node.kind:
        case "first":
            return above(or_gate(), below)
        case "last":
            return above(and_gate(), below)
        case "vote":
            return above(vote_gate(words), below)
        case "spare":
            return above(spare_gate(words), below)
        case "box":
            return above(box(words, BLUE, 30), below)
        case "role":
            return role(words, below[0])
        case "each":
            return _repeated(node.lines, below[0])
        case "omitted":
            width = text_width(words)
            triangle = path(f"M{width // 2} 0l15 26h-30Z", GREY)
            return Shape(width, 46, width // 2, triangle + label(width // 2, 38, words, small=True))
    width = max(40, text_width(words) + 12)
    event = shapes.rectangle(0, 0, width, 40, 20, GREY) + label(width // 2, 20, words)
    return Shape(width, 40, width // 2, event)


def above(gate: Shape, inputs: list[Shape]) -> Shape:
    """A gate, centred over its inputs and wired to them."""
    lefts, right = [], -GAP
    for shape in inputs:
        lefts.append(right + GAP)
        right += GAP + shape.width
    ports = [left + shape.port for left, shape in zip(lefts, inputs, strict=True)]
    centre = (ports[0] + ports[-1]) // 2
    shift = max(0, gate.port - centre)
    bus = gate.height + (DROP if len(inputs) > 1 else 0)
    wires = f"M{centre} {gate.height}V{bus}M{ports[0]} {bus}H{ports[-1]}"
    wires += "".join(f"M{port} {bus}v{DROP}" for port in ports)
    parts = [gate.at(centre - gate.port, 0), path(wires)]
    parts += [shape.at(left, bus + DROP) for left, shape in zip(lefts, inputs, strict=True)]
    width = shift + max(right, centre - gate.port + gate.width)
    height = bus + DROP + max(shape.height for shape in inputs)
    return Shape(width, height, centre + shift, Shape(0, 0, 0, "".join(parts)).at(shift, 0))


def role(words: str, inner: Shape) -> Shape:
    width = text_width(words) * 7 // 8
    return above(Shape(width, LINE, width // 2, label(width // 2, 7, words, small=True)), [inner])


def _repeated(lines: tuple[str, ...], inner: Shape) -> Shape:
    width = max(inner.width, text_width(*lines)) + 16
    left, foot = (width - inner.width) // 2, inner.height + 14
    height, port = foot + LINE * len(lines) + 5, left + inner.port
    svg = shapes.plate(width, height) + path(f"M{port} 0v10") + inner.at(left, 10)
    return Shape(width, height, port, svg + shapes.caption(width // 2, foot, lines))
