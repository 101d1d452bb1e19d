from pathlib import Path

import pytest

import ttpkit
from ttpkit.catalogue.tables import rows

RECORDS = sorted((Path(__file__).parents[1] / "results/records").glob("*.sol.gz"))
REFERENCE = {row["instance"]: float(row["objective"]) for row in rows("best_known")}
IN_WHEEL = {row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] == "yes"}


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.name)
def test_a_kept_solution_is_better_than_the_reference_value(path, request):
    name = path.name.removesuffix(".sol.gz")
    if name.split("_")[0] not in IN_WHEEL:
        request.getfixturevalue("data")
    found = ttpkit.evaluate(name, path)
    assert found.feasible
    assert found.objective > REFERENCE[name] + 0.5
