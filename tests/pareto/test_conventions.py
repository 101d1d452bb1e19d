import pytest

import ttpkit


@pytest.mark.parametrize(
    ("points", "nadir"),
    [
        ([(140, -900)], (250, -3000)),
        ([(124, 0), (140, -900), (200, -2100)], (250, 0)),
        ([(124, 0), (140, -900), (200, -2100), (210, -2000)], (250, -3000)),
        ([(0.1, 0.9), (0.9, 0.1)], (1.1, 1.1)),
        ([(0.1, 1.3), (0.5, 0.5), (0.9, 0.1)], (1.1, 1.1)),
    ],
)
def test_points_with_both_objectives_minimised_are_refused(points, nadir):
    with pytest.raises(ttpkit.InputError, match="both objectives were minimised"):
        ttpkit.hypervolume(points, nadir)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("arguments", "area"),
    [
        (([(0, -9), (1, -5)], (2, -10)), 6),
        (([(0, -9), (1, -5)], (2, 0)), 0),
        (([(5, 5)], (4, 0)), 0),
        (([(1, 0)], (4, 0)), 0),
        (([(1, 9)], (4, 0), (2, 4)), 27 / 8),
    ],
)
def test_negative_rewards_poor_fronts_and_records_have_their_area(arguments, area):
    assert ttpkit.hypervolume(*arguments) == pytest.approx(area)
