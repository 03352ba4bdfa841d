"""Plots, and the web page of a result."""

from . import plots
from ._html import web_page

__all__ = ["plots", "web_page"]
