"""Evaluate Newell's teapot, teacup and teaspoon from their files as they are, through the command.

Usage: check_teaset.py FOLDER, where FOLDER holds data/teaset. The expected values come from a second reading
of each file and from the definition of a patch, in Python's own fractions.
"""

import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import comb
from pathlib import Path

PATCHES = {"teapot": 32, "teacup": 26, "teaspoon": 16}
MESH = 4


def expected(path, number):
    """The lines that ``eval`` must print, exactly. ``number`` gives a decimal or a point its meaning."""
    rows = [line.split(",") for line in path.read_text().split()]
    count = int(rows[0][0])
    vertices = [[number(Fraction(text)) for text in row] for row in rows[count + 2 :]]
    mesh = [number(Fraction(i, MESH - 1)) for i in range(MESH)]
    for patch, indices in enumerate(rows[1 : count + 1], 1):
        net = [vertices[int(index) - 1] for index in indices]
        for x, y in product(mesh, mesh):
            along, across = ([comb(3, i) * t**i * (1 - t) ** (3 - i) for i in range(4)] for t in (x, y))
            weights = [a * b for a, b in product(along, across)]
            point = (sum(w * vertex[k] for w, vertex in zip(weights, net, strict=True)) for k in range(3))
            yield [patch, x, y, *point]


def printed(path, number, *options):
    command = [sys.executable, "-m", "verify", "eval", str(path), "--mesh", str(MESH), *options]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"FAILED {path.name}: {done.stderr}")
    return [list(map(number, line.split(","))) for line in done.stdout.splitlines()]


def main(folder):
    failed = False
    for name, count in PATCHES.items():
        path = folder / "data" / "teaset" / f"{name}.txt"
        rounded = [list(map(float, line)) for line in expected(path, lambda x: Fraction(float(x)))]
        good = len(rounded) == count * MESH**2 and printed(path, float) == rounded
        good = good and printed(path, Fraction, "--exact", "--fractions") == list(expected(path, Fraction))
        print("ok    " if good else "FAILED", f"{name}: {count} patches, correctly rounded and exact")
        failed = failed or not good
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
