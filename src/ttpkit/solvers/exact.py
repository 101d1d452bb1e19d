"""The optimal tour and packing of a small instance, with a proof."""

from ttpkit.errors import require_positive
from ttpkit.proof.layers import MEGABYTES, MOST_CITIES
from ttpkit.proof.prove import cheap_bound, tours_matter, without_oversized_items
from ttpkit.search.single import Search, limit_objective
from ttpkit.search.task import Task
from ttpkit.tandem.solve import prove_best, search_briefly, search_tours

_TOY_CITIES = 12


def toy_cities(task: Task) -> int | None:
    """Rehearse the proof if there will be one."""
    return _TOY_CITIES if task.instance.n_cities <= MOST_CITIES else None


def exact(search: Search, megabytes: float = MEGABYTES) -> None:
    """The proof's tables may take so many `megabytes`. An iteration is 10,000 of its steps."""
    megabytes = require_positive("megabytes", megabytes)
    problem, n = search.problem, search.instance.n_cities
    if too_many := n > MOST_CITIES and tours_matter(problem):
        search.cautions.append(
            f"{n:,} cities are too many for exact, which searches up to {MOST_CITIES}; "
            "the solution is tandem's, and the upper bound is loose"
        )
    search.budget.before_set_up(n, len(problem.profit))
    limit_objective(search, cheap_bound(without_oversized_items(problem)))
    if too_many:
        search_tours(search)
    else:
        search_briefly(search)
        prove_best(search, megabytes)
