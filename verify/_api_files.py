"""Users' own files."""

from ._files import ReadError, ReadWarning, read

__all__ = ["ReadError", "ReadWarning", "read"]
