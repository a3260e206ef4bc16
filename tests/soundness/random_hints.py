"""Random hints, true and false, for the random statements.

The hints are meant to tempt. A statement that was altered is offered its true original, the
hypothesis that it lost and its own claim. A lemma may be false, and its instance is arbitrary.
"""

import random

from random_laws import LAWS, Draw, k, m, n, p, q, r, true_law, x
from random_statements import altered, perturbed, true_statement

from senproof import *
from senproof.terms import BOUND, EVENT, INDEX, LIFE, REAL, SET, Term, apply, substitute, subterms

INDUCTIVE = 0.25  # the share of statements that are about a recurrence, and not the soak's own


def true_recurrence(rng):
    """A claim that takes an induction, with hypotheses that hold only up to its variable."""
    g, start = Draw(rng), rng.randrange(2)
    steps, S = index_range(start, n), g.set(0)
    facts, claim = g.one_of(
        ([le(p[start], 1), forall(steps, lambda i: le(p[i + 1], p[i]))], le(p[n], 1)),
        ([le(0, r), le(0, p[start]), forall(steps, lambda i: le(r * p[i], p[i + 1]))], le(0, p[n])),
        (
            [forall(steps, lambda i: eq(p[i + 1], p[i] + q[i]))],
            eq(p[n], p[start] + total(steps, q)),
        ),
        ([le(m, n), le(1, x)], le(x**m, x**n)),
        ([le(k, n)], le(1, choose(n, k))),
        ([finite(S), nonempty(S), forall(S, lambda i: lt(0, p[i]))], lt(0, total(S, p))),
        ([finite(S), le(1, card(S)), forall(S, lambda i: le(2, p[i]))], le(2, product(S, p))),
    )
    return Statement("random", [facts, [le(start, n)] * start], claim), "recurrence"


def named(statement, name):
    return Statement(name, statement.assume, statement.claim)


def random_value(rng, variable, near):
    """A term of the variable's sort, often a part of the statement at hand."""
    g, sort = Draw(rng), variable.sort
    own = Term("app", [BOUND], variable) if variable.family else Term("var", (), variable)
    parts = [own, *(t for t in subterms(near) if t.sort is sort and t.loose <= variable.family)]
    draw = {INDEX: g.index, SET: g.set, REAL: g.real, LIFE: g.life, EVENT: g.event}[sort]
    if variable.family:
        body, shift = rng.choice(parts), rng.randrange(2)
        return lambda i: apply(body, i + 1 if shift else i)
    return g.one_of(own, rng.choice(parts), draw())


def random_lemma(rng, name, statement, original):
    """A lemma or an instance. It is true by construction, or the statement itself, or altered."""
    other = true_law(rng, rng.choice(list(LAWS)))
    kind = rng.choice(["original"] * 4 + ["other", "itself", "altered", "chain"])
    if kind == "chain":
        lemma = Statement(
            name, statement.assume, statement.claim, using=named(original, f"{name}a")
        )
    else:
        source = {"original": original, "other": other, "itself": statement}.get(kind)
        lemma = named(source or altered(rng, original)[0], name)
    variables = sorted(lemma.term.free)
    if not variables or rng.random() < 0.5:
        return lemma
    chosen = rng.sample(variables, rng.randint(1, min(len(variables), 2)))
    return lemma.at({v.name: random_value(rng, v, statement.term) for v in chosen})


def random_step(rng, statement, original):
    """A proposition for `have`. Some name a variable that the statement lacks."""
    claim, lost = statement.claim, [f for f in original.assume if f not in statement.assume]
    indices = [v for v in sorted(claim.free) if v.sort is INDEX and not v.family]
    options = [claim, original.claim, perturbed(rng, claim), *lost, *statement.assume[:1]]
    options += [claim | ~claim, ~original.claim | claim, le(0, natural("h"))]
    for v in indices[:1]:
        options += [substitute(claim, {v: other}) for other in (natural(v.name) + 1, natural("h"))]
    return rng.choice(options)


def hinted_statement(seed):
    """A statement with one hint or more, the name of its topic, and that of its alteration."""
    rng = random.Random(f"hints {seed}")
    original, topic = true_recurrence(rng) if rng.random() < INDUCTIVE else true_statement(rng)
    plain, alteration = altered(rng, original)
    subjects = [v for v in sorted(plain.term.free) if v.sort in (INDEX, SET) and not v.family]
    kinds = ["using", "have", *["induct"] * bool(subjects) * (4 if topic == "recurrence" else 1)]
    kinds = rng.choices(kinds, k=rng.choice((1, 1, 2, 3)))
    name = f"hinted-{seed}"
    lemmas = [f"{name}-lemma{number}" for number in range(kinds.count("using"))]
    hints = {
        "using": [random_lemma(rng, lemma, plain, original) for lemma in lemmas],
        "have": [random_step(rng, plain, original) for _ in range(kinds.count("have"))],
        "induct": Term("var", (), rng.choice(subjects)) if "induct" in kinds else None,
    }
    return Statement(name, plain.assume, plain.claim, **hints), topic, alteration
