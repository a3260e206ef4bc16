"""Make a counterexample smaller and plainer, for as long as it stays one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from senproof.finite_models.draft import Block, Draft, uniform
from senproof.finite_models.model import Value


def at_outcome(draft: Draft, outcome: Sequence[int]) -> Draft:
    """The draft whose only outcome is this one."""
    chosen = dict(zip(draft.uncertain, outcome, strict=True))
    blocks = [_keep(block, [chosen.get(n, 0)]) for n, block in enumerate(draft.blocks)]
    return replace(draft, blocks=tuple(blocks))


def shrink(draft: Draft, refutes: Callable[[Draft], bool]) -> None:
    """Offer simpler drafts to `refutes`. The last one that it accepts is the simplest."""
    for cell, value in list(draft.constants.items()):
        for member in sorted(value, reverse=True) if isinstance(value, frozenset) else ():
            members = draft.constants[cell]
            if isinstance(members, frozenset) and len(members) > 1:
                smaller = replace(draft, constants={**draft.constants, cell: members - {member}})
                if refutes(smaller):
                    draft = smaller
    even = tuple(_keep(block, range(len(block.outcomes))) for block in draft.blocks)
    if even != draft.blocks and refutes(replace(draft, blocks=even)):
        draft = replace(draft, blocks=even)
    for n in range(len(draft.blocks)):
        improved = True
        while improved:
            improved = False
            for block in _simpler(draft.blocks[n]):
                simpler = replace(draft, blocks=(*draft.blocks[:n], block, *draft.blocks[n + 1 :]))
                if improved := refutes(simpler):
                    draft = simpler
                    break
    refutes(_rounded(draft))


def _rounded(draft: Draft) -> Draft:
    """The draft with whole numbers for its times, in the same order and with the same signs."""
    values = [*draft.constants.values()]
    values += [value for block in draft.blocks for outcome in block.outcomes for value in outcome]
    times = sorted({Fraction(0), *(value for value in values if isinstance(value, Fraction))})
    zero = times.index(Fraction(0))
    whole = {time: Fraction(n - zero) for n, time in enumerate(times)}

    def change(value: Value) -> Value:
        return whole[value] if isinstance(value, Fraction) else value

    blocks = [
        replace(block, outcomes=tuple(tuple(map(change, outcome)) for outcome in block.outcomes))
        for block in draft.blocks
    ]
    constants = {cell: change(value) for cell, value in draft.constants.items()}
    return Draft(constants, tuple(blocks), draft.definitions)


def _keep(block: Block, positions: Sequence[int]) -> Block:
    return Block(block.cells, tuple(block.outcomes[n] for n in positions), uniform(len(positions)))


def _simpler(block: Block) -> Iterator[Block]:
    positions = range(len(block.outcomes))
    if len(positions) > 2:
        for gone in reversed(positions):
            yield _keep(block, [n for n in positions if n != gone])
    if block.weights != uniform(len(positions)):
        yield _keep(block, positions)
