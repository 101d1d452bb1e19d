import numpy as np
import pandas as pd
import pytest
import scipy

from ttpkit.analysis import statistics
from ttpkit.analysis.calibration import by_algorithm
from ttpkit.analysis.checks import ALL, MOST, ahead, leads, level, significant
from ttpkit.analysis.claims import (
    DIFFERENT,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    REPRODUCED,
    UNKNOWN,
    UNTESTABLE,
    Claim,
    judge,
)
from ttpkit.analysis.evidence import Evidence


def evidence(ours, theirs, noise=0.01, their_noise=0.01, runs=6, cases=10, seed=0):
    """Algorithms a and b, with a mean each, or one for each case."""

    def cells(means):
        return [
            (str(k), name, np.broadcast_to(mean, cases)[k])
            for name, mean in zip("ab", means, strict=True)
            for k in range(cases)
        ]

    rng, names = np.random.default_rng(seed), ["instance", "algorithm"]
    rows = [(*cell, k, rng.normal(mean, noise)) for *cell, mean in cells(ours) for k in range(runs)]
    return Evidence(
        pd.DataFrame(rows, columns=[*names, "run", "value"]),
        pd.DataFrame(cells(theirs), columns=[*names, "mean"]).assign(std=their_noise, runs=30),
    )


def a_beats_b(runs, least=MOST, **options):
    def check(draws):
        return ahead(leads(draws.mean, "a", "b"), least)

    return judge(Claim("", runs, check, ("a",), ("b",), **options))


@pytest.mark.parametrize(
    ("ours", "theirs", "options", "verdicts"),
    [
        ((105, 100), (105, 100), {}, (HOLDS, REPRODUCED)),
        ((100, 105), (100, 105), {}, (FAILS, DIFFERENT)),
        ((100.2, 100.3), (100.5, 100), {}, (HOLDS, DIFFERENT)),
        ((100.2, 100.3), (100.5, 100), {"doubt": "our tours"}, (HOLDS, INCONCLUSIVE)),
        ((99.7, 100), (100.5, 100), {}, (HOLDS, INCONCLUSIVE)),  # a's gap is more than its lead.
        ((105, 110), (105, 100), {}, (HOLDS, INCONCLUSIVE)),  # Too high fails as too low does.
        ((95, 100), (105, 100), {"lacks_time": "time"}, (HOLDS, UNTESTABLE)),
        ((105, 80), (105, 100), {}, (HOLDS, INCONCLUSIVE)),  # It could not have failed.
        ((105, 98), (105, 100), {"lacks_time": "time"}, (HOLDS, REPRODUCED)),
        ((105, 100), (105, 100), {"lacks": "generations"}, (HOLDS, UNTESTABLE)),
    ],
)
def test_the_rule_for_verdicts(ours, theirs, options, verdicts):
    assert a_beats_b(evidence(ours, theirs), **options)[1::2] == verdicts


def test_a_miss_names_the_algorithms_that_are_not_calibrated():
    assert a_beats_b(evidence((95, 100), (105, 100))).ours.endswith(
        "but too few cells are calibrated: a 0 of 10 (-9.5%)"
    )
    assert a_beats_b(evidence((95, 110), (105, 100))).ours.endswith("(-9.5%), b 0 of 10 (+10.0%)")


def test_a_sample_counts_only_if_the_published_figures_agree_on_it():
    runs = evidence((105, 100), ([105] * 7 + [95] * 3, 100))

    def on(instances, **options):
        part = Evidence(runs.ours[runs.ours.instance.isin(list(instances))], runs.theirs)
        return a_beats_b(part, **options)

    assert on("012", sample=True).verdict == REPRODUCED
    assert "on 3 of the 10 instances" in on("012", sample=True).ours
    assert on("012").verdict == on("789", sample=True).verdict == UNTESTABLE


def test_a_sample_that_is_split_settles_nothing():
    runs = evidence(([105, 105, 95] + [105] * 7, 100), (105, 100))
    part = Evidence(runs.ours[runs.ours.instance < "3"], runs.theirs)
    assert a_beats_b(part, sample=True).verdict == INCONCLUSIVE


def test_resamples_do_not_inflate_a_count_of_significant_results():
    def check(draws):
        return significant(draws.test(statistics.kruskal_rows, "a", "b") < 0.05, 0.2, 1.0)

    draws = evidence((100, 100), (100, 100), runs=30, cases=40).measured(resampled=True)
    assert check(draws).holds.mean() < 0.1


@pytest.mark.slow
def test_noise_seldom_gets_a_verdict():
    verdicts = [
        a_beats_b(evidence((100, 100), (100.9, 100), 1, 1, 5, 1, seed), ALL).verdict
        for seed in range(60)
    ]
    assert verdicts.count(INCONCLUSIVE) >= 50


@pytest.mark.parametrize(
    ("a", "noise", "verdict"),
    [(100.1, 0.1, REPRODUCED), (100, 20, INCONCLUSIVE), ([110, 90] * 5, 0.1, INCONCLUSIVE)],
)
def test_a_coin_does_not_pass_for_no_difference(a, noise, verdict):
    def check(draws):
        return level(leads(draws.mean, "a", "b"), 1.0)

    judgement = judge(Claim("", evidence((a, 100), (a, 100), noise), check))
    assert judgement.verdict == verdict
    assert judgement.their_verdict == (UNKNOWN if isinstance(a, list) else HOLDS)


def test_a_cell_is_calibrated_within_three_standard_errors_or_one_percent():
    runs = evidence(([100.9, 101.5, 98.5, 102, 97], 100), (100, 100), 0, 30**0.5 / 1.8, cases=5)
    cells = runs.calibration().query("algorithm == 'a'")
    assert cells["standard errors"].tolist() == pytest.approx([1.62, 2.7, -2.7, 3.6, -5.4])
    assert cells.calibrated.tolist() == [True, True, True, False, False]
    assert by_algorithm(cells).iloc[0, 1:6].tolist() == pytest.approx([5, 3, 1, 1, -0.02])
    exact = evidence(([100.9, 101.1], 100), (100, 100), 0, 0, cases=2).calibration()
    assert exact.calibrated.tolist() == [True, False, True, True]


def test_paired_runs_are_resampled_together():
    runs = evidence((100, 100), (100, 100), 5, cases=1)
    runs.ours.loc[runs.ours.algorithm == "a", "value"] = runs.ours.value[6:].to_numpy() + 0.1
    assert a_beats_b(runs).verdict == INCONCLUSIVE
    assert a_beats_b(Evidence(runs.ours, runs.theirs, paired=True)).verdict == REPRODUCED


def test_the_tests_of_many_rows_are_scipys():
    first, second = np.random.default_rng(0).integers(6, size=(2, 8, 30)) * 1.0
    first[0] = second[0] = 3
    np.testing.assert_allclose(
        statistics.kruskal_rows(first, second), list(map(statistics.kruskal, first, second))
    )
    expected = scipy.stats.wilcoxon(first[1:], second[1:], axis=1, method="asymptotic").pvalue
    np.testing.assert_allclose(statistics.wilcoxon_rows(first, second), [1, *expected])
    mean = pd.DataFrame({"a": first.mean(1), "b": second.mean(1)})
    std = pd.DataFrame({"a": first.std(1, ddof=1), "b": second.std(1, ddof=1)})
    test = scipy.stats.ttest_ind(first[1:], second[1:], axis=1, equal_var=False)
    np.testing.assert_allclose(
        statistics.welch(mean, std, 0 * mean + 30, "b").a,
        [0, *-np.log10(test.pvalue) * np.sign(test.statistic)],
    )
