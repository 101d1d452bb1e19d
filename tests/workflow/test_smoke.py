import json
import re
import shlex
import shutil
import zipfile
from dataclasses import replace

import pandas as pd
import pytest
from project import ROOT, Project, computed

import ttpkit
from ttpkit import InputError
from ttpkit.analysis.claims import UNTESTABLE, VERDICTS
from ttpkit.cli.main import run
from ttpkit.pipeline.gather import gather
from ttpkit.runs.line import read_lines, write_lines
from ttpkit.studies.registry import STUDIES, load_study

pytestmark = pytest.mark.slow

PAPERS = {"greedy": (7, 1), "scenarios": (3, 0), "rws": (4, 7), "wsm": (3, 9), "ibea": (1, 3)}
"""How many tables and figures each paper has."""
DATA = {name for study in STUDIES for name in load_study(study).data}
SMOKE = ("--config", "preset=smoke", "committed_rows=true", "ibea={match_time: true}")


def with_short_searches(folder):
    """A copy of the project with the same two cuts as the fixture `short_searches`."""
    project = Project(folder)
    project.edit("packing/annealing.py", "= trials_per_temperature(m)", "= 50 * m")
    project.edit("tours/inver_over.py", "_MOST_SWEEPS = 10_000,", "_MOST_SWEEPS = 100,")
    return project


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = with_short_searches(tmp_path_factory.mktemp("smoke") / "with spaces")
    project.run(*SMOKE)
    return project


def test_every_table_and_figure_of_the_papers_is_mapped_and_made(project):
    rows = re.findall(
        r"^\| (\w+) \| (Table|Figure) (\d) \| `(\w+)` \| `(.*?)` \|",
        (ROOT / "docs/exhibits.md").read_text(),
        re.M,
    )
    assert sorted(row[:3] for row in rows) == sorted(
        (study, kind, str(k + 1))
        for study, counts in PAPERS.items()
        for kind, count in zip(("Table", "Figure"), counts, strict=True)
        for k in range(count)
    )
    for _, kind, _, rule, file in rows:
        assert rule == kind.lower()
        for suffix in (".csv", ".tex", ".html") if kind == "Table" else (".png", ".pdf"):
            assert (project.folder / file.replace("PRESET", "smoke")).with_suffix(
                suffix
            ).stat().st_size > 100


@pytest.mark.parametrize("study", STUDIES)
def test_the_notebook_shows_every_exhibit_and_the_index_links_it(project, study):
    page = (project.folder / f"results/smoke/{study}/notebook.html").read_text()
    assert page.count('<div class="ttp-caption">') == len(load_study(study).exhibits)
    folder = project.folder / "results/smoke" / study
    markdown = (folder / "README.md").read_text()
    assert len(re.findall("^> ", markdown, re.M)) == len(load_study(study).exhibits)
    assert all((folder / path).exists() for path in re.findall(r"!\[.*\]\((.*)\)", markdown))
    assert (
        f'href="{study}/notebook.html"' in (project.folder / "results/smoke/index.html").read_text()
    )


@pytest.mark.parametrize("study", PAPERS)
def test_claims_get_a_verdict_and_tables_state_their_budget(project, study):
    claims = pd.read_csv(project.folder / f"results/smoke/{study}/claims.csv")
    assert set(claims.verdict) <= set(VERDICTS)
    assert (claims.verdict == UNTESTABLE).mean() > 0.8
    assert re.match(r"Preset smoke: \d+ runs? of", claims.budget[0])


def test_the_ibeas_rivals_can_be_given_its_time(project):
    stored = pd.DataFrame([ttpkit.read_run(path).details for path in project.stored()])
    (seconds,) = stored.seconds[stored.algorithm == "ma2b"]
    longest = stored[(stored.algorithm == "ibea") & (stored.iterations == 5)]
    assert seconds == pytest.approx(longest.took.mean(), rel=0.006)


def test_tandem_is_shown_but_not_ranked(project):
    table = pd.read_csv(project.folder / "results/smoke/rws/table1.csv")
    assert "tandem† mean" in table
    assert table.filter(like=" rank").iloc[0].sum() == 1 + 2 + 3 + 4


def test_a_second_run_has_nothing_to_do_and_snakemake_reports_with_captions(project):
    assert "Nothing to be done" in project.run(*SMOKE, "--dry-run")
    project.run("--report", "report.zip", *SMOKE)
    with zipfile.ZipFile(project.folder / "report.zip") as report:
        assert "Kruskal-Wallis test of HH4" in report.read("report/report.html").decode()


