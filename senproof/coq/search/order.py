"""The order of lifetimes at one outcome: a cycle through a strict comparison is a conflict."""

from collections import defaultdict, deque
from itertools import pairwise, permutations

from senproof.coq.search.facts import Use, Value, below, fact, negation
from senproof.coq.search.gates import NEVER
from senproof.coq.search.problem import Tableau
from senproof.terms import Term

Edges = dict[Term, dict[Term, int]]  # the literal by which the first is no later than the second


def check_order(problem: Tableau, case: list[int]) -> bool:
    """Add a duty for each outcome at which the comparisons contradict each other."""
    graphs: dict[int, Edges] = defaultdict(lambda: defaultdict(dict))
    for literal in case:
        meaning = problem.meaning(literal)
        subject = meaning.subject
        if subject.kind == "below" and meaning.kind in ("atom", "constants"):
            a, b = subject.parts if literal > 0 else subject.parts[::-1]
            edges = graphs[subject.outcome]
            edges[a][b] = min(literal, edges[a].get(b, literal))
    found = [_cycle(problem, edges, outcome) for outcome, edges in graphs.items()]
    return any(found) or any([_relate_constants(problem, e, w) for w, e in graphs.items()])  # noqa: C419


def _relate_constants(problem: Tableau, edges: Edges, outcome: int) -> bool:
    """Constants are ordered as their reals are, so each pair of them must be decided."""
    owners = {end: n for a in edges for b, n in edges[a].items() for end in (b, a)}
    added = False
    for a, b in permutations([end for end in owners if end.op == "at"], 2):
        compared = below(a, b, outcome)
        either = fact("or", compared, negation(compared))
        added |= problem.know(owners[a], either, "either_way", compared)
    return added


def _cycle(problem: Tableau, given: Edges, outcome: int) -> bool:
    edges: Edges = defaultdict(dict, {end: dict(onward) for end, onward in given.items()})
    ends = dict.fromkeys(end for a in edges for end in (a, *edges[a]))
    for end in ends if NEVER in ends else ():
        if end.op == "at":
            edges[end][NEVER] = -problem.literal(below(NEVER, end, outcome))
        elif end is not NEVER:
            edges[end].setdefault(NEVER, problem.literal(below(end, NEVER, outcome)))
    cycles = [
        (literal, path)
        for a in list(edges)
        for b, literal in edges[a].items()
        if literal < 0 and (path := _path(edges, b, a))
    ]
    if not cycles:
        return False
    strict, path = min(cycles, key=lambda cycle: len(cycle[1]))
    literals = [edges[a][b] for a, b in pairwise(path)]
    values = [Value(end, outcome) for end in path]
    steps: list[str | Use] = [
        f"h{n}" if literal > 0 else ("no_later_total", values[n + 1], values[n], f"h{n}")
        for n, literal in enumerate(literals)
    ]
    proof = steps[0]
    for n, step in enumerate(steps[1:], 1):
        proof = ("no_later_trans", values[0], values[n], values[n + 1], proof, step)
    binders: list[Use] = []
    for name, literal in [("denied", strict), *[(f"h{n}", k) for n, k in enumerate(literals)]]:
        whole = problem.facts[abs(literal) - 1]
        binders.append((name, ":", whole if literal > 0 else negation(whole)))
    triggers = [n for n in (strict, *literals) if problem.meaning(n).kind not in ("true", "false")]
    return problem.cases.require(
        triggers, [strict, *literals], ("fun", *binders, "=> denied", proof)
    )


def _path(edges: Edges, start: Term, end: Term) -> list[Term] | None:
    paths, pending = {start: [start]}, deque([start])
    while pending and end not in paths:
        here = pending.popleft()
        for there in edges.get(here, ()):
            if there not in paths:
                paths[there] = [*paths[here], there]
                pending.append(there)
    return paths.get(end)
