"""What makes an exercise's answers clean, decided in integer arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import gcd, isqrt, lcm
from typing import NamedTuple, TypeAlias

Ratio: TypeAlias = int | Fraction
# (p, d, square) stands for (p ± √square)/d: one rational number, or both roots of a quadratic.
Number: TypeAlias = tuple[int, int, int]


class Level(NamedTuple):
    name: str
    denominator: int
    radicand: int
    # A map with whole multipliers has no stable point worth asking about, so these have their own bound.
    multiplier_denominator: int


EASY = Level("easy", 1, 1, 5)
MEDIUM = Level("medium", 6, 50, 10)
HARD = Level("hard", 12, 250, 20)
LEVELS = {level.name: level for level in (EASY, MEDIUM, HARD)}


class Answers(NamedTuple):
    """What a family expects the solver to find. Zeros may be left out."""

    outcome: str
    # The coordinates of the fixed points, or with a parameter its thresholds.
    values: Sequence[Number]
    eigenvalues: Sequence[Number] = ()
    multipliers: Sequence[Number] = ()
    # Met on the way, such as a fixed point outside the region. Clean too, but no part of the answer.
    working: Sequence[Number] = ()


def number(middle: Ratio, square: Ratio = 0) -> Number:
    """middle ± √square."""
    bottom = lcm(middle.denominator, square.denominator)
    top = middle.numerator * (bottom // middle.denominator)
    return top, bottom, square.numerator * (bottom * bottom // square.denominator)


def numbers(*values: Ratio) -> list[Number]:
    return [(value.numerator, value.denominator, 0) for value in values]


@cache
def fractions(denominator: int, below: Ratio) -> tuple[Fraction, ...]:
    """The positive fractions under `below` whose denominators are at most `denominator`."""
    bottoms = range(1, denominator + 1)
    tops = range(1, int(below * denominator) + 1)
    return tuple(Fraction(p, d) for d in bottoms for p in tops if gcd(p, d) == 1 and p < below * d)


@lru_cache(maxsize=1 << 14)
def _split_square(square: int) -> tuple[int, int]:
    """(s, k) with square = s²k and k as small as possible; (0, 0) if k is beyond every level."""
    for radicand in range(1, HARD.radicand + 1):
        if square % radicand == 0 and (outside := isqrt(square // radicand)) ** 2 * radicand == square:
            return outside, radicand
    return 0, 0


def _measure(found: Sequence[Number], roots: set[int]) -> int:
    """The largest denominator in lowest terms. Square roots are added to `roots`, 0 for a huge one."""
    largest = 1
    for top, bottom, square in found:
        if not square:
            common = gcd(top, bottom)
        else:
            outside, radicand = _split_square(abs(square))
            if radicand != 1:
                roots.add(radicand)
            if radicand == 1 and square > 0:
                common = min(gcd(top + outside, bottom), gcd(top - outside, bottom))
            else:
                common = gcd(top, outside, bottom)
        largest = max(largest, abs(bottom) // common)
    return largest


def _lowest_level(denominator: int, roots: set[int]) -> Level | None:
    if denominator == 1 and not roots:
        return EASY
    if 0 in roots or denominator > HARD.denominator:
        return None
    if denominator <= MEDIUM.denominator and len(roots) <= 1 and max(roots, default=1) <= MEDIUM.radicand:
        return MEDIUM
    return HARD


def belongs(answers: Answers, level: Level) -> bool:
    """Whether the answers are clean at this level, and too hard for the one below."""
    if not (answers.values or answers.working):
        # An exercise in letters alone is as hard as its family says.
        return True
    roots: set[int] = set()
    denominator = _measure([*answers.values, *answers.eigenvalues] or answers.working, roots)
    if denominator > level.denominator:
        return False
    if _measure(answers.multipliers, roots) > level.multiplier_denominator:
        return False
    if _lowest_level(denominator, roots) is not level:
        return False
    return _lowest_level(max(denominator, _measure(answers.working, roots)), roots) is level
