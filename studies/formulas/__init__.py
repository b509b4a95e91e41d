"""Users' formulas. They are data: parsed, checked, and added to a model as ordinary steps."""

from .deriving import with_formulas

__all__ = ["with_formulas"]
