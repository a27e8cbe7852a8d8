"""Predators whose prey has a carrying capacity."""

from math import gcd

from ..clean import EASY, HARD, Answers, Level
from ..stories import PREDATION
from .family import Choices, Coefficients, Family, Outcome
from .predator_prey import PREDATOR_RATES, PREY_RATES

PREMISE = "The {0} have a limited supply of food, and the {1} would starve without them."
EXTINCTION_ALIASES = ("predator-extinction", "predators-die", "predator-dies", "extinct", "prey-only")


def rates(crowding: str) -> str:
    return f"{PREY_RATES} Crowding removes {{0}} at {crowding} times the square of their number. {PREDATOR_RATES}"


def _choices(level: Level, outcome: str) -> Choices:
    """The point (p/n, q/n) where the nullclines cross, then the three interactions."""
    denominators = {EASY: (1,), HARD: (1, 2, 3, 4)}.get(level, (1, 2, 3))
    side = -1 if outcome == "extinction" else 1
    points = [
        (p, side * q, n)
        for n in denominators
        for p in range(1, 13)
        for q in range(1, 13 if level is EASY else 8)
        if gcd(p, q, n) == 1
    ]
    return points, range(1, 7 if level is not HARD else 10), range(1, 7), range(1, 7 if level is EASY else 5)


def _derive(point: tuple[int, int, int], s: int, b: int, d: int) -> Coefficients | None:
    p, q, n = point
    a, c = s * p + b * q, d * p
    if a % n or c % n or not 0 < a <= 36 * n or c > 36 * n:
        return None
    return a // n, s, b, c // n, d


def _answers(a: int, s: int, b: int, c: int, d: int) -> Answers | None:
    invasion = a * d - c * s
    square = (s * c) ** 2 - 4 * c * d * invasion
    if invasion in (0, -a * s) or square == 0:
        return None
    crossing = [(c, d, 0), (invasion, b * d, 0)]
    on_axis = [(a, 1, 0), (-c, 1, 0), (-a, 1, 0), (invasion, s, 0)]
    if invasion < 0:
        return Answers("extinction", [(a, s, 0)], on_axis, working=crossing)
    outcome = "spiral" if square < 0 else "node"
    return Answers(outcome, [(a, s, 0), *crossing], [*on_axis, (-s * c, 2 * d, square)])


FAMILY = Family(
    name="logistic-prey",
    number=1,
    title="Predator and logistic prey",
    model=("x' = ax - sx^2 - bxy", "y' = -cy + dxy"),
    coefficients="a s b c d",
    outcomes={
        "spiral": Outcome(
            "Both settle down through damped oscillations.",
            points=3,
            attractors=1,
            type="stable_spiral",
            parts=("rotation", "long_run"),
            aliases=("stable-spiral", "spiral-sink", "focus"),
        ),
        "node": Outcome(
            "Both settle down without oscillating.",
            points=3,
            attractors=1,
            type="stable_node",
            parts=("long_run",),
            aliases=("stable-node", "nodal-sink"),
        ),
        "extinction": Outcome(
            "The predators die out.",
            points=2,
            attractors=1,
            type="stable_node",
            parts=("long_run",),
            aliases=EXTINCTION_ALIASES,
        ),
    },
    settings=PREDATION,
    premise=PREMISE,
    rates=rates("{s}"),
    choices=_choices,
    derive=_derive,
    answers=_answers,
    rhs=lambda x, y, a, s, b, c, d: (a * x - s * x**2 - b * x * y, -c * y + d * x * y),
)
