"""The words that the Markdown log and the audit site share."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from senproof.logs.derivation import Step, cited_log, derivation, step_key
from senproof.terms import INDEX, SET, TRUE, Term, subterms
from senproof.terms.printing import text_name
from senproof.verdicts.record import CITED, Record

MAX_OUTLINE = 12
MAX_LISTED = 8

VERDICTS = {
    "proved": "The kernel derived the claim from the hypotheses, for all values of the variables.",
    "refuted": "The statement is false: in the model below, evaluated exactly, every hypothesis "
    "holds and the claim fails.",
    "vacuous": "The hypotheses contradict each other, so the statement says nothing.",
    "unknown": "Neither a proof nor a counterexample was found: it may be true or false.",
}
NO_WITNESS = (
    "No model of the hypotheses was found, and no contradiction between them either. The theorem "
    "may be vacuous."
)
HINTS = "These steer the search. They add nothing to the statement, and none is assumed."
RECONSTRUCTED = (
    "The definitions are senproof's reconstruction, not the HOL4 text of the report's authors."
)
INDEPENDENCE = (
    "One more fact of probability is built into the rules `independence` and `grouping`: events "
    "built from disjoint parts of an independent family are independent."
)
LAWS = (
    "More facts are built into the rules `integrate`, `linearity`, `conditioning` and `exchange`: "
    "an integral is monotone and linear, a probability is the integral over one of its independent "
    "lifetimes, and their laws fix it."
)
QUERIES = (
    "z3 answered `unsat` to each query, exactly as it is shown. The kernel has already taken the "
    "branch wherever a condition compares two literal indices, as `0 = 0` does."
)
RULES = {
    "assume": "take as given",
    "discharge": "turn assumptions into conditions",
    "cut": "meet the conditions of an implication",
    "generalise": "what holds for an arbitrary member holds for all",
    "specialise": "what holds for all members holds for this one",
    "instantiate": "put terms in place of variables",
    "congruence": "equal parts make equal wholes",
    "rewrite": "replace equals by equals",
    "extensionality": "lifetimes with the same events at every instant are equal",
    "axiom": "cite an axiom",
    "definition": "cite a definition",
    "lemma": "cite a lemma",
    "induction": "induction over a finite set",
    "smt": "z3 finds no way for the premises to hold and the conclusion to fail",
    "ring": "the sides differ only in the order of factors, or sympy expands them to the same "
    "polynomial",
    "independence": "events built from disjoint parts of an independent family multiply",
    "grouping": "events built from disjoint parts of an independent family are independent",
    "shannon": "split an event on whether one of its parts occurs",
    "regroup": "reorder and regroup a union or an intersection",
    "generalise_real": "what holds for an arbitrary real holds for all",
    "specialise_real": "what holds for all reals holds for this one",
    "integrate": "integrate both sides",
    "linearity": "an integral is linear",
    "conditioning": "integrate over the time at which one of the independent lifetimes ends",
    "exchange": "independent lifetimes of the same laws give the same probabilities",
}


@dataclass(frozen=True)
class Point:
    """A point of the outline: words, the formulas they lead to, and the step that has them.

    If it uses a user's `lemma`, that name follows the words.
    """

    words: str
    formulas: tuple[Term, ...]
    step: int | None
    lemma: str = ""


def built_in(rules: Set[str]) -> list[str]:
    """Sentences on the facts of probability that these rules stand for."""
    notes = {
        INDEPENDENCE: ("independence", "grouping"),
        LAWS: ("integrate", "linearity", "conditioning", "exchange"),
    }
    return [note for note, names in notes.items() if not rules.isdisjoint(names)]


def outline(record: Record) -> list[Point]:
    steps = derivation(record).steps
    positions = {step_key(step.theorem): n for n, step in enumerate(steps)}
    points: dict[tuple[str, str, Term], Point] = {}
    hinted = set()  # the points that come from hints, which are never left out
    for remark in record.proof.outline if record.proof else ():
        formulas = remark.formula.args if remark.formula.op == "and" else (remark.formula,)
        words, lemma = remark.words, getattr(remark, "lemma", None)
        if len(formulas) > MAX_LISTED and lemma is None:
            words += f" (the first {MAX_LISTED} of {len(formulas)} conditions)"
            formulas = formulas[:MAX_LISTED]
        step = positions.get(step_key(remark.theorem)) if remark.theorem else None
        point = Point(words, () if remark.formula is TRUE else formulas, step, lemma or "")
        point = points.setdefault((words, point.lemma, remark.formula), point)
        hinted |= set() if lemma is None else {point}
    found = list(points.values())
    if len(others := [point for point in found if point not in hinted]) > MAX_OUTLINE:
        first, *rest = others[MAX_OUTLINE // 2 : -(MAX_OUTLINE // 2 - 1)]
        skipped = Point(f"{len(rest) + 1} similar points are left to the steps", (), None)
        dropped = set(rest)
        found = [skipped if p is first else p for p in found if p not in dropped]
    if steps and not found:
        rules = ", ".join(dict.fromkeys(step.theorem.rule for step in steps))
        found.append(Point(f"The claim follows directly, by the rules {rules}", (), len(steps) - 1))
    return found


_AT_AN_INSTANT = ("dft_event", "drbd_event", "cdf", "rel", "at")


def variables(statement: Term) -> str:
    """The variables by sort, such as "index sets L1, L2; instants t"."""
    groups = variable_groups(statement).items()
    return "; ".join(f"{noun} {', '.join(map(text_name, names))}" for noun, names in groups)


def variable_groups(statement: Term) -> dict[str, list[str]]:
    """The names of the variables, under the noun for their sort."""
    nouns = {SET: "index sets", INDEX: "natural numbers"}
    timed = (part for part in subterms(statement) if part.op in _AT_AN_INSTANT)
    ends = [part.args[1] for part in subterms(statement) if part.op == "integral"]
    instants = {t.data for t in (*[part.args[-1] for part in timed], *ends) if t.op == "var"}
    groups: dict[str, list[str]] = {}
    for variable in sorted(
        statement.free, key=lambda v: (v.sort != SET, v.sort, v.family, len(v.name), v.name)
    ):
        noun = "families of " * variable.family + nouns.get(variable.sort, f"{variable.sort}s")
        groups.setdefault("instants" if variable in instants else noun, []).append(variable.name)
    return groups


def hypotheses_used(record: Record) -> str:
    used = {step.theorem.conclusion for step in derivation(record).steps if not step.premises}
    unused = [f"H{n}" for n, fact in enumerate(record.statement.assume, 1) if fact not in used]
    return (
        f"The proof does not use {', '.join(unused)}."
        if unused
        else "The proof uses every hypothesis."
    )


def lemma_formula(lemma: Record) -> Term:
    return lemma.statement.term if lemma.statement.assume else lemma.statement.claim


def lemma_note(record: Record, lemma: Record) -> str:
    """What became of a lemma in `using`, and whether the proof needs it."""
    needed = any(cited_log(s.theorem) == lemma.statement.name for s in derivation(record).steps)
    idle = record.verdict == "proved" and not needed
    return lemma.verdict + (", but no step needs it" if idle else "")


def justification(step: Step, steps: Sequence[Step], hypotheses: Sequence[Term]) -> str:
    """Why a step holds, in a few words, such as "rewrite 12 with 3, 7"."""
    theorem, premises = step.theorem, [str(n) for n in step.premises]
    rule = theorem.rule
    if rule == "assume":
        known = [n for n, fact in enumerate(hypotheses, 1) if fact is theorem.conclusion]
        return f"hypothesis H{known[0]}" if known else "assume for now"
    if (cited := cited_log(theorem)) is not None:
        return f"cite {cited}"
    if "name" in theorem.detail:
        return f"{rule} {theorem.detail['name']}"
    if rule == "instantiate" and (name := steps[step.premises[0]].theorem.detail.get("name")):
        return f"instantiate {premises[0]} ({name.removeprefix(CITED)})"
    if len(premises) > 12:
        premises[10:] = [f"and {len(premises) - 10} more"]
    if rule in ("rewrite", "cut", "specialise", "independence", "grouping") and premises[1:]:
        return f"{rule} {premises[0]} with {', '.join(premises[1:])}"
    if rule == "smt":
        rule += " (z3)"
    return f"{rule} from {', '.join(premises)}" if premises else rule
