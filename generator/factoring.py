"""A system's rates as products, for the key's cases and the figures' nullclines."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Expr, Mul, exp

from ..solver.algebra import Algebra
from ..solver.forms import factored
from ..solver.model import System, Vector
from ..solver.points import rates


class FactoredRate(NamedTuple):
    """For a map, the rate is the change in one step."""

    rate: Expr
    product: Expr
    # The factors that hold a variable and can be zero.
    factors: Vector
    has_poles: bool


def _split(rate: Expr, product: Expr, variables: Vector) -> FactoredRate:
    varying = [part for part in Mul.make_args(product) if not part.free_symbols.isdisjoint(variables)]
    powers = [part.as_base_exp() for part in varying if not isinstance(part, exp)]
    factors = [base for base, power in powers if power.is_positive]
    factors.sort(key=lambda factor: not factor.is_Symbol)
    return FactoredRate(rate, product, tuple(factors), any(power.is_negative for _, power in powers))


def _factor(rate: Expr, variables: Vector) -> FactoredRate:
    algebra = Algebra([rate], variables)
    above, below = algebra.quotient(rate)
    ours = _split(rate, factored(algebra, (above, 1), (below, -1)), variables)
    given = _split(rate, rate, variables)
    # A rate that came fully factored keeps its look: 2N(1 - N/50).
    return (
        given
        if rate.is_Mul and (len(given.factors), given.has_poles) == (len(ours.factors), ours.has_poles)
        else ours
    )


def factor_rates(system: System) -> tuple[FactoredRate, ...]:
    return tuple(_factor(rate, system.variables) for rate in rates(system))
