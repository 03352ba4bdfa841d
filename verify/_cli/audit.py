"""``audit``."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Annotated, Any

import typer

from ._console import check_outputs, out, print_table, printable, progress, write
from .check import Html, Json, Seed


def _degrees(words: list[str]) -> list[int] | None:
    degrees: list[int] = []
    for word in " ".join(words).replace(",", " ").split():
        if not (match := re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?", word)):
            raise ValueError(
                f"--degrees takes whole numbers below a million, or ranges such as 1-10; got {word[:40]!r}"
            )
        degrees += range(int(match[1]), int(match[2] or match[1]) + 1)
    return degrees if words else None


def _bound(text: str | None) -> Callable[[int], int] | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{0,9})\*?n(?:\+([0-9]{1,9}))?|([0-9]{1,9})", text.replace(" ", ""))
    if not match:
        raise ValueError(f"--bound takes the k of γ_k, such as 3n, 5n+1 or 8; got {text[:40]!r}")
    slope, offset = (0, int(match[3])) if match[3] else (int(match[1] or 1), int(match[2] or 0))
    return lambda n: slope * n + offset


def audit(
    target: Annotated[str, typer.Argument(help="module:function or file.py:function, called as f(c, t).")],
    more_degrees: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    degrees: Annotated[
        list[str] | None, typer.Option(metavar="N...", help="Degrees or ranges. By default, from 0 to 100.")
    ] = None,
    basis: Annotated[
        str | None, typer.Option(metavar="NAME", help="bernstein (the default), power, tensor, triangle, ...")
    ] = None,
    vectorized: Annotated[bool, typer.Option("--vectorized", help="Pass arrays of points.")] = False,
    bound: Annotated[str | None, typer.Option(metavar="K", help="The k of γ_k·S. By default, 5n+1.")] = None,
    precision: Annotated[
        str, typer.Option(metavar="NAME", help="binary64, binary32 or binary16.")
    ] = "binary64",
    extreme: Annotated[
        bool, typer.Option("--extreme", help="Add inputs near underflow and overflow.")
    ] = False,
    seed: Seed = 0,
    json: Json = None,
    html: Html = None,
) -> None:
    """Judge your own evaluator against exact values."""
    from .._audit import audit as run
    from .._targets import load_target

    if more_degrees and not degrees:
        raise ValueError(f"unexpected argument {more_degrees[0]!r}: degrees follow --degrees")
    chosen, constant = _degrees([*(degrees or ()), *(more_degrees or ())]), _bound(bound)
    check_outputs(json, html)
    if html is not None:
        from .._html import require_libraries

        require_libraries()
    with redirect_stdout(sys.stderr), progress("Auditing") as update:  # the user's code may print
        f = load_target(target)
        basis = basis or getattr(f, "basis", "bernstein")  # an adapter knows its own
        result = run(
            f,
            basis,
            chosen,
            seed,
            vectorized,
            constant,
            precision=precision,
            extreme=extreme,
            progress=update,
        )
    _show(replace(result, target=target), json, html)


def _show(result: Any, json: str | None, html: str | None) -> None:
    if json is not None:
        write(json, result.to_json())
    if html is not None:
        from .._html import audit_page

        write(html, audit_page(result))
    if "-" not in (json, html):
        print_table(
            out,
            *result.table(),
            ">>>>><",
            ["red" if row.worst_ratio > 1 else None for row in result.by_degree],
        )
        out.print(printable("\n".join(["", result.summary(), *result.notes])))
        heading = "The worst case" if result.ok else "A witness"
        out.print(printable(f"\n{heading}, with your function as f:\n\n{result.witness}"))
    if not result.ok:
        raise typer.Exit(1)


COMMANDS = {"audit": audit}
