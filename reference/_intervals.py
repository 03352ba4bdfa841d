"""Interval arithmetic, through mpmath, which is loaded on first use."""

from __future__ import annotations

from functools import lru_cache
from typing import Any


@lru_cache(maxsize=32)
def interval_context(precision: int) -> Any:
    """A context of our own: ``mpmath.iv`` has a precision that the caller may rely on."""
    from mpmath.ctx_iv import MPIntervalContext

    context = MPIntervalContext()
    context.prec = precision
    return context
