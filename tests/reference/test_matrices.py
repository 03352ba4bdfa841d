from math import factorial

import mpmath
import pytest
import sympy
from gmpy2 import mpq

import reference
from reference._matrices import identity, multiply, transpose

A = [[0, 2, "1/3"], [1, -1, 4], [5, 0.5, 0]]


def test_determinant_inverse_and_solve():
    exact = [[reference.exact(x) for x in row] for row in A]
    assert reference.determinant(A) == mpq(251, 6)
    assert multiply(exact, reference.inverse(A)) == identity(3)
    assert multiply(exact, [[x] for x in reference.solve(A, [1, 2, 3])]) == [[1], [2], [3]]
    assert reference.determinant([[1, 2], [2, 4]]) == 0
    with pytest.raises(ValueError, match="singular"):
        reference.inverse([[1, 2], [2, 4]])


@pytest.mark.parametrize(
    ("basis", "parameters", "kappa", "skeel"),
    [
        ("bernstein", {}, "63", "28891/324"),
        ("said-ball", {}, "81", "10867/108"),
        ("delgado-pena", {}, "401", "14179/81"),
        ("q-bernstein", {"q": "1/2"}, "10877/35", "173717/768"),
    ],
)
def test_condition_numbers_of_quartic_bases(basis, parameters, kappa, skeel):
    a = reference.collocation(basis, 4, [mpq(i, 6) for i in range(1, 6)], **parameters)
    assert reference.condition_number(a) == mpq(kappa)
    assert reference.skeel_condition(transpose(a)) == mpq(skeel)


def assert_encloses(pairs, values, bits=100):
    for (low, high), value in zip(pairs, values, strict=True):
        assert low <= value <= high
        assert high - low <= abs(value) / 2**bits


def test_spectra_with_closed_forms():
    n = 9
    values = [mpq(factorial(n) ** 2, factorial(n + k + 1) * factorial(n - k)) for k in range(n + 1)]
    assert_encloses(reference.eigenvalues(reference.gram("bernstein", n)), values)
    assert_encloses(reference.singular_values(reference.gram("bernstein", n), 300), values, 300)
    operator = reference.collocation("bernstein", n, [mpq(i, n) for i in range(n + 1)])
    values = [mpq(factorial(n), factorial(n - k) * n**k) for k in range(n + 1)]  # 1 is a double eigenvalue
    assert_encloses(reference.eigenvalues(operator), values)


def test_close_negative_and_zero_eigenvalues():
    close = 1 + mpq(1, 2**400)
    assert_encloses(reference.eigenvalues([[1, 5, 7], [0, close, 3], [0, 0, -2]]), [close, 1, -2])
    assert_encloses(reference.singular_values([[3, 3], [4, 4], [0, 0]])[1:], [0])
    (low, high), _ = reference.eigenvalues([[0, 2], [1, 0]])
    assert low**2 < 2 < high**2
    with pytest.raises(ValueError, match="not real"):
        reference.eigenvalues([[0, 1], [-1, 0]])


@pytest.mark.parametrize("basis", reference.BASES)
def test_wronskian_against_sympy(basis):
    t = sympy.Symbol("t")
    functions = reference.basis_expressions(basis, 3, t)
    expected = [
        [reference.exact(f.diff(t, i).subs(t, sympy.Rational(2, 7))) for f in functions] for i in range(4)
    ]
    assert reference.wronskian(basis, 3, "2/7") == expected


def test_gram_against_quadrature():
    def rounded(a):
        return pytest.approx(float(a), rel=1e-12)

    bernstein = mpmath.quad(lambda t: t**1.5 * (1 - t) ** 2 * 9 * t**3 * (1 - t) ** 3, [0, 1])
    assert bernstein == rounded(reference.gram("bernstein", 3, 1.5, 2, constraints=(1, 0))[0][1])
    negative = mpmath.quad(lambda t: -t * 3 * -t * 6 * t**2 / (1 - t) ** 9, [-mpmath.inf, 0])
    assert negative == rounded(reference.gram("negative-degree", 2, 1, 0, m=3)[1][2])


@pytest.mark.parametrize(
    ("basis", "parameters"),
    [
        ("q-bernstein", {"q": "1/3"}),
        ("h-bernstein", {"h": 3}),
        ("rational-bernstein", {"weights": [1, 5, 2, 7]}),
    ],
)
def test_generalised_bases_sum_to_one(basis, parameters):
    assert [sum(row) for row in reference.collocation(basis, 3, [0, "2/7", 1], **parameters)] == [1, 1, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reference.collocation("q-bernstein", 2, [0]), "needs q"),
        (lambda: reference.collocation("bernstein", 2, [0], q=1), "takes no q"),
        (lambda: reference.collocation("negative-degree", 2, [0, 1], m=1), r"nodes\[1\]"),
        (lambda: reference.gram("bernstein", 2, -1), "diverge"),
        (lambda: reference.gram("bernstein", 2, 0.5, 0.5), "normalized=True"),
        (lambda: reference.gram("bernstein", 2, constraints=(2, 1)), "leave none"),
        (lambda: reference.determinant([[1, 2]]), "square"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
