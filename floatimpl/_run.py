"""Run a kernel over arrays of points and coordinates, and never let a lost value pass in silence."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import SMALLEST_NORMAL, Doubles, RangeError
from ._backend import should_compile

_NUMPY_CELLS = 1 << 20
"""Doubles of scratch space that the NumPy path holds at once."""


@dataclass
class Job:
    """A call ``kernel(c, *parameters, *points, work)``, for scalar coefficients and one point."""

    name: str
    """The algorithm, as errors name it."""
    kernel: Callable[..., Any]
    operations: float
    """Roughly how many the kernel does."""
    work: int | None = None
    """Cells of scratch space, or None for a kernel without that argument."""
    parameters: tuple[Any, ...] = ()
    axes: int = 1
    """Leading axes of c that belong to the basis."""
    outputs: int = 1
    magnifies_underflow: bool = False
    """Whether it multiplies coefficients by computed factors that can underflow."""


def run(job: Job, c: Doubles, *points: Any) -> Any:
    """Return an array of shape ``points.shape + c.shape[axes:]``, or a tuple of them.

    Each of ``points`` is an array or a tuple of arrays, all of one shape. A point that is not finite gives
    NaN. Only the first output must be finite: an infinite bound is still a bound.
    """
    shape = next(_leaves(points)).shape + c.shape[job.axes :]
    flat = _mapped(lambda array: array.reshape(-1), points)
    size = len(next(_leaves(flat)))
    columns = c.reshape(*c.shape[: job.axes], -1)
    outputs = tuple(np.empty((size, columns.shape[-1])) for _ in range(job.outputs))
    if size:
        fill = _on_lanes if should_compile(job.kernel, outputs[0].size, job.operations) else _on_numpy
        with np.errstate(all="ignore"):
            irregular = fill(job, columns, flat, outputs)
        if irregular:
            _settle_irregular(job, flat, outputs)
        if job.magnifies_underflow:
            _refuse_magnified_underflow(job, columns, flat, outputs[0])
    results = tuple(output.reshape(shape)[()] for output in outputs)
    return results if job.outputs > 1 else results[0]


def _leaves(points: Any) -> Iterator[Doubles]:
    for part in points:
        yield from _leaves(part) if isinstance(part, tuple) else (part,)


def _mapped(function: Callable[[Doubles], Doubles], points: Any) -> Any:
    return tuple(_mapped(function, part) if isinstance(part, tuple) else function(part) for part in points)


def _rows(points: Any, index: Any) -> Any:
    return _mapped(lambda array: array[index], points)


def _strided(array: Doubles) -> Any:
    """A read-only view, so that writable and read-only inputs share one compiled form."""
    view = array.view()
    view.flags.writeable = False
    return view


def _on_lanes(job: Job, columns: Doubles, points: Any, outputs: tuple[Doubles, ...]) -> bool:
    from ._driver import drive

    c = np.array(columns.transpose(-1, *range(job.axes)), order="C")
    return drive(job.kernel, c, job.parameters, _mapped(_strided, points), job.work, outputs)


def _on_numpy(job: Job, columns: Doubles, points: Any, outputs: tuple[Doubles, ...]) -> bool:
    size, width = outputs[0].shape
    step = max(1, min(8192, _NUMPY_CELLS // (job.work or 1)) // width)
    regular = True
    for start in range(0, size, step):
        block = _rows(points, np.s_[start : start + step, None])
        work = () if job.work is None else ([None] * job.work,)
        result = job.kernel(columns, *job.parameters, *block, *work)
        for output, values in zip(outputs, result if job.outputs > 1 else (result,), strict=True):
            output[start : start + step] = values
            regular = regular and bool(np.isfinite(values).all())
        regular = regular and all(np.isfinite(array).all() for array in _leaves(block))
    return not regular


def _point(points: Any, row: Any) -> str:
    return ", ".join(repr(float(array[row])) for array in _leaves(points))


def _settle_irregular(job: Job, points: Any, outputs: tuple[Doubles, ...]) -> None:
    undefined = np.zeros(len(outputs[0]), dtype=bool)
    for array in _leaves(points):
        undefined |= ~np.isfinite(array)
    lost = ~np.isfinite(outputs[0]).all(axis=1)
    for output in outputs[1:]:
        lost |= np.isnan(output).any(axis=1)
    lost &= ~undefined
    if lost.any():
        raise RangeError(f"{job.name} overflows or divides by zero at {_point(points, lost.argmax())}")
    for output in outputs:
        output[undefined] = np.nan


def _refuse_magnified_underflow(job: Job, columns: Doubles, points: Any, values: Doubles) -> None:
    """An underflow in a factor costs up to 2^−1075 times a coefficient.

    That is negligible where it stays at the level of underflow itself, or below u times the value. The other
    points run again with the underflow flag watched.
    """
    largest = np.abs(columns).reshape(-1, columns.shape[-1]).max(axis=0)
    if largest.max() <= 2.0**52:
        return
    exposed = (largest > 2.0**52) & (np.abs(values) < largest * SMALLEST_NORMAL * job.operations)
    for row, column in np.argwhere(exposed):
        try:
            with np.errstate(all="ignore", under="raise"):
                outputs = tuple(np.empty((1, 1)) for _ in range(job.outputs))
                _on_numpy(job, columns[..., column, None], _rows(points, np.s_[row : row + 1]), outputs)
        except FloatingPointError:
            raise RangeError(
                f"{job.name} underflows at {_point(points, row)}, in a factor of a very large coefficient"
            ) from None
