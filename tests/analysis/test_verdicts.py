import re

import numpy as np
import pandas as pd
import pytest
import scipy

from ttpkit.analysis import statistics
from ttpkit.analysis.calibration import by_algorithm
from ttpkit.analysis.claims import (
    DIFFERENT,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    NO_EVIDENCE,
    REPRODUCED,
    TIE,
    UNKNOWN,
    UNTESTABLE,
    Claim,
    claims_table,
    judge,
)
from ttpkit.analysis.criteria import (
    ALL,
    ALMOST_ALL,
    MOST,
    ahead,
    centred,
    counted,
    each,
    highest,
    leads,
    level,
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
        pd.DataFrame(rows, columns=[*names, "run", "value"]).assign(seconds=36.0),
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
        ((99.7, 100), (100.5, 100), {}, (HOLDS, INCONCLUSIVE)),  # a's gap is more than its lead.
        ((105, 110), (105, 100), {}, (HOLDS, INCONCLUSIVE)),  # Too high fails as too low does.
        ((95, 100), (105, 100), {}, (HOLDS, INCONCLUSIVE)),
        ((95, 110), (105, 100), {}, (HOLDS, INCONCLUSIVE)),
        ((99.4, 100.6), (100.1, 100), {}, (HOLDS, INCONCLUSIVE)),
        ((99.4, 99.6), (100.1, 100), {}, (HOLDS, INCONCLUSIVE)),
        ((105, 80), (105, 100), {}, (HOLDS, INCONCLUSIVE)),  # It could not have failed.
        ((105, 98), (105, 100), {}, (HOLDS, REPRODUCED)),
        ((105, 100), (105, 100), {"lacks": "generations"}, (HOLDS, UNTESTABLE)),
    ],
)
def test_the_rule_for_verdicts(ours, theirs, options, verdicts):
    assert a_beats_b(evidence(ours, theirs), **options)[1:4:2] == verdicts


def test_a_miss_names_the_algorithms_that_do_not_agree():
    assert a_beats_b(evidence((95, 100), (105, 100))).ours.endswith(
        "But too few of our means agree with the published ones: 0 of 10 for A (mean gap -9.5%)."
    )
    assert "and 0 of 10 for B (mean gap +10.0%)" in a_beats_b(evidence((95, 110), (105, 100))).ours


def on(runs, instances, **options):
    part = Evidence(runs.ours[runs.ours.instance.astype(int).isin(instances)], runs.theirs)
    return a_beats_b(part, **options)


def test_a_sample_counts_only_if_the_published_figures_agree_on_it():
    runs = evidence((105, 100), ([105] * 14 + [95] * 6, 100), cases=20)
    sound = on(runs, range(6), sample="two bases")
    assert sound.verdict == REPRODUCED
    assert "6 of the 20, drawn at random from two bases, so the verdict covers" in sound.ours
    assert on(runs, range(14, 20), sample="two bases").verdict == UNTESTABLE


@pytest.mark.parametrize(("cases", "bases"), [(6, ["two bases", ""]), (10, [])])
def test_the_table_names_the_bases_of_a_sample_unless_every_instance_was_run(cases, bases):
    whole = evidence((105, 100), (105, 100))
    runs = Evidence(whole.ours[whole.ours.instance.astype(int) < cases], whole.theirs)

    def check(draws):
        return ahead(leads(draws.mean, "a", "b"), MOST)

    table = claims_table([Claim("", runs, check, sample="two bases"), Claim("", runs, check)])
    assert list(table.get("sampled from", [])) == bases


def test_a_sample_needs_six_instances_that_were_drawn_at_random():
    runs = evidence((105, 100), (105, 100))
    few, chosen = on(runs, range(5), sample="two bases"), on(runs, range(6))
    assert few.verdict == UNTESTABLE and "6 instances (we have 5)" in few.ours
    assert chosen.verdict == UNTESTABLE and "10 cases (we have 6)" in chosen.ours


