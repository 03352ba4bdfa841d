"""The eigenvalues of ZᵀZ, for a bidiagonal Z given by the squares q and e of its entries."""

from __future__ import annotations

import ctypes
from functools import cache
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr

from ._precision import bits, wide
from ._tables import Table

_TOP = 900
"""The largest entry is scaled to 2^900, and dqds is trusted down to 1, where no quotient can underflow."""


@cache
def _dlasq2() -> tuple[Any, Any]:
    """LAPACK's dqds, and its integer type. SciPy exports it to Cython only."""
    from scipy.linalg import cython_lapack

    capsule, api = cython_lapack.__pyx_capi__["dlasq2"], ctypes.pythonapi
    name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))(capsule)
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", api)
    )
    function = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 3)(pointer(capsule, name))
    return function, ctypes.c_int64 if b"int64" in name else ctypes.c_int


def spectrum(q: Table, e: Table) -> Table:
    """Wide numbers in and out, in decreasing order. Every q is positive.

    A spectrum too wide for LAPACK has a wide gap, at which a few steps with no shift split the array.
    """
    found: list[Any] = []
    pending = [(list(q), list(e))]
    with bits(80):
        while pending:
            block = pending.pop()
            if values := _lapack(*block):
                found += values
            else:
                pending += _step(*block)
    with bits():
        return wide(sorted(found, reverse=True))


def _lapack(q: list[Any], e: list[Any]) -> list[Any]:
    """The eigenvalues, or none if they are too far apart."""
    if not e:
        return q
    function, integer = _dlasq2()
    order, status, z = len(q), integer(0), np.zeros(4 * len(q))
    scale = mpfr(2) ** (_TOP - gmpy2.get_exp(max(q + e)))
    if min(q) * scale < 1:
        return []
    z[0 : 2 * order : 2], z[1 : 2 * order - 1 : 2] = ([float(x * scale) for x in part] for part in (q, e))
    function(ctypes.byref(integer(order)), z.ctypes.data, ctypes.byref(status))
    if status.value:
        raise np.linalg.LinAlgError(f"LAPACK's dlasq2 did not converge (status {status.value})")
    return [x / scale for x in z[:order].tolist()] if z[:order].min() >= 1 else []


def _step(q: list[Any], e: list[Any]) -> list[tuple[list[Any], list[Any]]]:
    """One dqd transform. An e ≤ 2^−120·d is dropped, which keeps 58 bits of each eigenvalue."""
    blocks: list[tuple[list[Any], list[Any]]] = [([], [])]
    d = q[0]
    for coupling, following in zip(e, q[1:], strict=True):
        if coupling * 2**120 <= d:
            blocks[-1][0].append(d)
            blocks.append(([], []))
            d = following
        else:
            share = following / (d + coupling)
            blocks[-1][0].append(d + coupling)
            blocks[-1][1].append(coupling * share)
            d *= share
    blocks[-1][0].append(d)
    return blocks
