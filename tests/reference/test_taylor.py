import pytest
from gmpy2 import mpq

import reference

METHODS = ["forward", "backward", "two-point"]
ROTATION = [[0, -1], [1, 0]]


def test_the_printed_matrices():
    assert reference.derivative_matrix("bernstein", 2) == [[-2, -1, 0], [2, 0, -2], [0, 1, 2]]
    assert reference.derivative_matrix("power", 2) == [[0, 0, 0], [1, 0, 0], [0, 2, 0]]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("basis", ["bernstein", "power"])
@pytest.mark.parametrize("c", [[7], [0, 0, 0], [0, 3, "1/3", -2], [1, -4, 0.1, 9, 2, 0, 5], [[0, 1], [2, 3]]])
def test_the_default_terms_are_exact_on_any_interval(c, basis, method):
    points = [mpq(-1, 3) + mpq(7, 15) * i for i in range(6)]
    assert reference.taylor(c, 5, basis, method, interval=("-1/3", 2)) == reference.evaluate(c, points, basis)


def test_half_the_degree_leaves_the_known_error():
    c, points = [1, -2, 0, 4, 7, 1, 5], [mpq(i, 7) for i in range(8)]
    expected = [reference.evaluate(c, t, "power") - 5 * (t * (t - 1)) ** 3 for t in points]
    assert reference.taylor(c, 7, "power", "two-point", 3) == expected


@pytest.mark.parametrize("method", METHODS)
def test_a_nilpotent_matrix_of_your_own_needs_no_terms(method):
    divided_powers = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]  # 1, t, t²/2
    values = reference.taylor([1, 0, 2], 2, divided_powers, method, start=[1, 0, 0], end=[1, 1, "1/2"])
    assert values == [1, mpq(5, 4), 2]


def test_a_matrix_of_your_own_is_truncated():
    assert reference.taylor([1, 0], 1, ROTATION, terms=4, start=[1, 0]) == [1, mpq(13, 24)]
    assert reference.taylor([0, 1], 1, ROTATION, "backward", 3, end=[1, 0]) == [mpq(-5, 6), 0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"steps": 0}, "steps must be an integer of at least 1"),
        ({"method": "sideways"}, "unknown method"),
        ({"method": "two-point", "terms": 0}, "terms must be an integer of at least 1"),
        ({"basis": "trigonometric"}, "exact stepping needs"),
        ({"basis": [[1, 2, 3], [4, 5, 6]]}, "square"),
        ({"basis": [[0]]}, "there are 2 coefficients"),
        ({"basis": ROTATION, "start": [1, 0]}, "not nilpotent"),
        ({"basis": ROTATION, "method": "backward", "start": [1, 0]}, "needs end"),
        ({"start": [1, 0]}, "go with a matrix"),
        ({"interval": (1, 1)}, "two different numbers"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        reference.taylor([1, 2], **{"steps": 2, **options})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("vs", 2), "unknown basis"),
        (("trigonometric", 2), "beta is needed"),
        (("power", 2, 1), "for no other"),
    ],
)
def test_bad_arguments_of_the_matrix(arguments, message):
    with pytest.raises(ValueError, match=message):
        reference.derivative_matrix(*arguments)
