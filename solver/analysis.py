"""Solves a system: its fixed points, and the verdict on each."""

from __future__ import annotations

from sympy import false

from .borderline import decide
from .checks import checked
from .errors import NullclineError
from .linear import classify, eigenvalues, evaluate, jacobian
from .model import Analysis, FixedPoint, Matrix, Proof, Region, System, Vector
from .points import find_fixed_points
from .regimes import ParametricPoint
from .zero import proved_sign

_LINEARIZATION = Proof("linearization")


def solve(system: System, *, region: Region = "nonnegative") -> Analysis:
    """Raises UnsolvableError rather than give an answer that is inexact or incomplete."""
    if region not in ("nonnegative", "all"):
        raise NullclineError(f"region is {region!r}. Choose 'nonnegative' or 'all'.")
    system = checked(system)
    points, curves = find_fixed_points(system)
    general = jacobian(system)
    inside, outside = [], []
    for point in points:
        if system.parameters:
            parametric = ParametricPoint(system, point)
            if (exists_when := parametric.exists_when(region)) is not false:
                inside.append(parametric.analyze(evaluate(general, system, point), exists_when))
            elif parametric.exists_when("all") is not false:
                outside.append(point)
        elif region == "all" or min(map(proved_sign, point)) >= 0:
            inside.append(analyze_point(system, point, evaluate(general, system, point)))
        else:
            outside.append(point)
    return Analysis(system, region, general, tuple(inside), tuple(outside), curves)


def analyze_point(system: System, point: Vector, local: Matrix) -> FixedPoint:
    """For a system without parameters."""
    kind, stability = classify(local, system.time)
    proof = _LINEARIZATION
    if stability == "undecided":
        stability, proof = decide(system, point, local, kind)
    return FixedPoint(point, local, eigenvalues(local), kind, stability, proof)
