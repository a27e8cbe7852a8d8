"""The real roots of one equation in one unknown: all of them, or a refusal."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, CRootOf, Dummy, Expr, Poly, Rational, S, Symbol, cos, exp, log, sin

from .algebra import Algebra, Polynomial, coefficients, factorize, generators_in, resultant
from .errors import TooComplexError, UnsolvableError
from .forms import evident_sign, logarithm, plus_and_minus, substitute, tidy
from .zero import proved_zero

MAX_ROOT_DEGREE = 16
_UNKNOWN = Dummy("unknown", real=True)
_PRINTED_UNKNOWN = Symbol("x")


def real_roots(numbers: Sequence[Expr]) -> list[Expr]:
    """Of the polynomial with these coefficients, highest first, in no order and perhaps repeated.

    With parameters, a root is listed unless it is evidently never real.
    """
    numbers = without_leading_zeros(numbers)
    if len(numbers) < 2:
        return []
    if len(numbers) == 2:
        return [tidy(-numbers[1] / numbers[0])]
    if len(numbers) == 3:
        middle = tidy(-numbers[1] / (2 * numbers[0]))
        square = tidy(middle**2 - numbers[2] / numbers[0])
        side = evident_sign(square)
        if side is None and not square.free_symbols:
            raise TooComplexError("nothing proves whether a quadratic's roots are real")
        return [] if side == -1 else [middle] if side == 0 else list(plus_and_minus(middle, square))
    polynomial = _from_coefficients(numbers)
    algebra = Algebra([polynomial], [_UNKNOWN])
    return [
        root
        for factor, _ in factorize(algebra.reduced(*algebra.quotient(polynomial))[0])[1]
        for root in _irreducible_roots(algebra, factor)
    ]


def without_leading_zeros(numbers: Sequence[Expr]) -> list[Expr]:
    first = next((place for place, number in enumerate(numbers) if not proved_zero(number)), len(numbers))
    return list(numbers[first:])


def _from_coefficients(numbers: Sequence[Expr]) -> Expr:
    return Add(*(number * _UNKNOWN**power for power, number in enumerate(reversed(numbers))))


def _irreducible_roots(algebra: Algebra, factor: Polynomial) -> list[Expr]:
    numbers = [algebra.expr(part) for part in coefficients(factor, 0)]
    degree = len(numbers) - 1
    if degree <= 2:
        return real_roots(numbers)
    if degree > MAX_ROOT_DEGREE:
        raise TooComplexError(f"it leads to an equation of degree {degree}, above {MAX_ROOT_DEGREE}")
    if (found := _by_radicals(numbers)) is not None:
        return found
    if all(number.is_Rational for number in numbers):
        return _indexed_roots(numbers)
    if any(number.free_symbols for number in numbers):
        raise TooComplexError(
            f"it leads to an equation of degree {degree} whose coefficients hold parameters"
        )
    # Eliminating the radicals from the coefficients keeps every root, and adds some to be weeded out.
    norm = factor
    for index in reversed(range(1, len(algebra.generators))):
        if norm.degree(index) > 0 and (relation := algebra.relation(index)) is not None:
            norm = resultant(norm, relation, index)
    if generators_in(norm) != [0]:
        raise TooComplexError(f"it leads to an equation of degree {degree} with irrational coefficients")
    polynomial = algebra.expr(factor)
    candidates = real_roots([algebra.expr(part) for part in coefficients(norm, 0)])
    return [root for root in candidates if proved_zero(polynomial.xreplace({_UNKNOWN: root}))]


def _by_radicals(numbers: Sequence[Expr]) -> list[Expr] | None:
    """Solves a polynomial that is linear or quadratic in a power of x - c."""
    degree = len(numbers) - 1
    center = tidy(-numbers[1] / (degree * numbers[0]))
    shifted = list(numbers)
    for stop in range(degree, 0, -1):
        for place in range(1, stop + 1):
            shifted[place] = tidy(shifted[place] + center * shifted[place - 1])
    present = [degree - place for place, number in enumerate(shifted[:-1]) if number != 0]
    step = present[-1]
    if present not in ([step], [2 * step, step]):
        return None
    roots: list[Expr] = []
    for value in real_roots(shifted[::step]):
        if step == 2:
            roots += real_roots([S.One, -2 * center, center**2 - value])
        elif (side := evident_sign(value)) is None:
            return None
        elif step % 2:
            roots.append(center + side * (side * value) ** Rational(1, step))
        elif side >= 0:
            roots += [center + direction * value ** Rational(1, step) for direction in (1, -1)]
    return roots


def _indexed_roots(numbers: Sequence[Rational]) -> list[Expr]:
    polynomial = Poly(numbers, _PRINTED_UNKNOWN)
    return [CRootOf(polynomial, index) for index in range(polynomial.count_roots())]


def zero_factors(expr: Expr, unknowns: Sequence[Symbol]) -> list[Expr] | None:
    """Irreducible equations that share out the zeros of `expr`; None if it is zero everywhere.

    A factor such as exp(u) - 2 gives way to u - log 2. Zeros outside the domain of `expr` may remain.
    """
    algebra = Algebra([expr], unknowns)
    top, bottom = algebra.quotient(expr)
    if not (reduced := algebra.reduced(top, bottom)[0]):
        return None
    # Left as a power of one root, (1 + x)^(5/2) can still be isolated.
    if not any(generator.is_Pow and generator.has(*unknowns) for generator in algebra.generators):
        top = reduced
    found: list[Expr] = []
    for factor, _ in factorize(top)[1]:
        moving = moving_generators(algebra, factor, unknowns)
        if not moving:
            if proved_zero(algebra.expr(factor)):
                return None
        elif (inverted := _inverted(algebra, factor, moving, len(unknowns))) is None:
            found.append(algebra.expr(factor))
        else:
            for equation in inverted:
                if (parts := zero_factors(equation, unknowns)) is None:
                    return None
                found += parts
    return list(dict.fromkeys(found))


def moving_generators(algebra: Algebra, polynomial: Polynomial, unknowns: Sequence[Symbol]) -> list[int]:
    return [index for index in generators_in(polynomial) if algebra.generators[index].has(*unknowns)]


def _inverted(algebra: Algebra, factor: Polynomial, moving: list[int], count: int) -> list[Expr] | None:
    """Equations for the argument, where a factor holds the unknowns only inside one function."""
    atoms = [algebra.generators[index] for index in moving]
    if moving[0] < count:
        return None
    if len(atoms) > 1:
        if len(factor) != 2 or not all(isinstance(atom, exp) for atom in atoms):
            return None
        # A·exp(u) + B·exp(v) is zero where exp(u - v) = -B/A.
        (first, u), (second, v) = (
            (term.xreplace(dict.fromkeys(atoms, S.One)), monomial)
            for monomial, number in factor.items()
            for term in [algebra.expr(algebra.ring.dtype({monomial: number}))]
        )
        if (first / second).has(exp):
            return None
        exponent = Add(*((u[index] - v[index]) * algebra.generators[index].args[0] for index in moving))
        return _preimages(exp(exponent, evaluate=False), tidy(-second / first))
    values = real_roots([algebra.expr(part) for part in coefficients(factor, moving[0])])
    preimages = [_preimages(atoms[0], value) for value in values]
    return None if None in preimages else [equation for part in preimages for equation in part or ()]


def _preimages(atom: Expr, value: Expr) -> list[Expr] | None:
    argument = atom.args[0]
    if isinstance(atom, log):
        return [argument - exp(value)]
    if isinstance(atom, sin | cos):
        return [] if evident_sign(value**2 - 1) == 1 else None
    side = evident_sign(value)
    if side is None and not value.free_symbols:
        return None
    if isinstance(atom, exp):
        return [] if side in (0, -1) else [argument - logarithm(value)]
    if atom.is_Pow and side is not None:
        # Parameters are the positive symbols, so these ask which of the two holds the unknowns.
        if all(symbol.is_positive for symbol in atom.base.free_symbols):
            return [] if side < 1 else [atom.exp * log(atom.base) - logarithm(value)]
        if all(symbol.is_positive for symbol in atom.exp.free_symbols):
            return [] if side < 0 else [argument - (value ** (1 / atom.exp) if side else 0)]
    return None


def solve_for(expr: Expr, unknown: Symbol) -> list[Expr] | None:
    """Every real zero of `expr`, perhaps with some outside its domain; None if it is zero everywhere."""
    if expr.has(S.NaN, S.ComplexInfinity):
        return []
    factors = zero_factors(expr, [unknown])
    if factors is None:
        return None
    roots: list[Expr] = []
    for factor in factors:
        algebra = Algebra([factor], [unknown])
        top, _ = algebra.quotient(factor)
        if moving_generators(algebra, top, [unknown]) != [0]:
            raise no_closed_form(factor)
        numbers = [algebra.expr(part) for part in coefficients(top, 0)]
        if not without_leading_zeros(numbers):
            return None
        roots += real_roots(numbers)
    return roots


def no_closed_form(*equations: Expr) -> UnsolvableError:
    text = " and ".join(f"{substitute(equation, {})} = 0" for equation in equations)
    if any(equation.has(sin, cos) for equation in equations):
        return UnsolvableError(
            f"The fixed points satisfy {text}, which is periodic and can have infinitely many solutions. "
            "Replace the sine or cosine with a polynomial."
        )
    return UnsolvableError(
        f"The fixed points satisfy {text}, which cannot be solved exactly. "
        "Write the model so that each exponential, logarithm or root can be isolated."
    )
