from ._threads import threads

__all__ = ["threads"]
