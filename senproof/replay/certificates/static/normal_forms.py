"""Whether two tables of gates differ only by regrouping and De Morgan's laws."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from senproof.replay.certificates.gates import GateRow
from senproof.replay.proofs.terms import require

MAX_MEMBERS = 50_000_000


@dataclass(eq=False)
class _All:
    """all(S), where S is `members` with the sets of `nested`. S never has exactly one member.

    S is written out only if its number is needed, so a long nest of one operator stays cheap.
    """

    members: set[int]
    nested: list["_All"]
    number: int = 0  # until it is needed


Form = tuple[int, int | _All]  # a sign, 1 or −1, and a core: its number, or an `_All`


def same_form(first: Sequence[GateRow], second: Sequence[GateRow], n: int) -> bool:
    """Whether the last gates of two tables over n leaves have the same normal form."""
    forms = Forms()
    a, b = [forms.numbers(gates, n, [n + len(gates) - 1]) for gates in (first, second)]
    return a == b


class Forms:
    """Cores are numbered from 1, equal ones alike. A form's number is its core's, with its sign."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._work = 0

    def numbers(self, gates: Sequence[GateRow], n: int, nodes: Sequence[int]) -> list[int]:
        """Those of some nodes of a table over n leaves."""
        forms: list[Form] = []

        def form_of(node: int) -> Form:
            return forms[node - n] if node >= n else (1, self._core("leaf", node))

        for gate in gates:
            inputs = [form_of(node) for node in gate.inputs]
            if gate.op == "complement":
                forms.append(_negated(inputs[0]))
            elif gate.op == "inter":
                forms.append(self._conjoin(inputs))
            elif gate.op == "union":
                forms.append(_negated(self._conjoin([_negated(form) for form in inputs])))
            else:
                forms.append((1, self._core("vote", gate.k, *sorted(map(self._number, inputs)))))
        return [self._number(form_of(node)) for node in nodes]

    def _conjoin(self, inputs: list[Form]) -> Form:
        members: dict[int, Form] = {}
        nested = []
        for sign, core in inputs:
            if sign < 0 or isinstance(core, int):
                members[self._number((sign, core))] = sign, core
            elif core.members or core.nested:
                nested.append(core)  # which brings two or more members
        if len(members) == 1 and not nested:
            return members.popitem()[1]
        return 1, _All(set(members), nested)

    def _number(self, form: Form) -> int:
        sign, core = form
        if isinstance(core, int):
            return sign * core
        if not core.number:
            core.number = self._core("all", *sorted(self._members(core)))
        return sign * core.number

    def _members(self, core: _All) -> set[int]:
        members: set[int] = set()
        seen, todo = set(), [core]
        while todo:
            part = todo.pop()
            if part not in seen:
                seen.add(part)
                self._work += len(part.members) + len(part.nested)
                members |= part.members
                todo += part.nested
        require(self._work <= MAX_MEMBERS, f"its normal forms have over {MAX_MEMBERS} members")
        return members

    def _core(self, *description: Hashable) -> int:
        return self._numbers.setdefault(description, len(self._numbers) + 1)


def _negated(form: Form) -> Form:
    return -form[0], form[1]
