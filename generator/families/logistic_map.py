"""The logistic map, scaled by the population at which none survive."""

from ..clean import Answers, Level, Ratio, fractions, numbers
from ..stories import GENERATIONS
from .family import Choices, Family, Outcome


def _outcome(r: Ratio) -> str | None:
    if r in (1, 2, 3) or r > 4:
        return None
    if r < 3:
        return "extinction" if r < 1 else "stable"
    # The 2-cycle loses its stability at r = 1 + √6.
    return "two-cycle" if (r - 1) ** 2 < 6 else "unstable"


def _choices(level: Level, outcome: str) -> Choices:
    rates = [*fractions(level.multiplier_denominator, 4), 4]
    return [r for r in rates if _outcome(r) == outcome and r.numerator <= 40], range(1, 101)


def _answers(r: Ratio, k: int) -> Answers | None:
    outcome = _outcome(r)
    if outcome is None:
        return None
    positive = [(k * (r.numerator - r.denominator), r.numerator, 0)]
    if outcome == "extinction":
        return Answers(outcome, [], multipliers=numbers(r), working=positive)
    return Answers(outcome, positive, multipliers=numbers(r, 2 - r))


FAMILY = Family(
    name="logistic-map",
    number=8,
    title="Logistic map",
    model=("N[t+1] = rN(1 - N/K)",),
    coefficients="r K",
    fractional=("r",),
    time="discrete",
    outcomes={
        "stable": Outcome(
            "The population settles at the positive fixed point.",
            points=2,
            attractors=1,
            parts=("long_run",),
            aliases=("persistence", "fixed-point", "steady"),
        ),
        "two-cycle": Outcome(
            "The population ends by alternating between two values.",
            points=2,
            attractors=0,
            parts=("two_cycle", "long_run"),
            aliases=("2-cycle", "cycle", "period-two", "period-2", "oscillation"),
        ),
        "unstable": Outcome(
            "The 2-cycle is unstable too: longer cycles or chaos.",
            points=2,
            attractors=0,
            parts=("two_cycle",),
            aliases=("chaos", "chaotic"),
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
    premise="Each generation replaces the last, and crowded {0} leave fewer offspring.",
    rates=(
        "The next generation of {0} is the present one multiplied by {r}, and by a crowding factor: one "
        "minus their number divided by {K}."
    ),
    choices=_choices,
    derive=lambda r, k: (r, k),
    answers=_answers,
    rhs=lambda n, r, k: (r * n * (1 - n / k),),
)
