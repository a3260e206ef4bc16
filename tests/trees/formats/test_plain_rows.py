"""The short way through a plain Galileo file gives what the grammar gives."""

import random

from senproof.trees.formats.galileo_grammar import parsed
from senproof.trees.formats.galileo_syntax import plain_rows

USUAL = ["A", '"a b;"', '""', "2of3", "x.y-1", "lambda=1e-3", "Prob=0.5", "dorm=1.", "pdep=0.2"]
ODD = ["=", "-", "+", "*", "e", "1", ".5", ",5", "//c", "/*c*/", "/", '"', "é", "a=1e999", "a=b"]
ODD += ["pand<=", "a=1e", "a=0.10000000000000000001", "(", "^", "a=01", "\ufeff", "\x0b"]
GAPS = [" ", " ", " ", ";", ";\n", "\n", "\t", " ; ", "", " // c;\n"]


def test_random_texts():
    source, plain = random.Random(0), 0
    for _ in range(6000):
        words = source.choices([*USUAL * 8, *ODD], k=source.randint(0, 5))
        text = "".join(word + source.choice(GAPS) for word in words) + source.choice(
            [";"] * 5 + [""]
        )
        if (rows := plain_rows(text)) is not None:
            assert rows == parsed(text, "t.dft"), text
            plain += 1
    assert 2000 < plain < 5000
