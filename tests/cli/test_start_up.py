"""What `analyze` does not load for a small tree, since loading is most of its time."""

import subprocess
import sys

import pytest

NEVER = (
    "scipy sympy z3 cvc5 networkx matplotlib mpmath lark oxidd senproof.replay senproof.drawing "
    "senproof.site.page senproof.prover.strategy senproof.laws.spares senproof.trees.static.bounds "
    "senproof.trees.model.event_trees senproof.trees.model.network senproof.trees.comparison "
    "senproof.trees.dynamic.simulation"
)
STATIC = """<opsa-mef><define-fault-tree name="F"><define-gate name="T"><atleast min="2">
<basic-event name="A"/><basic-event name="B"/><basic-event name="C"/></atleast></define-gate>
{}</define-fault-tree></opsa-mef>""".format(
    "".join(
        f'<define-basic-event name="{name}"><float value="0.1"/></define-basic-event>'
        for name in "ABC"
    )
)
DYNAMIC = """toplevel "T"; // a shared spare
T and G H; G wsp A S; H wsp B S; A lambda=1; B lambda=2; S lambda=1e-1 dorm=0.5;"""


@pytest.mark.parametrize(
    ("name", "text", "options", "also"),
    [
        (
            "t.xml",
            STATIC,
            ["--quick"],
            "senproof.kernel senproof.prover senproof.verdicts senproof.logs.markdown "
            "senproof.trees.dynamic.modules",
        ),
        ("t.dft", DYNAMIC, [], "senproof.trees.laws.private_gates senproof.trees.formats.open_psa"),
    ],
    ids=["static", "dynamic"],
)
def test_a_small_tree_loads_nothing_heavy(name, text, options, also, tmp_path):
    (tmp_path / name).write_text(text, encoding="utf-8")
    script = (
        "import sys; from senproof.cli import main; status = main(sys.argv[1:]);"
        "print(*sys.modules, file=sys.stderr); sys.exit(status)"
    )
    words = ["analyze", tmp_path / name, "--time", "1", "--out", tmp_path / "out", *options]
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, check=True)
    loaded = set(done.stderr.decode().split())
    assert "senproof.trees.output.page" in loaded
    assert loaded & {*NEVER.split(), *also.split()} == set()
