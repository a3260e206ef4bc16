"""The soak for laws, integrals and mean lives: python tests/soundness/law_soak.py [COUNT].

It fails as soak.py does, and also if an exact value differs from that of the oracles. With
`--steps`, it tries random kernel steps in place of statements.
"""

import sys
from functools import partial

from law_trials import EFFORT, law_trial, step_trial
from random_integrals import TOPICS, law_statement
from random_law_steps import STEPS
from soak import JUDGED_ONE_IN, distinct_seeds, guarded, parser_of, soak, solver


def run(seed, effort):
    statement, topic, alteration = law_statement(seed)
    altered, judged = alteration != "none", seed % JUDGED_ONE_IN == 0
    trial = partial(law_trial, statement, solver(), altered=altered, judged=judged, effort=effort)
    return guarded(seed, topic, altered, trial)


def run_step(seed):
    rule = list(STEPS)[seed % len(STEPS)]
    return guarded(seed, rule, True, partial(step_trial, rule, seed, solver()))


def main():
    parser = parser_of(__doc__, 20_000)
    parser.add_argument("--effort", type=int, default=EFFORT, help="the prover's, for a statement")
    parser.add_argument("--topic", action="append", choices=TOPICS, default=[])
    parser.add_argument("--steps", action="store_true", help="try random kernel steps")
    args = parser.parse_args()
    if min(args.count, args.jobs, args.effort) < 1:
        parser.error("count, jobs and effort must be 1 or more")
    if args.steps and (args.topic or args.show is not None):
        parser.error("--topic and --show are for statements")
    if args.show is not None:
        print(*law_statement(args.show), run(args.show, args.effort)[3], sep="\n")
        return 0
    if args.steps:
        return soak(run_step, range(args.first, args.first + args.count), args.count, args.jobs)
    seeds = distinct_seeds(law_statement, args.count, args.first, args.topic)
    return soak(partial(run, effort=args.effort), seeds, args.count, args.jobs)


if __name__ == "__main__":
    sys.exit(main())
