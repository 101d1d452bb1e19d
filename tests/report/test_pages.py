"""The two web pages, made from the committed results, in a real browser."""

import base64
import contextlib
import json
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from browser import browser

import ttpkit
from ttpkit.analysis import claims
from ttpkit.analysis.tables import read_csv, write_csv, write_table
from ttpkit.catalogue.best_known import everything
from ttpkit.catalogue.names import find_name
from ttpkit.report.pages import SHADES, STEPS, make_best_known_page, make_index
from ttpkit.studies.results import short
from ttpkit.studies.study import study_named

ROOT = Path(__file__).parents[2]
PAPERS = ["greedy", "scenarios", "rws", "wsm", "ibea"]
VERDICTS = [claims.REPRODUCED, claims.DIFFERENT, claims.TIE, claims.NO_EVIDENCE]
VERDICTS += [claims.INCONCLUSIVE, claims.UNTESTABLE]
PHONE, DESKTOP = WIDTHS = 390, 1280
NAMES = "#values td:first-child button"
pytestmark = pytest.mark.slow


def copy(folder, preset, study):
    for name in ("results", "figures"):
        source, skipped = ROOT / name / "standard" / study, shutil.ignore_patterns("rows", "work")
        shutil.copytree(source, folder / name / preset / study, ignore=skipped)


def index(folder, root, preset, studies):
    with contextlib.chdir(folder):
        make_index(str(root), preset, studies)
    return folder / "results" / preset / "index.html"


def linked(page, selector):
    return [Path(unquote(urlsplit(url).path)) for url in page.each(selector, "e.href")]


def choose(page, name):
    page.each("#filter", f"(e.value = {name!r}, e.dispatchEvent(new Event('input')))")


