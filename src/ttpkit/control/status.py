"""How a search ended. Only a run that is `OK` is an ordinary one."""

OK = "ok"
NOTHING_FOUND = "nothing_found"
"""No feasible solution was offered. The result is a placeholder with an empty knapsack."""
OVERRAN = "overran"
"""A user's function was still running after its grace. The result is what it offered in time."""
FAILED = "failed"
"""In the workflow, a user's function or program gave no sound result. The run is not stored."""
OUT_OF_MEMORY = "out_of_memory"
"""The search could not go on. The result is the best that it had found."""
EMPTY_HANDED = (NOTHING_FOUND, FAILED)
"""A run that ended so has no objective to count."""
