"""Writes an instance's cities as a TSPLIB problem, for other people's tour programs."""

from ttpkit.files import PathLike, write_file
from ttpkit.formats.text import plain
from ttpkit.model.instance import Instance


def write_tsplib(path: PathLike, instance: Instance) -> None:
    """Write the cities and the edge weight type."""
    lines = [
        "NAME : cities",
        "TYPE : TSP",
        f"DIMENSION : {instance.n_cities}",
        f"EDGE_WEIGHT_TYPE : {instance.edge_weight_type}",
        "NODE_COORD_SECTION",
        *(
            f"{i} {plain(x)} {plain(y)}"
            for i, (x, y) in enumerate(instance.coordinates.tolist(), 1)
        ),
        "EOF\n",
    ]
    write_file(path, "\n".join(lines))
