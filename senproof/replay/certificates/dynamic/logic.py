"""Solve the equations in an algebra of Boolean functions, and compare the solution with E."""

from collections.abc import Callable, Sequence
from typing import Protocol

from senproof.replay.certificates.dynamic.graphs import postorder, strong_components
from senproof.replay.certificates.dynamic.parts import Equations
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.formulas import Formulas
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import Rejected, Term, Terms, require

MAX_FLATTENED = 500  # a wider conjunction stays one operand, so that deep nests stay linear

TRUE, FALSE = 1, -1


class Algebra(Protocol):
    """Functions are integers. Equal integers are equal functions."""

    def vote(self, threshold: int, operands: Sequence[int]) -> int: ...


def least_solution(
    equations: Equations, root: int, algebra: Algebra, given: Callable[[int], int]
) -> int:
    """The root's function, from those `given` for the things that have no equation."""
    solution: dict[int, int] = {}
    for things in strong_components(root, lambda x: equations[x].inputs if x in equations else ()):
        if things[0] not in equations:
            solution[things[0]] = given(things[0])
            continue
        place = {x: n for n, x in enumerate(things)}
        early = {y for x in things for y in equations[x].inputs if place.get(y, -1) >= place[x]}
        solution |= dict.fromkeys(things, FALSE)
        # No cycle has a `not`. So at any point, a sweep that is not the last makes one more of
        # the things that are read early true.
        for _ in range(len(early) + 1):
            before = [solution[x] for x in early]
            for x in things:
                node, operands = equations[x], [solution[y] for y in equations[x].inputs]
                negated = node.kind == "not"
                solution[x] = -operands[0] if negated else algebra.vote(node.threshold, operands)
            if before == [solution[x] for x in early]:
                break
    return solution[root]


class VoteGraph:
    """Shared votes in a normal form, in which -f is the complement of f."""

    def __init__(self, leaves: int, work: Work) -> None:
        self._work = work
        self._first_row = 2 + leaves
        self._rows: dict[int, tuple[int, tuple[int, ...]]] = {}
        self._numbers: dict[tuple[int, tuple[int, ...]], int] = {}

    def leaf(self, k: int) -> int:
        return 2 + k

    def vote(self, threshold: int, operands: Sequence[int]) -> int:
        self._work.spend(10 + len(operands))
        k = threshold - operands.count(TRUE)
        kept = [f for f in operands if f not in (TRUE, FALSE)]
        if k <= 0 or k > len(kept):
            return TRUE if k <= 0 else FALSE
        if k == len(kept):
            return self._all(kept)
        return -self._all([-f for f in kept]) if k == 1 else self._row(k, kept)

    def _all(self, operands: Sequence[int]) -> int:
        members: set[int] = set()
        for f in operands:
            k, inner = self._rows.get(f, (0, ()))
            flat = inner if 0 < k == len(inner) <= MAX_FLATTENED else [f]
            self._work.spend(len(flat))
            members.update(flat)
        return members.pop() if len(members) == 1 else self._row(len(members), list(members))

    def _row(self, k: int, operands: Sequence[int]) -> int:
        row = (k, tuple(sorted(operands)))
        number = self._numbers.setdefault(row, self._first_row + len(self._rows))
        self._rows[number] = row
        return number

    def of_event(self, event: Term) -> int:
        done: dict[Term, int] = {}
        for term in postorder([event], lambda term: () if term.op == "dft_event" else term.args):
            operands = [done[arg] for arg in term.args if term.op != "dft_event"]
            n = len(operands)
            needed = {"union": 1, "inter": n, "at_least": term.data, "certain": 0, "impossible": 1}
            if term.op in needed:
                done[term] = self.vote(needed[term.op], operands)
            else:
                done[term] = -operands[0] if term.op == "complement" else self._of_leaf(term)
        return done[event]

    def _of_leaf(self, term: Term) -> int:
        match term:
            case Term(
                "dft_event",
                _,
                (Term("app", ("X", _), (Term("nat", int(k)),)), Term("var", ("t", _))),
            ) if self.leaf(k) < self._first_row:
                return self.leaf(k)
        raise Rejected("E is not built from the leaves")

    def require_equal(self, f: int, g: int, solver: Solver) -> None:
        answer = self.differ(f, g, solver)
        require(answer != "sat", "the tree's top event is not E")
        require(answer == "unsat", f"cvc5 does not confirm that the top event is E: {answer}")

    def differ(self, f: int, g: int, solver: Solver) -> str:
        """The solver's answer to whether they can."""
        if f == g:
            return "unsat"
        formulas = Formulas(Terms(self._work.left // 10))
        built = {TRUE: formulas.all([])}

        def signed(h: int) -> int:
            return built[h] if h > 0 else formulas.no(built[-h])

        for h in postorder([abs(f), abs(g)], lambda h: map(abs, self._rows.get(h, (0, ()))[1])):
            if h in self._rows:
                k, operands = self._rows[h][0], [signed(x) for x in self._rows[h][1]]
                whole = k == len(operands)
                built[h] = formulas.all(operands) if whole else formulas.at_least(k, operands)
            elif h != TRUE:
                built[h] = formulas.unknown(h, "Bool", [])
        differ = formulas.no(formulas.equal(signed(f), signed(g)))
        return solver.solve((tuple(formulas.rows), differ))
