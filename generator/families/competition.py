"""Lotka-Volterra competition."""

from functools import partial

from ..clean import EASY, MEDIUM, Level
from ..stories import COMPETITION
from . import two_logistic
from .family import Choices, Family, Outcome
from .two_logistic import crossings, interactions


def _choices(level: Level, outcome: str) -> Choices:
    if outcome == "exclusion":
        crowding = {EASY: (1, 2, 3, 4), MEDIUM: (1, 2, 3, 4, 5)}.get(level, (1, 2, 3, 7, 8, 9))
        points = crossings((1,) if level is EASY else (1, 2), range(-5, 0), range(1, 13))
        return points, interactions(crowding, range(1, 5 if level is not EASY else 7), 1, -1)
    coordinates = range(1, 13 if level is EASY else 8)
    points = crossings({EASY: (1,), MEDIUM: (1, 2, 3)}.get(level, (1, 2, 3, 4)), coordinates, coordinates)
    largest = range(1, 7 if level is EASY else 6)
    if outcome == "coexistence":
        return points, interactions(largest, range(1, 5), 1)
    return points, interactions(range(1, 5), largest, -1)


FAMILY = Family(
    name="competition",
    number=2,
    title="Competition",
    model=("x' = x(a1 - b1 x - c1 y)", "y' = y(a2 - c2 x - b2 y)"),
    coefficients=two_logistic.COEFFICIENTS,
    outcomes={
        "coexistence": Outcome(
            "Both persist.",
            points=4,
            attractors=1,
            parts=("coexistence_test", "long_run"),
            aliases=("coexist", "stable-coexistence"),
        ),
        "exclusion": Outcome(
            "The same one wins from every start.",
            points=3,
            attractors=1,
            parts=("long_run",),
            aliases=("competitive-exclusion", "extinction"),
        ),
        "bistability": Outcome(
            "The start decides which one wins.",
            points=4,
            attractors=2,
            parts=("coexistence_test", "long_run"),
            aliases=("bistable", "founder-control", "priority-effect"),
        ),
    },
    settings=COMPETITION,
    premise="Each group is held back by its own numbers and by the other's.",
    rates=two_logistic.RATES
    + " Competition removes {0} at {c1} times the product of the two populations, and {1} at {c2} times that product.",
    choices=_choices,
    derive=partial(two_logistic.derive, -1),
    answers=partial(two_logistic.answers, -1, ("coexistence", "bistability", "exclusion")),
    rhs=lambda x, y, a1, b1, c1, a2, b2, c2: (x * (a1 - b1 * x - c1 * y), y * (a2 - c2 * x - b2 * y)),
)
