"""Users' own files: one reader for tables, JSON, .npy and Newell's patches, behind every command."""

from ._errors import ReadError, ReadWarning, printable, shown
from ._load import Contents, as_array, load, naming, read, to_doubles
from ._numbers import Cell, Numbers, is_number, simplest, tidy
from ._options import Options

__all__ = [
    "Cell",
    "Contents",
    "Numbers",
    "Options",
    "ReadError",
    "ReadWarning",
    "as_array",
    "is_number",
    "load",
    "naming",
    "printable",
    "read",
    "shown",
    "simplest",
    "tidy",
    "to_doubles",
]
