"""Check one log: its header, axioms and definitions, citations, lemmas, proof and certificate."""

import sys
import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from senproof.replay.certificates.confirmed import EndState, Requirement
from senproof.replay.certificates.curves import Figure
from senproof.replay.citations import Citation, CitedLogs, Claim, follow
from senproof.replay.proofs import integrals, rules, theory
from senproof.replay.proofs.events import Events
from senproof.replay.proofs.printing import quoted, show
from senproof.replay.proofs.reading import at, field, read_json, read_terms, within
from senproof.replay.proofs.rules import Context, Log, Step, implication
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import MAX_DEPTH, Rejected, Term, Terms, parts, require

# Units of work, each about one visit to a term, for any log and for each JSON value in it.
BASE_WORK = 3_000_000
WORK_PER_VALUE = 100

RULES = rules.RULES | integrals.RULES
CITED = "cited:"  # before the name of a citation, in a step

Expected = tuple[Sequence[object], int]  # a term table, and the statement's position in it

_moving = threading.Lock()


@dataclass(frozen=True)
class Outcome:
    """`reason` is None if the log is accepted, and only then are the other fields filled in."""

    reason: str | None
    statement: str = ""
    steps: int = 0  # with those of its own lemmas, but not of cited logs
    axioms: tuple[str, ...] = ()  # with those of all logs that its citations reach
    standing: str = "proved"  # or "checked", for a log with a certificate and no proof
    instants: int | None = None  # how many times the certificate covers; None without one
    chains: int = 0  # leaves whose curves were confirmed from Markov chains
    trusted: int = 0  # leaves whose curves were taken on trust
    figures: tuple[Figure, ...] = ()  # that the certificate has, and that were confirmed
    citations: tuple[str, ...] = ()  # the names of the logs that it cites directly
    requirements: tuple[Requirement, ...] = ()  # those of the certificate, in its order
    sequences: int = 0  # entries of `cut_sequences` that were confirmed
    cut_sets: int = 0
    relation: str = ""  # of a comparison; in a proved log, only its witnesses are tied to the trees
    end_states: tuple[EndState, ...] = ()  # of event trees, in the certificate's order

    @property
    def accepted(self) -> bool:
        return self.reason is None


def check_log(
    path: Path,
    solver: Solver,
    expected: Expected | None = None,
    *,
    any_right_side: bool = False,
    cited: CitedLogs | None = None,
) -> Outcome:
    """Check that NAME.json is the log of NAME, and proves `expected` if that is given.

    With `any_right_side`, the expected claim is an equation whose right side the log may choose.
    Calls that share `cited` check each lemma once between them. `path` itself is always read.
    """

    def lemma(log: Path) -> Claim:
        return _check_alone(log, ("proved",), solver, None, False)[1]

    try:
        outcome, claim = _check_alone(path, ("proved", "checked"), solver, expected, any_right_side)
        if not outcome.citations:
            return outcome
        return replace(outcome, axioms=_in_order(follow(path, claim, lemma, cited or CitedLogs())))
    except Rejected as error:
        return Outcome(str(error))
    except MemoryError:
        return Outcome("there is not enough memory to check it")


def _check_alone(
    path: Path,
    verdicts: tuple[str, ...],
    solver: Solver,
    expected: Expected | None,
    any_right_side: bool,
) -> tuple[Outcome, Claim]:
    """Check one file, and assume what it cites."""
    content, size = read_json(path)
    require(field(content, "format", int) in (1, 2, 3), "the format is not 1, 2 or 3")
    name, verdict = field(content, "name", str), field(content, "verdict", str)
    require(name == path.stem, f"it is the log of {quoted(name)}, not of its file's name")
    wanted = "so it holds nothing to check" if verdict == "computed" else "not 'proved'"
    require(verdict in verdicts, f"its verdict is {quoted(verdict)}, {wanted}")
    with _deep_recursion():
        terms = Terms(BASE_WORK + WORK_PER_VALUE * size)
        return _check(content, terms, solver, expected, any_right_side)


def _check(
    content: Any, terms: Terms, solver: Solver, expected: Expected | None, any_right_side: bool
) -> tuple[Outcome, Claim]:
    version = field(content, "format", int)
    table = read_terms(terms, field(content, "terms", list), version)
    statement = _proposition(table, content, "statement")
    implication(statement, "the statement")
    if expected is not None:
        wanted = read_terms(terms, expected[0])[expected[1]]
        if any_right_side:
            left = parts(wanted.args[1], "eq", "the expected claim")[0]
            right = parts(statement.args[1], "eq", "the claim")[1]
            require(left.sort == right.sort, "not the expected statement: the claim differs")
            wanted = terms.make("implies", wanted.args[0], terms.make("eq", left, right))
        require(statement is wanted, f"not the expected statement: {_differs(statement, wanted)}")

    definitions = theory.definitions(terms, version)
    citations = _citations(table, content) if version >= 3 else {}
    citable = {
        "axiom": _listed(table, content, "axiom", theory.axioms(terms, version)),
        "definition": _listed(table, content, "definition", definitions),
        "lemma": {CITED + name: citation.statement for name, citation in citations.items()},
    }
    log = Log(terms, table, Events(terms), solver, definitions, citable)
    steps = 0
    for lemma in field(content, "lemmas", list):
        name = field(lemma, "name", str)
        if version >= 3 and name.startswith(CITED):
            raise Rejected(f"the name of the lemma {quoted(name)} starts with '{CITED}'")
        require(name not in citable["lemma"], f"two lemmas are named {quoted(name)}")
        try:
            steps += _check_proof(log, lemma)
        except Rejected as error:
            raise Rejected(f"lemma {quoted(name)}: {error}") from None
        citable["lemma"][name] = _proposition(table, lemma, "statement")
    verdict = field(content, "verdict", str)
    if verdict == "proved":
        steps += _check_proof(log, content)
    else:
        require(not steps and not field(content, "steps", list), "a checked log has no steps")
        require(not citations, "a checked log has no citations")
        evidence = "certificate" in content or "comparison" in content
        require(evidence, "its verdict is 'checked', but it has no certificate")
    axioms = _in_order(citable["axiom"]) if version >= 3 else tuple(citable["axiom"])
    outcome = Outcome(None, show(statement), steps, axioms, verdict, citations=tuple(citations))
    claim = Claim(statement, set(axioms), list(reversed(citations.values())))
    if "comparison" in content:
        outcome = replace(outcome, relation=_relation(content, statement, solver))
    if "certificate" not in content:
        return outcome, claim

    from senproof.replay.certificates.checker import check_certificate

    require(version >= 2, "a log with a certificate must have format 2")
    certificate = field(content, "certificate", dict)
    try:
        found = check_certificate(certificate, statement, verdict == "proved", terms, solver)
    except Rejected as error:
        raise Rejected(f"certificate: {error}") from None
    return replace(outcome, **found), claim


