"""SMT-LIB text for "the diagram works" and "the network works", and z3's smallest disagreement.

The constant `up<n>` says that the n-th switch works. Nothing of a user's text enters a query.
"""

from collections.abc import Iterable, Iterator, Mapping

from senproof.terms import Term
from senproof.wired.connectivity import Connection, Node, downstream
from senproof.wired.structure import Group, Structure

BUDGET = 200_000_000  # z3's resource units for one query; unlike a timeout, it ignores load


class Undecided(RuntimeError):
    """z3 gave no answer within its budget, or one that the graph does not confirm."""


def _all(parts: Iterable[str]) -> str:
    return f"(and true {' '.join(parts)})"


def _any(parts: Iterable[str]) -> str:
    return f"(or false {' '.join(parts)})"


def diagram_is(works: bool, structure: Structure, switch: Mapping[Term, int]) -> Iterator[str]:
    """Assertions that hold just when the diagram works, or just when it fails."""
    for n, step in enumerate(structure.steps):
        if isinstance(step, Group):
            value = (_all if step.series else _any)(f"step{part}" for part in step.parts)
        else:
            value = f"up{switch[step]}"
        yield f"(declare-const step{n} Bool)(assert (= step{n} {value}))"
    yield f"(assert (= step{len(structure.steps) - 1} {str(works).lower()}))"


def network_is(works: bool, connection: Connection) -> Iterator[str]:
    """Assertions that can be met just when the network works, or just when it fails.

    `at<s>_<v>` says that source s reaches node v. To show failure, these must be closed under
    working links and miss a target. To show success, each must have a reason upstream; on a cycle
    the reason has a lower rank, or the nodes of the cycle could vouch for each other.
    """
    number = {node: n for n, node in enumerate(connection.graph)}
    up = {switch: f"up{n}" for n, switch in enumerate(connection.switches)}
    served = []
    for source, components in downstream(connection):
        at: dict[Node, str] = {}
        for component in components:
            at |= {node: f"at{number[source]}_{number[node]}" for node in component}
            yield from (f"(declare-const {at[node]} Bool)" for node in component)
            ranked = set(component) if works and len(component) > 1 else set()
            rank = f"(_ BitVec {len(component).bit_length()})"
            yield from (f"(declare-const rank_{at[v]} {rank})" for v in component if v in ranked)
            for node in component:
                feeds = [
                    f"(and {at[u]} (bvult rank_{at[u]} rank_{at[node]}))" if u in ranked else at[u]
                    for u in connection.graph.pred[node]
                    if u in at and u != node
                ]
                reason = _all([up.get(node, "true"), "true" if node == source else _any(feeds)])
                if len(component) == 1:
                    yield f"(assert (= {at[node]} {reason}))"
                elif works:
                    yield f"(assert (=> {at[node]} {reason}))"
                else:
                    yield f"(assert (=> {reason} {at[node]}))"
        served += [at.get(target, "false") for target in connection.targets]
    yield f"(assert (= {_all(served)} {str(works).lower()}))"


def _solve(text: str, switches: int, most: int | None) -> list[int] | None:
    """The failed switches of a solution with at most `most` of them; None if there is none."""
    import z3

    if most is not None:
        failures = " ".join(f"(not up{n})" for n in range(switches))
        text += f"(assert ((_ at-most {most}) {failures}))"
    context = z3.Context()
    solver = z3.SolverFor("QF_FD", ctx=context)
    solver.set(rlimit=BUDGET)
    solver.from_string(text)
    answer = solver.check()
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise Undecided(f"z3 did not decide the comparison: {solver.reason_unknown()}")
    model = solver.model()
    values = (model.eval(z3.Bool(f"up{n}", context), True) for n in range(switches))
    return [n for n, value in enumerate(values) if z3.is_false(value)]


def fewest_failures(assertions: Iterable[str], switches: int) -> list[int] | None:
    """A smallest set of failed switches that meets the assertions; None if no set does.

    It is returned only when z3 has shown that no set with one switch fewer, or less, meets them.
    """
    text = "\n".join([*(f"(declare-const up{n} Bool)" for n in range(switches)), *assertions])
    best = _solve(text, switches, None)
    needed = 0  # no solution has fewer failures
    while best is not None and needed < len(best):
        most = min(2 * needed + 1, (needed + len(best) - 1) // 2)
        smaller = _solve(text, switches, most)
        if smaller is None:
            needed = most + 1
        else:
            best = smaller
    return best
