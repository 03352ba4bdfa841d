"""The judge: hold floating-point algorithms, ours or yours, against exact values and error bounds."""

from . import adapters, testing
from ._audit import audit
from ._auditing.result import AuditResult
from ._check import check
from ._ratios import U, gamma
from ._replay import replay
from ._report import ClaimResult, Report

__all__ = [
    "AuditResult",
    "ClaimResult",
    "Report",
    "U",
    "adapters",
    "audit",
    "check",
    "gamma",
    "replay",
    "testing",
]


import importlib as _importlib  # noqa
import pkgutil as _pkgutil  # noqa

for _found in _pkgutil.iter_modules(__path__):
    if _found.name.startswith("_api_"):
        _module = _importlib.import_module(f"{__name__}.{_found.name}")
        globals().update({_name: getattr(_module, _name) for _name in _module.__all__})
        __all__ += _module.__all__
