"""Compiling and caching kernels, and running without the compiler."""

import importlib
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ttpkit
from ttpkit import portable
from ttpkit.compiling.descriptions import kernel_key

CALLEE = """
from typing import NamedTuple
from ttpkit.compiling.jit import inlined, kernel

class Pair(NamedTuple):
    left: float
    right: float

SCALE = 1

@inlined
def inner(x):
    return SCALE * x

@kernel
def middle(pair):
    return inner(pair.left) + 10
"""
CALLER = """
from callee import middle
from ttpkit.compiling.jit import kernel

@kernel
def outer(pair):
    return middle(pair) + 100
"""
PRELUDE = """
import importlib, pathlib, callee, caller

def edit(old, new):
    path = pathlib.Path(callee.__file__)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))

def show():
    value = caller.outer(callee.Pair(1.0, 2.0))
    print(int(value), "loaded" if caller.outer.stats.cache_hits else "compiled")
"""


def python(code, folder, **environment):
    done = subprocess.run(
        [sys.executable, "-B", "-c", code],
        cwd=folder,
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture
def session(tmp_path):
    (tmp_path / "callee.py").write_text(CALLEE)
    (tmp_path / "caller.py").write_text(CALLER)
    cache = str(tmp_path / "cache")
    return lambda code, before="": python(before + PRELUDE + code, tmp_path, TTPKIT_CACHE=cache)


BOTH = "importlib.reload(callee); importlib.reload(caller)"


@pytest.mark.parametrize(
    ("old", "new", "value", "reload"),
    [
        ("+ 10", "+ 20", 121, BOTH),
        ("SCALE = 1", "SCALE = 3", 113, BOTH),
        ("left: float\n    right", "right: float\n    left", 112, BOTH),
        ("SCALE = 1", "SCALE = 3", 113, "importlib.reload(callee)"),
        ("SCALE = 1", "SCALE = 3", 113, "importlib.reload(caller)"),
    ],
)
@pytest.mark.slow
def test_an_edit_and_a_reload_poison_no_later_session(session, tmp_path, old, new, value, reload):
    first = session(
        f"callee.middle(callee.Pair(1.0, 2.0)); edit({old!r}, {new!r}); {reload}; show()"
    )
    assert reload != BOTH or first.stdout == f"{value} compiled\n"
    assert session("show()").stdout.split()[0] == str(value)
    (tmp_path / "callee.py").write_text(CALLEE)
    assert session("show()").stdout.split()[0] == "111"


@pytest.mark.slow
def test_a_kernel_is_loaded_until_its_callee_changes_but_for_comments(session):
    assert (
        session("show(); edit('\\nSCALE = 1', '\\n# Why.\\nSCALE = 1')").stdout == "111 compiled\n"
    )
    printed = session(f"show(); edit('+ 10', '+ 20'); {BOTH}; show()").stdout
    assert printed == "111 loaded\n121 compiled\n"


@pytest.mark.slow
def test_a_function_named_like_a_field_does_not_keep_a_kernel_out_of_the_cache(session, tmp_path):
    (tmp_path / "callee.py").write_text(f"{CALLEE}\ndef left(): pass")
    assert [session("show()").stdout for _ in range(2)] == ["111 compiled\n", "111 loaded\n"]


def test_every_kernel_can_be_cached():
    names = (one.name for one in pkgutil.walk_packages(ttpkit.__path__, "ttpkit."))
    modules = [importlib.import_module(name) for name in names if "__main__" not in name]
    kernels = {
        one.py_func
        for module in modules
        for one in vars(module).values()
        if isinstance(getattr(one, "targetoptions", None), dict)
    }
    assert len({kernel_key(kernel) for kernel in kernels}) == len(kernels) > 100


@pytest.mark.parametrize(
    "change",
    [
        "import numba.core.compiler as c; del c.CompileResult._rebuild\n",
        "import numba.core.compiler as c; c.CompileResult._reduce = lambda self, more: 0\n",
    ],
)
@pytest.mark.slow
def test_kernels_are_compiled_anew_if_the_cache_fails_with_this_numba(session, change):
    session("show()", change)
    done = session("show()", change)
    assert (done.stdout, "RuntimeWarning" in done.stderr) == ("111 compiled\n", True)


@pytest.mark.slow
def test_the_error_names_an_option_that_numba_has_lost(session):
    change = "import numba.core.cpu as c; del c._options_mixin.no_cfunc_wrapper\n"
    code = "try: show()\nexcept KeyError as error: print(error)"
    assert "no_cfunc_wrapper" in session(code, change).stdout


EVERYTHING = """
import warnings, naive, searches
warnings.simplefilter("error")
warnings.filterwarnings("ignore", ".*found no solution")
corners = naive.awkward_instances()
instances = [corners[name] for name in ("one item", "weightless", "one point", "no rent")]
instances.append(naive.random_instance(0, 55, 60))
for instance in instances:
    searches.RULES.update(zip(searches.RULES, naive.rules(instance)))
    for case in searches.CASES:
        if case[2] in ("fixed", "chebyshev", "conditional") and case[3] == 1:
            small = {"ibea": {"population": 4}, "ndsbrkga": {"population": 10, "polish_every": 1}}
            options = {"parameters": small[case[1]]} if case[1] in small else {}
            steps = 150 if case[1] == "tandem" else 300  # Its step is a whole kick.
            print(case, *searches.run(case, instance, seconds=0.002, steps=steps, **options))
"""


@pytest.mark.slow
def test_every_algorithm_takes_the_same_course_with_the_compiler_off():
    on, off = (python(EVERYTHING, Path(__file__).parent, NUMBA_DISABLE_JIT=k).stdout for k in "01")
    assert on.splitlines() == off.splitlines() != []


def test_the_portable_functions_agree_with_numpys():
    values = np.random.default_rng(0).uniform(-70, 70, 10_000)
    np.testing.assert_allclose(portable.exp(values), np.exp(values), rtol=1e-15)
    positive = np.concatenate((np.exp(values), 1 + values / 1e6, [1e-30, 1, 2, 1e15]))
    np.testing.assert_allclose(portable.log(positive), np.log(positive), rtol=1e-15)
    assert portable.exp(np.array([0, -np.inf])).tolist() == [1, 0]
