"""Plots with a dot for each case."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from .._ratios import U
from . import axes
from .axes import GREY, RED
from .measuring import STORED, Sample


def cases(title: str, samples: Sequence[Sample], ax: Axes | None) -> Axes:
    ax = axes.prepared(ax, 4.5)
    ax.set_title(title)
    if any(sample.bound for sample in samples):
        _against_bound(ax, samples)
    elif any(sample.has_ratio for sample in samples):
        axes.degree_axis(ax, [sample.degree for sample in samples])
        axes.ratio_axis(ax, [sample.ratio for sample in samples])
        axes.limit_line(ax)
        _dots(ax, [(sample, sample.degree, sample.ratio) for sample in samples])
        ax.set_ylabel("error / bound")
    else:
        _outcomes(ax, samples)
    axes.legend(ax)
    return ax


def _against_bound(ax: Axes, samples: Sequence[Sample]) -> None:
    """A case with no bound to draw is left out only if it has no error either."""
    shown = [sample for sample in samples if sample.bound or sample.ratio > 1]
    axes.logarithmic(ax, "x", [sample.bound or 0.0 for sample in shown])
    axes.logarithmic(ax, "y", [size or 0.0 for sample in shown for size in (sample.error, sample.bound)])
    left, right = ax.get_xlim()
    ax.plot((left, right), (left, right), color=GREY, ls="--", lw=1, label="error = bound")
    _dots(ax, [(s, min(s.bound or left, right), math.inf if s.error is None else s.error) for s in shown])
    ax.set(xlabel="bound", ylabel="error")


def _dots(ax: Axes, points: Sequence[tuple[Sample, float, float]]) -> None:
    def draw(chosen: Sequence[tuple[Sample, float, float]], **style: object) -> None:
        if chosen:
            axes.series(ax, [x for _, x, _ in chosen], [y for _, _, y in chosen], ls="", **style)

    families = dict.fromkeys(sample.family for sample, _, _ in points if sample.family != STORED)
    for i, family in enumerate(families):
        marker = axes.MARKERS[i // len(axes.COLOURS) % len(axes.MARKERS)]
        chosen = [point for point in points if point[0].family == family]
        draw(chosen, color=axes.colour(i), marker=marker, ms=3.5, mew=0, alpha=0.7, label=family)
    refuting = [point for point in points if point[0].ratio > 1]
    draw(refuting, color=RED, marker="o", mfc="none", ms=11, label="above the bound")
    stored = [point for point in points if point[0].family == STORED]
    draw(stored, color="#222222", marker="*", ms=8, mew=0, label=STORED)


def _outcomes(ax: Axes, samples: Sequence[Sample]) -> None:
    """For a property without a size: how many cases of each family had it."""
    counts = Counter((sample.family, sample.ratio > 1) for sample in samples)
    families = list(dict.fromkeys(sample.family for sample in samples))
    held, failed = ([counts[family, refutes] for family in families] for refutes in (False, True))
    ax.barh(families, held, color=axes.colour(0), height=0.6, label="held")
    if any(failed):
        ax.barh(families, failed, left=held, color=RED, height=0.6, label="refuted")
    ax.set(xlabel="cases", ylim=(len(families) - 0.4, -0.6))
    ax.set_xlim(0, 1.05 * max(map(sum, zip(held, failed, strict=True))))


def against_condition(
    conditions: Sequence[float], errors: Mapping[str, Sequence[float]], ax: Axes | None
) -> Axes:
    ax, u = axes.prepared(ax, 4.5), float(U)
    axes.logarithmic(ax, "x", conditions)
    axes.logarithmic(ax, "y", [u / 10, *(error for each in errors.values() for error in each)])
    left, right = ax.get_xlim()
    x = [min(condition, right) for condition in conditions]
    for i, (name, each) in enumerate(errors.items()):
        marker = axes.MARKERS[i % len(axes.MARKERS)]
        size = max(5.0 - i, 3.0)  # so that equal errors do not hide each other
        axes.series(ax, x, each, color=axes.colour(i), marker=marker, ms=size, mew=0, ls="", label=name)
    guide = {"color": GREY, "lw": 1, "zorder": 1, "scalex": False, "scaley": False}
    ax.plot((left, right), (u * left, u * right), ls="--", label="u·S/|p|", **guide)  # type: ignore[arg-type]
    ax.axhline(u, color=GREY, ls=":", lw=1, zorder=1, label="u")
    ax.set(xlabel="condition number S/|p|", ylabel="relative error")
    axes.legend(ax)
    return ax
