"""Compare the engine on random dynamic trees with the documented meaning, and with Storm.

    python tests/trees/dynamic/soak.py [COUNT] [--first SEED]

Each range must equal that of the unreduced chain, and hold a direct simulation. Where Storm
differs, docs/spec/dynamic.md must give a reason that fits the tree. Storm is skipped if it is not
installed.
"""

import argparse
import json
import math
import re
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec

from direct import Meaning
from random_trees import engine_range, random_tree
from scipy.stats import binom

from senproof.trees.formats import parse

TIME, RUNS, RISK = 1.0, 2000, 1e-7
NOISE = r".*(Exception|analysed): |\b[EGDT]\d*\b|[\d.]*\d|['\"]"  # in Storm's refusals

# Storm may abort, so each tree gets a forked process. A line of input is a tree and whether to keep
# all its events relevant; a line of output is the range, or why there is none.
STORM = """
import json, os, signal, sys, tempfile, stormpy, stormpy.dft as dft
asked = stormpy.parse_properties('Pmin=? [F<=1 "failed"]; Pmax=? [F<=1 "failed"]')
settings = dft.DftEnvironment()
settings.model_builder_environment.use_symmetry_reduction = False
settings.analysis_environment.use_modularisation = False
for line in sys.stdin:
    text, everything = json.loads(line)
    with tempfile.NamedTemporaryFile("w", suffix=".dft") as file:
        print(text, file=file, flush=True)
        if os.fork() == 0:
            out, quiet = os.dup(1), os.open(os.devnull, os.O_WRONLY)
            os.dup2(quiet, 1), os.dup2(quiet, 2), signal.alarm(60)
            try:
                tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(file.name))
                names = ["all"] * everything
                kept = dft.compute_relevant_events(asked, additional_relevant_names=names)
                found = dft.analyze_dft(tree, asked, relevant_events=kept, environment=settings)
            except Exception as error:
                found = str(error)
            os.write(out, json.dumps(found).encode() + b"\\n")
            os._exit(0)
        if os.wait()[1]:
            print('"it crashed"', flush=True)
"""


def ask(storm, text, everything):
    print(json.dumps([text, everything]), file=storm.stdin, flush=True)
    return json.loads(storm.stdout.readline())


def same(theirs, ours):
    return not isinstance(theirs, str) and math.dist(theirs, ours) < 3e-6


def without_ignored(text):
    meaning = Meaning(parse(text))
    kept = {*meaning.gates, *meaning.events, *meaning.restrictions}
    lines = text.splitlines()[:1]
    for line in text.splitlines()[1:]:
        name, kind, *inputs = line.rstrip(";").split()
        if "dep" in kind and (dependents := [n for n in inputs[1:] if n in kept]):
            lines.append(f"{name} {kind} {inputs[0]} {' '.join(dependents)};")
        elif name in kept:
            lines.append(line)
    return "\n".join(lines)


# Rows of "Where tools disagree". Each edit takes that construct out of a tree.
DEPARTURES = {
    "an exclusive gate": lambda text: text.replace("-excl", ""),
    "an Erlang event": lambda text: re.sub(r"phases=\d", "", text),
    "a cold spare without dorm=": lambda text: text.replace("csp", "wsp"),
    "a gate that does not matter": without_ignored,
}


def against_storm(storm, text, ours):
    """A difference is explained by a construct only if it goes when the construct does."""
    theirs = ask(storm, text, False)
    if isinstance(theirs, str):
        return "Storm refuses: " + re.sub(NOISE, "", theirs)[:72]
    if same(theirs, ours):
        return "Storm agrees"
    plain = text
    for reason, edit in [(None, str), *DEPARTURES.items()]:
        plain = edit(plain)
        found = engine_range(parse(plain), TIME)[:2]
        if same(ask(storm, plain, True), found) or same(ask(storm, plain, False), found):
            return f"Storm differs on {reason}" if reason else "Storm differs by its don't-cares"
    meaning = Meaning(parse(text))
    meaning.solve(TIME)
    if meaning.raced and ours[0] - 3e-6 < theirs[0] and theirs[1] < ours[1] + 3e-6:
        return "Storm differs on a race, and lies within the range"
    units = [unit for gate in meaning.spares for unit in meaning.inputs[gate]]
    if any(meaning.kind[name] in ("pand", "por") for name in meaning.below(units)):
        return "Storm differs on a tree with a unit that can be blocked"
    return f"FAULT: Storm gives {theirs}"


def verdicts(seed, storm):
    tree = parse(text := random_tree(seed))
    low, high, _ = engine_range(tree, TIME)
    meaning = Meaning(tree)
    if low < high - 1e-12:
        yield "has a range"
    if (whole := meaning.solve(TIME, most=20_000)) is None:
        yield "unreduced chain too large"
    else:
        yield (
            "unreduced chain agrees"
            if math.dist(whole, (low, high)) < 1e-7
            else f"FAULT: chain {whole}"
        )
    failures = round(RUNS * meaning.simulate(TIME, RUNS, seed))
    plausible = min(binom.cdf(failures, RUNS, low), binom.sf(failures - 1, RUNS, high)) > RISK
    yield "simulation agrees" if plausible else f"FAULT: {failures} failures in {RUNS} runs"
    if storm:
        yield against_storm(storm, text, (low, high))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=2000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--list", action="store_true", help="print each tree that Storm differs on")
    options, counts, storm = parser.parse_args(), Counter(), None
    if find_spec("stormpy"):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        storm = subprocess.Popen([sys.executable, "-c", STORM], **pipes)
    for seed in range(options.first, options.first + options.count):
        for verdict in verdicts(seed, storm):
            counts["FAULT" if verdict.startswith("FAULT") else verdict] += 1
            if verdict.startswith("FAULT") or (options.list and "differs" in verdict):
                print(f"seed {seed}: {verdict}: {' '.join(random_tree(seed).split())}", flush=True)
    if storm:
        storm.communicate()
    for verdict, count in sorted(counts.items()):
        print(f"{count:6} {verdict}")
    return int("FAULT" in counts)


if __name__ == "__main__":
    sys.exit(main())
