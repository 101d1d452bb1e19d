import json
import re
import shlex
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from project import ROOT, Project, due

import ttpkit
from ttpkit import InputError
from ttpkit.analysis.claims import DIFFERENT, INCONCLUSIVE, REPRODUCED, UNTESTABLE
from ttpkit.cli.main import run
from ttpkit.pipeline.exhibits import make_exhibits
from ttpkit.pipeline.gather import gather
from ttpkit.pipeline.settings import load_settings
from ttpkit.report.article import make_report
from ttpkit.runs.rows import read_records, row_files, rows_text
from ttpkit.studies.study import STUDIES, study_named
from ttpkit.verify.verify import verify

pytestmark = pytest.mark.slow

PAPERS = {"greedy": (7, 1), "scenarios": (3, 0), "rws": (4, 7), "wsm": (3, 9), "ibea": (1, 3)}
"""How many tables and figures each paper has."""
SMOKE = ("--config", "preset=smoke")


def with_short_searches(folder):
    """A copy of the project with the same two cuts as the fixture `short_searches`."""
    project = Project(folder)
    project.edit("packing/annealing.py", "= trials_per_temperature(m)", "= 50 * m")
    project.edit("tours/inver_over.py", "_MOST_SWEEPS = 10_000,", "_MOST_SWEEPS = 100,")
    preset = folder / "config/smoke.yaml"
    text = preset.read_text().replace("u574", "eil76")  # Only the full annealing is slow on that.
    preset.write_text(text.replace("  rivals:", "  match_time: true\n  rivals:"))
    return project


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = with_short_searches(tmp_path_factory.mktemp("smoke") / "with spaces")
    project.commit()
    project.run(*SMOKE)
    return project


def test_every_table_and_figure_of_the_papers_is_mapped_and_made(project):
    rows = re.findall(
        r"^\| (\w+) \| (Table|Figure) (\d) \| `(.*?)` \|",
        (ROOT / "docs/exhibits.md").read_text(),
        re.M,
    )
    assert sorted(row[:3] for row in rows) == sorted(
        (study, kind, str(k + 1))
        for study, counts in PAPERS.items()
        for kind, count in zip(("Table", "Figure"), counts, strict=True)
        for k in range(count)
    )
    for _, kind, _, file in rows:
        for suffix in (".csv", ".tex", ".html") if kind == "Table" else (".png", ".pdf"):
            assert (project.folder / file.replace("PRESET", "smoke")).with_suffix(
                suffix
            ).stat().st_size > 100


@pytest.mark.parametrize("study", STUDIES)
def test_the_notebook_shows_every_exhibit_and_the_index_links_it(project, study):
    page = (project.folder / f"results/smoke/{study}/notebook.html").read_text()
    assert page.count('<div class="ttp-caption">') == len(study_named(study).exhibits)
    folder = project.folder / "results/smoke" / study
    markdown = (folder / "README.md").read_text()
    assert len(re.findall("^> ", markdown, re.M)) == len(study_named(study).exhibits)
    assert all((folder / path).exists() for path in re.findall(r"!\[.*?\]\((.*?)\)", markdown))
    assert (
        f'href="{study}/notebook.html"' in (project.folder / "results/smoke/index.html").read_text()
    )


@pytest.mark.parametrize("study", PAPERS)
def test_claims_get_a_verdict_and_tables_state_their_budget(project, study):
    claims = pd.read_csv(project.folder / f"results/smoke/{study}/claims.csv")
    assert set(claims.verdict) <= {REPRODUCED, DIFFERENT, INCONCLUSIVE, UNTESTABLE}
    assert (claims.verdict == UNTESTABLE).mean() > 0.8
    assert re.match(r"Preset smoke: \d+ runs? of", claims.budget[0])


