"""What the log of a model's event trees states (docs/spec/event-tree-certificate.md)."""

from dataclasses import dataclass

from senproof.language import Statement
from senproof.logs.folder import tree_log_names
from senproof.terms import Term, make, num
from senproof.trees.evidence.statement import question
from senproof.trees.model import Tree
from senproof.trees.model.event_trees import EndState, EventTrees, Path
from senproof.trees.structure.blocks import Block, events_of


@dataclass(frozen=True, eq=False, repr=False)
class EndStates:
    """The sequences as functions of the block's leaves. `events` has them by their elements."""

    tree: Tree
    event_trees: EventTrees
    block: Block
    events: dict[str, Term]

    @classmethod
    def of(cls, tree: Tree, event_trees: EventTrees) -> "EndStates":
        """Raises InputError."""
        roots: dict[str, None] = {}
        for each in event_trees.sequences:
            factors = (factor for path in each.paths for factor in path.factors)
            roots.update(dict.fromkeys(factors if each.arithmetic else [each.element]))
        block, events = events_of(tree, list(roots))
        return cls(tree, event_trees, block, dict(zip(roots, events, strict=True)))

    @property
    def sequences(self) -> tuple[EndState, ...]:
        return self.event_trees.sequences

    @property
    def name(self) -> str:
        """That of its log."""
        return tree_log_names(self.tree.source, self.tree.format)[0]

    @property
    def statement(self) -> Statement:
        asked = question(self.block, self.tree.source, self.tree.format)
        values = map(self._value, self.sequences)
        return Statement(asked.name, asked.assume, make("and", *(make("eq", v, v) for v in values)))

    def _value(self, sequence: EndState) -> Term:
        if not sequence.arithmetic:
            return make("prob", self.events[sequence.element])
        first, *others = map(self._product, sequence.paths)
        return make("add", first, *others) if others else first

    def _product(self, path: Path) -> Term:
        """Nested, so that paths share what they have collected together."""
        product = num(1)
        for factor in [make("prob", self.events[name]) for name in path.factors] or [product]:
            product = make("mul", product, factor)
        return product
