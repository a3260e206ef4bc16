"""The child process that runs cvc5: a line of JSON in for each query, a line out for its answer."""

import faulthandler
import json
import sys
from collections.abc import Sequence
from functools import reduce
from typing import Any

import cvc5

MAX_MEMORY = 4 * 2**30

# Tried in turn, each with its resource limit, until one says sat or unsat.
_PORTFOLIO: list[tuple[int, dict[str, str]]] = [
    (50_000, {"enum-inst": "true"}),
    (100_000, {"mbqi": "true"}),
    (100_000, {"enum-inst-interleave": "true", "enum-inst": "true", "nl-ext-tplanes": "true"}),
    (1_000_000, {"enum-inst": "true", "cegqi": "false"}),
]


def solve(rows: Sequence[list[Any]], formula: int, check_proofs: bool) -> str:
    checks = {"produce-proofs": "true", "check-proofs": "true", "proof-check": "eager"}
    common = {"incremental": "false", **(checks if check_proofs else {})}
    nonlinear = any(row[0] == "product" for row in rows)
    if nonlinear:
        # cvc5 multiplies every product out. Many steps hold whatever multiplication means.
        limit, options = _PORTFOLIO[0]
        if _attempt(rows, formula, {**common, **options}, limit, nonlinear=False) == "unsat":
            return "unsat"
    for limit, options in _PORTFOLIO:
        answer = _attempt(rows, formula, {**common, **options}, limit, nonlinear)
        if answer != "unknown":
            return answer
    return "unknown (within its resource limit)"


def _attempt(
    rows: Sequence[list[Any]], formula: int, options: dict[str, str], limit: int, nonlinear: bool
) -> str:
    manager = cvc5.TermManager()  # a fresh one, so that no answer depends on earlier queries
    solver = cvc5.Solver(manager)
    for option, value in {**options, "rlimit-per": str(limit)}.items():
        solver.setOption(option, value)
    quantified = any(row[0] == "FORALL" for row in rows)
    solver.setLogic(f"{'' if quantified else 'QF_'}UF{'N' if nonlinear else 'L'}IRA")
    solver.assertFormula(_build(manager, rows, nonlinear)[formula])
    result = solver.checkSat()
    return "unsat" if result.isUnsat() else "sat" if result.isSat() else "unknown"


def _build(manager: Any, rows: Sequence[list[Any]], nonlinear: bool) -> list[Any]:
    """cvc5's term for each row. Unless `nonlinear`, a product is an unknown function."""
    real = manager.getRealSort()
    sorts = {"Bool": manager.getBooleanSort(), "Int": manager.getIntegerSort(), "Real": real}
    sorts["Outcome"] = manager.mkUninterpretedSort("Outcome")
    times = manager.mkConst(manager.mkFunctionSort([real, real], real), "times")
    built: list[Any] = []
    for op, *rest in rows:
        if op in ("true", "false"):
            term = manager.mkBoolean(op == "true")
        elif op in ("Int", "Real"):
            term = manager.mkInteger(rest[0]) if op == "Int" else manager.mkReal(rest[0])
        elif op == "variable":
            term = manager.mkVar(sorts[rest[1]], f"x{rest[0]}")
        elif op == "symbol":
            *domain, sort = (sorts[name] for name in rest[1:])
            sort = manager.mkFunctionSort(domain, sort) if domain else sort
            term = manager.mkConst(sort, f"f{rest[0]}")
        elif op == "product" and not nonlinear:
            factors = [built[n] for n in rest]
            term = reduce(lambda a, b: manager.mkTerm(cvc5.Kind.APPLY_UF, times, a, b), factors)
        else:
            kind = cvc5.Kind["MULT" if op == "product" else op]
            term = manager.mkTerm(kind, *[built[n] for n in rest])
        built.append(term)
    return built


def main() -> None:
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, hard))
    for line in sys.stdin:
        rows, formula, check_proofs, seconds = json.loads(line)
        faulthandler.dump_traceback_later(seconds, exit=True)  # ends this process, even inside C++
        try:
            answer = solve(rows, formula, check_proofs)
        except RuntimeError as error:
            answer = f"unknown (it failed: {str(error)[:200]!a})"
        faulthandler.cancel_dump_traceback_later()
        print(answer, flush=True)


if __name__ == "__main__":
    main()
