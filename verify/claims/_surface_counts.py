"""Proofs of a priori bounds for surfaces, by counting the roundings on every path of the shipped kernels."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from math import comb, factorial, prod
from typing import Any

import reference

from .._arithmetics.paths import Paths
from .._bounded import Bounded, Facts
from .._claim import Case, Proof
from .._forms import Form
from .._forms.tensors import shapes
from .._ratios import U, gamma
from .._verdicts import spans

Basis = list[tuple[int, int]]
"""For each coefficient, the monomial and the integer factor of its basis function."""

_METHOD = "the roundings on every path of the kernel, counted in the standard model"


def _count(run: Paths, call: Callable[[Any, Any], Any], basis: Basis, rational: bool) -> int | None:
    c, w = [run.coefficient() for _ in basis], [run.positive() for _ in basis]
    below = [
        (monomial + rational * weight.monomial, k) for (monomial, k), weight in zip(basis, w, strict=True)
    ]
    above = {monomial + next(iter(x.terms)): k for (monomial, k), x in zip(below, c, strict=True)}
    return run.roundings(call(c, w), above, dict(below) if rational else None)


@cache
def on_a_patch(algorithm: Callable[..., Any], m: int, n: int, rational: bool, power: bool) -> int | None:
    """The k of γ_k·S, or None where the algorithm does not compute the function."""
    run = Paths()
    x, y = run.positive(), run.positive()

    def factors(degree: int, t: Any) -> Basis:
        if power:
            return [(i * t.monomial, 1) for i in range(degree + 1)]
        return [
            (i * t.monomial + (degree - i) * (1 - t).monomial, comb(degree, i)) for i in range(degree + 1)
        ]

    def call(*flat: Any) -> Any:
        nets = ([net[i : i + n + 1] for i in range(0, len(net), n + 1)] for net in flat[: 1 + rational])
        return algorithm(*nets, x, y)

    basis = [(a + b, j * k) for (a, j), (b, k) in product(factors(m, x), factors(n, y))]
    return _count(run, call, basis, rational)


@cache
def on_a_simplex(algorithm: Callable[..., Any], n: int, d: int, rational: bool, vs: bool) -> int | None:
    """As ``on_a_patch``. In the VS basis, it is the most over all places of the largest coordinate."""
    indices = reference.simplex_indices(n, d)
    factors = [1 if vs else factorial(n) // prod(map(factorial, alpha)) for alpha in indices]

    def with_largest(largest: int) -> int | None:
        run = Paths()
        lam = [run.positive(rank=k == largest) for k in range(d + 1)]
        monomials = [sum(k * x.monomial for k, x in zip(alpha, lam, strict=True)) for alpha in indices]
        basis = list(zip(monomials, factors, strict=True))
        return _count(run, lambda *flat: algorithm(*flat[: 1 + rational], lam), basis, rational)

    counts = [with_largest(k) for k in range(d + 1 if vs else 1)]
    return None if None in counts else max(k or 0 for k in counts)


def _covers(subject: Bounded, k: int | None, order: int, case: Case) -> bool:
    """For a bound that is S times a function of the shape of the case."""
    return k is not None and gamma(k) <= subject.bound(Facts(case, order, U, 0, 1, 0, ()))


def _kind(form: Form) -> tuple[bool, bool]:
    """Whether it is rational, and whether its basis lacks the binomials or multinomials."""
    return "w" in form.arguments, form.name.endswith(("-power", "-vs"))


def counted_on_patches(top: int) -> Proof:
    def prove(subject: Bounded, degree: int) -> bool:
        kind = _kind(subject.form)
        return all(
            _covers(subject, on_a_patch(subject.algorithm, m, n, *kind), m + n, {}) for m, n in shapes(degree)
        )

    return Proof(prove, range(1, top + 1), f"{_METHOD}, for every m and n up to the degree", "path count")


def counted_on_simplices(top: int, dimensions: Sequence[int] = (2,)) -> Proof:
    def prove(subject: Bounded, n: int) -> bool:
        kind = _kind(subject.form)
        return all(
            _covers(subject, on_a_simplex(subject.algorithm, n, d, *kind), n, {"lam": [1] * (d + 1)})
            for d in dimensions
        )

    return Proof(prove, range(1, top + 1), f"{_METHOD}, for d = {spans(dimensions)}", "path count")
