"""The claims, a module for each topic. The registry takes up every tuple named ``CLAIMS`` here."""

__all__: list[str] = []
