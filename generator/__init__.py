"""Families of exercises, their codes, and their rendering."""

from .codes import CodeError, decode
from .sets import generate

__all__ = ["CodeError", "decode", "generate"]
