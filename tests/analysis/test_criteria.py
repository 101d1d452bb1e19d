import pandas as pd

from ttpkit.analysis.criteria import MOST, ahead, lead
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
