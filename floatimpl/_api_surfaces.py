from ._simplex import (
    rational_simplex_de_casteljau,
    simplex_de_casteljau,
    simplex_de_casteljau_with_bound,
    simplex_vs,
)
from ._tensor import (
    compensated_tensor_de_casteljau,
    rational_tensor_de_casteljau,
    rational_tensor_de_casteljau_with_bound,
    tensor_de_casteljau,
    tensor_de_casteljau_grid,
    tensor_de_casteljau_with_bound,
    tensor_horner,
)

__all__ = [
    "compensated_tensor_de_casteljau",
    "rational_simplex_de_casteljau",
    "rational_tensor_de_casteljau",
    "rational_tensor_de_casteljau_with_bound",
    "simplex_de_casteljau",
    "simplex_de_casteljau_with_bound",
    "simplex_vs",
    "tensor_de_casteljau",
    "tensor_de_casteljau_grid",
    "tensor_de_casteljau_with_bound",
    "tensor_horner",
]
