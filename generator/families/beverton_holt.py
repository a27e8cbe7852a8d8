"""The Beverton-Holt map, in which recruitment levels off."""

from fractions import Fraction

from ..clean import Answers, Level, Ratio, fractions, numbers
from ..stories import GENERATIONS
from .family import Choices, Family, Outcome
from .logistic import CAPACITIES


def _choices(level: Level, outcome: str) -> Choices:
    rates = fractions(level.denominator if level.denominator > 1 else 5, 6)
    return [r for r in rates if (r > 1) == (outcome == "persistence")], CAPACITIES


def _answers(r: Ratio, k: int) -> Answers | None:
    if r == 1:
        return None
    other = numbers(k * (r - 1))
    if r < 1:
        return Answers("extinction", [], multipliers=numbers(r), working=other)
    return Answers("persistence", other, multipliers=numbers(r, 1 / Fraction(r)))


FAMILY = Family(
    name="beverton-holt",
    number=9,
    title="Beverton-Holt map",
    model=("N[t+1] = rN/(1 + N/K)",),
    coefficients="r K",
    fractional=("r",),
    time="discrete",
    outcomes={
        "persistence": Outcome(
            "The population settles at the positive fixed point.",
            points=2,
            attractors=1,
            parts=("long_run",),
            aliases=("stable", "survival", "capacity"),
        ),
        "extinction": Outcome(
            "The population dies out.",
            points=1,
            attractors=1,
            parts=("long_run",),
            aliases=("extinct",),
            on_request=True,
        ),
    },
    settings=GENERATIONS,
    premise="Each generation replaces the last, and the young {0} compete for a limited number of places.",
    rates=(
        "The next generation of {0} is the present one multiplied by {r}, and divided by a crowding "
        "factor: one plus their number divided by {K}."
    ),
    choices=_choices,
    derive=lambda r, k: (r, k),
    answers=_answers,
    rhs=lambda n, r, k: (r * n / (1 + n / k),),
)
