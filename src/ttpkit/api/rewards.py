"""The public function that makes a packer of a user's reward."""

import functools
from collections.abc import Callable

from ttpkit.errors import InputError, require_choice
from ttpkit.packing.own_rewards import Reward, name_of
from ttpkit.solvers.greedy import HYPER_HEURISTICS, by_own_rewards


def by_reward(function: Reward | str | list, mix: str | None = None) -> Callable[..., None]:
    """Make a packer that takes the item with the highest score first, as r1 to r7 do.

    Args:
        function: a reward, its "file.py:name", or a list of those to mix. It takes `items` and
            returns a score for each. `items` has the `instance`, and the arrays `profit`, `weight`,
            `distance` (still to go) and `load` (picked so far, from the item's city on).
            `extra_weight` is the room that a tail bound reserves for one more item.
        mix: one of "hh1" to "hh6", to run that hyper-heuristic with your rewards added to its own.

    Returns:
        An algorithm for `pack` and `compare`.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> packer = ttpkit.by_reward(lambda items: items.profit / (items.weight * items.distance))
    >>> ttpkit.pack(instance, range(12), packer).solution == ttpkit.pack(
    ...     instance, range(12), "r1").solution
    True
    """
    rewards = list(function) if isinstance(function, list | tuple) else [function]
    if not rewards or not all(callable(one) or ":" in str(one) for one in rewards):
        raise InputError(f"a reward is a function or its 'file.py:name', not {function!r}")
    if mix is not None:
        require_choice("mix", mix, HYPER_HEURISTICS)
    packer = functools.partial(by_own_rewards, rewards=rewards, mix=mix)
    vars(packer)["__name__"] = "+".join(map(name_of, [mix, *rewards] if mix else rewards))
    return packer
