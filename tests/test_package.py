import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ttpkit
from ttpkit.sources import closure, logic

ROOT = Path(__file__).parents[1]
LAYERS = [
    "control",
    "compiling",
    "model",
    "formats",
    "catalogue",
    "tours packing pareto",
    "proof",
    "search",
    "tandem kernels",
    "solvers",
    "analysis",
    "api checking",
    "runs",
    "experiments",
    "studies",
    "pipeline",
    "verify",
    "report",
    "cli",
]
WORKFLOW_ONLY = "snakemake nbformat nbconvert optuna jsonschema typst IPython"


def python(code, *arguments, **options):
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_imports_run_one_way():
    height = {package: k for k, layer in enumerate(LAYERS) for package in layer.split()}
    for path in (ROOT / "src/ttpkit").glob("*/**/*.py"):
        parts = path.relative_to(ROOT / "src").with_suffix("").parts
        for used in {module.split(".")[1] for module in closure(".".join(parts))} - {parts[1]}:
            assert height.get(used, -1) < height[parts[1]], (path, used)


def test_no_solver_can_reach_the_published_figures():
    from ttpkit.api.registry import ALGORITHMS, module_of

    assert not [m for m in closure(*map(module_of, ALGORITHMS)) if m.startswith("ttpkit.catalogue")]


def test_the_public_names_exist_and_are_documented():
    manual = (ROOT / "docs/api.md").read_text()
    for name in ttpkit.__all__:
        assert getattr(ttpkit, name).__doc__
        assert re.search(rf"`{name}\b", manual), name


def test_each_public_function_describes_its_parameters_and_its_result_and_has_an_example():
    for function in filter(inspect.isfunction, (getattr(ttpkit, name) for name in ttpkit.__all__)):
        signature, text = inspect.signature(function), function.__doc__
        assert re.findall(r"^ {8}([a-z_0-9]+): ", text, re.MULTILINE) == list(signature.parameters)
        assert ("Returns:" in text) == (signature.return_annotation is not None)
        assert re.search(rf">>> .*ttpkit\.{function.__name__}\(", text)


@pytest.mark.slow
def test_the_examples_in_the_manual_run(tmp_path):
    for page in ("README.md", "docs/api.md", "docs/best-known.md"):
        examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        code = re.sub(r"seconds=[\d.]+", r"\g<0> / 4", "".join(examples))
        assert float(python(code, cwd=tmp_path).split()[0]) > 15_000


def test_the_hash_of_a_users_file_sees_code_and_nothing_else():
    source = b'def f():\n    """One."""\n    return 1  # one\n'
    assert (
        logic(source)
        == logic(b"def f():\n\n    return (1)\n")
        != logic(source.replace(b"1 ", b"2 "))
    )


@pytest.mark.parametrize(
    "module",
    [
        "catalogue.rebuild",
        "catalogue.rules",
        "catalogue.downloads",
        "studies.greedy.fixed_tours",
        "studies.ibea.generators",
        "api.generate",
        "runs.identity",
        "runs.making",
    ],
)
def test_what_feeds_the_runs_imports_no_exhibit_and_no_solver(module):
    """Otherwise an edit to one of those would make every run due."""
    without = ("ttpkit.runs", "ttpkit.api") if module.startswith("runs") else ()
    packages = {name.split(".")[1] for name in closure(f"ttpkit.{module}", without=without)}
    assert not packages & {"analysis", "report", "experiments", "solvers", "tandem"}


def test_nothing_that_the_workflow_writes_affects_the_lint(tmp_path):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    for folder in ("benchmarks", "src"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for folder in ("instances", "runs", "results", "figures", "logs", ".snakemake"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "stray.py").write_text("import os")
    subprocess.run([sys.executable, "-m", "ruff", "check", "."], cwd=tmp_path, check=True)


def test_help_imports_nothing_heavy():
    assert "numpy" not in python(
        "import sys; from ttpkit.cli.main import run; run(['--help']); print(*sys.modules)"
    )


@pytest.mark.slow
def test_a_wheel_solves_from_a_path_with_spaces_without_the_workflows_packages(tmp_path):
    shutil.copytree(
        ROOT / "src", tmp_path / "source/src", ignore=shutil.ignore_patterns("*.egg-info")
    )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path / "source")
    target = tmp_path / "site packages"
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
    ]
    subprocess.run(
        [*pip, "--no-compile", "--target", target, tmp_path / "source"],
        check=True,
        capture_output=True,
    )
    before = sorted(target.rglob("*"))
    code = (
        f"import sys; sys.modules.update(dict.fromkeys('{WORKFLOW_ONLY}'.split()));"
        "sys.path.insert(0, sys.argv[1]);"
        "sys.dont_write_bytecode = True; import ttpkit; name = 'eil51_n50_uncorr_01';"
        "found = ttpkit.solve(name, iterations=1); ttpkit.plot(name, found.solution);"
        "print(ttpkit.__file__)"
    )
    assert str(target) in python(code, str(target), cwd=tmp_path)
    assert sorted(target.rglob("*")) == before
