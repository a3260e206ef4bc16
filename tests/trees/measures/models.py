"""Short ways to write Open-PSA's laws and trees."""

from senproof.trees import analyze, parse

from ..formats.texts import TIME, event, gate
from ..formats.texts import model as fault_tree
from ..formats.texts import tagged as tag


def proof_test(*args):
    return tag("periodic-test", *args, TIME)


def ageing(rate):
    return tag("exponential", rate, TIME)


def repaired(rate, repair, start=0):
    return tag("GLM", start, rate, repair, TIME)


def model(formula, more="", **laws):
    """In the formula, {A} stands for the event A."""
    top = formula.format_map({name: f'<basic-event name="{name}"/>' for name in "ABCDE"})
    return fault_tree(gate("Top", top), *map(event, laws, laws.values()), more)


def solved(text, **keywords):
    return analyze(parse(text), quick=True, **keywords)


def one(law):
    return solved(model("{A}", A=law))


BOTH, EITHER, ONLY_A = "<and>{A}{B}</and>", "<or>{A}{B}</or>", "<and>{A}<not>{B}</not></and>"
COMPLETE = (1e-3, 5e-3, 0.1, 50, 20, 0.01, 4, 1, 0.9, 0.05)  # a periodic test's ten parameters
RACE = "toplevel T; T pand A B; D fdep S A B; A lambda=1; B lambda=1; S lambda=1;"
COMMON = (
    '<define-CCF-group name="G" model="beta-factor"><members><basic-event name="A"/>'
    '<basic-event name="B"/></members><distribution>{}</distribution>'
    '<factor level="2"><float value="0.1"/></factor></define-CCF-group>'
)
