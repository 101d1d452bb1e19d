"""The RWS study's counted budgets, and its verdicts on differences too small to matter."""

import made_up
import numpy as np
import pytest

from ttpkit.analysis.calibration import BAND
from ttpkit.analysis.claims import DIFFERENT, REPRODUCED, TIE, judge
from ttpkit.catalogue.tables import rows
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.counts import fitted
from ttpkit.studies.rws import claims, exhibits
from ttpkit.studies.study import study_named

STUDY = study_named("rws")


def requests(**changes):
    return STUDY.requests(load_settings(made_up.CONFIG, {"preset": "paper", "rws": changes}))


def test_the_rule_fits_within_a_factor_of_three_but_for_the_miss_that_the_tables_readme_names():
    ratios = {
        row["instance"]: fitted("rws", row["instance"]) / float(row["count"])
        for row in rows("counts_rws")
    }
    misses = [name for name, ratio in ratios.items() if not 1 / 3 < ratio < 3]
    assert misses == ["pla7397_n36980_uncorr-similar-weights_05"]


def test_every_algorithm_with_a_program_gets_the_same_share_and_the_others_get_time():
    timed = set()
    for one in requests(share=0.5):
        if one.seconds:
            timed.add((one.algorithm, one.tags["version"], one.seconds, one.iterations))
        elif one.algorithm != "cs2sa":
            assert one.iterations == max(1, round(fitted(one.algorithm, one.tags["instance"]) / 2))
    versions = {"matls": "library", "tandem": "library", "rws": "printed"}
    assert timed == {(*pair, 600, None) for pair in versions.items()}


def test_a_users_limit_holds_for_every_algorithm():
    assert {(one.seconds, one.iterations) for one in requests(seconds=3)} == {(3, None)}


@pytest.mark.parametrize(("chosen", "stored"), [([], False), (["rws"], True)])
def test_both_exponents_run_once_and_in_the_same_version(chosen, stored):
    own = [one for one in requests(as_authors=chosen, printed_runs=0) if one.algorithm == "rws"]
    assert len(own) == 2 * 80 and {bool(one.start) for one in own} == {stored}


def test_a_caption_says_which_runs_were_counted():
    shows = STUDY.exhibit("table1").shows
    counted = "10 runs of 100% of the authors' counts; 10 runs of 600 s for MATLS"
    assert counted in made_up.results_of("rws").budget(shows)
    assert ": 2 runs of 0.5 s. The" in made_up.results_of("rws", preset="quick").budget(shows)


def verdict(words, gains):
    """Judge a claim as if our means agreed with the published ones."""
    results = made_up.results_of("rws", gains, noise=0.001)
    claim = next(one for one in claims.claims(results) if words in one.statement)
    cells = exhibits.evidence(results).calibration().assign(gap=0, agrees=True)
    return judge(claim._replace(calibration=cells)).verdict


@pytest.mark.parametrize(
    ("words", "gains", "expected"),
    [
        ("than 1 in category C", {"algorithm == 'rws'": 0.05}, TIE),
        ("than 1 in category D", {"algorithm == 'rws'": -0.05}, TIE),
        ("than 1 in category C", {"algorithm == 'rws'": 0.22}, REPRODUCED),
        ("no obvious advantage", {"algorithm == 'rws'": 0.22}, DIFFERENT),
        ("most of category C", {"algorithm == 'rws'": 1.005, "algorithm == 'cs2sa'": 1}, TIE),
    ],
)
def test_a_lead_counts_only_if_it_is_large_enough_to_matter(words, gains, expected, monkeypatch):
    monkeypatch.setattr("ttpkit.analysis.evidence.RESAMPLES", 40)
    assert verdict(words, gains) == expected


def test_the_papers_own_lead_in_category_c_fails_both_tests_of_equivalence():
    theirs = exhibits.published_cells(table4=True).query("category == 'C'")
    draws = exhibits.Evidence(theirs, theirs, ("category", "instance")).published()
    assert claims._no_advantage(draws).fails.all()
    assert claims._better_or_tied(draws).holds.all()
    assert np.mean(100 * (draws.mean.rws / draws.mean["rws exponent 1"] - 1)) > 2 * claims.MARGIN


def test_the_article_counts_the_published_means_of_exponent_1_that_tie_with_cs2sas():
    means = exhibits.published_cells().pivot_table("mean", "instance", "algorithm")
    ties = (100 * (means["rws exponent 1"] - means.cs2sa) / means.cs2sa).abs() <= BAND
    assert (
        f"{ties.sum()} of the {len(ties)} tie"
        in (made_up.CONFIG.parent / "paper/papers.typ").read_text()
    )


def test_category_d_has_no_published_panel_even_where_all_runs_are_equal():
    results = made_up.results_of("rws", noise=0)
    assert [len(exhibits.rescaled(results, category).axes) for category in "CD"] == [4, 2]
