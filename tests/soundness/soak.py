"""Try the prover on many different random statements: python tests/soundness/soak.py [COUNT].

Exits with 1 if a false statement is proved, replay rejects a proof, the kernel refuses a step, a
statement that is true by construction fails in a model, or anything raises. `--show SEED` prints
one statement and its trial. With `--hints`, each statement has random hints.
"""

import argparse
import hashlib
import multiprocessing
import signal
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import cache, partial
from itertools import count
from types import SimpleNamespace

from random_hints import hinted_statement
from random_laws import LAWS
from random_statements import random_statement
from trials import trial

from senproof.replay import Solver
from senproof.runtime import limits, z3_calls
from senproof.runtime.allocator import keep_freed_memory
from senproof.runtime.cores import cores
from senproof.runtime.limits import OutOfTime, time_limit

ROWS = ("true by construction", "false in a finite model", "altered, not shown false")
JUDGED_ONE_IN = 25  # these also take `prove`'s own search for a counterexample
PATIENCE = 0.25  # CPU seconds for the prover; a search that fails can take far longer than a proof
SECONDS = 300  # for the whole trial


def distinct_seeds(draw, wanted, first, topics):
    seen = set()
    for seed in count(first):
        statement, topic, _ = draw(seed)
        digest = hashlib.sha256(repr(statement).replace(statement.name, "").encode()).digest()
        if digest not in seen and (not topics or topic in topics):
            seen.add(digest)
            yield seed
        if len(seen) == wanted:
            return


def start_worker():
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    keep_freed_memory()
    # Limits count CPU time here, so that a busy machine cuts no more searches short.
    limits.time = z3_calls.time = SimpleNamespace(monotonic=time.process_time)


@cache
def solver():
    """One for each process. Its child ends when the process does."""
    return Solver()


def run(seed, draw, patience):
    statement, topic, alteration = draw(seed)
    altered, judged = alteration != "none", seed % JUDGED_ONE_IN == 0
    work = partial(trial, statement, solver(), altered=altered, judged=judged, patience=patience)
    return guarded(seed, topic, altered, work)


def guarded(seed, topic, altered, work):
    start = time.process_time()
    try:
        with time_limit(SECONDS):
            result = work()
    except (Exception, OutOfTime):
        result = traceback.format_exc(limit=-3)
    return seed, topic, altered, result, time.process_time() - start


class Tally:
    def __init__(self):
        self.table, self.topics, self.figures = Counter(), Counter(), Counter()
        self.problems, self.missed, self.seconds = [], [], []

    def add(self, seed, topic, altered, result, seconds):
        self.seconds.append((seconds, seed))
        if isinstance(result, str):
            return self.problem(f"seed {seed} raised:\n{result}")
        false, proved = result.false or result.verdict == "refuted", result.verdict == "proved"
        self.table[ROWS[1 if false else 2 if altered else 0], proved] += 1
        self.topics[topic, "all"] += 1
        self.topics[topic, "seconds"] += seconds
        self.topics[topic, "true"] += not altered
        self.topics[topic, "true and proved"] += proved and not altered
        self.figures["searches for a proof that were cut short"] += result.verdict == "cut short"
        if result.compared:
            self.figures["exact values that the oracles confirmed"] += result.compared
        if proved:
            self.figures["proofs that replay accepted"] += result.rejection is None
            self.figures["models of the hypotheses of proved statements"] += result.models
            self.figures["proved statements with no such model"] += not result.models
        elif not altered and result.verdict != "cut short":
            self.missed.append(seed)
        if result.refused:
            self.problem(f"seed {seed}: the kernel refused a step of the prover")
        if result.rejection:
            self.problem(f"seed {seed}: replay rejects the proof: {result.rejection}")
        if false and (proved or not altered):
            self.problem(f"seed {seed}: false and {'proved' if proved else 'not altered'}")
        return None

    def problem(self, words):
        self.problems.append(words)
        print(words, file=sys.stderr, flush=True)

    def report(self):
        columns = ("all", "true", "true and proved", "seconds")
        print(f"{'':26}", *(f"{column:>16}" for column in columns))
        for topic in sorted({topic for topic, _ in self.topics}):
            print(f"{topic:26}", *(f"{self.topics[topic, c]:16.0f}" for c in columns))
        print(f"\n{len(self.seconds)} different statements\n{'':26} {'proved':>16} {'not':>16}")
        for row in ROWS:
            print(f"{row:26} {self.table[row, True]:16} {self.table[row, False]:16}")
        for name, figure in sorted(self.figures.items()):
            print(f"{name}: {figure}")
        print("seeds of true statements that were not proved:", *self.missed[:40] or ["none"])
        slowest = sorted(self.seconds, reverse=True)[:5]
        print("slowest seeds:", ", ".join(f"{seed} ({took:.1f} s)" for took, seed in slowest))
        print(*self.problems, f"false statements proved: {self.table[ROWS[1], True]}", sep="\n")


def soak(run_one, seeds, wanted, jobs):
    """After Ctrl-C, it reports on the statements so far."""
    tally = Tally()
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), start_worker)
    with suppress(KeyboardInterrupt):
        for done, outcome in enumerate(pool.map(run_one, seeds, chunksize=5), 1):
            tally.add(*outcome)
            if done % 500 == 0:
                print(f"{done} of {wanted}", file=sys.stderr, flush=True)
    tally.report()
    pool.shutdown(cancel_futures=True)
    return 1 if tally.problems else 0 if len(tally.seconds) == wanted else 130


def parser_of(description, usual_count):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("count", nargs="?", type=int, default=usual_count)
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed")
    parser.add_argument("--jobs", type=int, default=cores(), help="default: all cores")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one statement's trial")
    return parser


def main():
    parser = parser_of(__doc__, 30_000)
    parser.add_argument("--patience", type=float, default=PATIENCE, metavar="SECONDS")
    parser.add_argument(
        "--topic", action="append", choices=["structure", "recurrence", *LAWS], default=[]
    )
    parser.add_argument("--hints", action="store_true", help="add random hints, true and false")
    args = parser.parse_args()
    if min(args.count, args.jobs) < 1:
        parser.error("count and jobs must be 1 or more")
    if "recurrence" in args.topic and not args.hints:
        parser.error("the topic recurrence needs --hints")
    draw = hinted_statement if args.hints else random_statement
    if args.show is None:
        seeds = distinct_seeds(draw, args.count, args.first, args.topic)
        return soak(partial(run, draw=draw, patience=args.patience), seeds, args.count, args.jobs)
    statement, topic, alteration = draw(args.show)
    print(statement, f"topic: {topic}; altered: {alteration}", sep="\n")
    with Solver() as own:
        print(trial(statement, own))
    return 0


if __name__ == "__main__":
    sys.exit(main())
