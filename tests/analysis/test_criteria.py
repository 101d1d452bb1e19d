import pandas as pd

from ttpkit.analysis.criteria import MOST, ahead, lead, ranks
from ttpkit.analysis.evidence import DRAW


def test_a_lead_is_given_for_the_cases_that_both_sides_have():
    ours = pd.Series({"ahead": 110.0, "level": 0.0, "ours alone": 1.0, "behind": -30.0})
    published = pd.Series({"behind": -20.0, "theirs alone": 1.0, "level": 0.0, "ahead": 100.0})
    assert lead(ours, published).to_dict() == {"ahead": 10.0, "level": 0.0, "behind": -50.0}


def test_a_count_names_its_ties_whichever_side_they_are_on():
    cases = pd.MultiIndex.from_product([[0], range(4)], names=[DRAW, "instance"])
    leads = pd.Series([2.0, 0.0, 0.0, -1.0], cases)
    assert ahead(leads, MOST).words == "in 1 of 4 cases (without 2 ties)"
    assert ahead(leads, MOST, ties=True).words == "in 3 of 4 cases (counting 2 ties)"
    assert ahead(leads + 0.5, MOST).words == "in 3 of 4 cases"


def test_values_within_the_band_share_a_rank():
    table = pd.DataFrame([[100, 100.005, 90], [-100, -100.005, -90], [1, 2, 3], [0, 0, 0]])
    assert ranks(table).to_numpy().tolist() == [[1.5, 1.5, 3], [2.5, 2.5, 1], [3, 2, 1], [2, 2, 2]]
