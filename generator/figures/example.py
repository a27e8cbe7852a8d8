"""Example values, for drawing a system that has parameters."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise, product

from sympy import Expr, Rational, Symbol, true

from ...solver import Analysis, System, UnsolvableError, solve

_ROUND_VALUES = tuple(map(Rational, (1, 2, 0.5, 3, 0.25)))
_MOST_TRIES = 130


def thresholds(analysis: Analysis) -> list[Expr]:
    """The values of a single parameter at which some fixed point changes, in order."""
    ends = {
        end
        for fixed in analysis.fixed_points
        for regime in fixed.regimes
        if regime.values is not None
        for end in regime.values.boundary
    }
    return sorted((end for end in ends if end.is_finite and end != 0), key=float)


def _round_value_between(low: float, high: float) -> Expr:
    middle = (low + high) / 2
    roundings = (Rational(f"{middle:.{digits}g}") for digits in range(1, 16))
    return next((value for value in roundings if abs(value - middle) < (high - low) / 3), Rational(middle))


def _candidates(analysis: Analysis) -> Iterator[tuple[Expr, ...]]:
    count = len(analysis.system.parameters)
    if count == 1 and (ends := [float(end) for end in thresholds(analysis)]):
        return ((_round_value_between(*pair),) for pair in pairwise([0, *ends, 2 * ends[-1]]))
    return islice(product(_ROUND_VALUES, repeat=count), _MOST_TRIES)


def _interest(analysis: Analysis, values: dict[Symbol, Expr]) -> tuple[int, int]:
    """How many distinct fixed points these values give, and how many of them are stable."""
    points, stable = set(), 0
    for fixed in analysis.fixed_points:
        try:
            point = tuple(entry.xreplace(values) for entry in fixed.point)
            if fixed.exists_when.xreplace(values) == true and all(entry.is_finite for entry in point):
                points.add(point)
                stable += fixed.stable_when is not None and fixed.stable_when.xreplace(values) == true
        except TypeError:  # A condition cannot be judged where its sides are not real.
            continue
    return len(points), stable


def with_example_values(analysis: Analysis) -> tuple[Analysis, dict[Symbol, Expr]]:
    system = analysis.system
    if not system.parameters:
        return analysis, {}
    choices = [dict(zip(system.parameters, values, strict=True)) for values in _candidates(analysis)]
    for values in sorted(choices, key=lambda values: _interest(analysis, values), reverse=True)[:5]:
        numeric = System(system.variables, tuple(rhs.xreplace(values) for rhs in system.rhs), system.time)
        try:
            return solve(numeric, region=analysis.region), values
        except UnsolvableError:
            continue
    raise UnsolvableError("No example values of the parameters give a system to draw. Leave the figures out.")
