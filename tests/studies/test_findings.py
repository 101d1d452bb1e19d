"""A finding's headline follows from its evidence."""

import made_up
import pytest
from made_up import part
from test_claims import FILES, table2, up


def published_means(study):
    """Give each run the published mean of its cell."""

    def level(runs):
        theirs = part(study, "exhibits").evidence(made_up.results_of(study, **FILES)).theirs
        keys = [name for name in ("instance", "alpha", "algorithm") if name in runs]
        runs = runs.assign(algorithm=runs.algorithm.str.removesuffix(" at another rate"))
        return runs[keys].merge(theirs, how="left")["mean"].fillna(1e5).to_numpy()

    return level


_STATED = {"algorithm in ['hh1', 'hh3', 'hh5']": 50}


@pytest.mark.parametrize(
    ("study", "gains", "options", "headline"),
    [
        ("greedy", up("r5", "exact") | up("exact"), {}, "here, r5, is 4.5% short"),
        ("scenarios", {"overflow != 'forbid'": 5}, {"level": table2}, "fit in every scenario"),
        ("scenarios", {"overflow != 'literal'": -5}, {"level": table2}, "overflows pays no rent"),
        ("greedy", _STATED, {"level": published_means("greedy")}, "fit a mutation rate of 0.01"),
        ("greedy", {}, {"level": 1.0}, "are not explained by a mutation rate"),
        (
            "rws",
            {"algorithm != 'rws exponent 1'": 90},
            {"level": published_means("rws")},
            "100% of them",
        ),
        (
            "rws",
            {"version == 'printed'": 90},
            {"level": published_means("rws")},
            "it agrees with 0%",
        ),
        ("rws", {}, {"level": 1.0}, "agree with 0% of"),
        ("rws", {}, {"level": published_means("rws")}, "agree with 100% of"),
    ],
)
def test_the_headline_says_what_the_runs_show(study, gains, options, headline):
    found = dict(
        part(study, "claims").findings(made_up.results_of(study, gains, **FILES | options))
    )
    assert any(headline in one for one in found), found


def test_treatments_are_compared_only_where_they_had_the_same_budget():
    results = made_up.results_of("scenarios", preset="standard")
    instances = part("scenarios", "exhibits").treatments(results).instance
    assert instances.nunique() == 6 and not instances.str.startswith(("rat575", "dsj1000")).any()
