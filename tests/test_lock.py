"""The lock is installed without dependencies, so it must be complete on every machine.

These tests are offline. What a package needs is read from its installed copy, so the needs of one
that is only for another machine, such as appnope, are checked when the tests run there.
"""

import functools
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from check_machine import Machine, refusal
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
LOCK, LAB = (
    [Requirement(line) for line in (ROOT / name).read_text().splitlines() if line[0] != "#"]
    for name in ("requirements.lock", "requirements-lab.lock")
)
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
SYSTEMS = {"Linux": "x86_64", "Darwin": "arm64"}


def environment(system, python):
    return {
        "implementation_name": "cpython",
        "implementation_version": python,
        "os_name": "posix",
        "platform_machine": SYSTEMS[system],
        "platform_python_implementation": "CPython",
        "platform_system": system,
        "python_full_version": python,
        "python_version": python.rpartition(".")[0],
        "sys_platform": system.lower(),
    }


def applies(requirement, where, extra=""):
    return not requirement.marker or requirement.marker.evaluate({**where, "extra": extra})


def version_of(pin):
    (exact,) = pin.specifier
    assert exact.operator == "==", pin
    return exact.version


@functools.cache
def declared(name, version):
    """Return the Pythons and the packages that a release needs, if it is the one installed."""
    for found in metadata.distributions(name=name):
        if found.version == version:
            needs = [Requirement(line) for line in found.requires or ()]
            return found.metadata.get("Requires-Python", ""), needs
    return None


def faults(lock, where, declared=declared, extras=("workflow", "test")):
    """Follow the project's requirements as an installer on that machine would."""
    chosen = [(canonicalize_name(p.name), version_of(p)) for p in lock if applies(p, where)]
    pins = dict(chosen)
    found = {f"{name} is pinned twice" for name, version in chosen if pins[name] != version}
    groups = [PROJECT["dependencies"], *map(PROJECT["optional-dependencies"].get, extras)]
    waiting = [("ttpkit", Requirement(line), "") for group in groups for line in group]
    seen = set()
    while waiting:
        user, need, extra = waiting.pop()
        name = canonicalize_name(need.name)
        if not applies(need, where, extra):
            continue
        if name not in pins or not need.specifier.contains(pins[name], prereleases=True):
            found.add(f"{user} needs {name}")
            continue
        pythons, needs = declared(name, pins[name]) or ("", [])
        if where["python_full_version"] not in SpecifierSet(pythons):
            found.add(f"{name} needs Python {pythons}")
        for wanted in {"", *need.extras}:
            if (name, wanted) not in seen:
                seen.add((name, wanted))
                waiting += [(name, further, wanted) for further in needs]
    return found


@pytest.fixture
def installed():
    for pin in LOCK:
        if applies(pin, {}) and not declared(pin.name, version_of(pin)):
            pytest.skip(f"{pin} is not installed: run `make setup`")


@pytest.mark.parametrize("python", ["3.11.2", "3.11.9", "3.12.0", "3.13.0"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_lock_is_complete_on_each_supported_machine(installed, system, python):
    assert not faults(LOCK, environment(system, python))


@pytest.mark.parametrize("system", SYSTEMS)
def test_jupyterlab_is_pinned_apart_and_moves_no_other_pin(system):
    where = environment(system, "3.11.2")
    assert "ttpkit needs jupyterlab" in faults(LOCK, where, extras=["lab"])
    assert not faults(LOCK + LAB, where, extras=["lab"])


@pytest.mark.parametrize(
    ("name", "instead", "system", "python", "fault"),
    [
        ("appnope", [], "Darwin", "3.13.0", "ipykernel needs appnope"),
        ("click", ["click==8.0"], "Linux", "3.13.0", "ttpkit needs click"),
        ("idna", ["idna==3.8", "idna==3.9"], "Linux", "3.13.0", "idna is pinned twice"),
        ("", [], "Linux", "3.10.0", "snakemake needs Python >=3.11"),
    ],
)
def test_a_broken_lock_is_noticed(installed, name, instead, system, python, fault):
    lock = [pin for pin in LOCK if pin.name != name] + [Requirement(line) for line in instead]
    assert fault in faults(lock, environment(system, python))


def test_a_pin_that_needs_a_later_patch_release_is_noticed():
    def strict(name, version):
        return (">=3.11.5" if name == "click" else ""), []

    assert faults(LOCK, environment("Linux", "3.11.2"), strict) == {"click needs Python >=3.11.5"}
    assert not faults(LOCK, environment("Linux", "3.11.5"), strict)


DEBIAN = Machine("3.11.2", "CPython", "Linux", "x86_64", "2.36")
MAC = Machine("3.13.1", "CPython", "Darwin", "arm64", "12.0")


@pytest.mark.parametrize("machine", [DEBIAN, MAC, DEBIAN._replace(processor="aarch64")])
def test_setup_goes_ahead_where_there_are_wheels(machine):
    assert not refusal(machine)


@pytest.mark.parametrize(
    ("machine", "cause"),
    [
        (DEBIAN._replace(python="3.14.0rc1"), "CPython 3.14.0rc1"),
        (DEBIAN._replace(build="free-threaded CPython"), "free-threaded"),
        (DEBIAN._replace(release="2.17"), "glibc 2.17"),
        (DEBIAN._replace(release=""), "a Linux without glibc"),
        (DEBIAN._replace(processor="ppc64le"), "Linux on ppc64le"),
        (MAC._replace(processor="x86_64"), "Intel Macs"),
        (MAC._replace(release="11.7"), "macOS 11.7"),
    ],
)
def test_setup_names_what_has_no_wheels_unless_told_to_compile(machine, cause):
    assert f"no wheels for {cause}" in refusal(machine)
    assert not refusal(machine, compiling=True)


def test_compiling_is_no_way_round_an_old_python():
    assert "3.9.18 is too old" in refusal(DEBIAN._replace(python="3.9.18"), compiling=True)
