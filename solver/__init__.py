"""Exact mathematics: a System in, an Analysis out."""

from .errors import NullclineError, UnsolvableError
from .model import Analysis, FixedPoint, System

__all__ = ["Analysis", "FixedPoint", "NullclineError", "System", "UnsolvableError"]
