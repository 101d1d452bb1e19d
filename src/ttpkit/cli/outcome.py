"""Runs a command's search, and sees that its result is written and printed however it ends."""

import os
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from ttpkit.cli.console import Status, show, tell
from ttpkit.cli.signals import Signals
from ttpkit.control.status import OK
from ttpkit.errors import InputError, ReplayError

T = TypeVar("T")
_DIFFERS = 1


class Command(NamedTuple, Generic[T]):
    """A command's `name`, the `label` of its progress, and its `search`. It `write`s a result to
    files with these `endings`, and prints its `fields`, given whether it found anything."""

    name: str
    label: str
    search: Callable[..., T]
    write: Callable[[str, T], None]
    fields: Callable[[T, bool], dict[str, Any]]
    endings: Sequence[str] = ("",)


def carry_out(command: Command[T], given: Mapping[str, Any]) -> None:
    """Search, write and print. `given` has the command's argument and options by name."""
    from ttpkit.api.running import Interrupted

    status, signals = Status(command.label), Signals()
    interrupted, difference = False, None
    with signals.caught():
        try:
            result = command.search(progress=status)
        except Interrupted as stop:
            result, interrupted = stop.result, True
        except ReplayError as error:
            result, difference = error.result, str(error)
        finally:
            signals.interrupting = False
            status.erase()
        found = status.last is not None and status.last.best is not None
        doubt = "a placeholder" if not found else "a replay that differs" if difference else None
        written, failure = _write(command, result, given["output"], doubt)
        fields = command.fields(result, found) | _replay(command.name, status, given)
        _print(fields | {"output": written}, given)
    if failure:
        raise failure
    if interrupted or signals.first:
        tell(
            f"Interrupted: {'this is the best found so far' if found else 'nothing was found yet'}."
        )
        sys.exit(signals.exit_status)
    if difference:
        tell(f"ttpkit: {difference}")
        sys.exit(_DIFFERS)


def _write(
    command: Command[T], result: T, path: str | None, doubt: str | None
) -> tuple[str | None, Exception | None]:
    """Return where the result went, and what kept it from being written. One that is in `doubt`
    replaces no file."""
    if path is None:
        return None, None
    if doubt and any(os.path.isfile(f"{path}{ending}") for ending in command.endings):
        tell(f"ttpkit: {path} is left as it was, and not replaced by {doubt}")
        return None, None
    try:
        command.write(path, result)
    except (OSError, InputError, MemoryError) as error:
        return None, error
    return path, None


def _replay(name: str, status: Status, given: Mapping[str, Any]) -> dict[str, Any]:
    from ttpkit.search.calls import command_line

    last = status.last
    assert last
    checks = {"steps": last.steps, "checksum": last.checksum}
    others = ("instance", "parameters", "output", "as_json", "linkern", *checks)
    options = {option: value for option, value in given.items() if option not in others} | checks
    line = command_line(name, given["instance"], options, given.get("parameters", {}))
    return checks | {"versions": last.versions, "replay": None if last.steps is None else line}


def _print(fields: dict[str, Any], given: Mapping[str, Any]) -> None:
    from ttpkit.versions import in_words

    if not given["as_json"]:
        unchecked = given["steps"] is not None and given["checksum"] is None
        fields |= {
            "steps": "none: this run cannot be replayed"
            if fields["steps"] is None
            else fields["steps"],
            "status": None if fields["status"] == OK else fields["status"],
            "checksum": fields["checksum"] + " (not checked: give --checksum for that)" * unchecked,
            "versions": in_words(fields["versions"]),
        }
    show(fields, given["as_json"])
