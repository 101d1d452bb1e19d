"""What the article's template is given."""

from pathlib import Path

from ttpkit.report.article import _claims, outcome_picture
from ttpkit.report.overview import all_claims
from ttpkit.studies.study import load_study


def test_the_summary_knows_the_bases_that_a_sampled_verdict_covers(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    bases = {one["gist"]: one["bases"] for one in _claims(all_claims("standard", ["wsm"]))}
    assert {gist: names for gist, names in bases.items() if names} == {
        "Tuning chooses the uniform distribution for almost all groups": (
            "eil51, pr152, a280 and dsj1000"
        ),
        "WSM has a greater hypervolume than NDS-BRKGA on the larger instances": (
            "dsj1000 and fnl4461"
        ),
    }


def test_a_paper_has_its_panel_even_if_none_of_our_means_was_published(tmp_path, monkeypatch):
    """The picture is a declared output of the workflow."""
    monkeypatch.chdir(tmp_path)
    (folder := Path("results/mine/greedy")).mkdir(parents=True)
    (folder / "runs.csv").write_text(
        "instance,alpha,algorithm,run,status,objective\nu574_n573_uncorr_02,1,r1,0,ok,5\n"
    )
    picture = outcome_picture("mine", [load_study("greedy")])
    picture.savefig("outcome.png")
    assert [panel.get_title() for panel in picture.axes] == ["Greedy packing\n0 of 0 agree"]
