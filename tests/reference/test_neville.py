from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from gmpy2 import mpq

import reference
from reference._matrices import multiply, transpose


def minors(a):
    for size in range(1, min(len(a), len(a[0])) + 1):
        for rows, columns in product(combinations(a, size), combinations(range(len(a[0])), size)):
            yield reference.determinant([[row[j] for j in columns] for row in rows])


def assert_agrees_with_all_minors(a):
    least = min(minors(a))
    assert reference.is_totally_positive(a) == (least >= 0), a
    assert reference.is_totally_positive(a, strict=True) == (least > 0), a
    found = reference.negative_minor(a)
    assert (found is None) == (least >= 0), a
    if found:
        assert all(indices == sorted(set(indices)) for indices in found)
        assert reference.determinant([[a[i][j] for j in found[1]] for i in found[0]]) < 0, a
    return least >= 0


@pytest.mark.parametrize(
    ("rows", "columns", "values"),
    [(1, 3, (-1, 0, 1)), (2, 2, (-1, 0, 1, 2)), (2, 3, (0, 1, 2)), (3, 2, (0, 1, 2)), (3, 3, (0, 1))],
)
def test_every_small_matrix(rows, columns, values):
    verdicts = {
        assert_agrees_with_all_minors(a) for a in product(product(values, repeat=columns), repeat=rows)
    }
    assert verdicts == {True, False}


def test_products_of_singular_bidiagonals_with_one_entry_changed():
    rng, verdicts = Random(0), []
    for _ in range(300):
        sizes = [rng.randint(3, 5) for _ in range(7)]
        a = np.eye(sizes[0], dtype=int).tolist()
        for size in sizes[1:]:
            side, entries = rng.choice((1, -1)), (0, 1, 1, 1, 2, 3)
            factor = [
                [rng.choice(entries) * (j - i in (0, side)) for j in range(size)] for i in range(len(a[0]))
            ]
            a = multiply(a, factor)
        assert reference.is_totally_positive(a)
        a[rng.randrange(len(a))][rng.randrange(len(a[0]))] += rng.choice((-1, 0, 1))
        verdicts.append(assert_agrees_with_all_minors(a))
    assert 50 < sum(verdicts) < 250


@pytest.mark.parametrize(
    ("a", "expected"),
    [
        ([[0, 1], [1, 0]], False),
        ([[1, 0, 1], [0, 1, 0], [0, 0, 1]], False),
        ([[1, 1, 1], [1, 1, 1], [1, 2, 1]], False),
        ([[0, 0, 1], [1, 0, 0], [0, 1, 0]], False),
        ([[1, 2], [0, 0], [1, 1]], False),
        ([[0, 0], [1, 1]], True),
        ([[1, 1, 1], [1, 1, 1], [1, 1, 2]], True),
        ([[0, 0, 0], [1, 0, 0], [1, 1, 3]], True),
    ],
)
def test_matrices_that_mislead_simpler_tests(a, expected):
    assert assert_agrees_with_all_minors(a) == expected


def test_rounding_costs_the_hilbert_matrix_its_total_positivity():
    def hilbert(order, one):
        return [[one / (i + j + 1) for j in range(order)] for i in range(order)]

    assert reference.is_totally_positive(hilbert(13, 1.0))
    assert reference.is_totally_positive(hilbert(14, mpq(1)), strict=True)
    rounded = np.array(hilbert(14, 1.0))
    assert reference.determinant(rounded[np.ix_(*reference.negative_minor(rounded))]) < 0


@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (4, 1), (5, 5), (6, 3), (3, 6)])
def test_neville_undoes_the_bidiagonal_product(shape):
    rng = Random(1)
    bd = [[mpq(rng.randint(1, 9), rng.randint(1, 9)) for _ in range(shape[1])] for _ in range(shape[0])]
    a = reference.bidiagonal_product(bd)
    assert reference.neville(a) == bd
    assert reference.neville(transpose(a)) == transpose(bd)


def test_known_arrays():
    def parsed(*rows):
        return [[mpq(x) for x in row.split()] for row in rows]

    bernstein = reference.collocation("bernstein", 2, ["1/4", "1/2", "3/4"])
    assert reference.neville(bernstein) == parsed("9/16 2/3 1/6", "4/9 1/3 1/2", "1/4 3/4 1/3")
    assert reference.neville(reference.gram("bernstein", 2)) == parsed(
        "1/5 1/2 1/3", "1/2 1/12 2/3", "1/3 2/3 1/9"
    )


def test_the_argument_is_left_alone():
    a = [[mpq(1), mpq(2)], [mpq(3), mpq(4)]]
    reference.neville(a), reference.negative_minor(a), reference.inverse(a)
    assert a == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("a", "message"),
    [
        ([], "no rows"),
        ([[1, 2], [3]], r"A\[1\] has 1 entries"),
        ([[1, float("nan")]], r"A\[0\]\[1\]"),
        ([1, 2], "sequence"),
        ([[0, 1], [1, 0]], "exchange of rows 0 and 1"),
    ],
)
def test_bad_matrices(a, message):
    with pytest.raises(ValueError, match=message):
        reference.neville(a)
