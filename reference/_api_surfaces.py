from ._simplex import simplex_condition, simplex_convert, simplex_evaluate, simplex_indices
from ._tensor import tensor_condition, tensor_convert, tensor_evaluate

__all__ = [
    "simplex_condition",
    "simplex_convert",
    "simplex_evaluate",
    "simplex_indices",
    "tensor_condition",
    "tensor_convert",
    "tensor_evaluate",
]
