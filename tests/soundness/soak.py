"""Try the prover on many different random statements: python tests/soundness/soak.py [COUNT].

Exits with 1 if a false statement is proved, a statement that is true by construction is refuted,
or anything raises. `--show SEED` prints one statement and its trial.
"""

import argparse
import hashlib
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import count

from random_statements import random_statement, trial

from senproof.terms.printing import text

VERDICTS = ("proved", "refuted", "vacuous", "unknown")
ROWS = ("true by construction", "false in a finite model", "altered, not shown false")


def distinct_seeds(wanted, first):
    seen = set()
    for seed in count(first):
        digest = hashlib.sha256(text(random_statement(seed)[0].term).encode()).digest()
        if digest not in seen:
            seen.add(digest)
            yield seed
        if len(seen) == wanted:
            return


def run(seed):
    statement, alteration = random_statement(seed)
    try:
        return seed, alteration, trial(statement)
    except Exception:
        return seed, alteration, traceback.format_exc()


def soak(wanted, first):
    table, figures, problems, unknown = Counter(), Counter(), [], []
    with ProcessPoolExecutor(2) as pool:
        results = pool.map(run, distinct_seeds(wanted, first), chunksize=5)
        for done, (seed, alteration, result) in enumerate(results, 1):
            if done % 100 == 0:
                print(f"{done} of {wanted}, {len(problems)} problems", file=sys.stderr, flush=True)
            if isinstance(result, str):
                problems.append(f"seed {seed} raised:\n{result}")
                continue
            false = result.false or result.verdict == "refuted"
            table[ROWS[1 if false else 0 if alteration == "none" else 2], result.verdict] += 1
            figures["false, and found so without the prover's hint"] += result.false
            if result.verdict == "proved":
                figures["models of the hypotheses of proved statements"] += result.models
                figures["proved statements with no such model"] += not result.models
            if false and (result.verdict == "proved" or alteration == "none"):
                problems.append(f"seed {seed}: false and {result.verdict}; altered: {alteration}")
            if result.verdict == "unknown" and (false or alteration == "none"):
                unknown.append(seed)
    print(f"{wanted} different statements\n{'':26}", *(f"{verdict:>8}" for verdict in VERDICTS))
    for row in ROWS:
        print(f"{row:26}", *(f"{table[row, verdict]:8}" for verdict in VERDICTS))
    for name, figure in sorted(figures.items()):
        print(f"{name}: {figure}")
    print("seeds of true or false statements that stay unknown:", *unknown[:40] or ["none"])
    print(*problems, f"false statements proved: {table[ROWS[1], 'proved']}", sep="\n")
    return 1 if problems else 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed")
    parser.add_argument("--show", type=int, metavar="SEED")
    args = parser.parse_args()
    if args.count < 1:
        parser.error("count must be 1 or more")
    if args.show is None:
        return soak(args.count, args.first)
    statement, alteration = random_statement(args.show)
    print(statement, f"altered: {alteration}", trial(statement), sep="\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
