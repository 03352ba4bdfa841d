from fractions import Fraction
from itertools import product
from math import comb

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import BASES, condition, convert, derivative, elevate, evaluate, subdivide

numbers = st.fractions(-9, 9, max_denominator=50) | st.floats(-1e6, 1e6)
curves = st.lists(numbers, min_size=1, max_size=9)


@given(curves, st.lists(numbers, max_size=12))
def test_values_and_conditions_are_those_of_the_definition(c, points):
    n = len(c) - 1
    rows = [
        [Fraction(x) * comb(n, i) * t**i * (1 - t) ** (n - i) for i, x in enumerate(c)]
        for t in map(Fraction, points)
    ]
    assert evaluate(c, points) == [sum(row) for row in rows]
    assert condition(c, points) == [sum(map(abs, row)) for row in rows]


@pytest.mark.parametrize(("basis", "n"), list(product(BASES, (0, 1, 2, 5, 6))))
def test_expressions_values_and_evaluation_agree(basis, n):
    t = sympy.Symbol("t")
    c = [(-2) ** i + 1 for i in range(n + 1)]
    values = [reference.exact(u.subs(t, sympy.Rational(2, 7))) for u in reference.basis_expressions(basis, n)]
    assert values == reference.basis_values(basis, n, "2/7")
    assert evaluate(c, "2/7", basis) == sum(x * u for x, u in zip(c, values, strict=True))
    assert basis in ("power", "vs") or sum(values) == 1


@given(curves, st.sampled_from(BASES), st.sampled_from(BASES), numbers)
def test_conversion_keeps_the_polynomial(c, source, target, t):
    converted = convert(c, source, target)
    assert evaluate(converted, t, target) == evaluate(c, t, source)
    assert convert(converted, target, source) == list(map(reference.exact, c))


@given(curves, numbers, st.integers(0, 4))
def test_elevation_keeps_the_polynomial(c, t, by):
    assert len(elevate(c, by)) == len(c) + by
    assert evaluate(elevate(c, by), t) == evaluate(c, t)


@given(curves, numbers)
def test_the_derivative_is_that_of_the_power_form(c, t):
    slopes = [i * x for i, x in enumerate(convert(c, "bernstein", "power"))][1:] or [0]
    assert evaluate(derivative(c), t) == evaluate(slopes, t, "power")


@given(curves, numbers)
def test_subdivision_keeps_the_ends_and_the_curve(c, t):
    left, right = subdivide(c, t)
    t = reference.exact(t)
    assert (left[0], left[-1], right[0], right[-1]) == (c[0], evaluate(c, t), evaluate(c, t), c[-1])
    assert (evaluate(left, "1/3"), evaluate(right, "1/3")) == (
        evaluate(c, t / 3),
        evaluate(c, t + (1 - t) / 3),
    )


@pytest.mark.parametrize("n", [171, 1030, 1100])
def test_ones_at_high_degree(n):
    assert evaluate([1] * (n + 1), [0, 0.5, 1]) == [1, 1, 1]


def test_cases_that_other_libraries_get_wrong():
    assert evaluate([100] * 61, 0.5) == 100
    assert evaluate([2**53 + 1], 0.3) == 2**53 + 1
    assert evaluate([1, 2, 5], np.array([0.1], dtype=np.float32)) == [
        evaluate([1, 2, 5], float(np.float32(0.1)))
    ]
    assert evaluate([1, 2], []) == []
    assert f"{float(evaluate([1, -3 / 4, 1 / 2, -1 / 4, 0], '0x1.00000000003e9p-1')):.2e}" == "-5.49e-39"
    assert convert([1] * 41, "bernstein", "power") == [1] + [0] * 40
    assert convert([(-1) ** i * comb(50, i) for i in range(51)], "power", "bernstein") == [1] + [0] * 50
    assert evaluate(derivative([0, 0.1, 0.2, 0.2]), 1) == 0
    assert convert([0] * 14 + [1] + [0] * 17, "bernstein", "vs")[14] == 265182525


def test_results_are_rational_whatever_came_in():
    c = [0.1, Fraction(1, 3), np.float32(0.7)]
    results = [evaluate(c, 0.3), condition(c, 1.3), *derivative(c), *elevate(c), *subdivide(c, 0.1)[0]]
    assert {type(x) for x in results + convert(c, "power", "said-ball")} == {mpq}


def test_control_points_give_points():
    c = np.array([[0, 0], [1, 2], [4, 0]])
    assert evaluate(c, 0.5) == [1.5, 1]
    assert derivative(c) == [[2, 4], [6, -4]]
    assert subdivide(c, 0.5)[0] == [[0, 0], [0.5, 1], [1.5, 1]]


def test_rational_curves():
    assert reference.rational_evaluate([1, -1], [1, 3], 0.5) == mpq(-1, 2)
    assert reference.rational_condition([1, -1], [1, 3], 0.5) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: evaluate([], 0.5), "no coefficients"),
        (lambda: evaluate([1, float("nan")], 0.5), r"c\[1\]"),
        (lambda: evaluate([[1, 2], [3]], 0.5), "same number of coordinates"),
        (lambda: evaluate([1], 0.5, "chebyshev"), "unknown basis"),
        (lambda: elevate([1], -1), "by must be"),
        (lambda: reference.rational_evaluate([1, 2], [1, 0], 0.5), r"w\[1\]"),
        (lambda: reference.rational_evaluate([1, 2], [1], 0.5), "do not match"),
        (lambda: reference.rational_evaluate([1, 2], [1, 2], -1), "pole"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
