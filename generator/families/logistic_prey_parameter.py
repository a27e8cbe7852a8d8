"""Logistic prey whose crowding is a parameter: spiral, then node, then the predators die out."""

from ..clean import EASY, Answers, Level
from ..stories import PREDATION
from .family import CONDITION_ASK, Choices, Family, Outcome
from .logistic_prey import PREMISE, rates


def _choices(level: Level, outcome: str) -> Choices:
    largest = 40 if level is EASY else 12
    predators = [(c, d) for c in range(1, largest + 1) for d in range(1, 13 if level is EASY else 7)]
    return range(1, largest + 1), range(1, 7 if level is EASY else 5), predators


def _answers(a: int, b: int, c: int, d: int) -> Answers:
    thresholds = [(a * d, c, 0), (-2 * c * d, c, 4 * d * d * c * (a + c))]
    return Answers("thresholds", thresholds, working=[(c, d, 0)])


FAMILY = Family(
    name="logistic-prey-parameter",
    number=11,
    title="Logistic prey with a parameter",
    model=("x' = x(a - sigma x - by)", "y' = y(-c + dx)"),
    coefficients="a b c d",
    parameters=("sigma",),
    outcomes={
        "thresholds": Outcome(
            "As sigma grows, a spiral becomes a node, and then the predators die out.",
            points=3,
            attractors=None,
            parts=("condition",),
        )
    },
    default_ask=CONDITION_ASK,
    settings=PREDATION,
    premise=PREMISE + r" The parameter $\sigma > 0$ measures crowding among the {0}.",
    rates=rates(r"$\sigma$"),
    choices=_choices,
    derive=lambda a, b, predators: (a, b, *predators),
    answers=_answers,
    rhs=lambda x, y, sigma, a, b, c, d: (x * (a - sigma * x - b * y), y * (-c + d * x)),
)
