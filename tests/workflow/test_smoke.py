import contextlib
import json
import re
import shlex
import shutil
import zipfile

import pandas as pd
import pytest
from project import ROOT, Project

from ttpkit import InputError
from ttpkit.analysis.claims import UNTESTABLE, VERDICTS
from ttpkit.cli.main import run
from ttpkit.pipeline.gather import gather
from ttpkit.studies.study import STUDIES, exhibits

PAPERS = {"greedy": (7, 1), "scenarios": (3, 0), "rws": (4, 7), "wsm": (3, 9), "ibea": (1, 3)}
"""How many tables and figures each paper has."""
SMOKE = ("--config", "preset=smoke")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("smoke") / "with spaces")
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
    assert page.count('<div class="ttp-caption">') == len(exhibits(study))
    assert (
        f'href="{study}/notebook.html"' in (project.folder / "results/smoke/index.html").read_text()
    )


@pytest.mark.parametrize("study", PAPERS)
def test_claims_get_a_verdict_and_tables_state_their_budget(project, study):
    claims = pd.read_csv(project.folder / f"results/smoke/{study}/claims.csv")
    assert set(claims.verdict) <= set(VERDICTS)
    assert (claims.verdict == UNTESTABLE).mean() > 0.8
    assert re.match(r"Preset smoke: \d+ runs? of", claims.budget[0])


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
    bare = Project(tmp_path)
    for path in project.folder.glob("results/smoke/*/*.csv"):
        if path.stem not in (*exhibits(path.parent.name), "summary"):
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
def test_rows_replay_from_the_command_line(project, study, monkeypatch, capsys):
    monkeypatch.chdir(project.folder)
    runs = pd.read_csv(f"results/smoke/{study}/runs.csv")
    for row in runs.groupby("algorithm").tail(1).head(4).itertuples():
        assert run([*shlex.split(row.replay)[1:], "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        assert found["steps"] == row.steps
        measure = "solutions" if "solutions" in found else "objective"
        assert found[measure] == pytest.approx(getattr(row, measure), rel=1e-11)


def test_an_outdated_study_is_not_redrawn_until_it_is_gathered_again(project, tmp_path):
    bare, marker = Project(tmp_path), tmp_path / "results/smoke/rws/OUTDATED"
    for study in ("rws", "comparison"):
        shutil.copytree(project.folder / "results/smoke" / study, marker.parents[1] / study)
    marker.write_text("A reason.\n")
    assert "Skipped as outdated: rws." in bare.run("redraw", *SMOKE)
    assert [path.name for path in tmp_path.glob("figures/smoke/*")] == ["comparison"]
    assert not (tmp_path / "results/smoke/report.pdf").exists()
    with contextlib.chdir(tmp_path):
        gather(*marker.parent.glob("work/*.json"), preset="smoke", study="rws", section={})
    assert not marker.exists()


def test_a_paper_is_not_judged_on_a_setting_that_found_nothing(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = json.loads((project.folder / "results/smoke/rws/work/s5-0.json").read_text())
    rows[0] |= {"status": "nothing_found", "objective": None}
    (tmp_path / "rows.json").write_text(json.dumps(rows))
    with pytest.raises(InputError, match="no run of s5 on u574"):
        gather("rows.json", preset="smoke", study="rws", section={})
