"""Binary decision diagrams whose every operation is counted, so that none can run away.

A library bounds the nodes that it stores, but not the work of one operation.
"""

from collections import Counter
from itertools import pairwise

from senproof.gate_graphs.graph import GateGraph

NEVER, ALWAYS = 0, 1


class OutOfSteps(Exception):
    """The diagram used up its steps."""


class CountedDiagram:
    """The diagram of a gate graph, with variable 0 at the root.

    A node is a position in `nodes`, which holds its variable and its branches for "occurs" and
    "does not occur". Until `sift` is called, a node comes after its branches.
    """

    def __init__(self, graph: GateGraph, steps: int) -> None:
        self.steps = steps
        self.order = list(range(graph.variables))
        self.nodes = [(graph.variables, NEVER, NEVER), (graph.variables, ALWAYS, ALWAYS)]
        self._tables: list[dict[tuple[int, int], int]] = [{} for _ in self.order]
        self._choices: dict[tuple[int, int, int], int] = {}
        made = [self._node(n, ALWAYS, NEVER) for n in self.order]
        for op, inputs, threshold in graph.gates:
            parts = [made[k] if k >= 0 else self.choose(made[~k], NEVER, ALWAYS) for k in inputs]
            made.append(self._gate(op, parts, threshold))
        self.root = made[-1]

    def _gate(self, op: str, parts: list[int], threshold: int) -> int:
        # From the last variable up, so that a wide gate is not rebuilt for each input.
        parts.sort(key=lambda node: -self.nodes[node][0])
        if op == "at_least":
            reached = [ALWAYS, *[NEVER] * threshold]
            for part in parts:
                self.steps -= threshold
                reached[1:] = [self.choose(part, *pair) for pair in pairwise(reached)]
            return reached[-1]
        every = op == "inter"
        while len(parts) > 64:  # as above, for inputs that all start with a common cause
            rest = [parts.pop()] if len(parts) % 2 else []
            parts = [self._both(every, *parts[n : n + 2]) for n in range(0, len(parts), 2)] + rest
        total = ALWAYS if every else NEVER
        for part in parts:
            total = self._both(every, part, total)
        return total

    def _both(self, every: bool, one: int, other: int) -> int:
        return self.choose(one, other, NEVER) if every else self.choose(one, ALWAYS, other)

    def _node(self, variable: int, high: int, low: int) -> int:
        if high == low:
            return high
        node = self._tables[variable].setdefault((high, low), len(self.nodes))
        if node == len(self.nodes):
            self.nodes.append((variable, high, low))
        return node

    def choose(self, test: int, yes: int, no: int) -> int:
        """The node for "if test then yes else no"."""
        if test <= ALWAYS or yes == no:
            return yes if test else no
        if yes == ALWAYS and no == NEVER:
            return test
        found = self._choices.get((test, yes, no))
        if found is None:
            self.steps -= 1
            if self.steps < 0:
                raise OutOfSteps
            nodes = self.nodes
            (u, t1, t0), (v, y1, y0), (w, n1, n0) = nodes[test], nodes[yes], nodes[no]
            top = min(u, v, w)
            if u > top:
                t1 = t0 = test
            if v > top:
                y1 = y0 = yes
            if w > top:
                n1 = n0 = no
            found = self._node(top, self.choose(t1, y1, n1), self.choose(t0, y0, n0))
            self._choices[test, yes, no] = found
        return found

    def below(self, *roots: int) -> list[int]:
        """The nodes that the roots reach, apart from the two constants, in ascending order."""
        seen, pending = {NEVER, ALWAYS}, list(roots)
        while pending:
            node = pending.pop()
            if node not in seen:
                seen.add(node)
                pending += self.nodes[node][1:]
        return sorted(seen)[2:]

    def sift(self, steps: int) -> int:
        """Improve `order` by Rudell's sifting, and return the size. `choose` is void afterwards."""
        live = self.below(self.root)
        self._choices, self._tables = {}, [{} for _ in self.order]
        self._uses = Counter([self.root, *(part for n in live for part in self.nodes[n][1:])])
        for node in live:
            variable, high, low = self.nodes[node]
            self._tables[variable][high, low] = node
        self.steps, self._size, before = steps, len(live), 2 * len(live)
        while self._size < 0.9 * before:
            before = self._size
            for variable in sorted(self.order, key=lambda v: -len(self._tables[v])):
                if self.steps > 0:
                    self._settle(self.order.index(variable))
        return self._size

    def _settle(self, start: int) -> None:
        """Move the variable at this level up and down, and leave it where the size was least."""
        level, best = start, (self._size, 0, start)
        for direction in (-1, 1):
            while 0 <= level + direction < len(self.order) and self._size <= 1.15 * best[0]:
                level = self._move(level, level + direction)
                best = min(best, (self._size, abs(level - start), level))
            level = self._move(level, start if direction < 0 else best[2])

    def _move(self, level: int, goal: int) -> int:
        for upper in range(level, goal) or range(level - 1, goal - 1, -1):
            self._swap(upper)
        return goal

    def _swap(self, level: int) -> None:
        x, y = self.order[level : level + 2]
        self.order[level : level + 2] = y, x
        nodes, table = self.nodes, self._tables[x]
        moving = [pair for pair in table if nodes[pair[0]][0] == y or nodes[pair[1]][0] == y]
        self.steps -= 2 + len(moving) + len(table) // 16
        for node in [table.pop(pair) for pair in moving]:
            _, high, low = nodes[node]
            (u, h1, h0), (v, l1, l0) = nodes[high], nodes[low]
            if u != y:
                h1 = h0 = high
            if v != y:
                l1 = l0 = low
            pair = self._use(x, h1, l1), self._use(x, h0, l0)
            nodes[node], self._tables[y][pair] = (y, *pair), node
            self._release(high)
            self._release(low)

    def _use(self, variable: int, high: int, low: int) -> int:
        fresh, node = len(self.nodes), self._node(variable, high, low)
        self._uses[node] += 1
        if node == fresh:
            self._size += 1
            self._uses[high] += 1
            self._uses[low] += 1
        return node

    def _release(self, node: int) -> None:
        self._uses[node] -= 1
        if node > ALWAYS and not self._uses[node]:
            variable, high, low = self.nodes[node]
            del self._tables[variable][high, low], self._uses[node]
            self.nodes[node] = self.nodes[NEVER]
            self._size -= 1
            self._release(high)
            self._release(low)
