"""How long the search needs to refute γ_2n with no stored witness, and what it reaches."""

import json
import subprocess
import sys
import time

import harness

COMMAND = [sys.executable, "-m", "verify", "check", "casteljau.forward.printed", "--fresh", "--json", "-"]

seconds, ratios = [], []
for seed in range(10):
    start = time.perf_counter()
    report = json.loads(subprocess.run([*COMMAND, "--seed", str(seed)], capture_output=True).stdout)
    seconds.append(time.perf_counter() - start)
    ratios.append([row["worst_ratio"] for row in report["claims"][0]["evidence"][0]["by_degree"][1:4]])

harness.record(
    "the whole command, slowest of ten seeds", f"{max(seconds):.1f} s  target 30 s", max(seconds) <= 30
)
for degree, found, target in zip((1, 2, 3), zip(*ratios, strict=True), (1.4, 1, 1), strict=True):
    harness.record(
        f"least ratio at degree {degree}", f"{min(found):.3f}  target {target}", min(found) > target
    )
harness.finish()
