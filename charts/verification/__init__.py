"""The verification report: the reference cases as a document that can be cited."""

from .report import verification_report

__all__ = ["verification_report"]
