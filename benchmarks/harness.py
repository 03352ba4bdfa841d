"""Time ours and a peer in turns, on one core, and print the ratio beside its target.

Import this module before NumPy, so that the thread limits apply.
"""

import os
import sys
import time

for _name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BERNVERIFY_THREADS"):
    os.environ[_name] = "1"
if hasattr(os, "sched_setaffinity"):
    CORES = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(CORES)})

missed = []


def best_times(*functions, seconds=0.5, rounds=3):
    """The shortest call of each function, in seconds, after one call to warm up."""
    best = [float("inf")] * len(functions)
    for function in functions:
        function()
    for _ in range(rounds):
        for i, function in enumerate(functions):
            stop = time.perf_counter() + seconds / rounds / len(functions)
            while True:
                start = time.perf_counter()
                function()
                end = time.perf_counter()
                best[i] = min(best[i], end - start)
                if end > stop:
                    break
    return best


def _duration(seconds):
    scale, unit = next(
        ((s, u) for s, u in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= s), (1e-9, "ns")
    )
    return f"{seconds / scale:7.2f} {unit:2}"


def record(label, measured, met):
    """Print one line. ``met`` is None where there is no target."""
    print(f"{label:58} {measured}  {'' if met is None else 'met' if met else 'MISSED'}", flush=True)
    if met is not None and not met:
        missed.append(label)


def compare(label, ours, *peers, target=None, per=1, seconds=0.5):
    """Print how many times as fast ours is as the fastest peer. Times are divided by ``per``."""
    own, *others = best_times(ours, *peers, seconds=seconds)
    ratio = min(others) / own
    measured = f"{_duration(own / per)} against {_duration(min(others) / per)} {ratio:8.2f}×"
    goal = "" if target is None else f"  target {target:g}×"
    record(label, measured + goal, None if target is None else ratio >= target)
    return ratio


def finish():
    sys.exit(1 if missed else 0)
