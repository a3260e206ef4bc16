"""Write one of the report's network diagrams as a Galileo fault tree."""

from collections.abc import Iterator

from senproof.networks.sizes import DiagramSizes


def element_count(diagram: DiagramSizes) -> int:
    """How many gates and basic events `galileo_lines` writes."""
    gates = 1 + diagram.pairs + 3 * (diagram.path > 0)
    return gates + diagram.switches + 2 * diagram.spares


def galileo_lines(diagram: DiagramSizes, rate: float, dormancy: float) -> Iterator[str]:
    """The tree's statements. Every event has a dorm=, since tools disagree on its default."""
    size, law = diagram.size, f"lambda={_number(rate)}"
    yield f"// {size}x{size} {diagram.network.upper()}, {diagram.measure} reliability"
    yield 'toplevel "system";'
    stem = "switch" if diagram.network == "sen" else "input"
    singles = [f"{stem}_{n}" for n in range(diagram.inputs)]
    singles += [f"output_{n}" for n in range(diagram.outputs)]
    groups = [("and", f"pair_{n}", 2) for n in range(diagram.pairs)]
    top = [*singles, *(name for _, name, _ in groups)]
    if diagram.path:
        groups += [("or", f"path_{n}", diagram.path) for n in range(2)]
        top.append("paths")
    yield _gate("system", "or", top)
    if diagram.path:
        yield _gate("paths", "and", ["path_0", "path_1"])
    for kind, name, count in groups:
        switches = [f"{name}_{n}" for n in range(count)]
        yield _gate(name, kind, switches)
        yield from (f'"{switch}" {law} dorm=1;' for switch in switches)
    for name in singles[: diagram.spares]:
        yield _gate(name, "wsp", [f"{name}_main", f"{name}_spare"])
        yield f'"{name}_main" {law} dorm=1;'
        yield f'"{name}_spare" {law} dorm={_number(dormancy)};'
    yield from (f'"{name}" {law} dorm=1;' for name in singles[diagram.spares :])


def _gate(name: str, kind: str, inputs: list[str]) -> str:
    return f'"{name}" {kind} ' + " ".join(f'"{part}"' for part in inputs) + ";"


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
