"""Patches against SciPy's ``NdBSpline`` and triangles against ``bezier.Triangle``, on 10^5 points."""

import harness  # isort: skip

import bezier
import numpy as np
from scipy.interpolate import NdBSpline

import floatimpl

POINTS = 100_000
SIDE = 316
rng = np.random.default_rng(0)


def race(label, ours, peer, target=None, arrange=np.asarray):
    """Both sides must compute the same surface."""
    np.testing.assert_allclose(ours(), arrange(peer()), rtol=0, atol=1e-13)
    harness.compare(label, ours, peer, target=target, per=POINTS)


def patches(kind, coordinates):
    c = rng.uniform(-1, 1, (4, 4, *coordinates))
    knots = np.repeat([0.0, 1.0], 4)
    spline = NdBSpline((knots, knots), c, 3)
    points = rng.random((POINTS, 2))
    x, y = points.T.copy()
    label = f"bicubic patch, {kind}"
    race(f"{label} / NdBSpline", lambda: floatimpl.tensor_de_casteljau(c, x, y), lambda: spline(points), 10)
    compensated = floatimpl.compensated_tensor_de_casteljau
    race(f"{label}, compensated / NdBSpline", lambda: compensated(c, x, y), lambda: spline(points))


def grid(degree):
    c, t = rng.uniform(-1, 1, (degree + 1, degree + 1, 3)), np.linspace(0, 1, SIDE)
    race(
        f"grid of degree {degree} in space / point by point",
        lambda: floatimpl.tensor_de_casteljau_grid(c, t, t),
        lambda: floatimpl.tensor_de_casteljau(c, t[:, None], t),
    )


def triangles(kind, dimension):
    c = rng.uniform(-1, 1, (10, dimension))
    # bezier lists the nodes row by row from the edge λ_2 = 0.
    peer = bezier.Triangle(np.asfortranarray(c[[0, 1, 3, 6, 2, 4, 7, 5, 8, 9]].T), 3)
    lam = rng.dirichlet([1, 1, 1], POINTS)
    columns = np.asfortranarray(lam)
    race(
        f"cubic triangle, {kind} / bezier.Triangle",
        lambda: floatimpl.simplex_de_casteljau(c, lam),
        lambda: peer.evaluate_barycentric_multi(columns, verify=False),
        4,
        np.transpose,
    )


patches("scalar", ())
patches("in space", (3,))
grid(3)
grid(10)
triangles("scalar", 1)
triangles("in the plane", 2)
triangles("in space", 3)
harness.finish()