def test_the_ibeas_rivals_can_be_given_its_time(project):
    stored = pd.DataFrame([ttpkit.read_run(path).details for path in project.stored()])
    (seconds,) = stored.seconds[stored.algorithm == "ma2b"]
    ibea = stored[stored.algorithm == "ibea"]
    of_table1 = ibea[ibea.parameters.str["selection"] == "fps"]
    assert seconds == pytest.approx(of_table1.took.mean(), rel=0.006)


def test_tandem_is_shown_but_not_ranked(project):
    table = pd.read_csv(project.folder / "results/smoke/rws/table1.csv")
    assert "tandem† mean" in table
    assert table.filter(like=" rank").iloc[0].sum() == 1 + 2 + 3 + 4


def test_a_second_run_has_nothing_to_do_and_snakemake_reports_with_captions(project):
    assert "Nothing to be done" in project.run(*SMOKE, "--dry-run")
    project.run("--report", "report.zip", *SMOKE)
    with zipfile.ZipFile(project.folder / "report.zip") as report:
        assert "HH4 against r5. Kruskal-Wallis test" in report.read("report/report.html").decode()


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


@pytest.fixture(scope="module")
def clone(project, tmp_path_factory):
    """What git would give after `make archive`: the rows, and nothing that was computed."""
    rules = due(project.run("archive", *SMOKE, "archiving=true"))
    assert {rule for rule in rules if not rule.endswith("_gather")} == {"archive"}
    clone = with_short_searches(tmp_path_factory.mktemp("clone"))
    for folder in project.folder.glob("results/smoke/*/rows"):
        shutil.copytree(folder, clone.folder / folder.relative_to(project.folder))
    return clone


def test_the_archive_alone_gives_the_same_files_and_replays(
    project, clone, monkeypatch, short_searches
):
    data = [f"results/smoke/{study}/runs.csv" for study in STUDIES]
    rules = due(clone.run("-n", "--config", "preset=smoke", "redraw=true"))
    drawing = {rule for rule in rules if not rule.endswith(("_gather", "_exhibits"))}
    assert drawing == {"notebook", "notebook_page", "pdf", "best_known", "index", "all"}
    clone.run(data[STUDIES.index("ibea")], "--config", "preset=smoke", "redraw=true")
    monkeypatch.chdir(clone.folder)
    settings = load_settings(Path("config"), {"preset": "smoke", "redraw": True})
    for study in STUDIES:
        if study != "ibea":
            gather(study, settings, [], row_files(Path("results/smoke")))
        make_exhibits("smoke", study)
    make_report("paper/report.typ", "smoke", list(STUDIES))
    patterns = ("results/smoke/*/*.csv", "results/smoke/*/*.tex", "figures/smoke/*/*")
    for pattern in (*patterns, "results/smoke/*.pdf"):
        for path in project.folder.glob(pattern):
            assert path.relative_to(project.folder).read_bytes() == path.read_bytes(), path

    runs = pd.read_csv(path := "results/smoke/wsm/runs.csv", dtype={"key": str})
    runs.loc[0, "hypervolume"] += 1e-6
    runs.to_csv(path, index=False)
    tallies = dict(verify(settings, list(STUDIES), None)).values()
    assert all(tally.rows == tally.replayed == tally.same > 0 for tally in tallies)
    (fault,) = (fault for tally in tallies for fault in tally.faults)
    assert "runs.csv, line 2: hypervolume" in fault


def test_a_paper_is_not_judged_on_a_setting_that_found_nothing(project, tmp_path, monkeypatch):
    settings = load_settings(project.folder / "config", {"preset": "smoke"})
    records = [
        r for p in project.folder.glob("runs/smoke/rws/*/rows.jsonl") for r in read_records(p)
    ]
    lost = [replace(r, status="nothing_found") if r.algorithm == "s5" else r for r in records]
    monkeypatch.chdir(tmp_path)
    Path("rows.jsonl").write_text(rows_text(lost))
    with pytest.raises(InputError, match="no run of s5 on eil76"):
        gather("rws", settings, ["."], [])
