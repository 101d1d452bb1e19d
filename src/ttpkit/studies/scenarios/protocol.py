"""What the scenario study runs."""

from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import EXTRA, Settings
from ttpkit.studies.budgets import budget, is_thorough

ALGORITHMS = ("ea", "s5", "c5")
ALPHAS = (0.8, 0.9)
SETS, DELTA_FOLDER = "instances/scenarios", "delta-"
PAPERS_DELTA = 20


def scenario_file(settings: Settings, instance: str, name: str) -> str:
    """Return where a scenario set is kept. An archived run is found by the name of this file, so
    the name has any other delta than the paper's."""
    delta = settings["scenarios"]["delta"]
    folder = settings["preset"] + f"/{DELTA_FOLDER}{delta}" * (delta != PAPERS_DELTA)
    return f"{SETS}/{folder}/{instance}-{name}.csv"


def plan(settings: Settings) -> list[Request]:
    """Under "forbid" alpha plays no part, so those runs are made once, with alpha 1."""
    section = settings["scenarios"]
    experiments = [
        *(("forbid", 1.0, algorithm) for algorithm in ALGORITHMS),
        *(("conditional", alpha, algorithm) for alpha in ALPHAS for algorithm in ALGORITHMS),
        ("literal", ALPHAS[0], "s5"),
        ("forbid", 1.0, EXTRA),
    ]
    requests = []
    for instance in section["instances"]:
        for name in section["sets"]:
            table = scenario_file(settings, instance, name)
            for overflow, alpha, label in experiments:
                setting = {"overflow": overflow, "alpha": alpha}
                thorough = overflow == "forbid" and label != EXTRA
                effort = (
                    section["thorough"] if thorough and is_thorough(section, instance) else section
                )
                requests.append(
                    Request(
                        "solve",
                        "tandem" if label == EXTRA else label,
                        instance=instance_file(instance),
                        tags={"instance": instance, "set": name, **setting, "algorithm": label},
                        rule={"scenarios": table, **setting},
                        needs=[table],
                        **budget(settings, effort, instance, label == EXTRA),
                    )
                )
    return requests
