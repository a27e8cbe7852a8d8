"""Reads typed answers and marks them against the solver."""

from .errors import ExerciseError
from .exercise import Exercise
from .grading import grade, preview
from .result import PartResult, Result
from .rubric import Rubric

__all__ = ["Exercise", "ExerciseError", "PartResult", "Result", "Rubric", "grade", "preview"]
