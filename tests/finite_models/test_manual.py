"""The examples of docs/spec/finite-models.md print what the page says."""

import re
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs/spec/finite-models.md"


def test_the_examples(capsys):
    examples = re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", PAGE.read_text("utf-8"), re.S)
    assert len(examples) == 2
    names = {}
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed
