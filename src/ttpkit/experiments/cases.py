"""What an experiment's algorithms are run on: instances, each under one or more capacity rules."""

import fnmatch
import glob
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.analysis.wording import USERS
from ttpkit.api.generate import instance_named
from ttpkit.catalogue import names
from ttpkit.catalogue.rebuild import identify, load_instance, write_instance
from ttpkit.catalogue.rules import is_papers_set
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError, require_choice
from ttpkit.experiments.own_scenarios import own_scenarios
from ttpkit.formats.text import stem
from ttpkit.model.capacity import Scenarios, TailBound
from ttpkit.model.instance import Instance, fingerprint
from ttpkit.runs.plan import instance_file

_SELECTORS = ("pattern", "cities", "kind", "items_per_city", "category")
_RULE_OPTIONS = ("scenarios", "alpha", "delta", "overflow", "inequality")
_RANDOM_NAMES = "; random cities go by a name like random20_n57_uncorr_05_seed1, with 3 x 19 items"


class Case(NamedTuple):
    """An `instance` and a `rule` by their names in the tables. `source` is the instance's file or
    benchmark name, and `options` are those of `make_rule`. An instance that was given by a name
    has that as its `recipe`, and can be made from it before its file exists."""

    instance: str
    source: str
    recipe: str | None
    rule: str | None
    options: dict[str, Any]

    @property
    def label(self) -> str:
        """Both names."""
        return f"{self.instance}, {self.rule}" if self.rule else self.instance

    def load(self) -> Instance:
        """Read or make the instance."""
        is_due = self.recipe and not os.path.exists(self.source)
        return instance_named(str(self.recipe)) if is_due else load_instance(self.source)

    @property
    def n_cities(self) -> int:
        """The size of the instance."""
        name = self.recipe and (names.find_name(self.recipe) or names.find_random_name(self.recipe))
        return (name or self.load()).n_cities

    @property
    def benchmark(self) -> str | None:
        """The benchmark instance that it is. A file is recognised by its content alone."""
        name = names.find_name(self.recipe) if self.recipe else identify(self.load())
        return str(name) if name else None


def cases(
    instances: Any, rules: Any, folder: Path, as_files: bool, in_workflow: bool
) -> list[Case]:
    """Pair each instance with each rule. What is only in memory is written under `folder`, and so
    are benchmark instances if they are wanted `as_files`. `in_workflow`, a rule makes the
    file of each name instead."""
    found: dict[str, Case] = {}
    named = _rules(rules)
    for name, given in _instances([] if instances is None else instances):
        recipe = given if isinstance(given, str) and not os.path.isfile(given) else None
        to_be_made = instance_file(recipe) if in_workflow and recipe else None
        source = to_be_made or _source(given, folder, as_files)
        if in_workflow and re.search("[{}]", source):
            raise InputError(f"{source}: Snakemake takes braces for a wildcard; rename the file")
        if name in found and os.path.realpath(found[name].source) != os.path.realpath(source):
            raise InputError(
                f"instances: two different ones are called {name!r}; name them, as in "
                "{'first': ..., 'second': ...}"
            )
        found[name] = Case(name, source, recipe, None, {})
    if not found:
        raise InputError("instances: there is none to run on")
    return [_under(case, *rule, folder) for case in found.values() for rule in named.items()]


def _instances(given: Any) -> list[tuple[str, Instance | str]]:
    """Return each instance with its name."""
    if isinstance(given, Instance):
        return [(given.name, given)]
    if isinstance(given, str | os.PathLike):
        spelled = _spelled(os.fspath(given))
        return [(stem(one) if os.path.isfile(one) else one, one) for one in spelled]
    if isinstance(given, Mapping) and given and given.keys() <= {*_SELECTORS}:
        if not (selected := names.instances(**given)):
            raise InputError(f"instances: no benchmark instance has {dict(given)}")
        return [(name, name) for name in selected]
    if isinstance(given, Mapping):
        return [(str(name), _only(name, one)) for name, one in given.items()]
    if not isinstance(given, Iterable):
        raise InputError(f"an instance is a name, a pattern, a file or an Instance, not {given!r}")
    return [pair for one in given for pair in _instances(one)]


def _only(name: str, given: Any) -> Instance | str:
    if not isinstance(given, Instance | str | os.PathLike):
        require_choice("way to select instances", name, _SELECTORS)
    if len(found := _instances(given)) != 1:
        raise InputError(f"instances: {name!r} must name one instance, and not {len(found)}")
    return found[0][1]


def _spelled(text: str) -> list[str]:
    """Return the files, or else the names, that a text stands for."""
    if os.path.isfile(text):
        return [text]
    if name := names.find_name(text) or (names.find_random_name(text) and text):
        return [str(name)]
    if text == "categorised":
        return [row["instance"] for row in rows("categorised")]
    pattern = os.path.join(glob.escape(text), "*.ttp*") if os.path.isdir(text) else text
    if files := sorted(filter(os.path.isfile, glob.glob(pattern))):
        return files
    matching = names.instances(text) if text else []
    # "a280_n279" is not to take in "a280_n2790", nor "*_uncorr_*1" the category 10.
    for form in (text, f"{text}_*", "*"):
        if found := [name for name in matching if fnmatch.fnmatch(name.lower(), form.lower())]:
            return found
    hint = _RANDOM_NAMES if text.startswith("random") else names.nearest_name(text)
    raise InputError(f"{text}: no such file, benchmark instance or pattern{hint}")


def _source(given: Instance | str, folder: Path, as_files: bool) -> str:
    if isinstance(given, Instance):
        name = f"{fingerprint(given)}/" + re.sub(r"[^\w. -]+", "_", given.name)[:120]
    elif os.path.isfile(given) or (names.find_name(given) and not as_files):
        return given
    else:
        name = given
    if not (path := folder / "instances" / f"{name}.ttp").exists():
        random = isinstance(given, str) and names.find_random_name(given)
        write_instance(path, instance_named(name) if random else given)
    return str(path)


def _rules(given: Any) -> dict[str | None, Any]:
    """Return each rule under its name; with none at all, that name is None."""
    if given is None:
        return {None: None}
    if isinstance(given, Mapping) and not (given and given.keys() <= {*_RULE_OPTIONS}):
        named: dict[str | None, Any] = {str(name): rule for name, rule in given.items()}
    else:
        alone = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
        several = [given] if alone else list(given)
        named = {rule_name(rule): rule for rule in several}
        if len(named) < len(several):
            raise InputError("rules: two would have the same name; map a name to each")
    if not named:
        raise InputError("rules: there is none; leave it out for a fixed capacity")
    return named


def rule_name(rule: Any) -> str:
    """Return the name of a rule that was given none."""
    if isinstance(rule, TailBound):
        rule = vars(rule)
    if isinstance(rule, Scenarios):
        return f"{len(rule.weights)} scenarios, alpha={rule.alpha:g}"
    if isinstance(rule, Mapping):
        return " ".join(f"{key}={_brief(one)}" for key, one in rule.items() if one is not None)
    return "fixed" if rule is None else getattr(rule, "__name__", f"scenarios={_brief(rule)}")


def _brief(value: Any) -> Any:
    is_whole_path = isinstance(value, str) and os.path.isabs(value)
    return os.path.relpath(value) if is_whole_path else getattr(value, "__name__", value)


def _under(case: Case, name: str | None, rule: Any, folder: Path) -> Case:
    """Give a case a rule, as the options from which `make_rule` makes that again."""
    rule = rule(case.load()) if callable(rule) else rule
    if isinstance(rule, str | os.PathLike | Scenarios):
        rule = {"scenarios": rule}
    options = vars(rule) if isinstance(rule, TailBound) else {} if rule is None else rule
    if not isinstance(options, Mapping):
        raise InputError(f"a rule is a TailBound, Scenarios, 'A', 'B', 'C' or None, not {rule!r}")
    for key in options:
        require_choice("option of a rule", key, _RULE_OPTIONS)
    options = {key: value for key, value in options.items() if value is not None}
    if "scenarios" in options and not is_papers_set(options["scenarios"]):
        instance, name = replace(case.load(), name=case.instance), f"{name}{USERS}"
        options = own_scenarios(options.pop("scenarios"), instance, folder) | options
    return case._replace(rule=name, options=options)
