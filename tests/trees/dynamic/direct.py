"""docs/spec/dynamic.md read literally: one state at a time, by names, no modules or reductions.

It shares only the tree's data with the engine. It can simulate runs, and solve the whole chain.
"""

import random
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from senproof.trees.model import BasicEvent

SPARES = ("wsp", "csp", "hsp", "spare")


class State(NamedTuple):
    failed: frozenset
    blocked: frozenset
    uses: frozenset  # of (gate, unit)
    active: frozenset  # of groups
    spent: frozenset
    phases: tuple


class Meaning:
    def __init__(self, tree):
        self.top, elements = tree.top, tree.elements
        self.kind = {
            n: "event" if isinstance(e, BasicEvent) else e.kind for n, e in elements.items()
        }
        silent = {n for n, kind in self.kind.items() if kind in ("fdep", "pdep", "seq", "mutex")}
        self.inputs = {
            n: [i for i in getattr(e, "inputs", ()) if i not in silent] for n, e in elements.items()
        }
        self.elements = dict(elements)
        matters = self._matters()
        self.events = [n for n in elements if n in matters and self.kind[n] == "event"]
        self.restrictions = [n for n in matters if self.kind[n] in ("seq", "mutex")]
        self.gates = [n for n in elements if n in matters and n not in silent and self.inputs[n]]
        self.demands = [
            (None, e, elements[e].attributes["prob"])
            for e in self.events
            if elements[e].distribution == "fixed"
        ]
        self.clocks = [e for e in self.events if elements[e].distribution != "fixed"]
        self._write_out([n for n in elements if n in matters], matters)
        self.spares = [g for g in self.gates if self.kind[g] in SPARES]
        self.under = {g: self.below(self.inputs[g]) for g in self.gates}
        self._groups()
        self.step, self.due = cache(self.step), cache(self.due)
        self.clock_moves = cache(self.clock_moves)

    def below(self, names):
        return set(names).union(*(self.below(self.inputs[n]) for n in names))

    def _matters(self):
        found = {self.top}
        while True:
            size = len(found)
            for n, kind in self.kind.items():
                inputs = self.inputs[n]
                if kind in ("fdep", "pdep"):
                    found |= {n, inputs[0]} if found & set(inputs[1:]) else set()
                    continue
                units = {u for g in found if self.kind[g] in SPARES for u in self.inputs[g]}
                if (
                    n in found
                    or (kind in ("seq", "mutex") and found & self.below(inputs))
                    or (kind in SPARES and (found & self.below(inputs[1:]) or inputs[0] in units))
                ):
                    found |= {n, *inputs}
            if len(found) == size:
                return found

    def _write_out(self, names, matters):
        def hidden(name):
            self.kind[name], self.inputs[name] = "event", []
            return name

        for n in [n for n in names if self.kind[n] in ("fdep", "pdep")]:
            (trigger, *dependents), chance = self.elements[n].inputs, self.elements[n].probability
            if self.kind[n] == "pdep" and len(dependents) > 1:
                self.demands.append((trigger, hidden(f"{n} toss"), chance))
                trigger, chance = f"{n} toss", 1
            for d in (d for d in dependents if d in matters):
                if self.kind[d] != "event" and f"{d}°" not in self.kind:
                    own = f"{d}°"
                    self.kind[own], self.inputs[own] = self.kind[d], self.inputs[d]
                    self.elements[own] = self.elements[d]
                    self.kind[d], self.inputs[d] = "or", [own, hidden(f"{d} hidden")]
                    self.gates.append(own)
                target = d if self.kind[d] == "event" else f"{d} hidden"
                self.demands.append((trigger, target, chance))

    def _groups(self):
        group = {n: frozenset([n]) for n in self.kind}
        for g in self.gates:
            if self.kind[g] not in SPARES:
                joined = group[g].union(*(group[i] for i in self.inputs[g]))
                group.update(dict.fromkeys(joined, joined))
        self.group = group
        units = {u for g in self.spares for u in self.inputs[g]}
        self.awake = frozenset(x for x in group.values() if self.top in x or not x & units)
        cold, warm = set(), set()
        for g in self.spares:
            (cold if self.kind[g] == "csp" else warm).update(self.below(self.inputs[g][1:]))
        self.dorm = {
            e: self.elements[e].attributes.get("dorm", 0 if e in cold - warm else 1)
            for e in self.clocks
        }

    def _activated(self, active, uses):
        more = active | {self.group[unit] for gate, unit in uses if self.group[gate] in active}
        return active if more == active else self._activated(more, uses)

    def first(self):
        uses, none = frozenset((g, self.inputs[g][0]) for g in self.spares), frozenset()
        active = self._activated(self.awake, uses)
        return State(none, none, uses, active, none, (0,) * len(self.clocks))

    def _update(self, gate, before, failed, blocked, uses):
        kind, inputs, element = self.kind[gate], self.inputs[gate], self.elements[gate]
        down = [i in failed for i in inputs]
        if gate in failed or gate in blocked:
            return failed, blocked, uses
        if kind in SPARES:
            fails = False
            if (unit := dict(uses)[gate]) in failed:
                uses -= {(gate, unit)}
                free = [u for u in inputs if u not in failed and u not in dict(uses).values()]
                uses, fails = uses | {(gate, u) for u in free[:1]}, not free
        elif kind == "pand":
            tie = sum(i in failed - before for i in inputs) > 1 and not element.inclusive
            if tie or down != sorted(down, reverse=True):
                return failed, blocked | {gate}, uses
            fails = all(down)
        elif kind == "por":
            fails = down[0] and (element.inclusive or not any(down[1:]))
            if not fails and any(down[1:]):
                return failed, blocked | {gate}, uses
        elif kind == "vote" and element.threshold < len(element.inputs):
            fails = sum(down) >= element.threshold
        else:
            fails = any(down) if kind == "or" else all(down)
        return (failed | {gate} if fails else failed), blocked, uses

    def step(self, state, event):
        """The valid outcomes."""
        ways = {(state.failed | {event}, state.blocked, state.uses, frozenset(self.gates))}
        for _ in self.gates:
            later = set()
            for *way, left in ways:
                ready = [g for g in self.gates if g in left and not self.under[g] & left]
                # Only the order of spare gates that claim can change anything.
                calm = [g for g in ready if dict(way[2]).get(g) not in way[0]]
                later |= {
                    (*self._update(g, state.failed, *way), left - {g}) for g in calm[:1] or ready
                }
            ways = later
        outcomes = [
            state._replace(failed=f, blocked=b, uses=u, active=self._activated(state.active, u))
            for f, b, u, _ in ways
            if self._valid(state.failed, f, event)
        ]
        self.raced |= len(outcomes) > 1
        return sorted(outcomes, key=lambda outcome: sorted(outcome.uses))

    raced = False

    def _valid(self, before, failed, event):
        for name in self.restrictions:
            down = [i in failed for i in self.inputs[name]]
            if sum(down) > 1 if self.kind[name] == "mutex" else down != sorted(down, reverse=True):
                return False
            pairs = pairwise(self.inputs[name]) if self.kind[name] == "seq" else ()
            if any(right == event and left not in before for left, right in pairs):
                return False
        return self.top in failed or not getattr(self.elements.get(event), "transient", False)

    def due(self, state):
        """For each due demand: its probability, its outcomes, and the state with it spent."""
        return [
            (chance, self.step(state, target), state._replace(spent=state.spent | {n}))
            for n, (trigger, target, chance) in enumerate(self.demands)
            if (trigger is None or trigger in state.failed)
            and target not in state.failed
            and n not in state.spent
            and self.step(state, target)
        ]

    def clock_moves(self, state):
        """For each event that ages: its rate, and the outcomes when its phase ends."""
        moves = []
        for n, event in enumerate(self.clocks):
            given = self.elements[event].attributes
            rate = given["lambda"] * (1 if self.group[event] in state.active else self.dorm[event])
            if rate and event not in state.failed and (outcomes := self.step(state, event)):
                if state.phases[n] + 1 < given.get("phases", 1):
                    older = tuple(p + (m == n) for m, p in enumerate(state.phases))
                    outcomes = [state._replace(phases=older)]
                moves.append((rate, outcomes))
        return moves

    def simulate(self, time, runs, seed):
        """The share of runs that have failed by the time, with each choice made at random."""
        source, first, failures = random.Random(seed), self.first(), 0
        for _ in range(runs):
            state, now = first, 0.0
            while self.top not in state.failed:
                if due := self.due(state):
                    chance, outcomes, spent = source.choice(due)
                    state = source.choice(outcomes) if source.random() < chance else spent
                    continue
                waits = [
                    (source.expovariate(r), n) for n, (r, _) in enumerate(self.clock_moves(state))
                ]
                wait, n = min(waits, default=(np.inf, 0))
                if (now := now + wait) > time:
                    break
                state = source.choice(self.clock_moves(state)[n][1])
            failures += self.top in state.failed
        return failures / runs

    def solve(self, time, most=3000):
        """The least and the greatest unreliability; None with more than `most` states."""
        states, edges = {self.first(): 0}, []
        order = list(states)

        def number(state):
            state = None if self.top in state.failed else state
            if states.setdefault(state, len(order)) == len(order):
                order.append(state)
            return states[state]

        choices = {}
        for n, state in enumerate(order):
            if len(order) > most:
                return None
            if state and (due := self.due(state)):
                choices[n] = [
                    (p, list(map(number, after)), number(spent) if p < 1 else n)
                    for p, after, spent in due
                ]
            elif state:
                edges += [(n, r, list(map(number, after))) for r, after in self.clock_moves(state)]
        progress = sorted(choices, key=lambda n: -len(order[n].failed) - len(order[n].spent))
        widest = max((len(after) for _, _, after in edges), default=1)
        sources = np.array([n for n, _, _ in edges], int)
        rates = np.array([rate for _, rate, _ in edges])
        targets = np.array([(after * widest)[:widest] for _, _, after in edges], int).reshape(
            -1, widest
        )

        def extreme(sign):
            def resolved(y):
                y = y.tolist()
                for n in progress:
                    y[n] = max(
                        p * max(y[m] for m in after) + (1 - p) * y[spent]
                        for p, after, spent in choices[n]
                    )
                return np.array(y)

            def slope(_, y):
                y = resolved(y)
                return np.bincount(sources, rates * (y[targets].max(axis=1) - y[sources]), len(y))

            start = np.array([sign * (state is None) for state in order], float)
            end = solve_ivp(slope, (0, time), start, "DOP853", rtol=1e-9, atol=1e-11).y[:, -1]
            return abs(resolved(end)[0])

        return extreme(-1), extreme(1)
