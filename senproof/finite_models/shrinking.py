"""Make a counterexample smaller and plainer, for as long as it stays one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from senproof.finite_models.draft import Block, Draft, uniform


def at_outcome(draft: Draft, outcome: Sequence[int]) -> Draft:
    """The draft whose only outcome is this one."""
    chosen = dict(zip(draft.uncertain, outcome, strict=True))
    blocks = [_keep(block, [chosen.get(n, 0)]) for n, block in enumerate(draft.blocks)]
    return replace(draft, blocks=tuple(blocks))


def shrink(draft: Draft, refutes: Callable[[Draft], bool]) -> Iterator[Draft]:
    """Simpler and simpler drafts that still refute."""
    for cell, value in list(draft.constants.items()):
        for member in sorted(value, reverse=True) if isinstance(value, frozenset) else ():
            members = draft.constants[cell]
            if isinstance(members, frozenset) and len(members) > 1:
                smaller = replace(draft, constants={**draft.constants, cell: members - {member}})
                if refutes(smaller):
                    yield (draft := smaller)
    even = tuple(_keep(block, range(len(block.outcomes))) for block in draft.blocks)
    if even != draft.blocks and refutes(replace(draft, blocks=even)):
        yield (draft := replace(draft, blocks=even))
    for n in range(len(draft.blocks)):
        improved = True
        while improved:
            improved = False
            for block in _simpler(draft.blocks[n]):
                simpler = replace(draft, blocks=(*draft.blocks[:n], block, *draft.blocks[n + 1 :]))
                if improved := refutes(simpler):
                    yield (draft := simpler)
                    break


def _keep(block: Block, positions: Sequence[int]) -> Block:
    return Block(block.cells, tuple(block.outcomes[n] for n in positions), uniform(len(positions)))


def _simpler(block: Block) -> Iterator[Block]:
    positions = range(len(block.outcomes))
    if len(positions) > 2:
        for gone in reversed(positions):
            yield _keep(block, [n for n in positions if n != gone])
    if block.weights != uniform(len(positions)):
        yield _keep(block, positions)
