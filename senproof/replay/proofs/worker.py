"""The child process that runs cvc5: a line of JSON in for each query, a line out for its answer."""

import faulthandler
import json
import os
import signal
import sys
import threading
from collections.abc import Sequence
from functools import reduce
from typing import Any

MAX_MEMORY = 4 * 2**30
START_SECONDS = 60

# Resource limits (for each 1,000 rows) and options, tried in turn until one says sat or unsat.
_LINEAR = [
    (50_000, "enum-inst"),
    (50_000, "enum-inst purify-triggers"),  # matches X[i + 1] against X[j]
    (100_000, "mbqi mbqi-check-timeout=0"),
    (200_000, "enum-inst enum-inst-interleave multi-trigger-when-single"),
    (1_000_000, "enum-inst cegqi=false decision=internal"),
]
_NONLINEAR = [
    (200_000, "enum-inst nl-cov nl-ext=light"),
    (200_000, "enum-inst nl-cov nl-ext=none cegqi=false"),
    (50_000, "enum-inst nl-ext-tplanes"),
]
_CHECKS = "produce-proofs check-proofs proof-check=eager"


def solve(rows: Sequence[list[Any]], formula: int, check_proofs: bool, seconds: float) -> str:
    products = any(row[0] == "product" for row in rows)
    attempts = [(*attempt, False) for attempt in _LINEAR]
    if products:
        # cvc5 multiplies every product out, and many steps hold whatever multiplication means.
        attempts[1:1] = [(*attempt, True) for attempt in _NONLINEAR]
    for limit, options, nonlinear in attempts:
        limit *= 1 + len(rows) // 1000
        options += f" incremental=false rlimit-per={limit} tlimit-per={int(seconds * 250)}"
        answer = _attempt(rows, formula, f"{options} {_CHECKS * check_proofs}", nonlinear)
        if answer == "unsat" or (answer == "sat" and nonlinear == products):
            return answer
    return "unknown (within its limits)"


def _attempt(rows: Sequence[list[Any]], formula: int, options: str, nonlinear: bool) -> str:
    import cvc5

    manager = cvc5.TermManager()  # a fresh one, so that no answer depends on earlier queries
    solver = cvc5.Solver(manager)
    for option in options.split():
        name, _, value = option.partition("=")
        solver.setOption(name, value or "true")
    quantified = any(row[0] == "FORALL" for row in rows)
    solver.setLogic(f"{'' if quantified else 'QF_'}UF{'N' if nonlinear else 'L'}IRA")
    solver.assertFormula(_build(manager, rows, nonlinear)[formula])
    result = solver.checkSat()
    return "unsat" if result.isUnsat() else "sat" if result.isSat() else "unknown"


def _build(manager: Any, rows: Sequence[list[Any]], nonlinear: bool) -> list[Any]:
    """cvc5's term for each row. Unless `nonlinear`, a product is an unknown function."""
    import cvc5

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
    """The one argument is the parent's `sys.path`, which may be the only way to cvc5."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    sys.path[:] = json.loads(sys.argv[1])
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, hard))
    threading.stack_size(2**24)  # cvc5 recurses, and the main thread has what `ulimit -s` says
    faulthandler.dump_traceback_later(START_SECONDS, exit=True)
    if solve([["false"]], 0, False, START_SECONDS) != "unsat":
        raise SystemExit("it gives a wrong answer to a trivial query")
    faulthandler.cancel_dump_traceback_later()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # until here, the parent reads it for a cause
    (server := threading.Thread(target=_serve)).start()
    server.join()


def _serve() -> None:
    print("\nready", flush=True)
    for line in sys.stdin:
        rows, formula, check_proofs, seconds = json.loads(line)
        faulthandler.dump_traceback_later(seconds, exit=True)  # ends this process, even inside C++
        try:
            answer = solve(rows, formula, check_proofs, seconds)
        except RuntimeError as error:
            answer = f"unknown (it failed: {str(error)[:200]!a})"
        faulthandler.cancel_dump_traceback_later()
        print(answer, flush=True)


if __name__ == "__main__":
    main()
