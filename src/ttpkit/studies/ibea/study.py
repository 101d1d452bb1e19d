"""The IBEA study, and what it shows."""

from ttpkit.studies.exhibits import calibration, figure, table, verdicts
from ttpkit.studies.ibea import claims, exhibits, protocol
from ttpkit.studies.ibea.exhibits import evidence
from ttpkit.studies.results import EXTRA_RUNS, Part
from ttpkit.studies.study import Paper, Preparation, Study

_IBEA = Part("solutions > 0", "for the IBEA", "generations")
_RIVAL = Part("algorithm == 'ma2b'", "for MA2B")
_TOURS = Part("", "for each tour generator", table="generators")
_EXHIBITS = (
    verdicts(claims.claims, (_IBEA, _RIVAL, _TOURS)),
    figure(
        exhibits.figure1,
        "The best reward on each distinct tour of each generator, on eil76. In brackets are the "
        "numbers of tours, ours and published, with each direction counted as a tour.",
        (_TOURS,),
    ),
    figure(
        exhibits.figure2,
        "The fronts of Inver-over's tours, both ways, on eil76 1 unc 01.",
        (_TOURS,),
    ),
    figure(
        exhibits.figure3,
        "Each selection against uniform selection: the mean of -log10 p in Welch's test over the "
        "instances of a kind, negative where it did worse. A single run allows no test, and "
        "scores 0. Any published scores are computed as if from as many runs as ours.",
        (_IBEA,),
    ),
    table(
        exhibits.table1,
        "The best reward of a run: mean ± standard deviation, and maximum. A maximum grows with "
        "the number of runs, so compare only the means.",
        shows=(_IBEA, _RIVAL, EXTRA_RUNS),
    ),
    *calibration(evidence, (_IBEA, _RIVAL)),
)

_PROTOCOL = "30 runs of 20,000 generations on nine instances, and 10,000 of each tour generator"
_TITLE = (
    "Evolutionary Computation plus Dynamic Programming for the Bi-Objective "
    "Travelling Thief Problem"
)
_ABOUT = "Evolves tours, and packs each one exactly."
STUDY = Study(
    name="ibea",
    title="Weight against reward, the hybrid IBEA (Wu, Polyakovskiy, Wagner and Neumann 2018)",
    plan=lambda settings: list(protocol.plan(settings)),
    exhibits=_EXHIBITS,
    paper=Paper("Hybrid IBEA", evidence, _PROTOCOL, "figure3", _TITLE, _ABOUT),
    collect=protocol.collect,
    preparation=Preparation(
        protocol.generators_seconds,
        protocol.generators_files,
        protocol.pack_tours,
        protocol.TOUR_TABLES,
    ),
    published=exhibits.all_published,
    check=protocol.check,
)
