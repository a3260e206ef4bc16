"""Every output of `verify` shows a model with continuous lifetimes."""

import json

from senproof.finite_models import FiniteModel

SOURCE = """
from senproof import *
X, L, k, a = lifetimes("X"), index_set("L"), natural("k"), parameter("a")
laws = [forall(L, lambda i: exponential(X[i], a)), member(k, L)]
true = Statement("true", laws, exponential(X[k], a))
false = Statement("false", laws, exponential(X[k], 2 * a))
"""
LAW = "] is exponential with rate"


def test_the_terminal_the_logs_and_the_pages(tmp_path, cli):
    (tmp_path / "model.py").write_text(SOURCE, encoding="utf-8")
    out = tmp_path / "out"
    done = cli("verify", "model.py", "--hypotheses", "--out", out)
    assert done.status == 1 and all(words in done.out for words in (LAW, "H1 needed", "H2 needed"))
    for name, key in (("true", "witness"), ("false", "counterexample")):
        model = json.loads((out / f"{name}.json").read_text(encoding="utf-8"))[key]
        assert LAW in str(model["lines"]) and FiniteModel.from_json(model).sources
        for suffix in ("md", "html"):
            assert LAW in next(out.rglob(f"{name}.{suffix}")).read_text(encoding="utf-8")
    assert cli("replay", out / "true.json").status == 0
