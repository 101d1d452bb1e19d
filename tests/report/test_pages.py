"""The two web pages, made from the committed results, in a real browser."""

import contextlib
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest
from browser import browser

import ttpkit
from ttpkit.catalogue.best_known import everything
from ttpkit.report.overview import all_claims
from ttpkit.report.pages import make_best_known_page, make_index
from ttpkit.studies.survey.study import SHADES, STEPS

ROOT = Path(__file__).parents[2]
STUDIES = ["greedy", "scenarios", "rws", "wsm", "ibea", "comparison"]
PHONE, DESKTOP = WIDTHS = 360, 1280
NAMES = "#values td:first-child button"
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The committed results pass for those of another preset."""
    folder = tmp_path_factory.mktemp("site") / "with spaces"
    for name in ("results", "figures"):
        skipped = shutil.ignore_patterns("rows", "work", "survey")
        shutil.copytree(ROOT / name / "standard", folder / name / "mine", ignore=skipped)
    with contextlib.chdir(folder):
        make_best_known_page("mine")
        make_index(str(ROOT), "mine", STUDIES)
    return folder / "results/mine"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with browser(tmp_path_factory.mktemp("profile")) as opened:
        yield opened


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("name", ["index.html", "best-known.html"])
def test_a_page_needs_no_other_file_and_fits_the_screen(page, site, name, width):
    page.open(site / name, width)
    page.each("details", "e.open = true")
    asked = [one["request"]["url"] for one in page.heard("Network.requestWillBeSent")]
    assert [url for url in asked if not url.startswith("data:")] == [(site / name).as_uri()]
    assert not page.heard("Runtime.exceptionThrown")
    assert page.value("document.documentElement.scrollWidth") <= page.value("innerWidth") == width
    assert all(page.each("img", "e.naturalWidth > 0 && e.alt.length > 0"))


def test_each_paper_has_a_card_with_a_figure_and_its_verdicts_in_colour(page, site, monkeypatch):
    monkeypatch.chdir(ROOT)
    claims = all_claims("standard", STUDIES)
    page.open(site / "index.html", DESKTOP)
    assert page.each(".card", "e.querySelectorAll('img').length") == [1] * 5
    shown = page.each(".claims .chip", "[e.title, getComputedStyle(e).backgroundColor]")
    expected = claims[["on their data", "verdict", "verdict"]].to_numpy().ravel().tolist()
    assert [verdict for verdict, _ in shown] == expected
    assert (
        len({dict(shown)[verdict] for verdict in ("holds", "does not hold", "inconclusive")}) == 3
    )
    assert f"✓ reproduced: {(claims.verdict == 'reproduced').sum()}" in page.each(".tally .chip")
    assert all(
        (site / unquote(one)).exists() for one in page.each("figure a", "e.getAttribute('href')")
    )


@pytest.mark.parametrize("width", WIDTHS)
def test_the_values_can_be_searched(page, site, width):
    page.open(site / "best-known.html", width)
    assert page.each("#count") == ["1 to 25 of 9,720"]
    page.click("#next")
    assert page.each(NAMES) == ttpkit.instances()[25:50]
    page.type("#search", "A280 n279 bsc")
    assert page.each(NAMES) == ttpkit.instances("a280_n279_bounded")
    page.type("#search", "a280_n279_uncorr_01.ttp")
    page.click(NAMES)
    known = ttpkit.best_known("a280_n279_uncorr_01")
    assert page.each("#values tr:first-child td")[:2] == [known.instance, f"{known.value:,.2f}"]
    assert page.each(".replay code") == [known.replay]
    page.type("#search", "<b>(")
    assert (page.each(NAMES), page.each("#count")) == ([], ["No instance matches."])


def test_a_published_value_above_ours_is_shown_as_the_best(page, site):
    page.open(site / "best-known.html", DESKTOP)
    page.each(
        "#filter", "(e.value = 'below', e.dispatchEvent(new Event('input', {bubbles: true})))"
    )
    below = [one for one in everything() if one.lead < 0]
    assert page.each(NAMES) == [one.instance for one in below[:25]]
    value, lead, source = page.each("#values tr:first-child td")[1:4]
    assert (value, lead[0], source) == (f"{below[0].published:,.2f}", "-", below[0].source)
    legend = [words.strip() for words in page.each("#legend span")]
    assert legend[3:6] == ["-0.1 to 0%", "level", "0 to 0.1%"]


def test_the_values_sort_as_numbers_with_blanks_last_and_can_be_filtered(page, site):
    page.open(site / "best-known.html", PHONE)
    for column, field in ((2, "value"), (3, "lead"), (6, "upper_bound")):
        known = [one for one in everything() if getattr(one, field) is not None]
        for sign in (1, -1):
            page.click(f"#values th:nth-child({column}) button")
            expected = sorted(known, key=lambda one: sign * getattr(one, field))[:5]
            assert page.each(NAMES)[:5] == [one.instance for one in expected]
    page.each(
        "#filter", "(e.value = 'optimal', e.dispatchEvent(new Event('input', {bubbles: true})))"
    )
    assert page.each("#count")[0].endswith(f" of {sum(one.optimal for one in everything())}")


@pytest.mark.parametrize("width", WIDTHS)
def test_a_cell_of_the_heat_map_shows_its_lead_and_leads_to_its_row(page, site, width):
    page.open(site / "best-known.html", width)
    place, known = min(enumerate(everything()[:2400]), key=lambda pair: pair[1].lead or 0)
    row, column = divmod(place, 120)
    point = f"[MAP.left + {column + 0.5} * cellWidth(), MAP.top + {row + 0.5} * MAP.row]"
    pixel = page.value(f"[...byId('map').getContext('2d').getImageData(...{point}, 1, 1).data]")
    assert (known.lead < STEPS[0], f"#{bytes(pixel[:3]).hex()}") == (True, SHADES[0])
    page.click("#map", point)
    assert page.each(NAMES) == [known.instance]
