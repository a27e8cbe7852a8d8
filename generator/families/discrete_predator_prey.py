"""Logistic prey and their predators, counted once a season."""

from fractions import Fraction

from sympy import Add

from ..clean import EASY, Answers, Level, Ratio, fractions, number, numbers
from ..stories import PREDATION
from .family import Choices, Coefficients, Family, Outcome
from .logistic_prey import EXTINCTION_ALIASES, PREMISE


def _choices(level: Level, outcome: str) -> Choices:
    """The rates a and r, the prey's level at the crossing as a share of K, and the scales K and b."""
    shares = fractions(6 if level is EASY else level.denominator, 3 if outcome == "extinction" else 1)
    shares = tuple(share for share in shares if (share > 1) == (outcome == "extinction"))
    rates = fractions(5 if level is EASY else 6, 3), fractions(5 if level is EASY else 6, 1)
    scales = [(k, Fraction(1, n)) for k in range(2, 13) for n in range(1, 7)] if level is EASY else [(1, 1)]
    return *rates, shares, scales


def _derive(a: Fraction, r: Fraction, share: Fraction, scale: tuple[int, Ratio]) -> Coefficients | None:
    k, b = scale
    if k > 1 and k % share.denominator:
        return None
    d = r / (share * k)
    return (a, k, b, r, d) if d.denominator <= 20 else None


def _answers(a: Ratio, k: Ratio, b: Ratio, r: Ratio, d: Ratio) -> Answers | None:
    share = Fraction(r) / (d * k)
    invasion = 1 - r + d * k
    if a in (1, 2) or r >= 1 or share == 1 or invasion == 1 - a:
        return None
    crossing = numbers(share * k, a * (1 - share) / b)
    on_axis = numbers(1 + a, 1 - r, 1 - a, invasion)
    if share > 1:
        return Answers("extinction", numbers(k), multipliers=on_axis, working=crossing) if a < 2 else None
    middle = 1 - a * share / 2
    square = (1 - middle) ** 2 - a * r * (1 - share)
    det = middle**2 - square
    # A real multiplier at or below -1 is a different story from either ending.
    if square == 0 or det in (0, 1) or 1 + 2 * middle + det <= 0:
        return None
    outcome = "coexistence" if det < 1 else "oscillation"
    return Answers(outcome, numbers(k) + crossing, multipliers=[*on_axis, number(middle, square)])


FAMILY = Family(
    name="discrete-predator-prey",
    number=10,
    title="Predator and prey in discrete time",
    model=("x[t+1] = x + ax(1 - x/K) - bxy", "y[t+1] = y - ry + dxy"),
    coefficients="a K b r d",
    fractional=("a", "b", "r", "d"),
    time="discrete",
    outcomes={
        "coexistence": Outcome(
            "The point of coexistence is stable.", points=3, attractors=1, aliases=("coexist", "stable")
        ),
        "oscillation": Outcome(
            "The populations spiral away from the point of coexistence.",
            points=3,
            attractors=0,
            type="unstable_spiral",
            aliases=("unstable", "unstable-spiral", "cycle", "cycles"),
        ),
        "extinction": Outcome("The predators die out.", points=2, attractors=1, aliases=EXTINCTION_ALIASES),
    },
    settings=PREDATION,
    premise=PREMISE,
    rates=(
        "In each step the {0} gain {a} times their number, multiplied by a crowding factor: one minus their "
        "number divided by {K}. They lose {b} times the product of the two populations. The {1} lose the "
        "fraction {r} of their number, and gain {d} times that product."
    ),
    choices=_choices,
    derive=_derive,
    answers=_answers,
    rhs=lambda x, y, a, k, b, r, d: (
        x + a * x * (1 - x / k) - b * x * y,
        Add(y, -r * y, d * x * y, evaluate=False),
    ),
)
