"""The paper's tables."""

from ._tables import PaperTable, table

__all__ = ["PaperTable", "table"]
