"""Where a drawing of a tree has each gate: once, nearest to the top. Other uses refer to that."""

from collections import Counter, deque
from collections.abc import Container, Iterable

from senproof.trees.model import DEPENDENCY_KINDS, RESTRICTION_KINDS, Element, Gate, Tree
from senproof.trees.output.inventory import MAX_ELEMENTS, used

MAX_LINES = 10_000  # of a page's drawing
MAX_LEVELS = 16  # there, a deeper gate starts a drawing of its own


def anchors(tree: Tree, prefix: str = "") -> dict[str, str]:
    """The id of each element that a page has: in its drawing, or for event trees in its lists."""
    shown: Container[str]
    if tree.event_trees:
        shown = {each.name for kind in used(tree) for each in kind[:MAX_ELEMENTS]}
    else:
        drawing = Placement(tree, tree.elements.values(), MAX_LEVELS, MAX_LINES)
        shown = {*drawing.roots, *(n for n, at in drawing.home.items() if at and at[1] < MAX_LINES)}
    return {name: f"{prefix}gate-{n}" for n, name in enumerate(tree.elements) if name in shown}


class Placement:
    """The `roots` are the top event, and the dependencies and restrictions among `shown`.

    A gate that is deeper than `levels` is a root too. Past `most` inputs in all, the rest is `cut`.
    """

    def __init__(self, tree: Tree, shown: Iterable[Element], levels: int, most: int) -> None:
        self.elements, self.levels, self.most = tree.elements, levels, most
        self.roots: list[str] = []
        self.home: dict[str, tuple[str, int] | None] = {}  # the gate and position that hold it
        self.lines: dict[str, int] = {}  # for each gate that is drawn, the inputs up to its last
        self.uses: Counter[str] = Counter()
        self.cut, self.count = False, 0
        kinds = (*DEPENDENCY_KINDS, *RESTRICTION_KINDS)
        for top in [tree.top, *(e.name for e in shown if isinstance(e, Gate) and e.kind in kinds)]:
            if top not in self.home:
                self._lay_out(top)

    def _lay_out(self, top: str) -> None:
        self.home[top] = None
        queue = deque([(top, 0)])
        while queue:
            name, level = queue.popleft()
            element = self.elements[name]
            inputs = element.inputs if isinstance(element, Gate) else ()
            if self.count > self.most:
                self.cut = True
                return
            self.roots += [name] * (level == 0)
            self.count += len(inputs)
            self.lines[name] = self.count
            self.uses.update(inputs)
            for position, part in enumerate(inputs):
                if part not in self.home:
                    apart = level == self.levels and isinstance(self.elements[part], Gate)
                    self.home[part] = None if apart else (name, position)
                    queue.append((part, 0 if apart else level + 1))
