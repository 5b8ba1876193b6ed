"""Skip the stage of a live panel that the moved control does not affect."""

import copy
import functools
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _same(a: Any, b: Any) -> bool:
    if type(a) is not type(b):
        return False
    if isinstance(a, np.ndarray):
        return a.dtype == b.dtype and np.array_equal(a, b)
    if isinstance(a, tuple | list):
        return len(a) == len(b) and all(map(_same, a, b))
    return bool(a == b)


def remember(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorate a function so that a call with the same arguments as the last one reuses its result.

    Arrays are compared by their contents. The result is shared between calls: do not change it in place.

    Examples
    --------
    >>> doubled = remember(lambda image: 2 * image)
    >>> doubled(np.ones(3)) is doubled(np.ones(3))
    True
    """
    last: tuple[Any, Result] | None = None

    @functools.wraps(function)
    def remembering(*args: Arguments.args, **options: Arguments.kwargs) -> Result:
        nonlocal last
        key, entry = (args, sorted(options.items())), last
        if entry is None or not _same(entry[0], key):
            last = entry = copy.deepcopy(key), function(*args, **options)
        return entry[1]

    return remembering
