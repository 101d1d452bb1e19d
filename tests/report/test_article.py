"""What the article's template is given."""

from pathlib import Path

from ttpkit.report.article import _claims
from ttpkit.report.overview import all_claims


def test_the_summary_knows_the_bases_that_a_sampled_verdict_covers(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    bases = {one["gist"]: one["bases"] for one in _claims(all_claims("standard", ["wsm"]))}
    assert {gist: names for gist, names in bases.items() if names} == {
        "Tuning chooses the uniform distribution for almost all groups": (
            "eil51, pr152, a280 and dsj1000"
        ),
        "WSM has a greater hypervolume than NDS-BRKGA on the larger instances": (
            "dsj1000 and fnl4461"
        ),
    }
