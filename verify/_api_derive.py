from ._derivation import Derivation, NoDerivation, derive

__all__ = ["Derivation", "NoDerivation", "derive"]