def test_a_sample_must_be_larger_to_show_almost_all_than_to_show_most():
    runs = evidence((105, 100), (105, 100), cases=40)
    few, enough = (on(runs, range(n), least=ALMOST_ALL, sample="two bases") for n in (16, 17))
    assert (few.verdict, enough.verdict) == (INCONCLUSIVE, REPRODUCED)
    assert f"by luck {0.8**16:.1%} of the time" in few.ours


def test_seven_of_a_sample_of_eight_could_be_a_coins_doing():
    runs = evidence(([95] + [105] * 19, 100), ([95] + [105] * 19, 100), cases=20)
    judgement = on(runs, range(8), sample="two bases")
    assert judgement.verdict == INCONCLUSIVE and f"by luck {9 / 256:.1%}" in judgement.ours


def test_a_tie_for_the_best_score_counts_unless_all_tie():
    scores = pd.DataFrame([[2, 1, 0], [0.3, 0.1 + 0.2, 0], [1, 2, 0], [0, 0, 0]], columns=[*"abc"])
    assert highest(scores, "a", 1.0).holds.tolist() == [True, True, False, False]


def test_a_sample_that_is_split_settles_nothing():
    runs = evidence(([105, 105, 95] * 4, 100), (105, 100), cases=12)
    judgement = on(runs, range(6), sample="two bases")
    assert judgement.verdict == NO_EVIDENCE


def test_resamples_do_not_lower_a_count_of_records():
    runs = evidence((100, 100), (100, 100), 1, runs=30, cases=200).of("a")
    field = runs.ours.groupby("instance").value.max().quantile(0.5)

    def check(draws):
        return centred(draws.best.a > field, draws.best.a - field, 0.42)

    draws = runs.measured(resampled=True)
    assert draws.best.a.mean() == pytest.approx(draws.best.a.loc[0].mean(), abs=0.001)
    assert check(draws).words == "in 100 of 200 instances" and check(draws).holds.mean() > 0.975


@pytest.mark.parametrize(("limit", "draws"), [(0.5, 1000), (0.97, 20_000), (0.03, 20_000)])
def test_a_close_outcome_gets_twenty_times_the_resamples(limit, draws):
    runs, seen = evidence((100, 100), (100, 100), 1, runs=50, cases=1), []
    means = runs.measured(resampled=True).mean.a

    def check(draws):
        seen.extend(draws.mean.a if len(draws.mean) > 1 else ())
        return counted(draws.mean.a < means.quantile(limit), ALL, 1)

    share = float(re.search(r"([\d.]+)% of the resamples", judge(Claim("", runs, check)).ours)[1])
    assert len(seen) == draws and len(set(seen)) > 0.9 * draws
    assert share == pytest.approx(100 * limit, abs=1.5)


def test_an_untestable_claim_says_what_our_runs_lack():
    judgement = a_beats_b(evidence((105, 100), (105, 100)), lacks="tours", fewest_runs=30)
    assert judgement.ours == "We judge it only with tours and 30 runs (we have 6)."


def test_resamples_do_not_inflate_a_count_of_significant_results():
    def check(draws):
        significant = draws.test(statistics.kruskal_rows, "a", "b") < 0.05
        return centred(significant, leads(draws.mean, ["a"], ["b"]), 0.2)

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
        return level(leads(draws.mean, "a", "b"), 1.0, "A")

    judgement = judge(Claim("", evidence((a, 100), (a, 100), noise), check))
    assert judgement.verdict == verdict
    assert judgement.their_verdict == (UNKNOWN if isinstance(a, list) else HOLDS)


