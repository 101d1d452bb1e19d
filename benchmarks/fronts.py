"""The bi-objective algorithms:  fronts.py wsm WSM_FOLDER | tandem [SECONDS]"""

import sys

import peers
from ledger import Ledger, Row

import ttpkit
from ttpkit.pareto.archive import non_dominated
from ttpkit.studies.results import published
from ttpkit.studies.wsm.collect import published_hypervolume

CONTEST = published("competition_2019").set_index("instance")


def wsm() -> None:
    """WSM beside its authors' Java for 60 seconds each, both cut to the competition's limit."""

    def measure(instance: str) -> Row:
        theirs, box = peers.java_wsm(sys.argv[2], instance, 60), CONTEST.loc[instance]
        return {
            "ours": published_hypervolume(ttpkit.front(instance, "wsm", seconds=60).points, box),
            "java": published_hypervolume(theirs[non_dominated(theirs)], box),
            "published_10_minutes": box.hv_wsm_10min,
        }

    for name in CONTEST.index[:6]:
        Ledger("wsm", sys.argv[2]).row(measure, instance=name)


def tandem() -> None:
    """The front that a user gets with the competition's limit; tandem never sees its box."""

    def measure(instance: str, seconds: int) -> Row:
        box = CONTEST.loc[instance]
        found = ttpkit.front(instance, seconds=seconds, max_solutions=int(box.max_solutions))
        return {
            "ours": published_hypervolume(found.points, box),
            "published_wsm_5_hours": box.hv_wsm_5h,
            "published_best": max(box.hv_hpi, box.hv_ndsbrkga, box.hv_wsm_5h),
        }

    for name in CONTEST.index:
        Ledger("tandem_fronts").row(measure, instance=name, seconds=int([*sys.argv, "60"][2]))


if __name__ == "__main__":
    {"wsm": wsm, "tandem": tandem}[sys.argv[1]]()
