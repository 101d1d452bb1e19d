import re
from pathlib import Path

import pandas as pd

import ttpkit
from ttpkit.analysis.tables import as_markdown, read_csv, write_csv


def test_a_name_stays_text_in_markdown():
    table = pd.DataFrame({"name": ["a|b *c* <i>", "published"], "value": [1.5, None]})
    assert as_markdown(table, "CS2SA*").splitlines() == [
        r"> CS2SA\*",
        "",
        "| name             |   value |",
        "|:-----------------|--------:|",
        r"| a\|b \*c\* \<i\> |    1.50 |",
        "| *published*      |         |",
    ]


def test_words_that_look_like_a_formula_are_read_back_as_they_were(tmp_path):
    words = ["+0.15% on average", "'-x", "'plain", None]
    table = pd.DataFrame({"their data": words, "=name mean": [-1.5, 2, 3, 4], "none": None})
    write_csv(path := str(tmp_path / "table.csv"), table)
    assert "\n'+0.15% on average,-1.5," in Path(path).read_text()
    pd.testing.assert_frame_equal(read_csv(path).iloc[:, :2], table.iloc[:, :2])


def test_the_readme_has_the_benchmarks_figures():
    root = Path(__file__).parents[2]
    readme = " ".join((root / "README.md").read_text().split())
    coco, ours, highest, exact = (
        pd.read_csv(root / f"benchmarks/results/{name}.csv")
        for name in ("coco", "coco_tandem", "tandem_highest", "exact_optima")
    )
    coco = coco.merge(ours, on="instance")
    known = zip(map(ttpkit.best_known, highest.instance), highest.best, strict=True)
    above = [one.against_published(best) > 0 for one, best in known]
    assert f"on {(coco.tandem > coco.coco).sum()} of {len(coco)} instances" in readme
    assert f"on {sum(above)} of the {len(above)} instances" in readme
    assert f"all {exact.optimal.sum()} small instances" in readme


def test_the_readme_counts_the_committed_verdicts():
    root = Path(__file__).parents[2]
    claims = pd.concat(map(pd.read_csv, root.glob("results/standard/*/claims.csv")))
    rows = re.findall(r"^\| (.+) \| (\d+) \| (\d+) \|$", (root / "README.md").read_text(), re.M)
    for side, column in enumerate(("on their data", "verdict")):
        counts = [claims[column].isin(words.split(", or ")).sum() for words, *_ in rows]
        assert counts == [int(row[1 + side]) for row in rows] and sum(counts) == len(claims)
