import math
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import reference

BETA = math.pi / 3


def by_mpfr(n, u, beta):
    """The basis to 2000 bits, by another library and another formula for the t_i."""
    u, beta = reference.exact(u), reference.exact(beta)
    with gmpy2.context(precision=2000):
        left, right, sine = (gmpy2.sin(gmpy2.mpfr(x / 2)) for x in (u, beta - u, beta))
        w = np.array([1], dtype=object)
        for _ in range(n):
            w = np.convolve(w, np.array([1, 2 * gmpy2.cos(gmpy2.mpfr(beta / 2)), 1], dtype=object))
        return [mpq(x * (left / sine) ** i * (right / sine) ** (2 * n - i)) for i, x in enumerate(w)]


@pytest.mark.parametrize("n", [0, 1, 8, 30])
@pytest.mark.parametrize(
    ("u", "beta"),
    [
        (0.3, BETA),
        (math.nextafter(BETA, 0), BETA),
        (5e-324, 3),
        ("1/7", "22/21"),
        (-9, 1),
        (2 * math.pi, 1e-30),
    ],
)
def test_each_basis_value_is_enclosed_to_its_own_size(n, u, beta):
    for found, true in zip(reference.trigonometric_basis(n, u, beta), by_mpfr(n, u, beta), strict=True):
        assert true in found
        assert 2 * found.radius <= abs(true) / 2**128


@pytest.mark.parametrize("bits", [1, 53, 1000])
def test_value_and_condition_are_enclosed(bits):
    c = [3, -7, "1/3", 0, 2.5]
    terms = [reference.exact(x) * b for x, b in zip(c, by_mpfr(2, -0.4, 2), strict=True)]
    value, size = (
        f(c, -0.4, 2, bits) for f in (reference.trigonometric_evaluate, reference.trigonometric_condition)
    )
    assert sum(terms) in value
    assert sum(map(abs, terms)) in size
    assert 2 * max(value.radius, size.radius) <= size.lower / 2**bits


def test_the_ends_are_exact():
    ends = reference.trigonometric_evaluate([0.1, 5, -3], [0, BETA], BETA)
    assert [(x.lower, x.upper) for x in ends] == [(reference.exact(0.1),) * 2, (-3, -3)]


def test_the_float_beta_is_not_pi_over_three():
    u, third_of_pi = math.nextafter(BETA, 0), Fraction(str(sympy.N(sympy.pi / 3, 50)))
    ours, other = (reference.trigonometric_basis(1, u, beta)[0].midpoint for beta in (BETA, third_of_pi))
    assert other > 2 * ours


def test_shapes_follow_the_points_and_the_coordinates():
    points = reference.trigonometric_evaluate(
        [[1, 0], [1, 1], [0, 1]], np.full((2, 3), math.pi / 4), math.pi / 2
    )
    assert np.array(points, dtype=float) == pytest.approx(np.full((2, 3, 2), math.sqrt(0.5)), rel=1e-15)
    assert reference.trigonometric_evaluate([1, 2, 3], [], 1) == []
    assert reference.trigonometric_evaluate([0, 0, 0], 0.5, 1) == reference.Enclosure(0, 0)


def test_expressions_and_the_enclosed_matrix_agree():
    u, beta = sympy.symbols("u beta")
    functions = sympy.Matrix(reference.trigonometric_expressions(2)).subs(beta, 2)
    r = sympy.Matrix(
        [
            [sympy.Rational(str(x.midpoint)) for x in row]
            for row in reference.derivative_matrix("trigonometric", 2, 2)
        ]
    )
    residual = (functions.diff(u) - r * functions).subs(u, sympy.Rational(1, 3)).evalf(60)
    assert max(map(abs, residual)) < 2**-120


def test_the_precision_of_mpmath_is_left_alone():
    before = mpmath.iv.prec, mpmath.mp.prec
    reference.trigonometric_basis(2, 0.123, 1, bits=300)
    assert (mpmath.iv.prec, mpmath.mp.prec) == before


@pytest.mark.parametrize("beta", [0, -1, math.pi, 4])
def test_beta_must_lie_below_pi(beta):
    with pytest.raises(ValueError, match=r"\(0, π\)"):
        reference.trigonometric_evaluate([1, 2, 3], 0, beta)


def test_the_number_of_coefficients_must_be_odd():
    with pytest.raises(ValueError, match=r"odd number of coefficients, 2n \+ 1, got 4"):
        reference.trigonometric_evaluate([1, 2, 3, 4], 0.5, 1)