def test_redraw_needs_only_the_csv_files(project, tmp_path):
    bare = with_short_searches(tmp_path)
    for path in project.folder.glob("results/smoke/*/*.csv"):
        if path.stem in load_study(path.parent.name).data:
            (target := tmp_path / path.relative_to(project.folder)).parent.mkdir(
                parents=True, exist_ok=True
            )
            target.write_bytes(path.read_bytes())
    bare.run("redraw", *SMOKE)
    assert not bare.stored()
    for pattern in ("results/smoke/*/*.tex", "figures/smoke/*/*", "results/smoke/report.pdf"):
        for path in project.folder.glob(pattern):
            assert (
                tmp_path / path.relative_to(project.folder)
            ).read_bytes() == path.read_bytes(), path


@pytest.mark.parametrize("study", STUDIES)
def test_rows_replay_from_the_command_line(project, study, monkeypatch, capsys, short_searches):
    monkeypatch.chdir(project.folder)
    runs = pd.read_csv(f"results/smoke/{study}/runs.csv")
    for row in runs.groupby("algorithm").tail(1).head(4).itertuples():
        assert run([*shlex.split(row.replay)[1:], "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        assert found["steps"] == row.steps
        measure = "solutions" if "solutions" in found else "objective"
        assert found[measure] == pytest.approx(getattr(row, measure), rel=1e-11)


def clone_of(project, folder):
    """What git would give: the rows and the tables, and no stored run or work."""
    clone, ignored = with_short_searches(folder), shutil.ignore_patterns("work")
    shutil.copytree(project.folder / "results", folder / "results", ignore=ignored)
    return clone


def verified(project, *arguments, status=0):
    options = {"module": "ttpkit.verify.verify", "cores": 1, "status": status}
    (project.folder / "mine.yaml").write_text("preset: smoke\nibea: {match_time: true}\n")
    return project.run("--config", "mine.yaml", *arguments, **options)


def test_a_clone_gathers_the_same_files_from_the_rows_and_computes_only_what_is_new(
    project, tmp_path
):
    clone = clone_of(project, tmp_path)
    for name in ("instances", "logs"):  # Only to spare the time.
        shutil.copytree(project.folder / name, tmp_path / name)
    gathered = [path for path in tmp_path.glob("results/smoke/*/*.csv") if path.stem in DATA]
    before = [path.read_bytes() for path in gathered]
    for path in gathered:
        path.unlink()
    printed = clone.run(*(f"results/smoke/{study}/runs.csv" for study in STUDIES), *SMOKE)
    assert (computed(printed), clone.stored()) == (0, {})
    assert [path.read_bytes() for path in gathered] == before
    (rows,) = tmp_path.glob("results/smoke/comparison/rows/s5-*")
    rows.write_text(rows.read_text().partition("\n")[2])  # As one deletes a corrupt line.
    added = "comparison={algorithms: [tandem, s5, c5, ea]}"
    assert computed(clone.run("results/smoke/comparison/runs.csv", *SMOKE, added)) == 4 + 1


def test_verify_replays_every_run_and_notices_a_wrong_hypervolume(project, tmp_path):
    clone = clone_of(project, tmp_path)
    path = tmp_path / "results/smoke/wsm/runs.csv"
    runs = pd.read_csv(path, dtype={"key": str})
    runs.loc[0, "hypervolume"] += 1e-6
    runs.to_csv(path, index=False)
    clone.edit("solvers/wsm.py", "def wsm(", "EDITED = True\ndef wsm(")
    printed = verified(clone, "--study", "all", status=1)
    counts = re.findall(r"replayed (\d+) of \1 runs, and \1 are", printed)
    assert len(counts) == len(STUDIES) and "0" not in counts
    assert "runs.csv, line 2: hypervolume" in printed and "Failed: 1 difference " in printed
    assert re.findall(r"rows of (.*) are outdated", printed) == ["wsm (front)"]


def test_a_paper_is_not_judged_on_a_setting_that_found_nothing(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tags, record), *rest = read_lines(project.folder / "results/smoke/rws/work/s5-0.json")
    write_lines("lines.json", [(tags, replace(record, status="nothing_found")), *rest])
    with pytest.raises(InputError, match="no run of s5 on u574"):
        gather("lines.json", name="rws", settings={"preset": "smoke"})
