"""The notebooks' own computations against the studies' tables, and the pages made of them."""

import shutil
from pathlib import Path
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pytest
from browser import browser
from made_up import results_of

import ttpkit
from ttpkit.analysis.statistics import FEWEST_PAIRS, friedman, kruskal_dunn, ranks, wilcoxon_rows
from ttpkit.report.notebook import render
from ttpkit.studies.ibea.exhibits import selections, strengths
from ttpkit.studies.results import short
from ttpkit.studies.rws.exhibits import rival_means
from ttpkit.studies.study import STUDIES, study_named

ROOT = Path(__file__).parents[2]
NOTEBOOKS = ROOT / "workflow/notebooks"


def cells_of(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4).cells


@pd.option_context("display.multi_sparse", True)
def computed(name, runs=None):
    """Run the cells that do more than show an exhibit, on the committed runs or on others."""
    names = {}
    for cell in cells_of(name):
        if cell.cell_type == "code" and "remove-input" not in cell.metadata.get("tags", ()):
            exec(cell.source, names)
            if runs is not None and "load_study" in cell.source:
                names["runs"] = runs
    return SimpleNamespace(**names)


def assert_means(notebook, table, algorithms, keys=("instance",)):
    theirs = notebook.study.table(table).query("source == 'ours'").set_index(list(keys))
    ours = notebook.means.rename(index=short, level="instance").loc[theirs.index, algorithms]
    np.testing.assert_allclose(ours, theirs[[f"{name} mean" for name in algorithms]])


@pytest.mark.parametrize("name", STUDIES)
def test_a_notebook_has_no_outputs_shows_every_exhibit_and_ends_with_a_question(name):
    cells = cells_of(name)
    assert not any(cell.get("outputs") for cell in cells)
    code = "".join(cell.source for cell in cells)
    assert not [one.name for one in study_named(name).exhibits if f'("{one.name}"' not in code]
    assert cells[-2].source.startswith("## A question") and cells[-1].cell_type == "code"


def test_greedy():
    notebook = computed("greedy")
    assert_means(notebook, "table3", ["r1", "r2", "r3", "r4", "r5"])
    p = notebook.study.table("table5").set_index("instance").p
    np.testing.assert_allclose(notebook.p.fillna(1).rename(short)[p.index], p)


def test_scenarios():
    assert_means(
        notebook := computed("scenarios"), "table2", ["ea", "s5", "c5"], ("instance", "set")
    )
    assert set(notebook.nearest.algorithm) == {"s5", "c5"}
    notebook = computed("scenarios", results_of("scenarios", {"algorithm == 'c5'": 0.01}).attempts)
    overall, pairs, _ = kruskal_dunn(notebook.case.groupby("algorithm").objective.agg(list))
    assert notebook.overall == pytest.approx(overall)
    np.testing.assert_allclose(notebook.dunn, np.minimum(3 * pairs, 1))


def test_rws():
    notebook = computed("rws")
    assert len(notebook.misprints) == 9  # As the article says.
    gaps = notebook.versions.gap.mean().drop("printed", level="version").droplevel("version")
    agreement = notebook.study.table("calibration").set_index("algorithm")["mean gap"]
    np.testing.assert_allclose(gaps[agreement.index], agreement)
    results = study_named("rws").results("standard", ROOT)
    means = {category: rival_means(results, category)["ours"] for category in "ABC"}
    table = pd.DataFrame(
        {k: {**ranks(one).mean(), "p": friedman(one)} for k, one in means.items()}
    ).T
    own = notebook.ranks.groupby("category").mean()
    np.testing.assert_allclose(own, table[own.columns])
    shuffles = 9999  # SciPy's default. The study's p-value is exact.
    error = np.sqrt(table.p * (1 - table.p) / shuffles)
    assert ((notebook.p - table.p).abs() <= 4 * error + 2 / shuffles).all()


