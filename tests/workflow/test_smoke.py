import json
import re
import shlex
import shutil
import zipfile

import pandas as pd
import pytest
from project import ROOT, Project, computed

from ttpkit import InputError
from ttpkit.analysis.claims import UNTESTABLE, VERDICTS
from ttpkit.cli.main import run
from ttpkit.pipeline.gather import gather
from ttpkit.studies.study import STUDIES, exhibits

PAPERS = {"greedy": (7, 1), "scenarios": (3, 0), "rws": (4, 7), "wsm": (3, 9), "ibea": (1, 3)}
"""How many tables and figures each paper has."""
DATA = ("runs", "shares", "progress", "points", "tuned", "generators", "fronts", "traces")
SMOKE = ("--config", "preset=smoke", "committed_rows=true")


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
    folder = project.folder / "results/smoke" / study
    markdown = (folder / "README.md").read_text()
    assert len(re.findall("^> ", markdown, re.M)) == len(exhibits(study))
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


def clone_of(project, folder):
    """What git would give: the rows and the tables, and no stored run or work."""
    clone, ignored = Project(folder), shutil.ignore_patterns("work")
    shutil.copytree(project.folder / "results", folder / "results", ignore=ignored)
    return clone


def verified(project, *arguments, status=0):
    options = {"module": "ttpkit.verify.verify", "cores": 1, "status": status}
    return project.run("--preset", "smoke", *arguments, **options)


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
    added = "comparison={algorithms: [tandem, s5, c5, ea]}"
    assert computed(clone.run("results/smoke/comparison/runs.csv", *SMOKE, added)) == 4


def test_verify_replays_every_run_and_notices_a_wrong_row_and_an_edited_solver(project, tmp_path):
    clone = clone_of(project, tmp_path)
    counts = re.findall(r"replayed (\d+) of \1 runs, and \1 are", verified(clone, "--study", "all"))
    assert len(counts) == len(STUDIES) and "0" not in counts

    path = tmp_path / "results/smoke/wsm/runs.csv"
    runs = pd.read_csv(path, dtype={"key": str})
    runs.loc[0, "hypervolume"] += 1e-6
    runs.to_csv(path, index=False)
    (path,) = tmp_path.glob("results/smoke/wsm/rows/ndsbrkga-*")
    path.write_text(path.read_text().replace('"checksum":"', '"checksum":"0', 1))
    (path,) = tmp_path.glob("results/smoke/wsm/rows/tandem-*")
    path.write_text(path.read_text().replace('"linkern":null', '"linkern":"other"', 1))
    clone.edit("solvers/wsm.py", "def wsm(", "EDITED = True\ndef wsm(")
    printed = verified(clone, "--study", "wsm", status=1)
    assert "runs.csv, line 2: hypervolume" in printed
    assert re.search(r"DIFFERS: run \d of ndsbrkga .*checksum", printed)
    assert re.search(r"outdated: results/smoke/wsm/rows/wsm-\w+.jsonl", printed)
    assert "not those of that key" in printed
    assert "Failed: 3 differences" in printed

    clone.edit("control/budget.py", "class Plan:", "EDITED = True\nclass Plan:")
    assert "no committed run" in verified(clone, "--study", "rws", status=1)


def test_a_paper_is_not_judged_on_a_setting_that_found_nothing(project, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = json.loads((project.folder / "results/smoke/rws/work/s5-0.json").read_text())
    rows[0] |= {"status": "nothing_found", "objective": None}
    (tmp_path / "rows.json").write_text(json.dumps(rows))
    with pytest.raises(InputError, match="no run of s5 on u574"):
        gather("rows.json", preset="smoke", study="rws", section={})
