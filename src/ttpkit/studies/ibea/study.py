"""The IBEA study, and what it shows."""

from ttpkit.studies import exhibits
from ttpkit.studies.effort import EXTRA_RUNS, Part, Protocol
from ttpkit.studies.exhibits import figure, table
from ttpkit.studies.ibea import collect, figures, protocol, tables
from ttpkit.studies.ibea.claims import claims, findings
from ttpkit.studies.ibea.protocol import FIGURE_INSTANCES, LONG
from ttpkit.studies.ibea.tables import GENERATIONS, GENERATOR_RUNS, RUNS, evidence
from ttpkit.studies.study import Collector, Paper, Preparation, Study

_IS_LONG = f"algorithm.str.endswith('{LONG}')"
_EVEN = f"solutions > 0 and not {_IS_LONG}"
_ALL_SETTINGS = Part(_EVEN, "for the IBEA")
_JUDGED = Part(f"{_EVEN} and iterations == iterations.where({_EVEN}).max()", "for the IBEA")
_LONG = Part(_IS_LONG, "for the IBEA with FPS alone")
_UNLESS_LONG = f"{_EVEN} and iterations == iterations.where(solutions > 0).max()"
_RIVAL = Part("algorithm == 'ma2b'", "for MA2B", Protocol(RUNS, None, "s", 9))
_LONGEST = (Part(_UNLESS_LONG, "for the IBEA"), _LONG, _RIVAL)
_PAPERS_TOURS = Protocol(GENERATOR_RUNS, None, "s", len(FIGURE_INSTANCES))
_TOURS = Part("", "for each tour generator", _PAPERS_TOURS, table="generators")
_EXHIBITS = (
    exhibits.claims(claims, (_JUDGED, _LONG, _RIVAL, _TOURS)),
    figure(
        figures.figure1,
        "The best reward on each distinct tour of each generator, on eil76.",
        (_TOURS,),
    ),
    figure(
        figures.figure2,
        "The fronts of Inver-over's tours, both ways, on eil76 1 unc 01.",
        (_TOURS,),
    ),
    figure(
        figures.figure3,
        "Each selection against uniform selection: the mean of -log10 p in Welch's test over the "
        "instances of a kind, negative where it did worse. The published results are shown only "
        "beside runs of their 20,000 generations: on the same instances, and as if from as many "
        "runs.",
        (_JUDGED,),
    ),
    table(
        tables.table1,
        "The best reward of a run: mean ± standard deviation, and maximum. A maximum grows with "
        "the number of runs, so compare only the means.",
        shows=(*_LONGEST, EXTRA_RUNS),
    ),
    table(
        tables.settings,
        "Not in the paper: reward and hypervolume of all sixteen settings.",
        shows=(_ALL_SETTINGS,),
    ),
    *exhibits.calibration(evidence, _LONGEST),
    exhibits.findings(findings, _LONGEST),
)

STUDY = Study(
    name="ibea",
    title="Weight against reward, the hybrid IBEA (Wu, Polyakovskiy, Wagner and Neumann 2018)",
    plan=protocol.plan,
    exhibits=_EXHIBITS,
    paper=Paper("Hybrid IBEA", evidence, Protocol(RUNS, GENERATIONS, "generations", 9), "figure3"),
    collector=Collector(collect.collect, ()),
    preparation=Preparation(
        protocol.generators_seconds,
        protocol.generators_files,
        collect.pack_tours,
        protocol.TOUR_TABLES,
    ),
    check=protocol.check,
    contest=tables.contest,
)