def _relation(content: Any, statement: Term, solver: Solver) -> str:
    from senproof.replay.certificates.comparison import check_comparison

    require(content["format"] >= 2, "a log with a comparison must have format 2")
    require("certificate" not in content, "it has both a certificate and a comparison")
    proved, claim = content["verdict"] == "proved", statement.args[1]
    # Otherwise any statement at all could be accepted, and be shown or compared as if it held.
    trivial = claim.op == "and" and not claim.args
    require(proved or trivial, "the claim of a checked comparison must be and()")
    comparison = field(content, "comparison", dict)
    try:
        return check_comparison(comparison, proved, solver)
    except Rejected as error:
        raise Rejected(f"comparison: {error}") from None


def _check_proof(log: Log, proof: object) -> int:
    proved: list[tuple[Term, Context]] = []
    for record in field(proof, "steps", list):
        rule = None
        try:
            name = field(record, "rule", str)
            if name not in RULES:
                raise Rejected(f"unknown rule {quoted(name)}")
            rule = name
            premises = [at(proved, n, "a premise") for n in field(record, "premises", list)]
            conclusion = _proposition(log.table, record, "conclusion")
            facts, contexts = [fact for fact, _ in premises], [c for _, c in premises]
            step = Step(facts, contexts, _union(log.terms, contexts), conclusion, record)
            proved.append((conclusion, RULES[rule](log, step)))
        except (Rejected, RecursionError) as error:
            reason = error if isinstance(error, Rejected) else "its terms are nested too deeply"
            raise Rejected(f"step {len(proved)}{f' ({rule})' if rule else ''}: {reason}") from None
    require(proved, "the proof has no steps")
    conclusion, context = proved[-1]
    last = f"step {len(proved) - 1}, the last,"
    statement = _proposition(log.table, proof, "statement")
    require(conclusion is statement, f"{last} does not conclude the statement")
    require(not context, f"{last} still rests on {len(context)} assumption(s)")
    return len(proved)


def _union(terms: Terms, contexts: list[Context]) -> Context:
    largest = max(contexts, key=len, default=frozenset())
    others = [context for context in contexts if context is not largest]
    terms.spend(sum(map(len, others)) // 16)
    if all(context <= largest for context in others):
        return largest
    terms.spend(len(largest) // 4)
    return largest.union(*others)


def _proposition(table: list[Term], record: object, key: str) -> Term:
    term = at(table, field(record, key, int), f"the {key}")
    if term.sort != "proposition" or term.loose:
        raise Rejected(f"the {key} is not a closed proposition")
    return term


def _listed(
    table: list[Term], content: object, kind: str, fixed: dict[str, Term]
) -> dict[str, Term]:
    listed = {}
    for entry in field(content, f"{kind}s", list):
        name, statement = field(entry, "name", str), _proposition(table, entry, "statement")
        require(name in fixed, f"unknown {kind} {quoted(name)}")
        require(statement is fixed[name], f"the {kind} {quoted(name)} has been changed")
        listed[name] = statement
    return listed


def _citations(table: list[Term], content: object) -> dict[str, Citation]:
    citations: dict[str, Citation] = {}
    for entry in field(content, "citations", list):
        with within(f"citation {len(citations)}"):
            name = field(entry, "name", str)
        require(name not in citations, f"two citations are named {quoted(name)}")
        with within(f"citation {quoted(name)}"):
            statement = _proposition(table, entry, "statement")
            citations[name] = Citation(name, field(entry, "log", str), statement)
    return citations


def _in_order(axioms: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in theory.axioms(Terms(BASE_WORK)) if name in axioms)


def _differs(found: Term, wanted: Term) -> str:
    ours, theirs = implication(found, "the statement")[0], implication(wanted, "the other")[0]
    if len(ours) != len(theirs):
        return f"it has {len(ours)} hypotheses, not {len(theirs)}"
    changed = [n for n, (a, b) in enumerate(zip(ours, theirs, strict=True), 1) if a is not b]
    return f"H{changed[0]} differs" if changed else "the claim differs"


@contextmanager
def _deep_recursion() -> Iterator[None]:
    """The limit is the process's. Moving it by a difference stays right when threads overlap."""
    _move_recursion_limit(4 * MAX_DEPTH)
    try:
        yield
    finally:
        _move_recursion_limit(-4 * MAX_DEPTH)


def _move_recursion_limit(frames: int) -> None:
    with _moving, suppress(ValueError, OverflowError, RecursionError):
        sys.setrecursionlimit(sys.getrecursionlimit() + frames)
