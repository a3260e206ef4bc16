"""The report's six plots."""

from senproof import figures
from senproof.numerics import plots


def test_six_labelled_plots_with_and_without_spares(tmp_path, monkeypatch):
    drawn, save = {}, plots.save

    def record(figure, file):
        drawn[file.name] = figure.axes[0]
        save(figure, file)

    monkeypatch.setattr(plots, "save", record)
    assert figures.main([str(tmp_path / "new")]) == 0
    files = sorted((tmp_path / "new").iterdir())
    assert [file.name for file in files] == sorted(drawn) and len(files) == 6
    assert all(file.read_bytes().startswith(b"\x89PNG") for file in files)
    for name, axes in drawn.items():
        spared, bare = (line.get_ydata()[1:] for line in axes.lines)
        failure = name.endswith("-dft.png")
        assert axes.get_ylabel() == ("Probability of failure" if failure else "Reliability")
        assert axes.get_xlabel().startswith("Time")
        assert ((spared < bare) if failure else (spared > bare)).all()
