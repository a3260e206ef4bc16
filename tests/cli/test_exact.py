import json
import math
import subprocess
import sys
from itertools import product

import pytest

from senproof.cli import main
from senproof.cli.exact import diagram_caveat
from senproof.wired import compare, report_diagram

MEASURES = ["terminal", "broadcast", "network"]


def command(network, measure, size, options):
    return f"evaluate --network {network} --measure {measure} --size {size} {options}".split()


@pytest.fixture
def evaluate(capsys):
    def run(network, measure, size, options):
        assert main(command(network, measure, size, f"--rate 1e-5 --json {options}")) == 0
        return json.loads(capsys.readouterr().out)

    return run


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


def test_the_reports_own_setting(evaluate):
    wired = evaluate("sen+", "network", 128, "--dormancy 0.1 --time 0 1000 1e300 --exact")
    assert wired["reliability"] == close([1, 0.3112966019, 0])
    assert wired["unreliability"] == close([0, 1 - 0.3112966019, 1])
    assert wired["spares"] == 64 and wired["basis"]["proved"] == []
    assert "not proved by the kernel" in wired["basis"]["computed"][0]
    diagram = evaluate("sen+", "network", 128, "--dormancy 0.1 --time 1000")
    assert diagram["reliability"] == close([0.1901520228]) and "--exact" in diagram["caveat"]


def test_the_small_tail_with_spares(evaluate):
    found = evaluate("sen+", "terminal", 128, "--dormancy 0.1 --time 1e-4 100 --exact")
    assert found["unreliability"] == close([3.709999978323e-17, 3.68839447256e-5])


@pytest.mark.parametrize(
    ("case", "spares"),
    [(("sen", "broadcast", 16), 9), (("sen+", "terminal", 16), 1), (("sen+", "network", 4), 3)],
)
def test_an_exact_diagram_gives_the_wired_value(case, spares, evaluate):
    options = f"--dormancy 0.3 --spares {spares} --time 1e-6 1e4 1e6"
    diagram, wired = evaluate(*case, options), evaluate(*case, f"{options} --exact")
    assert wired["reliability"] == close(diagram["reliability"])
    assert wired["unreliability"] == close(diagram["unreliability"])


def test_sen_plus_2(evaluate):
    r = math.exp(-0.1)
    found = evaluate("sen+2", "terminal", 8, "--spares 0 --time 1e4 --exact")
    assert found["reliability"] == close([r**5 * (4 - 4 * r**2 - 2 * r**3 + 4 * r**4 - r**5)])


@pytest.mark.parametrize(
    "case", [*product(["sen"], MEASURES, [2, 4, 8]), *product(["sen+"], MEASURES, [4, 8, 32])]
)
def test_the_caveat_says_what_compare_finds(case):
    diagram = report_diagram(*case)
    relation = compare(diagram.model, diagram.connection, diagram.blocks).relation
    line = diagram_caveat(*case)
    if relation == "exact":
        assert line is None
    else:
        assert {"lower bound": "a lower bound", "neither": "no bound"}[relation] in line
        assert "--exact" in line and "\n" not in line


def test_the_caveat_loads_nothing_heavy():
    code = (
        "import sys; from senproof.cli.exact import diagram_caveat as c; c('sen+', 'network', 8);"
        "print({'networkx', 'numpy', 'z3', 'oxidd'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_an_estimate_is_seeded_and_its_interval_holds_the_exact_value(evaluate):
    case, options = ("sen+", "network", 32), "--time 3000 --samples 20000 --seed"
    found = evaluate(*case, f"{options} 1")
    assert found == evaluate(*case, f"{options} 1 --exact")
    assert found["reliability"] != evaluate(*case, f"{options} 2")["reliability"]
    ((low, high),) = found["interval"]
    assert low < evaluate(*case, "--time 3000 --exact")["reliability"][0] < high < low + 0.01
    assert "Monte Carlo" in found["basis"]["computed"][0]


def test_an_estimate_beyond_the_exact_limit_is_printed_with_its_interval(capsys):
    assert main(command("sen+2", "network", 64, "--rate 1e-5 --time 3000 --samples 500")) == 0
    assert "reliability_low" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("case", "options", "cause"),
    [
        (("sen+", "network", 512), "--exact", "--samples"),
        (("sen+2", "network", 64), "--exact", "--samples"),
        (("sen+2", "network", 2**30), "--samples 10", "beyond the simulation"),
        (("sen+2", "network", 8), "--exact --spares 9", "too many spares"),
        (("sen+2", "network", 6), "--exact", "power of two"),
        (("sen+", "network", 8), "--samples 0", "samples"),
        (("sen+", "network", 8), "--samples 10 --seed -1", "seed"),
        (("sen+", "network", 8), "--seed 1", "--seed needs --samples"),
    ],
)
def test_refusals(case, options, cause, capsys):
    assert main(command(*case, f"--rate 1e-5 --time 1 --json {options}")) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err


@pytest.mark.parametrize("dormancy", [0, 1e-300, 0.5])
def test_unreliabilities_too_small_for_a_float_add_up_in_a_huge_network(evaluate, dormancy):
    size, options = 2**256, f"--exact --dormancy {dormancy} --rate 1e-80"
    bare = evaluate("sen", "broadcast", size, f"{options} --spares 0 --time 0 1e-290")
    assert bare["unreliability"] == close([0, size * 1e-80 * 1e-290])
    spared = evaluate("sen", "broadcast", size, f"{options} --spares {size - 1} --time 1e-100")
    assert spared["unreliability"] == close([size * 1e-180 * 1e-180 * (1 + dormancy) / 2])
