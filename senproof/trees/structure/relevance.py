"""What a refusal may be about: only the elements that can change the top event."""

from senproof.trees.model import DEPENDENCY_KINDS, STATIC_KINDS, Element, Gate, Tree
from senproof.trees.structure.wiring import Wiring


def mattering(tree: Tree) -> list[Element]:
    relevant = Wiring(tree).relevant

    def acts(element: Element) -> bool:
        if not isinstance(element, Gate) or element.kind not in DEPENDENCY_KINDS:
            return False
        return any(dependent in relevant for dependent in element.inputs[1:])

    return [e for e in tree.elements.values() if e.name in relevant or acts(e)]


def dynamic_kind(element: Element) -> str:
    """Empty for a static gate and for an ordinary event."""
    kind = element.kind if isinstance(element, Gate) else "transient" * element.transient
    return "" if kind in STATIC_KINDS else kind
