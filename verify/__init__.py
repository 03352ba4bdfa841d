"""The judge: hold floating-point algorithms, ours or yours, against exact values and error bounds."""

from . import adapters, plots, testing
from ._audit import audit
from ._auditing.result import AuditResult
from ._check import check
from ._derivation import Derivation, NoDerivation, derive
from ._files import ReadError, ReadWarning, read
from ._html import web_page
from ._ratios import U, gamma
from ._replay import replay
from ._report import ClaimResult, Report
from ._tables import PaperTable, table

__all__ = [
    "AuditResult",
    "ClaimResult",
    "Derivation",
    "NoDerivation",
    "PaperTable",
    "ReadError",
    "ReadWarning",
    "Report",
    "U",
    "adapters",
    "audit",
    "check",
    "derive",
    "gamma",
    "plots",
    "read",
    "replay",
    "table",
    "testing",
    "web_page",
]
