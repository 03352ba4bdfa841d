from ._rounding import evaluate, tensor_evaluate

__all__ = ["evaluate", "tensor_evaluate"]
