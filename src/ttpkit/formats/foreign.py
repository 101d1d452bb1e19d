"""Names the formats that get mistaken for an instance."""

from collections.abc import Collection

from ttpkit.formats.text import Lines, key_and_value


def foreign_format(text: Lines, missing: Collection[str]) -> str | None:
    """Say what a file is that lacks these keys of a `.ttp` header, if that can be told."""
    keys = dict(key_and_value(s) for i, s in enumerate(text.lines[:99]) if not text.is_numeric(i))
    names = " ".join(s.upper() for i, s in enumerate(text.lines) if not text.is_numeric(i))
    names, first = names.replace("_", " "), text.lines[0]
    if "MAX TIME" in keys and "RENTING RATIO" in missing:
        return "MAX TIME and no rent mark a file of the Thief Orienteering Problem, not of the TTP"
    if "NUMBER OF ITEMS" not in missing or "ITEMS SECTION" in names:
        return None
    if "TOUR SECTION" in names:
        return "this is a tour, not an instance"
    if "DEMAND SECTION" in names:
        return "this is a vehicle routing problem, not a TTP instance"
    if "NODE COORD SECTION" in names or "EDGE WEIGHT SECTION" in names:
        return "this is a TSPLIB file, with cities but no items; `ttpkit generate` adds some"
    if first.startswith("{"):
        return "this is JSON; an instance must be in the .ttp format, or be built as an Instance"
    if first.startswith("["):
        return "this looks like a solution; the instance comes first"
    widths = [len(line.split()) for line in text.lines[:12]]
    if first.isdecimal() and widths[:3] == [1, 1, 1] and int(first) in widths[3:] and first != "1":
        return "this is the distance-matrix format of Bonyadi et al. (2013), which is not supported"
    if all(map(text.is_numeric, range(len(text.lines)))):
        return "it has only numbers, and no .ttp header; `ttpkit generate` makes instances"
    return None
