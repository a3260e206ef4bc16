"""Random statements, true and false.

A statement starts out true by construction. Most are then altered, which makes many of them false.
"""

import random
from contextlib import suppress

from random_laws import LAWS, true_law
from random_structures import true_structure

from senproof import Statement, instant, lt, natural
from senproof.terms import SET, Term, make, nat, num, subterms
from senproof.terms.signature import BODY

STRUCTURES = 0.15  # their share; each costs as much as several laws

CONFUSED = [
    ("cdf", "rel"), ("dft_event", "drbd_event"), ("d_or", "d_and"), ("r_and", "r_or"),
    ("n_or", "n_and"), ("nr_and", "nr_or"), ("wsp", "r_wsp"), ("add", "mul"), ("sub", "mul"),
    ("union", "inter"), ("big_union", "big_inter"), ("product", "total"), ("add", "sub"),
    ("add", "monus"), ("set_inter", "set_minus"), ("union", "set_inter"), ("le", "eq"),
    ("before", "after"), ("before", "simultaneous"),
]  # fmt: skip
ORDERED = ("le", "sub", "monus", "choose", "set_minus", "before", "after")
MISTAKEN = {instant("t"): instant("u"), natural("k"): natural("n"), natural("n"): natural("k")}


def perturbed(rng, root):
    """The term with a slip in one place."""
    sets = [part for part in subterms(root) if part.sort is SET and not part.loose]

    def slips(term):
        for pair in CONFUSED:
            if term.op in pair:
                with suppress(TypeError):
                    yield Term(pair[1 - pair.index(term.op)], term.args)
        if term.op in ORDERED:
            yield Term(term.op, term.args[::-1])
        if term.op in ("nat", "num"):
            near = rng.choice([term.data + 1, max(term.data - 1, 0)])
            yield nat(near) if term.op == "nat" else num(near)
        elif term.sort is SET and not term.loose:
            yield rng.choice(sets)
        elif term in MISTAKEN:
            yield MISTAKEN[term]
        elif term.op not in BODY:
            yield from (arg for arg in term.args if arg.sort is term.sort)

    def places(term, path):
        yield term, path
        for n, arg in enumerate(term.args):
            yield from places(arg, (*path, (term, n)))

    options = list(places(root, ()))
    for term, path in rng.sample(options, len(options)):
        others = [other for other in slips(term) if other is not term]
        if others:
            changed = rng.choice(others)
            with suppress(TypeError):
                for outer, n in reversed(path):
                    args = (*outer.args[:n], changed, *outer.args[n + 1 :])
                    changed = Term(outer.op, args, outer.data)
                return changed
    return root


def true_statement(rng):
    """A statement that is true by construction, and the name of its topic."""
    topic = "structure" if rng.random() < STRUCTURES else rng.choice(list(LAWS))
    return true_structure(rng) if topic == "structure" else true_law(rng, topic), topic


def altered(rng, original, name="random"):
    """The statement, most often with a slip, and the name of that alteration."""
    facts, claim = list(original.assume), original.claim
    wholes = [fact for fact in facts if fact.op == "independent" and fact.args[0].op == "union"]
    kinds = ["none", "none", "claim", "claim", "claim"]
    kinds += ["dropped", "dropped", "hypothesis"] if facts else []
    kinds += ["reversed", "strict"] if claim.op == "le" else []
    alteration = rng.choice(kinds + ["independence in parts"] * bool(wholes))
    # Many hypotheses say that a set is finite, and without that no finite model differs.
    weights = [1 if any(p.op == "finite" for p in subterms(fact)) else 6 for fact in facts]
    (n,) = rng.choices(range(len(facts)), weights) if facts else [0]
    match alteration:
        case "dropped":
            del facts[n]
        case "hypothesis":
            facts[n] = perturbed(rng, facts[n])
        case "claim":
            claim = perturbed(rng, claim)
        case "reversed":
            claim = make("le", *claim.args[::-1])
        case "strict":
            claim = lt(*claim.args)
        case "independence in parts":
            over, events = wholes[0].args
            facts = [fact for fact in facts if fact is not wholes[0]]
            facts += [make("independent", part, events) for part in over.args]
    return Statement(name, facts, claim), alteration


def random_statement(seed):
    """A statement, the name of its topic, and that of its alteration."""
    rng = random.Random(seed)
    original, topic = true_statement(rng)
    statement, alteration = altered(rng, original, f"random-{seed}")
    return statement, topic, alteration
