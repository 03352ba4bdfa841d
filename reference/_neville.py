"""Exact Neville elimination, the bidiagonal decomposition, and tests of total positivity."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from ._matrices import Matrix, exact_matrix, transpose


def _subtract(row: list[mpq], factor: mpq, above: list[mpq], start: int) -> None:
    row[start:] = [x - factor * y for x, y in zip(row[start:], above[start:], strict=True)]


def _eliminate(rows: Matrix, line: str) -> Matrix:
    """Make the rows upper triangular in place, and return the multipliers."""
    multipliers = [[mpq(0)] * len(row) for row in rows]
    for j in range(len(rows[0])):
        for i in range(len(rows) - 1, j, -1):
            if not rows[i][j]:
                continue
            if not rows[i - 1][j]:
                raise ValueError(f"Neville elimination needs an exchange of {line}s {i - 1} and {i}")
            multipliers[i][j] = rows[i][j] / rows[i - 1][j]
            _subtract(rows[i], multipliers[i][j], rows[i - 1], j)
    return multipliers


def neville(a: Any) -> Matrix:
    """Return the array BD(A), of the shape of A.

    Neville elimination clears each column from the bottom up, each row with the one above it. BD(A) holds
    its multipliers below the diagonal, its pivots on it, and the multipliers of Aᵀ above. A need not be
    totally positive, but one that needs an exchange of rows or columns is a ``ValueError``.

    >>> [[int(x) for x in row] for row in neville([[1, 1, 1], [1, 2, 4], [1, 3, 9]])]
    [[1, 1, 1], [1, 1, 2], [1, 1, 2]]
    """
    rows = exact_matrix(a)
    result = _eliminate(rows, "row")
    columns = transpose(rows)
    upper = _eliminate(columns, "column")
    for i in range(min(len(rows), len(columns))):
        result[i][i:] = [rows[i][i]] + [upper[j][i] for j in range(i + 1, len(columns))]
    return result


def bidiagonal_product(bd: Any) -> Matrix:
    """Return the matrix F_n ⋯ F_1·D·G_1 ⋯ G_n that an array stands for. This undoes ``neville``.

    F_k and G_k are unit bidiagonal, with F_k[i, i−1] = B[i, i−k] and G_k[i−1, i] = B[i−k, i] for i ≥ k.

    >>> [[int(x) for x in row] for row in bidiagonal_product([[1, 1, 1], [1, 1, 1], [1, 1, 1]])]
    [[1, 1, 1], [1, 2, 3], [1, 3, 6]]
    """
    b = exact_matrix(bd, "B")
    a = [[x if i == j else mpq(0) for j, x in enumerate(row)] for i, row in enumerate(b)]
    for _ in range(2):
        for k in range(1, len(b)):
            for i in reversed(range(k, min(len(b), k + len(b[0])))):
                _subtract(a[i], -b[i][i - k], a[i - 1], 0)
        a, b = transpose(a), transpose(b)
    return a


def _sweep(rows: Matrix) -> Matrix | None:
    """Neville elimination that drops zero rows. None where it meets what no totally positive matrix has."""
    done = []
    for j in range(len(rows[0]) if rows else 0):
        rows = [row for row in rows if any(row)]
        column = [row[j] for row in rows]
        if not any(column):
            continue
        for i in reversed(range(len(rows))):
            if column[i] < 0 or (i and column[i] and not column[i - 1]):
                return None
            if i and column[i]:
                _subtract(rows[i], column[i] / column[i - 1], rows[i - 1], j)
        done.append(rows.pop(0))
    return done


def _passes(rows: Matrix) -> bool:
    upper = _sweep(rows)
    return upper is not None and _sweep(transpose(upper)) is not None


def is_totally_positive(a: Any, strict: bool = False) -> bool:
    """Return whether every minor of A is ≥ 0, or with ``strict`` whether every minor is > 0.

    A may have any shape and rank. The test is Gasca and Peña's (1992), and takes O(n³) exact operations.

    >>> is_totally_positive([[0, 0], [1, 1]]), is_totally_positive([[0, 0], [1, 1]], strict=True)
    (True, False)
    """
    rows = exact_matrix(a)
    if not strict:
        return _passes(rows)
    try:
        return all(x > 0 for row in neville(rows) for x in row)
    except ValueError:  # an exchange, so some minor is zero
        return False


def negative_minor(a: Any) -> tuple[list[int], list[int]] | None:
    """Return the rows and columns of a negative minor, or None if A is totally positive.

    The submatrix is minimal: none of its own smaller minors is negative. It is found by leaving out rows
    and columns for as long as the rest fails the test, which takes O(n) tests.

    >>> negative_minor([[1, 2], [0, 0], [1, 1]])
    ([0, 2], [0, 1])
    """
    entries = exact_matrix(a)
    for i, row in enumerate(entries):
        for j, x in enumerate(row):
            if x < 0:
                return [i], [j]

    def fails(kept: list[list[int]]) -> bool:
        return not _passes([[entries[i][j] for j in kept[1]] for i in kept[0]])

    kept = [list(range(len(entries))), list(range(len(entries[0])))]
    if not fails(kept):
        return None
    size = max(map(len, kept))
    while size > 1:
        size = (size + 1) // 2
        for axis in (0, 1):
            for start in reversed(range(0, len(kept[axis]), size)):
                trial = list(kept)
                trial[axis] = kept[axis][:start] + kept[axis][start + size :]
                if fails(trial):
                    kept = trial
    return kept[0], kept[1]
