"""What the commands that read users' files have in common: options, notes, and ``--at T [T ...]``."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ._console import err, printable

File = Annotated[
    str, typer.Argument(metavar="FILE", help="A table, JSON, .npy or Newell's patches; - is standard input.")
]
Exact = Annotated[bool, typer.Option("--exact", help="Take decimals as spelled, not as the nearest doubles.")]
Format = Annotated[
    str | None,
    typer.Option("--format", metavar="NAME", help="table, json, npy or newell. By default, by content."),
]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Of the file, such as cp1251.")]
Delimiter = Annotated[
    str | None,
    typer.Option(metavar="CHAR", help="Between cells: comma, semicolon, tab, blank or a character."),
]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="The decimal mark: point or comma.")]
Skip = Annotated[int, typer.Option(metavar="N", help="Leave out the first N lines.", show_default=False)]
Columns = Annotated[
    str | None, typer.Option(metavar="LIST", help="The columns to read, by name or from 1: x,y or 2-4.")
]
Patch = Annotated[bool, typer.Option("--patch", help="The table is the net of a scalar patch, not a curve.")]

BASES = "bernstein, power, vs, wang-ball, said-ball or delgado-pena"
Basis = Annotated[str, typer.Option(metavar="NAME", help=f"Of the coefficients: {BASES}.")]
At = Annotated[
    list[str] | None,
    typer.Option(
        metavar="T [T ...]", help="Where to evaluate. For patches: pairs x,y, or the lines of a grid."
    ),
]
Mesh = Annotated[
    int | None, typer.Option(metavar="N", help="N equally spaced points from 0 to 1, in each direction.")
]
Fractions = Annotated[bool, typer.Option("--fractions", help="Print exact fractions.")]
Hex = Annotated[bool, typer.Option("--hex", help="Print the nearest doubles as hex floats.")]
Output = Annotated[
    str, typer.Option("--output", "-o", metavar="FILE", help="Write here.", show_default=False)
]


class ManyNumbers(TyperCommand):
    """Lets ``--at`` and ``--degrees`` take all the numbers that follow them, negative ones too."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        spread, taking = [], None
        for previous, word in zip(["", *args], args, strict=False):
            name = word.partition("=")[0] if word.startswith("--") and "=" in word else previous
            if name in ("--at", "--degrees"):
                taking = name
            elif taking and re.fullmatch(r"[-+−]?\.?[0-9][-+−0-9.,/a-fA-FpPxX]*", word):
                spread.append(taking)
            else:
                taking = None
            spread.append(word)
        return super().parse_args(ctx, spread)


def print_notes(name: str, notes: Iterable[str]) -> None:
    for note in notes:
        err.print(printable(f"bernverify: note: {name}: {note}"))
