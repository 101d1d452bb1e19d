"""What the moves of one search work on."""

from typing import NamedTuple

from ttpkit.model.problem import Problem
from ttpkit.tandem.appraisal import Base
from ttpkit.tours.moves import Queue, Steps
from ttpkit.tours.neighbours import Neighbours
from ttpkit.tours.pieces import Pieces


class Workspace(NamedTuple):
    """A level, a solution on it, and scratch space. Or-opt moves up to `longest_stretch` cities."""

    problem: Problem
    near: Neighbours
    base: Base
    pieces: Pieces
    queue: Queue
    steps: Steps
    longest_stretch: int
