"""Each algorithm once, in plain Python over + − × ÷, with no argument checks.

The same function runs on floats, NumPy arrays, the compiled vector type and every arithmetic of ``verify``.
So a kernel keeps to what all of them can do:

- It never updates a value in place (no ``+=``), since a value may be the caller's array.
- It branches on integers only. A branch on a point is ``select``.
- Its constants are integers, or come from ``fraction``.
- Scratch space is its last argument, ``work``: anything that can be indexed and assigned to.
"""