def test_a_cell_agrees_within_three_standard_errors_or_one_percent():
    runs = evidence(([100.9, 101.5, 98.5, 102, 97], 100), (100, 100), 0, 30**0.5 / 1.8, cases=5)
    cells = runs.calibration().query("algorithm == 'a'")
    assert cells["standard errors"].tolist() == pytest.approx([1.62, 2.7, -2.7, 3.6, -5.4])
    assert cells.agrees.tolist() == [True, True, True, False, False]
    assert by_algorithm(cells).iloc[0, 1:7].tolist() == pytest.approx([5, 3, 3, 1, 1, -0.02])
    exact = evidence(([100.9, 101.1], 100), (100, 100), 0, 0, cases=2).calibration()
    assert exact.agrees.tolist() == [True, False, True, True]


def test_paired_runs_are_resampled_together():
    runs = evidence((100, 100), (100, 100), 5, cases=1)
    runs.ours.loc[runs.ours.algorithm == "a", "value"] = runs.ours.value[6:].to_numpy() + 0.1
    assert a_beats_b(runs).verdict == INCONCLUSIVE
    assert a_beats_b(Evidence(runs.ours, runs.theirs, paired=True)).verdict == REPRODUCED


def test_the_tests_of_many_rows_are_scipys():
    first, second = np.random.default_rng(0).integers(6, size=(2, 8, 30)) * 1.0
    first[0] = second[0] = 3
    expected = scipy.stats.kruskal(first[1:], second[1:], axis=1).pvalue
    np.testing.assert_allclose(statistics.kruskal_rows(first, second), [1, *expected])
    mean = pd.DataFrame({"a": first.mean(1), "b": second.mean(1)})
    std = pd.DataFrame({"a": first.std(1, ddof=1), "b": second.std(1, ddof=1)})
    test = scipy.stats.ttest_ind(first[1:], second[1:], axis=1, equal_var=False)
    np.testing.assert_allclose(
        statistics.welch(mean, std, 0 * mean + 30, "b").a,
        [0, *-np.log10(test.pvalue) * np.sign(test.statistic)],
    )


def test_simulated_repeats_vary_as_the_means_and_deviations_of_so_many_runs_do():
    theirs = pd.DataFrame({"instance": ["a"], "algorithm": "x", "mean": 10.0, "std": 3.0})
    draws = Evidence(theirs[:0], theirs).repeated(9)
    assert (draws.mean.x.mean(), draws.mean.x.std()) == pytest.approx((10, 1), abs=0.1)
    variances = draws.std.x**2
    assert (variances.mean(), variances.std()) == pytest.approx((9, 4.5), rel=0.1)
    assert set(draws.runs.x) == {9}


@pytest.mark.parametrize(("theirs", "size"), [(100.1, "0.10%"), (100.001, "a tie")])
def test_a_doubt_gives_the_size_of_the_claim_however_small(theirs, size):
    judgement = a_beats_b(evidence((99.5, 100), (theirs, 100)))
    assert judgement.verdict == INCONCLUSIVE
    assert (
        f"the claim turns on {size}, while our gap to the published means is -0." in judgement.ours
    )


@pytest.mark.parametrize(
    ("wins", "cases", "verdicts"),
    [
        (37, 72, (NO_EVIDENCE, NO_EVIDENCE)),
        (5, 10, (NO_EVIDENCE, NO_EVIDENCE)),
        (7, 10, (HOLDS, REPRODUCED)),
        (3, 10, (FAILS, DIFFERENT)),
    ],
)
def test_a_bare_majority_is_no_evidence_on_either_side(wins, cases, verdicts):
    means = ([105] * wins + [95] * (cases - wins), 100)
    assert a_beats_b(evidence(means, means, cases=cases))[1:4:2] == verdicts


@pytest.mark.parametrize(
    ("a", "verdicts"),
    [
        (100.001, (TIE, TIE)),
        (99.999, (TIE, TIE)),
        ([105] * 3 + [100.001] * 7, (TIE, TIE)),
        ([105] * 7 + [100.001] * 3, (HOLDS, REPRODUCED)),
        ([95] * 7 + [100.001] * 3, (FAILS, DIFFERENT)),
        ([95] * 5 + [100.001] * 5, (FAILS, DIFFERENT)),
        (100.05, (HOLDS, REPRODUCED)),
    ],
)
def test_a_lead_within_the_band_is_no_win_on_either_side(a, verdicts):
    assert a_beats_b(evidence((a, 100), (a, 100), noise=1e-4))[1:4:2] == verdicts


