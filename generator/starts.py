"""The starting state that the parts `signs` and `long_run` ask about."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import ceil

from ..grader.errors import ExerciseError
from ..grader.exercise import Exercise
from ..solver import Analysis, UnsolvableError
from ..solver.fate import long_run
from ..solver.phase import rate_signs
from .draw import shuffled
from .families.family import Coefficients
from .recipe import exact

_STEPS = (10, 5, 2, 1, Fraction(1, 2), Fraction(1, 4), Fraction(1, 10))


def _grid(analysis: Analysis, fineness: int) -> list[Coefficients]:
    """Round states, at least `fineness` to a side, that reach somewhat past the fixed points."""
    sides = []
    for axis in range(len(analysis.system.variables)):
        farthest = max((ceil(point.point[axis]) for point in analysis.fixed_points), default=0)
        reach = farthest + farthest // 2 + 1 if farthest else 10
        step = next((step for step in _STEPS if step * fineness <= reach), _STEPS[-1])
        sides.append([step * count for count in range(1, reach // step + 1)])
    return list(product(*sides))


def _suits(exercise: Exercise, start: Coefficients) -> bool:
    system, state = exercise.system, exact(start)
    if 0 in rate_signs(system, state):
        return False
    at_start = dict(zip(system.variables, state, strict=True))
    if system.time == "discrete" and any(side.xreplace(at_start) <= 0 for side in system.rhs):
        return False
    if "long_run" in exercise.ask:
        try:
            long_run(exercise.analysis, state)
        except UnsolvableError:
            return False
    return True


def choose_start(exercise: Exercise, *keys: object) -> Coefficients:
    """A round, positive state off the nullclines, with a provable fate if that is asked."""
    for fineness in (3, 8, 20):
        grid = _grid(exercise.analysis, fineness)
        for index in shuffled(len(grid), "start", *keys):
            if _suits(exercise, grid[index]):
                return grid[index]
    raise ExerciseError(
        f"No start has a provable long-run outcome for this {exercise.family} exercise. "
        "Leave out the part 'long_run', or use another seed."
    )
