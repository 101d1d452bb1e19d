"""Tables and plots by another measure than the objective."""

import numpy as np
import pytest

import ttpkit
from ttpkit.cli.main import run
from ttpkit.errors import InputError, SearchWarning

SMALL = ttpkit.generate(12, items_per_city=2, category=5)


def logger(search, *, cost):
    search.log(cost=cost + search.rng.random(), word="text", iterations=cost)
    if cost < 0:
        return
    search.log(**({"seldom": 1} if search.rng.random() < 0.5 else {}))
    search.offer(np.arange(12), np.zeros(22, bool))


@pytest.fixture(scope="module")
def experiment():
    costs = {"dear": 20, "cheap": 10, "lost": -5}
    algorithms = {"ea": "ea"} | {name: (logger, {"cost": cost}) for name, cost in costs.items()}
    with pytest.warns(SearchWarning, match="lost"):
        return ttpkit.compare(algorithms, SMALL, runs=5, iterations=1, cores=1)


@pytest.mark.parametrize(("better", "best", "sign"), [("lower", "cheap", 1), (None, "dear", -1)])
def test_marks_ranks_and_bold_follow_what_is_better(experiment, better, best, sign):
    table = experiment.table(measure="cost", better=better)
    cells = table.cells.set_index("algorithm")
    means = experiment.runs.groupby("algorithm").cost.mean()
    assert cells["mean"].dropna().to_dict() == pytest.approx(means[["dear", "cheap"]].to_dict())
    assert cells.index[cells.best].tolist() == [best] and table.summary["rank"][best] == 1
    assert (cells.outcome.cheap, cells.a12.cheap) == (sign, (1 + sign) / 2)
    assert (cells.outcome.lost, table.summary["rank"].lost) == (-1, 3)  # It has no solution.
    assert f"{(better or 'higher').capitalize()} is better" in table.caption
    assert "of the cost" in table.caption and "no such value: ea." in table.caption
    (panel,) = experiment.plot("critical_difference", measure="cost", better=better).axes
    assert [text.get_text() for text in panel.texts][::2] == [f"{best} 1.00", "lost 3.00"]


def test_time_is_a_cost_and_a_logged_name_comes_first(experiment):
    assert "Lower is better" in experiment.table(measure="took").caption
    assert experiment.table(measure="iterations").cells["mean"].dropna().tolist() == [20, 10]
    figure = experiment.plot(measure="took")
    assert "lower is better" in figure.get_supxlabel() and len(figure.axes[0].patches) == 4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"measure": "cots"}, "did you mean 'cost'"),
        ({"measure": "word"}, "but is 'text' in run 0 of dear"),
        ({"measure": "seldom"}, "must be a finite number in every run"),
        ({"measure": "error"}, "no run has a value"),
        ({"measure": "cost", "better": "less"}, "unknown value of better"),
        ({"measure": "cost", "baseline": "ea"}, "the baseline ea has no value"),
    ],
)
def test_what_cannot_be_compared_is_refused(experiment, options, cause):
    with pytest.raises(InputError, match=cause):
        experiment.table(**options)


@pytest.mark.parametrize("kind", ["convergence", "ecdf"])
def test_a_plot_over_time_needs_a_trace(experiment, kind, tmp_path):
    with pytest.raises(InputError, match="has only a last value"):
        experiment.plot(kind, tmp_path / "a.png", measure="cost")
    assert not list(tmp_path.iterdir())


def test_the_file_and_the_command_line_choose_a_measure(tmp_path, capsys):
    file = tmp_path / "e.yaml"
    file.write_text(
        "{algorithms: [ea], instances: eil51_n50_uncorr_01, runs: 1, iterations: 1, cores: 1,\n"
        " measure: length}"
    )
    for words, said in (((), "Lower is better"), (("--better", "higher"), "Higher is better")):
        assert not run(["compare", str(file), *words])
        written = [(tmp_path / "e" / name).read_text() for name in ("table.tex", "report.html")]
        assert all(
            said in text and "s length" in text for text in (*written, capsys.readouterr().out)
        )