def test_a_tie_between_algorithms_that_do_not_agree_is_no_result():
    assert a_beats_b(evidence((90, 90), (105, 100), noise=1e-4)).verdict == INCONCLUSIVE


@pytest.mark.parametrize(
    ("parts", "verdicts"),
    [
        (("won", "won"), (HOLDS, REPRODUCED)),
        (("won", "tied"), (TIE, TIE)),
        (("won", "split"), (NO_EVIDENCE, NO_EVIDENCE)),
        (("lost", "split", "tied"), (FAILS, DIFFERENT)),
    ],
)
def test_a_claim_of_several_parts_is_as_weak_as_its_weakest(parts, verdicts):
    means = ([106] * 6 + [104] * 4, 100)
    runs = evidence(means, means, noise=1e-4)

    def check(draws):
        won = leads(draws.mean, "a", "b")
        found = {"won": won, "lost": -won, "tied": 0 * won, "split": won - 5}
        return each({str(k): ahead(found[name]) for k, name in enumerate(parts)})

    assert judge(Claim("", runs, check))[1:4:2] == verdicts


@pytest.mark.parametrize(
    ("clear", "close", "verdict"),
    [(7, 0, REPRODUCED), (6, 0, DIFFERENT), (5, 2, REPRODUCED), (1, 2, DIFFERENT)],
)
def test_a_stated_count_is_judged_by_the_spread_of_exact_repeats(clear, close, verdict):
    means = ([110] * clear + [100] * close + [90] * (10 - clear - close), 100)
    runs = evidence(means, means, noise=1, their_noise=1)
    runs.ours["value"] -= runs.ours.groupby(["instance", "algorithm"]).value.transform("mean")
    runs.ours["value"] += runs.theirs["mean"].repeat(6).to_numpy()

    def check(draws):
        lead = leads(draws.mean, "a", "b")
        return centred(lead > 0.02, lead, 0.7)

    judgement = judge(Claim("", runs, check))
    assert judgement.verdict == verdict
    assert f"repeats would differ by up to {close}." in judgement.ours


def test_a_spread_that_would_let_anything_pass_decides_nothing():
    def check(draws):
        lead = leads(draws.mean, "a", "b")
        return centred(lead > 0, lead, 0.4)

    runs = evidence((100, 100), (100, 100), noise=1)
    assert judge(Claim("", runs, check)).verdict == INCONCLUSIVE


def test_a_claim_out_of_reach_says_so_unless_it_is_decided_after_all():
    clear = evidence((105, 100), (105, 100))
    said = a_beats_b(clear, lacks="tours", out_of_reach="It would take years.").ours
    assert said == "We judge it only with tours. It would take years."
    assert "years" not in a_beats_b(clear, out_of_reach="It would take years.").ours


def test_the_strict_count_shows_the_misses_that_one_percent_hides():
    runs = evidence(([100.5, 100.005, 100.05], 100), (100, 100), 0, 0.1, cases=3)
    counts = by_algorithm(runs.calibration()).iloc[0]
    assert (counts.agree, counts["within 3 standard errors"]) == (3, 2)


def test_algorithms_are_not_found_level_because_one_of_ours_is_far_off():
    def check(draws):
        return level(leads(draws.mean, "a", "b"), 1.0, "A")

    for theirs, verdict in (((100, 100), REPRODUCED), ((100, 110), INCONCLUSIVE)):
        claim = Claim("", evidence((100, 100), theirs), check, ("a", "b"), ("a", "b"))
        assert judge(claim).verdict == verdict
