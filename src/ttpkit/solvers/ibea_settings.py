"""The IBEA's settings. This loads no Numba, so plans can import it."""

from typing import NamedTuple

INDICATORS = ("lhv", "lsc")
SELECTIONS = ("exp", "iq", "har", "fps", "ts", "bst", "ext", "uar")


class Reading(NamedTuple):
    """Where the authors' code differs from their text, or says what the text leaves open."""

    losses_as_printed: bool
    always_mutates: bool
    removes_oldest: bool
    patient_start: bool


READINGS = {"code": Reading(False, False, True, True), "text": Reading(True, True, False, False)}
