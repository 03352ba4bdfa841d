"""DT against summing the trigonometric basis functions with NumPy, and against the Taylor methods."""

from functools import partial

import harness
import numpy as np

import floatimpl

DEGREE, POINTS, BETA = 8, 10**5, np.pi / 3

c = np.random.default_rng(0).integers(-100, 101, 2 * DEGREE + 1).astype(float)
u = np.linspace(0, BETA, POINTS)
normalisers = np.polynomial.polynomial.polypow([1, 2 * np.cos(BETA / 2), 1], DEGREE)
scaled = c * normalisers / np.sin(BETA / 2) ** (2 * DEGREE)


def summed():
    """The sines and the normalising coefficients are computed once, not for each function."""
    left, right = np.sin(u / 2), np.sin((BETA - u) / 2)
    return sum(factor * left**i * right ** (2 * DEGREE - i) for i, factor in enumerate(scaled))


direct = partial(floatimpl.direct_trigonometric, c, u, BETA)
peers = {"the sum of the basis functions in NumPy": (summed, 3)}
for method in ("forward", "two-point"):
    stepping = partial(floatimpl.taylor, c, POINTS - 1, "trigonometric", method, beta=BETA)
    peers[f"{method} Taylor"] = (stepping, None)

for name, (peer, target) in peers.items():
    np.testing.assert_allclose(peer(), direct(), rtol=0, atol=1e-4)
    harness.compare(f"DT, degree {DEGREE}, against {name}", direct, peer, target=target, per=POINTS)
harness.finish()
