"""Exact values of a curve at 1,000 points, against sympy and python-flint.

The peers get their polynomial ready made, and sympy its rational points too. flint is timed both ways: from
the doubles, like ``reference``, and from its own rationals.
"""

import harness  # isort: skip

import flint
import numpy as np
import sympy

import reference

POINTS = 1000
rng = np.random.default_rng(0)


def parts(x):
    return int(x.numerator), int(x.denominator)


def race(n):
    c, t = rng.uniform(-1, 1, n + 1), rng.random(POINTS)
    powers = [parts(a) for a in reference.convert(c, "bernstein", "power")]
    doubles = t.tolist()
    in_sympy = sympy.Poly([sympy.Rational(*a) for a in reversed(powers)], sympy.Symbol("t"))
    in_flint = flint.fmpq_poly([flint.fmpq(*a) for a in powers])
    truth = [parts(value) for value in reference.evaluate(c, t)]
    for_flint = [flint.fmpq(*x.as_integer_ratio()) for x in doubles]
    for_sympy = [sympy.Rational(*x.as_integer_ratio()) for x in doubles]
    for name, peer, target in (
        ("sympy", lambda: [in_sympy.eval(x) for x in for_sympy], 5),
        ("flint", lambda: [in_flint(flint.fmpq(*x.as_integer_ratio())) for x in doubles], 0.5),
        ("flint on its rationals", lambda: [in_flint(x) for x in for_flint], None),
    ):
        assert [parts(value) for value in peer()] == truth
        label = f"degree {n}: reference.evaluate / {name}"
        harness.compare(label, lambda: reference.evaluate(c, t), peer, target=target, per=POINTS)


for degree in (3, 10, 20, 100):
    race(degree)
harness.finish()
