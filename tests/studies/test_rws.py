"""The longer runs in category C must never stand beside shorter ones in a comparison."""

import made_up
import pandas as pd
import pytest

from ttpkit.studies.rws import exhibits
from ttpkit.studies.rws.exhibits import exponents, rivals
from ttpkit.studies.rws.protocol import RIVALS
from ttpkit.studies.study import load_study


def with_longer_runs():
    results = made_up.results_of("rws", {"algorithm == 'rws'": 1, "algorithm == 's5'": 2})
    runs = results.attempts
    longer = runs[(runs.category == "C") & runs.algorithm.isin(RIVALS)]
    longer = longer.assign(thorough=True, seconds=1200.0, objective=2 * longer.objective)
    both = made_up.results_of("rws")
    both.attempts = pd.concat((runs, longer), ignore_index=True)
    return results, both


def test_the_rivals_are_judged_on_their_longer_runs_and_the_exponents_are_not():
    _, both = with_longer_runs()
    limits = rivals(both).groupby("category").seconds.unique().map(list).to_dict()
    assert limits == {"A": [600], "B": [600], "C": [1200]}
    assert set(exponents(both).seconds) == {600}


@pytest.mark.parametrize(
    "make",
    [exhibits.table4, exhibits.versions, lambda runs: exhibits._rescaled_means(runs, "C")["ours"]],
)
def test_longer_runs_leave_the_exhibits_of_one_budget_as_they_are(make):
    pd.testing.assert_frame_equal(*map(make, with_longer_runs()))


def test_table_3_states_only_the_budget_that_it_shows():
    shows = load_study("rws").exhibit("table3").shows
    budgets = [[one.budget for one in runs.efforts(shows)] for runs in with_longer_runs()]
    assert budgets == [["10 runs of 600 s"], ["10 runs of 1,200 s"]]
