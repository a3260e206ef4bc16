"""Write the log for machines, as docs/spec/log-format.md specifies it."""

from dataclasses import asdict
from typing import Any

from senproof.kernel import AXIOMS, DEFINITIONS
from senproof.logs.derivation import Step, derivation, solver_versions
from senproof.logs.json_text import json_text
from senproof.terms import BOUND, app, var
from senproof.terms.printing import text
from senproof.terms.signature import FORMAT_2, OF_FORMAT_3
from senproof.terms.table import Table
from senproof.verdicts.record import Record

_OF_FORMAT_2 = {op for op, *_ in FORMAT_2}


def findings(record: Record) -> dict[str, Any]:
    """What was found besides a proof, for the log and for `verify --json`."""
    found: dict[str, Any] = {}
    if record.verdict == "proved":
        found["witness"] = record.witness.to_json() if record.witness else None
    if record.counterexample:
        found["counterexample"] = record.counterexample.to_json()
    if record.obligation:
        found["obligation"] = str(record.obligation)
    if record.obligation and record.verdict == "unknown":
        found["trace"] = record.obligation.to_json(record.statement.names)
    if goal := record.goal_left:
        found["goal_left"] = goal
    if record.conflict:
        assume = record.statement.assume
        found["conflict"] = [{"number": n, "text": text(assume[n - 1])} for n in record.conflict]
    if record.without is not None:
        found["hypotheses"] = [
            {"number": n, "text": text(fact), "status": need}
            | ({"counterexample": rest.counterexample.to_json()} if rest.counterexample else {})
            | ({"proof": f"hypotheses/{rest.statement.name}.json"} if rest.proof else {})
            for n, (fact, need, rest) in enumerate(
                zip(record.statement.assume, record.needs, record.without, strict=True), 1
            )
        ]
    return found


def json_log(record: Record, certificate: dict[str, Any] | None = None, above: str = "") -> str:
    """`above` is the way from the log's folder to that of its lemmas' logs: empty, or "../"."""
    table, proof, statement = Table(), derivation(record), record.statement
    log: dict[str, Any] = {
        "format": 1,
        "generator": "senproof",
        "name": statement.name,
        "verdict": record.verdict,
        "statement": table.add(statement.term),
        "title": statement.title,
        "notes": list(statement.notes),
        "abbreviations": {name: table.add(term) for name, term in statement.abbreviations.items()},
        "solvers": solver_versions(),
        **findings(record),
        "repairs": [asdict(repair) for repair in statement.repairs],
        "assumed": list(record.assumed),
        "legend": [[table.add(term), meaning] for term, meaning in record.legend],
        "steps": [_step(step, table) for step in proof.steps],
        "lemmas": [
            {
                "name": name,
                "statement": table.add(steps[-1].theorem.conclusion),
                "steps": [_step(step, table) for step in steps],
            }
            for name, steps in proof.lemmas.items()
        ],
        "axioms": [{"name": n, "statement": table.add(AXIOMS[n])} for n in proof.axioms],
        "definitions": [
            {"name": n, "statement": table.add(DEFINITIONS[n])} for n in proof.definitions
        ],
    }
    third = record.citations or any(row[0] in OF_FORMAT_3 for row in table.rows)
    if third:
        log["citations"] = [
            {"name": s.name, "log": f"{above}{s.name}.json", "statement": table.add(s.term)}
            for s in (lemma.statement for lemma in record.citations)
        ]
    log["terms"] = table.rows
    if third:
        log["format"] = 3
    elif certificate or any(row[0] in _OF_FORMAT_2 for row in table.rows):
        log["format"] = 2
    return json_text(log | {"certificate": certificate} if certificate else log)


def _step(step: Step, table: Table) -> dict[str, Any]:
    theorem = step.theorem
    row = {
        "rule": theorem.rule,
        "premises": step.premises,
        "conclusion": table.add(theorem.conclusion),
    }
    if "name" in theorem.detail:
        row["name"] = theorem.detail["name"]
    for key in ("variable", "value"):
        if key in theorem.detail:
            row[key] = table.add(theorem.detail[key])
    if "substitution" in theorem.detail:
        row["substitution"] = [
            [
                table.add(app(v.name, v.sort, BOUND) if v.family else var(v.name, v.sort)),
                table.add(x),
            ]
            for v, x in theorem.detail["substitution"]
        ]
    return row
