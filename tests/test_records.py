import csv
import re
from pathlib import Path

import pytest

import ttpkit
from ttpkit.catalogue.tables import rows
from ttpkit.model.instance import fingerprint

FOLDER = Path(__file__).parents[1] / "results/records"
RECORDS = list(csv.DictReader((FOLDER / "records.csv").read_text().splitlines()))
IN_WHEEL = {row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] == "yes"}


def test_the_table_lists_every_file():
    listed = sorted(f"{row['instance']}.sol.gz" for row in RECORDS)
    assert listed == sorted(path.name for path in FOLDER.glob("*.gz")) != []


@pytest.mark.parametrize("row", RECORDS, ids=lambda row: row["instance"])
def test_a_kept_solution_has_its_value_and_reaches_the_published_one(row, request):
    name = row["instance"]
    if name.split("_")[0] not in IN_WHEEL:
        request.getfixturevalue("data")
    found = ttpkit.evaluate(name, FOLDER / f"{name}.sol.gz")
    assert found.feasible
    assert found.objective == pytest.approx(float(row["objective"]), rel=1e-11)
    assert ttpkit.best_known(name).against_published(found.objective) >= 0
    assert row["instance_hash"] == fingerprint(ttpkit.load_instance(name))
    assert re.fullmatch("[0-9a-f]{7}", row["commit"])