def committed(study):
    return read_csv(str(ROOT / f"results/standard/{study}/claims.csv"))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A run of one study outside the checkout, with a figure and verdicts of its own."""
    folder = tmp_path_factory.mktemp("site") / "with spaces"
    copy(folder, "mine", "rws")
    figures, own = folder / "figures/mine/rws", committed("rws").head(len(VERDICTS))
    shutil.copy(figures / "figure1.png", figures / "figure3.png")
    own = own.assign(verdict=VERDICTS, claim="<b>S5</b> & C5")
    write_csv(str(folder / "results/mine/rws/claims.csv"), own)
    with contextlib.chdir(folder):
        make_best_known_page("mine")
    return index(folder, ROOT, "mine", ["rws"]).parent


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


@pytest.mark.parametrize("width", WIDTHS)
def test_the_first_screen_has_the_problem_and_each_papers_committed_outcome(page, site, width):
    page.open(site / "index.html", width)
    assert "knapsack" in page.each("#problem")[0]
    assert max(page.each("#committed .paper", "e.getBoundingClientRect().bottom / innerHeight")) < 1
    for name, text in zip(PAPERS, page.each("#committed .paper", "e.innerText"), strict=True):
        paper = study_named(name).paper
        assert paper.title in text and paper.about in text
        assert all(f"{v}: {n}" in text for v, n in committed(name).verdict.value_counts().items())
    assert linked(page, "main > nav a")[:2] == [
        ROOT / "paper/report.pdf",
        ROOT / "paper/supplement.pdf",
    ]


def test_each_part_shows_and_links_only_its_own_results(page, site):
    page.open(site / "index.html", PHONE)
    for part, folder, preset in (
        ("#committed", ROOT, "standard"),
        ("#own", site.parents[1], "mine"),
    ):
        assert {file.relative_to(folder).parts[1] for file in linked(page, f"{part} a")} == {preset}
        files = linked(page, f"{part} figure > a")
        shown = page.each(f"{part} figure img", "e.src.split(',')[1]")
        assert list(map(base64.b64decode, shown)) == [file.read_bytes() for file in files]
    assert all(file.exists() for file in linked(page, "#committed a"))
    page.click("#committed [data-study=rws] summary")
    caption = ttpkit.load_study("rws").caption("figure3")
    assert caption in page.each("[open] figcaption", "e.innerText")[0] and "runs of" in caption
    assert page.each("[open] td:nth-child(2) .verdict") == committed("rws").verdict.tolist()
    page.follow("[open] figure img")
    assert page.value("location.href") == (ROOT / "figures/standard/rws/figure3.png").as_uri()


def test_every_verdict_has_a_colour_and_a_sign_of_its_own(page, site):
    page.open(site / "index.html", DESKTOP)
    chips = "#own td:nth-child(2) .verdict"
    assert page.each(chips) == VERDICTS
    for look in ("getComputedStyle(e).backgroundColor", "getComputedStyle(e, '::before').content"):
        assert len(set(page.each(chips, look))) == len(VERDICTS)
    assert page.each("#own .claims td")[0].strip() == "<b>S5</b> & C5"


def test_a_redraw_has_one_part_which_it_takes_from_its_own_folder(page, tmp_path):
    copy(tmp_path, "standard", "scenarios")
    page.open(index(tmp_path, ROOT, "standard", ["scenarios"]), DESKTOP)
    assert page.each("section", "e.id") == ["committed"]
    assert page.each("details.paper", "e.dataset.study") == ["scenarios"]
    assert tmp_path / "results/standard/scenarios/notebook.html" in linked(page, ".paper a")


@pytest.mark.parametrize("study", ["scenarios", "comparison"])
def test_without_committed_results_no_run_passes_for_them(page, tmp_path, study):
    copy(tmp_path, "standard-computed", study)
    page.open(index(tmp_path, tmp_path, "standard-computed", [study]), PHONE)
    texts = page.each("#committed .paper")
    assert len(texts) == len(PAPERS) and all("no committed results" in text for text in texts)
    assert not page.each("#committed :is(a, img, .verdict)")
    assert page.each("#own img") and page.each("#own .notebooks a") == [study]


@pytest.mark.parametrize("name", ["best-known.html", "rws/table1.html", "rws/claims.html"])
def test_a_wide_table_keeps_its_first_column_in_view(page, site, name):
    if name.startswith("rws"):
        stem = str(site / name.removesuffix(".html"))
        write_table(stem, read_csv(f"{stem}.csv"), "A caption.", "")
    page.open(site / name, PHONE)
    assert page.each(".ttp, .scrolls", "(e.scrollLeft = 150, e.scrollLeft)") == [150]
    for box in page.each("tr > :first-child", "e.getBoundingClientRect().toJSON()"):
        assert 0 <= box["left"] < box["right"] < PHONE * 2 / 3
    assert page.each("td:first-child", "getComputedStyle(e).backgroundColor")[0].startswith("rgb(")


def test_every_short_name_and_full_name_finds_just_its_instance(page, site):
    page.open(site / "best-known.html", DESKTOP)
    names = ttpkit.instances()
    for spelled in (list(map(short, names)), names):
        found = page.value(f"{json.dumps(spelled)}.map(t => find(t).map(e => e.instance).join())")
        assert found == names


def test_other_spellings_find_their_instances(page, site):
    page.open(site / "best-known.html", DESKTOP)
    one, some = ttpkit.instances, lambda **parts: ttpkit.instances("a280_", **parts)
    expected = {
        "a280 10 unc 10": one("a280_n2790_uncorr_10"),
        "U159, 10, unc, 9": one("u159_n1580_uncorr_09"),
        "eil51_01_bsc_01": one("eil51_n50_bounded*_01"),
        "kroa100-3-usw-5": one("kroA100_n297_uncorr-*_05"),
        "a280 279 uncorrelated 1": one("a280_n279_uncorr_01"),
        "a280 uncorrelated with similar weights 5 2": one("a280_n1395_uncorr-*_02"),
        "data/a280-ttp/a280_n279_bounded-strongly-corr_01.ttp": one("a280_n279_bounded*_01"),
        "a280_n279_uncorr-sim": one("a280_n279_uncorr-"),
        "a280_n279_bounded-str": one("a280_n279_bounded"),
        "a280 10 unc": some(items_per_city=10, kind="unc"),
        "a280 unc 10": some(kind="unc", category=10),
        "a280 n2790 10": some(items_per_city=10, category=10),
        "a280 01": some(category=1),
        "berl 5 bsc": one("berlin52_n255_bounded"),
        "a280 2 unc 01": [],
    }
    for text, names in expected.items():
        page.type("#search", text)
        assert page.each(NAMES) == names, text
    page.type("#search", "a280-n1395")
    assert page.each(NAMES)[0] == str(find_name("a280-n1395"))


@pytest.mark.parametrize("width", WIDTHS)
def test_back_and_forward_keep_the_form_in_step_with_the_table(page, site, width):
    def view():
        return page.each("#search, #filter", "e.value"), page.each("#count"), page.each(NAMES)

    page.open(site / "best-known.html", width)
    views = [view()]
    for letter in "eil":
        page.each("#search", "e.focus()")
        page.call("Input.insertText", text=letter)
    views.append(view())
    choose(page, "below")
    views.append(view())
    page.click("#next")
    views.append(view())
    assert len(set(map(str, views))) == 4
    page.follow("nav a")
    for steps, expected in [*((-1, one) for one in views[::-1]), *((1, one) for one in views[1:])]:
        page.go(steps)
        assert view() == expected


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
    assert page.each(".command code") == [f"ttpkit best {known.instance} --output best.sol"]
    page.type("#search", "<b>(")
    assert (page.each(NAMES), page.each("#count")) == ([], ["No instance matches."])


def test_a_published_value_above_ours_is_shown_as_the_best(page, site):
    page.open(site / "best-known.html", DESKTOP)
    choose(page, "below")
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
    choose(page, "optimal")
    assert page.each("#count")[0].endswith(f" of {sum(one.optimal for one in everything())}")


@pytest.mark.parametrize("width", WIDTHS)
def test_a_cell_of_the_heat_map_shows_its_lead_and_leads_to_its_row(page, site, width):
    page.open(site / "best-known.html", width)
    place, known = min(enumerate(everything()[:2400]), key=lambda pair: pair[1].lead or 0)
    row, column = divmod(place, 120)
    point = f"[MAP.left + {column + 0.5} * cellWidth(), MAP.top + {row + 0.5} * MAP.row]"
    pixel = page.value(f"[...byId('map').getContext('2d').getImageData(...{point}, 1, 1).data]")
    shade = SHADES[sum(known.lead >= step for step in STEPS)]
    assert (known.lead < 0, f"#{bytes(pixel[:3]).hex()}") == (True, shade)
    page.click("#map", point)
    if width == PHONE:
        assert (
            min(page.each("#closer-cells button", "Math.min(e.offsetWidth, e.offsetHeight)")) > 30
        )
        page.click(f"#closer-cells [title^={known.instance}]")
    assert page.each("#closer", "e.open") == [False]
    assert page.each(NAMES) == [known.instance]
