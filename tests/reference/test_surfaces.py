"""The exact surfaces against their definitions, written out with fractions."""

from fractions import Fraction
from itertools import product
from math import comb, factorial, prod
from random import Random

import numpy as np
import pytest

import reference as ref


def numbers(rng, count, low=-9):
    return [Fraction(rng.randint(low, 9), rng.randint(1, 9)) for _ in range(count)]


def bernstein(n, i, t):
    return comb(n, i) * t**i * (1 - t) ** (n - i)


def assert_sums(evaluate, condition, c, w, basis):
    """``evaluate`` and ``condition`` take the weights; c, w and the basis values are flat."""
    terms = [x * b for x, b in zip(c, basis, strict=True)]
    assert (evaluate(False), condition(False)) == (sum(terms), sum(map(abs, terms)))
    below = sum(x * b for x, b in zip(w, basis, strict=True))
    terms = [x * term / below for x, term in zip(w, terms, strict=True)]
    assert (evaluate(True), condition(True)) == (sum(terms), sum(map(abs, terms)))


@pytest.mark.parametrize(("m", "n"), [(0, 0), (0, 3), (2, 0), (1, 4), (3, 2)])
@pytest.mark.parametrize(("x", "y"), [(0, 1), (Fraction(1, 3), Fraction(5, 7)), (Fraction(-1, 11), 2)])
def test_tensor_definition(m, n, x, y):
    rng = Random(m)
    c, w = ([numbers(rng, n + 1, low) for _ in range(m + 1)] for low in (-9, 1))
    assert_sums(
        lambda weighted: ref.tensor_evaluate(c, x, y, w if weighted else None),
        lambda weighted: ref.tensor_condition(c, x, y, w if weighted else None),
        np.ravel(c),
        np.ravel(w),
        [bernstein(m, i, x) * bernstein(n, j, y) for i in range(m + 1) for j in range(n + 1)],
    )


@pytest.mark.parametrize(("n", "d"), list(product(range(4), (1, 2, 3, 5))))
def test_simplex_definition(n, d):
    indices = sorted((a for a in product(range(n + 1), repeat=d + 1) if sum(a) == n), reverse=True)
    assert ref.simplex_indices(n, d) == indices
    rng = Random(n + 10 * d)
    c, w, lam = numbers(rng, len(indices)), numbers(rng, len(indices), 1), numbers(rng, d + 1, -3)
    assert_sums(
        lambda weighted: ref.simplex_evaluate(c, lam, w if weighted else None),
        lambda weighted: ref.simplex_condition(c, lam, w if weighted else None),
        c,
        w,
        [factorial(n) * prod(x**k / factorial(k) for x, k in zip(lam, a, strict=True)) for a in indices],
    )
    scaled = ref.simplex_convert(c, "bernstein", "vs", d)
    assert ref.simplex_evaluate(scaled, lam, basis="vs") == ref.simplex_evaluate(c, lam)
    assert ref.simplex_convert(scaled, "vs", "bernstein", d) == c


@pytest.mark.parametrize("basis", ref.BASES)
def test_tensor_conversion_keeps_the_surface(basis):
    rng = Random(0)
    c = [[numbers(rng, 2) for _ in range(5)] for _ in range(4)]
    x, y = [[t] for t in range(4)], list(range(5))
    converted = ref.tensor_convert(c, "bernstein", basis)
    assert ref.tensor_evaluate(converted, x, y, basis=basis) == ref.tensor_evaluate(c, x, y)
    assert ref.tensor_convert(converted, basis, "bernstein") == c


def test_power_coefficients_ascend():
    assert ref.tensor_evaluate([[1, 2, 3], [4, 5, 6]], 1000, 10, basis="power") == 654321


@pytest.mark.parametrize("shapes", [((), ()), ((3,), ()), ((2, 1), (3,)), ((1,), (2, 1, 2)), ((0,), (2, 1))])
def test_points_broadcast_and_control_points_give_points(shapes):
    x, y = (np.arange(prod(shape)).reshape(shape) / 8 for shape in shapes)
    identity = [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]
    assert ref.tensor_evaluate(identity, x, y) == np.stack(np.broadcast_arrays(x, y), axis=-1).tolist()


def test_nests_of_barycentric_points():
    lam = np.arange(12).reshape(2, 2, 3) / 8
    assert ref.simplex_evaluate(np.eye(3), lam) == lam.tolist()
    assert ref.simplex_evaluate([1, 2, 3], np.empty((0, 3))) == ref.simplex_evaluate([1, 2, 3], []) == []


def test_ones_at_degree_30():
    assert ref.simplex_evaluate([1] * 496, [0.25, 0.25, 0.5]) == 1


@pytest.mark.parametrize(
    ("function", "args", "message"),
    [
        (ref.tensor_evaluate, ([1, 2], 0, 0), "sequence of rows"),
        (ref.tensor_evaluate, ([[]], 0, 0), "no coefficients"),
        (ref.tensor_evaluate, ([[1, 2], [3]], 0, 0), "ragged"),
        (ref.tensor_evaluate, ([[1, 2], [3, float("inf")]], 0, 0), r"c\[1\]\[1\]: inf"),
        (ref.tensor_evaluate, ([[1]], [0, 1], [0, 1, 2]), "do not broadcast"),
        (ref.tensor_evaluate, ([[1]], 0, [0, float("nan")]), r"y\[1\]: nan"),
        (ref.tensor_evaluate, ([[1, 2]], 0, 0, [[1], [2]]), "do not match"),
        (ref.tensor_condition, ([[1, 2]], 0, 0, [[1, 0]]), r"positive: weights\[0, 1\] is 0"),
        (ref.tensor_evaluate, ([[1, 2]], 0, -1, [[1, 2]]), r"pole at \(0, -1\)"),
        (ref.tensor_convert, ([[1]], "bernstein", "monomial"), "unknown basis"),
        (ref.simplex_evaluate, ([1] * 4, [1, 0, 0]), "degree 1 has 3 and degree 2 has 6"),
        (ref.simplex_evaluate, ([], [1, 0, 0]), "not empty"),
        (ref.simplex_evaluate, ([1], [1]), "at least 2 barycentric"),
        (ref.simplex_evaluate, ([1], [[1, 0], [1, 0, 0]]), "lam is ragged"),
        (ref.simplex_evaluate, ([1, 2], [1, 0], [1, -1]), "positive"),
        (ref.simplex_evaluate, ([1, 2], [1, 0], [1]), "do not match"),
        (ref.simplex_convert, ([1], "bernstein", "power"), "unknown basis"),
        (ref.simplex_indices, (2, 0), "dimension"),
    ],
)
def test_bad_input(function, args, message):
    with pytest.raises(ValueError, match=message):
        function(*args)
