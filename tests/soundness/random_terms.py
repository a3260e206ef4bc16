"""Random terms with every operator of formats 1 and 2, and random finite models for them."""

from fractions import Fraction

from senproof.finite_models.budget import Budget
from senproof.finite_models.evaluation import Evaluator
from senproof.finite_models.model import NEVER, FiniteModel, Random
from senproof.terms import *
from senproof.terms.signature import FIXED, OF_FORMAT_3, VARIADIC

# The first name of each sort is also that of a family, and several are those of the fixed table.
NAMES = {INDEX: "km", SET: "ST", REAL: "tu", LIFE: "Xab", EVENT: "AB", PROP: "PQ"}
TIMES = [Fraction(n, 2) for n in (-2, 0, 1, 2, 4)]
WEIGHTS = [(1, 1), (1, 2), (3, 1), (0, 1), (1, 1, 2), (1, 0, 4)]

SHAPES = {sort: [] for sort in Sort}
for (_op, *_sorts), _result in FIXED.items():
    SHAPES[_result] += [] if _op in OF_FORMAT_3 else [(_op, _sorts)]
for _op, (_fewest, _results) in VARIADIC.items():
    for _sort, _result in _results.items():
        SHAPES[_result] += [(_op, [_sort] * count) for count in {_fewest, 2, 3}]


class Terms:
    """Terms drawn with one source of randomness. `bound` counts the binders around a term."""

    def __init__(self, rng):
        self.rng = rng

    def variable(self, sort):
        return var(self.rng.choice(NAMES[sort]), sort)

    def leaf(self, sort, bound=0):
        rng = self.rng
        if sort is INDEX and bound and rng.random() < 0.7:
            return Term("bound", (), rng.randrange(bound))
        if sort in (INDEX, REAL) and rng.random() < 0.4:
            return nat(rng.randrange(4)) if sort is INDEX else num(rng.choice(TIMES))
        if rng.random() < (0.15 if sort is INDEX else 0.7 if bound else 0.3):
            return app(NAMES[sort][0], sort, self.leaf(INDEX, bound))
        return self.variable(sort)

    def term(self, sort, depth=2, bound=0):
        rng = self.rng
        if depth == 0 or rng.random() < (0.5 if sort is INDEX else 0.1):
            return self.leaf(sort, bound)
        op, sorts = rng.choice(SHAPES[sort])
        args = [
            self.term(part, depth - 1, bound + (op in BINDERS and n == 1))
            for n, part in enumerate(sorts)
        ]
        if op == "mul" and sort is INDEX:
            args[:-1] = [nat(rng.randrange(3)) for _ in args[1:]]
        return Term(op, args, rng.randrange(4) if op == "at_least" else None)

    def swapped(self, root, change):
        """The term with `change(part, binders above it)` for one occurrence of a subterm."""

        def descend(term, bound):
            if not term.args or self.rng.random() < 0.25:
                return change(term, bound)
            args, n = list(term.args), self.rng.randrange(len(term.args))
            args[n] = descend(args[n], bound + (term.op in BINDERS and n == 1))
            return Term(term.op, args, term.data)

        try:
            return descend(root, 0)
        except TypeError:  # a product of two unknown indices
            return root

    def near(self, root):
        """A term with one small difference: another operator, order or leaf."""

        def change(term, bound):
            sorts = [arg.sort for arg in term.args]
            twins = [
                op
                for op, given in SHAPES[term.sort]
                if given == sorts and (op in BINDERS) == (term.op in BINDERS) and op != "at_least"
            ]
            if twins and self.rng.random() < 0.7:
                mirrored = len(set(sorts)) == 1 and term.op not in BINDERS
                flip = mirrored and self.rng.random() < 0.3
                return make(self.rng.choice(twins), *(term.args[::-1] if flip else term.args))
            return self.leaf(term.sort, bound)

        return self.swapped(root, change)

    def part(self, root):
        """A closed subterm."""
        return self.rng.choice([part for part in subterms(root) if not part.loose])


def random_evaluator(rng):
    """An evaluator of a random model, in which a cell gets its value when it is first read.

    Ties, +∞, negative times, empty sets and outcomes of probability 0 are all common. In some
    models each member of a family has a factor of its own, so that independence is common too.
    """
    separate = rng.random() < 0.4
    shares = [rng.choice(WEIGHTS) for _ in range(5 if separate else rng.randrange(4))]
    factors = tuple(tuple(Fraction(n, sum(row)) for n in row) for row in shares)
    universe, density = range(rng.choice((2, 3, 5))), rng.choice((0.2, 0.5, 0.8))

    def table(options, over):
        if not over:
            return rng.choice(options)
        return Random(over[0], tuple(table(options, over[1:]) for _ in factors[over[0]]))

    def draw(cell):
        sort = cell.variable.sort
        if sort in (LIFE, EVENT):
            over = [n for n in range(min(len(factors), 3)) if rng.random() < 0.5]
            over = [cell.at % 5] if separate and cell.at is not None else over
            return table([*TIMES, NEVER] if sort is LIFE else [True, False], over)
        if sort is SET:
            return frozenset(i for i in universe if rng.random() < density)
        return rng.choice({INDEX: universe, REAL: TIMES, PROP: [True, False]}[sort])

    return Evaluator(FiniteModel(factors, {}), Budget(10**7), draw)
