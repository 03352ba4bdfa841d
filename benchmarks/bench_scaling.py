"""Time and memory from 10^6 to 10^7 points, and what threads gain."""

import harness  # isort: skip

import os
import tracemalloc
from functools import partial

import numpy as np

import floatimpl

rng = np.random.default_rng(0)
t = rng.random(10**7)


def scaling(label, call):
    """Both sizes cover the same 10^7 points and keep their results, so that both write to fresh memory."""
    small, large = harness.best_times(
        lambda: [call(part) for part in t.reshape(10, -1)], lambda: call(t), seconds=1.5
    )
    measured = f"{small / len(t) * 1e9:7.2f} ns a point at 10^6, {large / len(t) * 1e9:.2f} at 10^7"
    harness.record(f"{label}: time", f"{measured}  target within 1.5×", large <= 1.5 * small)
    tracemalloc.start()
    values = call(t)
    extra = (tracemalloc.get_traced_memory()[1] - values.nbytes) / 1e6
    tracemalloc.stop()
    harness.record(f"{label}: memory", f"{extra:7.2f} MB beyond input and output  target 50", extra < 50)


def with_threads(count, call):
    with floatimpl.threads(count):
        return call(t)


c, patch = rng.uniform(-1, 1, 11), rng.uniform(-1, 1, (4, 4))
scaling("evaluate, degree 10", partial(floatimpl.evaluate, c))
scaling("evaluate, a cubic near 1e−300", partial(floatimpl.evaluate, c[:4] * 1e-300))
scaling("tensor_evaluate, a mesh", lambda t: floatimpl.tensor_evaluate(patch, t[::1000, None], t[:1000]))
scaling("de_casteljau, degree 10", partial(floatimpl.de_casteljau, c))

cores = getattr(harness, "CORES", range(os.cpu_count()))
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, cores)
for name in ("evaluate", "de_casteljau"):
    call = partial(getattr(floatimpl, name), c)
    label = f"{name}, degree 10, 10^7 points: {len(cores)} threads / 1"
    harness.compare(
        label, partial(with_threads, len(cores), call), partial(with_threads, 1, call), per=len(t)
    )
harness.finish()