def test_wsm():
    notebook = computed("wsm")
    assert notebook.records == 348  # As the article says.
    runs = results_of("wsm", {"algorithm == 'wsm'": 5}, level=1.0).attempts
    both = computed("wsm", runs.query("run == 0")).both
    larger = both[~both.index.str.match("eil51_|pr152_|a280_")]
    assert both["wsm wins"].all() and larger["published wsm wins"].sum() == 591
    runs = runs.query("instance.str.startswith('eil51_n50_uncorr_')")
    notebook = computed("wsm", runs[runs.run < FEWEST_PAIRS - runs.instance.str.endswith("01")])
    assert len(notebook.tests) == 9 and notebook.outcomes.to_dict() == {("grid", "wsm"): 9}
    for case, p in notebook.tests.p.items():
        pair = notebook.pairs.loc[case].to_numpy().T
        assert p == pytest.approx(wilcoxon_rows(pair[:1], pair[1:]).item())


def test_ibea():
    notebook = computed("ibea")
    assert_means(notebook, "table1", ["ma2b", "fps lhv", "fps lsc"])
    scores = strengths(selections(study_named("ibea").results("standard", ROOT)).measured())
    scores = scores.xs(("lhv", 0, "hypervolume"), level=("indicator", "draw", "measure"))
    ours = notebook.scores.loc[scores.index, scores.columns + " lhv"]
    np.testing.assert_allclose(ours.fillna(0), scores, atol=1e-6)


def test_comparison():
    notebook = computed("comparison")
    table = notebook.study.table("overview").set_index("algorithm")
    np.testing.assert_allclose(notebook.ranks[table.index], table["mean rank"])
    a12 = notebook.tests.groupby("algorithm").a12.mean().reindex(table.index)
    np.testing.assert_allclose(a12, table["mean A12"].astype(float))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The pages of the notebook for any study, with some prose and a reader's own table."""
    root = tmp_path_factory.mktemp("notebook")
    for top in ("results", "figures"):
        source, ignore = ROOT / top / "standard/scenarios", shutil.ignore_patterns("rows")
        shutil.copytree(source, root / top / "mine/scenarios", ignore=ignore)
    (root / "results/mine/index.html").write_text("The index.")
    new = nbformat.v4
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(root)
        study = ttpkit.load_study("scenarios", "mine")
        shown = [study.table("table2"), study.figure("shortfalls")]
        bundles = [one._repr_mimebundle_() for one in shown]
        bundles.append(({"text/html": pd.DataFrame({"a": [1]})._repr_html_()}, {}))
        outputs = [new.new_output("display_data", data, metadata=about) for data, about in bundles]
        cells = [
            new.new_code_cell("secret = 1", metadata={"tags": ["snakemake-job-properties"]}),
            *cells_of("any_study"),
            new.new_markdown_cell("## The runs\n\n" + "Words.\n\n" * 50 + "## What next?"),
            new.new_code_cell("dull", outputs=outputs, metadata={"tags": ["remove-input"]}),
        ]
        nbformat.write(new.new_notebook(cells=cells), "executed.ipynb")
        render("executed.ipynb", "mine", "scenarios")
    return root / "results/mine/scenarios"


def test_the_copy_names_its_preset_and_the_pages_have_the_outputs(folder):
    for name in ("notebook.ipynb", "notebook.html", "README.md"):
        text = (folder / name).read_text()
        assert "snakemake" not in text and "secret" not in text and "Table 2. Published" in text
    markdown = (folder / "README.md").read_text()
    assert 'preset = "mine"' in markdown and "dull" not in markdown
    assert "(../../../figures/mine/scenarios/shortfalls.png)" in markdown
    assert "base64" not in markdown and "<style" not in markdown


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 390])
def test_the_page_can_be_used(folder, tmp_path, width):
    with browser(tmp_path) as page:
        page.open(folder / "notebook.html", width)
        assert page.value("document.documentElement.scrollWidth") <= width
        assert page.each("nav li") == ["The runs", "What next?"]
        page.click("nav li:last-child a")
        assert abs(page.value("document.querySelector(':target').getBoundingClientRect().y")) < 2
        page.each(".ttp", "e.scrollLeft = 500")
        assert page.each(".ttp td:first-child", "e.getBoundingClientRect().x")[0] >= 0
        assert "Preset mine" in page.each(".ttp:has(img) .ttp-caption")[0]
        back, figure = page.each("nav > a, a:has(img)", "e.getAttribute('href')")
        assert (folder / back).read_text() == "The index." and (folder / figure).exists()
