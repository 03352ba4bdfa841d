"""The compiled loop over blocks of points. Importing this module loads Numba."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ._jit import compiled
from ._lanes import ALIGNMENT, WIDTH, load_block, not_finite, scratch, store_block

kernel: Any = None  # bound anew in each compiled copy of the loop


def _blocks(c: Any, parameters: Any, points: Any, buffer: Any, outputs: Any) -> bool:
    size = len(outputs[0])
    irregular = False
    for at in range(0, size, WIDTH):
        count = min(WIDTH, size - at)
        block = load_block(points, at, count)
        irregular |= not_finite(block)
        for column in range(len(c)):
            result = kernel(*((c[column],) + parameters + block + scratch(buffer)))  # noqa: RUF005
            store_block(outputs, at, column, count, result)
            irregular |= not_finite(result)
    return irregular


def drive(
    function: Callable[..., Any], c: Any, parameters: Any, points: Any, work: int | None, outputs: Any
) -> bool:
    """Fill the outputs. Returns whether a point or a result was not finite."""
    buffer = None if work is None else np.empty(work * WIDTH + ALIGNMENT // 8)
    return bool(compiled(_blocks, kernel=function)(c, parameters, points, buffer, outputs))
