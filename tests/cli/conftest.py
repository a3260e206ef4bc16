"""Run the commands on trees in a folder of their own, and without a worker process."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from senproof.cli import main, replay, verify


class Inline:
    """Stands in for the workers, each of which takes half a second to start."""

    def __init__(self, *_):
        self.start = lambda count: None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        return None

    def map(self, function, jobs, **_):
        return (SimpleNamespace(value=function(job), failure="", seconds=0.0) for job in jobs)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """`cli(*words)` gives the status and the output; `cli.analyze(tree, …)` the log's content."""
    monkeypatch.chdir(tmp_path)
    for command in (replay, verify):
        monkeypatch.setattr(command, "Workers", Inline)

    def run(*words):
        capsys.readouterr()
        status = main(list(map(str, words)))
        out, err = capsys.readouterr()
        data = json.loads(out) if "--json" in words and out else None
        return SimpleNamespace(status=status, out=out, err=err, data=data)

    def analyze(tree, *words):
        Path("t.dft").write_text(tree, encoding="utf-8")
        done = run("analyze", "t.dft", "--out", "out", *words)
        assert done.status == 0, done.err
        (done.path,) = Path("out").glob("t.*.json")
        done.log = json.loads(done.path.read_text(encoding="utf-8"))
        done.page = Path("out/pages", f"{done.path.stem}.html")
        return done

    run.analyze = analyze
    return run
