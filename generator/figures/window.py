"""Choosing the part of the plane that is worth a look."""

from __future__ import annotations

import numpy as np
from sympy import Poly, PolynomialError, S, Symbol

from ...solver import Analysis
from ...solver.model import Vector


def _crossings(curves: Vector, axis: Symbol, variables: tuple[Symbol, ...]) -> list[float]:
    """Where curves meet an axis. A complex root stands for a near miss, as under a heavy harvest."""
    found: list[float] = []
    for curve in curves:
        on_axis = curve.xreplace({other: S.Zero for other in variables if other != axis})
        try:
            roots = np.roots([float(coefficient) for coefficient in Poly(on_axis, axis).all_coeffs()])
        except (PolynomialError, TypeError, np.linalg.LinAlgError):
            continue
        found += [float(root.real if abs(root.imag) < 1e-9 else 1.6 * abs(root)) for root in roots]
    return found


def axis_range(analysis: Analysis, axis: Symbol, marks: list[float], curves: Vector) -> tuple[float, float]:
    """From zero or below to past the last mark, taking in the nullclines' ends where they are near."""
    whole_line = analysis.region == "all"
    reach = max(map(abs, marks), default=0)
    ends = [end for end in _crossings(curves, axis, analysis.system.variables) if end > 0 or whole_line]
    marks = marks + [end for end in ends if not reach or abs(end) <= 3 * reach]
    low, high = min([0.0, *marks]), max([0.0, *marks])
    if low == high:
        return (-2.0 if whole_line else 0.0), 2.0
    margin = (high - low) * (0.45 if whole_line else 0.25)
    return (low - margin if whole_line else 0.0), high + margin
