"""Small Open-PSA files with event trees, from their parts."""

import re

from .texts import floats


def named(tag, name, *parts):
    return f'<{tag} name="{name}">{"".join(parts)}</{tag}>'


def start(name="I", tree="E"):
    return f'<define-initiating-event name="{name}" event-tree="{tree}"/>'


def end(name="S"):
    return named("sequence", name)


def fork(function, **paths):
    inner = "".join(f'<path state="{state}">{body}</path>' for state, body in paths.items())
    return f'<fork functional-event="{function}">{inner}</fork>'


def formula(text):
    return f"<collect-formula>{text}</collect-formula>"


def factor(value):
    return f"<collect-expression>{floats(value)}</collect-expression>"


def house(name, value):
    return named("set-house-event", name, f'<constant value="{str(value).lower()}"/>')


def in_state(function, state):
    return f'<test-functional-event name="{function}" state="{state}"/>'


def tree(body, name="E", sequences="S", branches=""):
    """Its functional events are those of its forks. `sequences` are names, or their definitions."""
    functions = sorted(set(re.findall('<fork functional-event="(.*?)"', body + branches)))
    if "<" not in sequences:
        sequences = "".join(named("define-sequence", each) for each in sequences.split())
    declared = "".join(named("define-functional-event", each) for each in functions)
    body = f"<initial-state>{body}</initial-state>"
    return named("define-event-tree", name, declared, sequences, branches, body)


def plant(*parts):
    """Each part is on a line of its own, the first on line 2."""
    return "\n".join(["<opsa-mef>", *parts, "</opsa-mef>"])
