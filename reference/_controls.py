"""Control points: a curve in space is one scalar polynomial for each coordinate."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from ._numbers import exact_list, is_sequence


def by_coordinate(c: Any, operation: Callable[[list[mpq]], list[Any]]) -> list[Any]:
    """Apply an operation on scalar coefficients to each coordinate; its results become points again."""
    if not is_sequence(c):
        raise ValueError(f"the coefficients must be a sequence, got {type(c).__name__}")
    c = list(c)
    if not c:
        raise ValueError("there are no coefficients: a polynomial of degree n needs n + 1")
    if not is_sequence(c[0]):
        return operation(exact_list(c, "c"))
    if not all(is_sequence(point) and len(point) == len(c[0]) > 0 for point in c):
        raise ValueError("every control point must have the same number of coordinates, at least one")
    columns = [by_coordinate(column, operation) for column in zip(*c, strict=True)]
    return [list(point) for point in zip(*columns, strict=True)]
