"""Draw a user's tree in gate symbols, or a diagram as blocks (docs/spec/site.md, "Drawings")."""

from senproof.drawing import Drawing
from senproof.drawing.shapes import document
from senproof.trees.formats import Files, read
from senproof.trees.model import Tree
from senproof.trees.output.pictures.blocks import blocks
from senproof.trees.output.pictures.event_trees import event_trees
from senproof.trees.output.pictures.gates import gates


def draw(tree: Tree | Files) -> Drawing:
    """A diagram is drawn as gates only if one of those is chosen as its top. Raises InputError."""
    tree = tree if isinstance(tree, Tree) else read(tree)
    if tree.event_trees:
        shape = event_trees(tree.event_trees, tree.source)
        return Drawing("event tree", document(shape, "event tree"))
    if tree.network and not tree.top_chosen:
        return Drawing("block diagram", document(blocks(tree, tree.network), "block diagram"))
    return Drawing("fault tree", document(gates(tree), "fault tree"))
