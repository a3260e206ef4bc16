"""The Boolean structure of events: their leaves, cofactors and supports."""

from collections.abc import Sequence

from senproof.replay.proofs.terms import FOLDS, VOTES, Rejected, Term, Terms

_GATES = {"union", "inter", "at_least", "complement", "certain", "impossible"}
_POINTWISE = _GATES | {"dft_event", "drbd_event", "fails", "never", "at", "min", "max", "plus"}
_POINTWISE |= {"before", "simultaneous", "after", "d_or", "d_and", "r_and", "r_or", "wsp", "r_wsp"}
_OVER_A_SET = FOLDS | VOTES | {"big_union", "big_inter"}


class Events:
    """Remembers results from step to step, since a fault tree's steps share most subterms."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._certain, self._impossible = terms.make("certain"), terms.make("impossible")
        self._leaf_count = 0
        self._leaves: dict[Term, int] = {}
        self._listed: dict[Term, int] = {}
        self._cofactors: dict[tuple[Term, Term | None, bool], Term] = {}

    def leaves(self, event: Term) -> int:
        """The outermost subterms that are not gates, as a set of bits, one for each such term."""
        if event not in self._leaves:
            bits = 0
            if event.op in _GATES:
                for arg in event.args:
                    bits |= self.leaves(arg)
            else:
                bits, self._leaf_count = 1 << self._leaf_count, self._leaf_count + 1
            self._terms.spend((1 + len(event.args)) * (bits.bit_length() // 1024))
            self._leaves[event] = bits
        return self._leaves[event]

    def cofactor(self, event: Term, x: Term | None, occurs: bool) -> Term:
        if event is x:
            return self._certain if occurs else self._impossible
        if event.op not in _GATES or not event.args:
            return event
        if x is not None and self.leaves(x) & self.leaves(event) != self.leaves(x):
            x, occurs = None, False  # x is not in the event, so one result serves every such x
        if (event, x, occurs) not in self._cofactors:
            self._terms.spend(len(event.args))
            args = [self.cofactor(arg, x, occurs) for arg in event.args]
            self._cofactors[event, x, occurs] = self._gate(event, args)
        return self._cofactors[event, x, occurs]

    def _gate(self, gate: Term, args: list[Term]) -> Term:
        certain, impossible, make = self._certain, self._impossible, self._terms.make
        if gate.op == "complement":
            opposite = {certain: impossible, impossible: certain}
            return opposite.get(args[0]) or make("complement", args[0])
        k = {"union": 1, "inter": len(args), "at_least": gate.data}[gate.op] - args.count(certain)
        kept = [arg for arg in args if arg is not certain and arg is not impossible]
        if k <= 0:
            return certain
        if k > len(kept):
            return impossible
        if 1 < k < len(kept):
            return make("at_least", *kept, data=k)
        kept = list(dict.fromkeys(kept))
        return kept[0] if len(kept) == 1 else make("union" if k == 1 else "inter", *kept)

    def plainly_apart(self, independent: Term, events: Sequence[Term]) -> bool:
        """Whether each leaf is E[n] for a `nat` n that S lists, and is in one event only."""
        if independent not in self._listed:
            S, family = independent.args
            bits = 0
            for part in self._terms.operands("union", S):
                for n in part.args if part.op == "indices" else ():
                    if n.op == "nat":
                        bits |= self.leaves(self._terms.make("app", n, data=family.data))
            self._listed[independent] = bits
        unused = self._listed[independent]
        for event in events:
            bits = self.leaves(event)
            if bits & unused != bits:
                return False
            unused ^= bits
        return True

    def support(self, event: Term, family: Term) -> Term:
        """The support as a term of sort set, with the same loose indices as the event."""
        make = self._terms.make
        own_index = make("indices", make("bound", data=0))
        done: dict[Term, Term] = {}
        of_lifetimes = family.sort == "lifetime"

        def visit(part: Term) -> Term:
            if part in done:
                return done[part]
            random = [arg for arg in part.args if arg.sort in ("event", "lifetime")]
            fixed = [arg for arg in part.args if arg.sort not in ("event", "lifetime")]
            if of_lifetimes and self._terms.mentions(frozenset([family]), *fixed):
                raise Rejected("the independent family occurs in an index, a set or a number")
            if part.op == "app" and part.data == family.data:
                result = make("indices", part.args[0])
            elif part.op in (_POINTWISE if of_lifetimes else _GATES):
                sets = [visit(arg) for arg in random] or [make("indices")]
                result = sets[0] if len(sets) == 1 else make("union", *sets)
            elif part.op in _OVER_A_SET:
                J, body = part.args[0], visit(part.args[1])
                result = J if body is own_index else make("big_union", J, body)
            elif part.op == "where":
                result = make("where", part.args[0], visit(part.args[1]), visit(part.args[2]))
            else:
                raise Rejected(f"an event ({part.op}) is not built from the independent family")
            done[part] = result
            return result

        return visit(event)
