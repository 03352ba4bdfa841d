"""The Taylor methods and trigonometric curves."""

from ._taylor import taylor, tensor_taylor
from ._trigonometric import direct_trigonometric, trigonometric_basis

__all__ = ["direct_trigonometric", "taylor", "tensor_taylor", "trigonometric_basis"]
