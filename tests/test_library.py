"""The library's statements can be found, and imported under names that stay."""

import json
from pathlib import Path

import pytest

from senproof import InputError, library, theorems, wsp
from senproof.cli import main

RELEASED = Path(__file__).with_name("library_names.txt")


def names(*words, **options):
    return [statement.name for statement in library.search(*words, **options)]


def test_each_statement_is_imported_under_a_name_of_its_own():
    assert library.statements().items() >= theorems.everything().items()
    for statement in library.statements().values():
        assert getattr(library, library.python_name(statement)) is statement
    assert library.theorem_2_10 is theorems.report()["2.10"]
    with pytest.raises(ImportError):
        from senproof.library import no_such_theorem  # noqa: F401


def test_no_name_is_taken_back():
    assert set(RELEASED.read_text("utf-8").split()) <= set(dir(library))


def test_words_and_operators_find_a_statement():
    assert names("WEIERSTRASS inequ") == ["weierstrass_inequalities"]
    assert names("2.10") == ["2.10"]
    assert "series_below_exponential" in names("series", "total", operators="exp")
    assert "series_below_exponential" not in names("series", operators=["exp", "card"])
    assert names(operators=[wsp]) == names(operators=["wsp"]) != []
    assert all("PAND" in repr(statement) for statement in library.search(operators=["pand"]))
    assert names("zebra") == names("?") == []
    with pytest.raises(InputError, match="there is no operator 'sum'"):
        names(operators=["sum"])


def test_the_command_prints_the_line_to_paste(capsys):
    assert main(["search", "weierstrass", "--operators", "product", "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["results"]
    exec(found["import"], imported := {})
    assert imported["weierstrass_inequalities"].title == found["title"]
    assert main(["search", "weierstrass"]) == 0
    assert found["import"] in capsys.readouterr().out
    assert (main(["search", "zebra"]), main(["search", "--operators", "sum"])) == (1, 2)


def test_results_come_before_the_lemmas_of_their_proofs():
    results = [name in theorems.everything() for name in names("benes")]
    assert results == sorted(results, reverse=True) and results[0] and not results[-1]
