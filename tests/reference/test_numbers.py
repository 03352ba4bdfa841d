import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from reference import evaluate, exact, to_float


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (np.float32(0.5), mpq(1, 2)),
        (np.float16(0.1), mpq(819, 8192)),
        (np.longdouble(0.75), mpq(3, 4)),
        (np.int64(3), 3),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.array(0.25), mpq(1, 4)),
        (2**53 + 1, 2**53 + 1),
        (1 + 2.0**-52, mpq(2**52 + 1, 2**52)),
        (Fraction(1, 3), mpq(1, 3)),
        (Decimal("0.1"), mpq(1, 10)),
        (sympy.Rational(-2, 7), mpq(-2, 7)),
        (sympy.Integer(5), 5),
        (mpmath.mpf(-0.375), mpq(-3, 8)),
        ("0.1", mpq(1, 10)),
        (" -1/3 ", mpq(-1, 3)),
        ("0x1.8p-1", mpq(3, 4)),
        ("1.5D2", 150),
        (".5e-1", mpq(1, 20)),
    ],
)
def test_every_kind_of_number_is_taken_exactly(value, expected):
    assert type(exact(value)) is mpq
    assert exact(value) == expected


@pytest.mark.parametrize(
    "value", [math.nan, math.inf, np.float32("inf"), Decimal("NaN"), "nan", "", "1/0", "1,5", "1e999999999"]
)
def test_what_is_not_finite_is_refused(value):
    with pytest.raises(ValueError, match=r"finite|zero denominator|limit"):
        exact(value)


@pytest.mark.parametrize("value", [None, 1j, [1], sympy.sqrt(2), sympy.Symbol("x")])
def test_what_is_no_rational_is_refused(value):
    with pytest.raises(TypeError, match="real number"):
        exact(value)


def test_numpy_integers_inside_a_fraction_do_not_overflow():
    c = list(range(41))
    assert evaluate(c, Fraction(np.int64(3), 4)) == evaluate(c, "3/4") == 30


def test_a_subnormal_result_is_rounded_once():
    assert to_float(mpq(7, 2**1075) - mpq(1, 2**1140)) == 3 * 2.0**-1074


def test_ties_go_to_even_and_overflow_to_infinity():
    assert [to_float(2**53 + i) for i in (1, 3)] == [2.0**53, 2.0**53 + 4]
    assert [to_float(mpq(i, 2**1075)) for i in (1, 3)] == [0.0, 2.0**-1073]
    assert to_float(2**1024 - 2**970) == math.inf
    assert to_float(-(2**1024) + 2**970 + 1) == -np.finfo(float).max


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_double_comes_back_as_itself(x):
    assert to_float(exact(x)) == to_float(x.hex()) == to_float(repr(x)) == x
