"""Each step, redone with a known mistake. A diagnosis stands only where this gives the student's answer.

A new diagnosis is a function here, its name in one of the tables, and its hint in hints.py.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product

from sympy import Add, Dummy, Expr, I, Mul, S, Symbol, exp, expand, sqrt

from ...solver import System
from ...solver.exact import sign
from ...solver.forms import plus_and_minus
from ...solver.linear import determinant, eigenvalues, trace
from ...solver.model import Matrix, Vector

_MOST_TERMS = 8


def terms_of(expr: Expr) -> tuple[Expr, ...]:
    terms: tuple[Expr, ...] = Add.make_args(expr if _is_expanded(expr) else expand(expr, power_exp=False))
    return terms if len(terms) <= _MOST_TERMS else Add.make_args(expr)


def _is_expanded(expr: Expr) -> bool:
    return not any(factor.is_Add for term in Add.make_args(expr) for factor in Mul.make_args(term))


def sign_slips(expr: Expr) -> Iterator[Expr]:
    yield -expr
    if len(terms := terms_of(expr)) > 1:
        yield from (Add(*terms) - 2 * term for term in terms)


# A fixed point, from the true one.


def _swapped(point: Vector) -> Iterator[Vector]:
    yield point[::-1]


def _negated(values: Vector) -> Iterator[Vector]:
    yield from product(*((-value, value) for value in values))


def _inverted(point: Vector) -> Iterator[Vector]:
    yield from product(*((1 / value, value) if value != 0 else (value,) for value in point))


POINT: dict[str, Callable[[Vector], Iterator[Vector]]] = {
    "swapped_coordinates": _swapped,
    "sign": _negated,
    "inverted_fraction": _inverted,
}


# A whole Jacobian, general or at a point, from the true one.


def _transposed(matrix: Matrix, _: System) -> Iterator[Matrix]:
    yield tuple(zip(*matrix, strict=True))


def _rearranged(matrix: Matrix, _: System) -> Iterator[Matrix]:
    yield matrix[::-1]
    yield tuple(row[::-1] for row in matrix)


def _of_the_change(matrix: Matrix, system: System) -> Iterator[Matrix]:
    if system.time == "discrete":
        yield tuple(tuple(entry - int(i == j) for j, entry in enumerate(row)) for i, row in enumerate(matrix))


MATRIX: dict[str, Callable[[Matrix, System], Iterator[Matrix]]] = {
    "transposed": _transposed,
    "rearranged": _rearranged,
    "map_treated_as_flow": _of_the_change,
}


# One entry of the Jacobian, from a right-hand side, the variable and the true derivative.


def _wrong_sign(_: Expr, __: Symbol, derivative: Expr) -> Iterator[Expr]:
    return sign_slips(derivative)


def _power_rule(rate: Expr, variable: Symbol, derivative: Expr) -> Iterator[Expr]:
    """x^n becomes x^(n-1), or n·x^n."""
    for term in terms_of(rate):
        rest, power = term.as_coeff_exponent(variable)
        if power.is_Integer and power > 1 and not rest.has(variable):
            yield derivative - (power - 1) * term / variable
            yield derivative - power * term / variable + power * term


def _product_rule(rate: Expr, variable: Symbol, derivative: Expr) -> Iterator[Expr]:
    """In x·g(x), only g is differentiated."""
    if all(
        variable in Mul.make_args(term) or term.as_coeff_exponent(variable)[1] > 1 for term in terms_of(rate)
    ):
        yield derivative - Add(*(term / variable for term in terms_of(rate)))


def _held_constant(rate: Expr, variable: Symbol, parts: set[Expr]) -> Iterator[Expr]:
    frozen = {part: Dummy() for part in parts if part.has(variable)}
    if frozen:
        yield rate.xreplace(frozen).diff(variable).xreplace({dummy: part for part, dummy in frozen.items()})


def _quotient_rule(rate: Expr, variable: Symbol, _: Expr) -> Iterator[Expr]:
    """The denominator is taken for a constant."""
    powers = (factor for term in terms_of(rate) for factor in Mul.make_args(term) if factor.is_Pow)
    return _held_constant(
        Add(*terms_of(rate)), variable, {power for power in powers if power.exp.is_negative}
    )


def _chain_rule(rate: Expr, variable: Symbol, _: Expr) -> Iterator[Expr]:
    """exp(u) is taken for its own derivative."""
    growths = {growth for growth in rate.atoms(exp) if growth.has(variable)}
    for outer in _held_constant(rate, variable, growths):
        yield outer + Add(*(term for term in terms_of(rate) if term.has(exp)))


def _dropped_term(_: Expr, __: Symbol, derivative: Expr) -> Iterator[Expr]:
    if len(terms := terms_of(derivative)) > 1:
        yield from (Add(*terms) - term for term in terms)


DERIVATIVE: dict[str, Callable[[Expr, Symbol, Expr], Iterator[Expr]]] = {
    "sign": _wrong_sign,
    "derivative_of_square": _power_rule,
    "product_rule": _product_rule,
    "quotient_rule": _quotient_rule,
    "chain_rule": _chain_rule,
    "dropped_term": _dropped_term,
}


# The eigenvalues of a 2 by 2 matrix, which are middle ± √square.


def _formula(matrix: Matrix) -> tuple[Expr, Expr]:
    middle = trace(matrix) / 2
    return middle, middle**2 - determinant(matrix)


def _dropped_i(matrix: Matrix) -> Iterator[Vector]:
    middle, square = _formula(matrix)
    if sign(square) == -1:
        yield plus_and_minus(middle, -square)


def _stray_i(matrix: Matrix) -> Iterator[Vector]:
    middle, square = _formula(matrix)
    if sign(square) == 1:
        yield plus_and_minus(middle, -square)


def _sign_in_formula(matrix: Matrix) -> Iterator[Vector]:
    (a, b), (c, d) = matrix
    middle, _ = _formula(matrix)
    yield from _negated(eigenvalues(matrix))
    yield plus_and_minus(middle, middle**2 + a * d - b * c)
    yield plus_and_minus(middle, middle**2 - a * d - b * c)


def _diagonal(matrix: Matrix) -> Iterator[Vector]:
    yield matrix[0][0], matrix[1][1]


def _not_halved(matrix: Matrix) -> Iterator[Vector]:
    middle, square = _formula(matrix)
    yield plus_and_minus(2 * middle, 4 * square)
    yield plus_and_minus(middle, 4 * square)
    yield plus_and_minus(2 * middle, square)


def _no_root(matrix: Matrix) -> Iterator[Vector]:
    middle, square = _formula(matrix)
    for spread in (square, 2 * square):
        for unit in (S.One, I) if sign(square) == -1 else (S.One,):
            yield middle + unit * spread, middle - unit * spread


def _discriminant(matrix: Matrix) -> Iterator[Vector]:
    """The 4 of the quadratic formula is lost, or the 2 goes under the root."""
    middle, square = _formula(matrix)
    yield plus_and_minus(middle, middle**2 - determinant(matrix) / 4)
    yield middle + sqrt(2 * square), middle - sqrt(2 * square)


EIGENVALUES: dict[str, Callable[[Matrix], Iterator[Vector]]] = {
    "dropped_i": _dropped_i,
    "diagonal_entries": _diagonal,
    "forgot_to_halve": _not_halved,
    "stray_i": _stray_i,
    "sign": _sign_in_formula,
    "forgot_square_root": _no_root,
    "quadratic_formula": _discriminant,
}
