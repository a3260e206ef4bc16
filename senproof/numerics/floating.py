"""Run a stable plan in floating point, for many instants at once."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from senproof.errors import InputError
from senproof.laws import Exponential, Law
from senproof.laws.base import entries
from senproof.laws.parameters import LARGEST, Floats, either, exact, floats
from senproof.numerics.index_sets import listed
from senproof.numerics.plan import Atom, Step, steps

Pair = tuple[Floats, Floats]

# Rounding errors of plain products add up factor by factor; past this degree, add logarithms.
_PLAIN_DEGREE = 256
_BLOCK = 2**16  # numbers in one array of a block of switches


@dataclass
class Evaluation:
    """One pass over a plan. `error` collects the largest error estimate of any quadrature."""

    time: Floats
    error: float | None = None
    _values: dict[Step, Pair] = field(default_factory=dict)

    def run(self, root: Step) -> Pair:
        """The value and its complement."""
        self._uses = Counter(arg for step in steps(root) for arg in step.args)
        with np.errstate(all="ignore"):
            value, complement = self._pair(root, None)
        zero = np.zeros(len(self.time))
        return np.minimum(value + zero, 1.0), np.minimum(complement + zero, 1.0)

    def _pair(self, step: Step, block: "_Block | None") -> Pair:
        """A step's values, kept only while some other step still needs them."""
        if block is not None:
            if step not in block.values:
                found = self._compute(step, block) if step.rows else self._shared(step, block)
                block.values[step] = found
            return block.values[step]
        found = self._values.pop(step) if step in self._values else self._compute(step, None)
        self._uses[step] -= 1
        if self._uses[step] > 0:
            self._values[step] = found
        return found

    def _shared(self, step: Step, block: "_Block") -> Pair:
        if step not in block.shared:
            block.shared[step] = self._pair(step, None)
        return block.shared[step]

    def _compute(self, step: Step, block: "_Block | None") -> Pair:
        match step.op:
            case "atom":
                return self._atom(step.data, block)
            case "number":
                return floats(float(step.data)), floats(float(1 - step.data))
            case "complement":
                value, complement = self._pair(step.args[0], block)
                return complement, value
            case "vote":
                return self._pair(step.args[0], block)
            case "mixture":
                (p, q), (a, not_a), (b, not_b) = [self._pair(arg, block) for arg in step.args]
                return p * a + q * b, p * not_a + q * not_b
            case "choice":
                (a, not_a), (b, not_b) = [self._pair(arg, block) for arg in step.args]
                test = [step.data(exact(now)) for now in self.time]
                return np.where(test, a, b), np.where(test, not_a, not_b)
            case "over":
                return _from_log(self._over(step))
        if step.degree > _PLAIN_DEGREE:
            return _from_log(self._log_product(step, block))
        result: Pair | None = None
        for arg, n in zip(step.args, step.data, strict=True):
            pair = self._pair(arg, block)
            if n == 2:
                pair = pair[0] * pair[0], pair[1] + pair[0] * pair[1]
            elif n > 2:
                pair = _from_log(n * _log(pair))
            result = (result[0] * pair[0], result[1] + result[0] * pair[1]) if result else pair
        return result or (floats(1.0), floats(0.0))

    def _log_product(self, step: Step, block: "_Block | None") -> Floats:
        total = None
        for arg, n in zip(step.args, step.data, strict=True):
            alone = block is None and self._uses[arg] == 1 and arg not in self._values
            if alone and arg.op == "product":  # no other step needs its value
                term = self._log_product(arg, None)
            else:
                term = _log(self._pair(arg, block))
            term = term if n == 1 else float(n) * term
            total = term if total is None else total + term
        return floats(total)

    def _over(self, step: Step) -> Floats:
        """The logarithm of a product with a factor for each switch, a block at a time."""
        body, total, lost = step.args[0], floats(0.0), floats(0.0)
        if body.op == "atom" and type(law := body.data.source.law) is Exponential:
            rate = float(entries(law.rate, listed(body.data.source.switches)).sum())
            if rate < LARGEST:
                return -rate * np.maximum(self.instants(body.data), 0.0)
        rows = max(_BLOCK // max(len(self.time), 1), 1)
        shared: dict[Step, Pair] = {}
        for start in range(0, step.data, rows):
            logs = _log(self._pair(body, _Block(slice(start, start + rows), shared)))
            term = np.maximum(_sum_rows(logs), -1e4) - lost  # Kahan's summation; e^−10000 is 0
            total, lost = total + term, ((total + term) - total) - term
        return total

    def instants(self, atom: Atom) -> Floats:
        if atom.instant is None:
            return self.time
        moved = [atom.instant(exact(now)) for now in self.time]
        return floats([max(min(instant, 1.7e308), -1) for instant in moved])

    def _atom(self, atom: Atom, block: "_Block | None") -> Pair:
        law, switches = atom.source
        if block is not None and switches is not None:
            law = law.select(listed(switches[block.rows])[:, None])
        return self.tails(law, self.instants(atom))

    def tails(self, law: Law, time: Floats) -> Pair:
        (works, failed), error = law.estimate(time)
        if not (np.abs(works + failed - 1) < 1e-5).all():
            raise InputError(f"{law!r:.200} gives two tails that are not numbers adding up to 1")
        if error is not None:
            self.error = max(self.error or 0.0, error)
        return works, failed


@dataclass(frozen=True)
class _Block:
    rows: slice
    shared: dict[Step, Pair]  # steps that are the same for all switches
    values: dict[Step, Pair] = field(default_factory=dict)


def _log(pair: Pair) -> Floats:
    value, complement = pair
    return either(complement < 0.5, lambda: np.log1p(-complement), lambda: np.log(value))


def _from_log(logarithm: Floats) -> Pair:
    return np.exp(logarithm), 0.0 - np.expm1(logarithm)


def _sum_rows(rows: Floats) -> Floats:
    """numpy adds pairwise, with its small error, only along the last axis."""
    return floats(np.ascontiguousarray(rows.T).sum(axis=-1))
