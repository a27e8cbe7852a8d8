"""The obvious way to solve and mark with sympy alone. It is given only text that the benchmarks wrote."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy


class Solution(NamedTuple):
    jacobian: sympy.Matrix
    # Each fixed point's Jacobian and eigenvalues.
    points: dict[tuple[sympy.Expr, ...], tuple[sympy.Matrix, list[sympy.Expr]]]


def solve(variables: Sequence[sympy.Symbol], rhs: Sequence[sympy.Expr], *, is_map: bool = False) -> Solution:
    rates = [side - variable for side, variable in zip(rhs, variables, strict=True)] if is_map else rhs
    jacobian = sympy.Matrix(rhs).jacobian(variables)
    points = {}
    for found in sympy.solve(rates, variables, dict=True):
        local = jacobian.subs(found)
        points[tuple(found[variable] for variable in variables)] = local, local.eigenvals(multiple=True)
    return Solution(jacobian, points)


def _same(given: Sequence[Any], truth: Sequence[Any]) -> bool:
    return all([sympy.simplify(ours - theirs) == 0 for ours, theirs in zip(given, truth, strict=True)])  # noqa: C419


def is_right(answer: dict[str, Any], solution: Solution, names: dict[str, sympy.Symbol]) -> bool:
    """Every part is marked, as a grader that gives partial credit must."""

    def read(text: str) -> Any:
        return sympy.parse_expr(text, names)

    marks = [set(read(answer["fixed_points"])) == set(solution.points)]
    marks.append(_same(sympy.flatten(read(answer["jacobian"])), list(solution.jacobian)))
    for point in answer["points"]:
        local, values = solution.points[read(point["at"])]
        given = read(point["eigenvalues"])
        marks.append(_same(sympy.flatten(read(point["local_jacobian"])), list(local)))
        marks.append(_same(given, values) or _same(given[::-1], values))
    return all(marks)
