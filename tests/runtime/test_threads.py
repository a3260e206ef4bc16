"""Deep recursion in native code finds room, whatever `ulimit -s` is."""

import signal
import subprocess
import sys
import time

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sets the limit of the stack")

VOTES = """
import sys
from senproof import dft_event, instant, lifetimes
from senproof.terms import Term
from senproof.trees import static
X, t = lifetimes("X"), instant("t")
count = int(sys.argv[1])
leaves = [dft_event(X[k], t) for k in range(count)]
event = Term("at_least", leaves, 2) & ~Term("at_least", leaves, 3)
tails = static.solve(event, count).tails([[1 / count]] * count, [[1 - 1 / count]] * count)
print(round(tails[0][0], 2))
"""
DEEP = """
from senproof import *
x = chain = lifetime("x")
for n in range(300):
    chain = (d_or, d_and)[n % 2](chain, x)
deep = Statement("deep", [], le(chain, chain))
"""


def python(limit, *words, **options):
    command = ["sh", "-c", f'ulimit -s {limit} || exit 77; exec "$@"', "sh", sys.executable, *words]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)


def outcome(process):
    output = process.communicate(timeout=300)[0]
    if process.returncode == 77:
        pytest.skip("the limit cannot be raised")
    return process.returncode, output


@pytest.mark.parametrize(("limit", "events"), [("unlimited", 25_000), (256, 4000)])
def test_a_diagram_with_many_levels(limit, events):
    assert outcome(python(limit, "-c", VOTES, str(events))) == (0, "0.18\n")  # 1/(2e)


@pytest.mark.parametrize("limit", [128, 2**36])
def test_a_deep_statement_is_proved_and_replayed(limit, tmp_path):
    (tmp_path / "deep.py").write_text(DEEP)
    for words in ("verify deep.py", "replay build/proofs"):
        process = python(limit, "-m", "senproof", *words.split(), "--jobs", "1", cwd=tmp_path)
        assert outcome(process)[0] == 0


def test_ctrl_c_reaches_a_command_that_has_moved_to_a_thread(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import sys, time\nprint('started', file=sys.__stdout__, flush=True)\n"
        "try:\n    while True: time.sleep(0.01)\n"
        "finally:\n    print('unwound', file=sys.__stdout__)\n"
    )
    code = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "from senproof.cli import main; sys.exit(main(['verify', 'slow.py']))"
    )
    process = python(512, "-c", code, cwd=tmp_path)
    assert process.stdout.readline() == "started\n"
    time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert outcome(process) == (130, "unwound\n")
