"""Logistic prey, and predators that can eat only so fast (Holling type II)."""

from math import gcd

from ..clean import EASY, Answers, Level
from ..stories import PREDATION
from .family import Choices, Coefficients, Family, Outcome
from .logistic_prey import EXTINCTION_ALIASES


def _choices(level: Level, outcome: str) -> Choices:
    """The prey's level x at the crossing with h and K, which fix the outcome; then the rates."""
    shapes = [
        (x, h, k)
        for x in range(1, 9)
        for h in range(1, 9)
        for k in range(2, 17)
        if outcome == ("extinction" if k < x else "coexistence" if k < h + 2 * x else "cycle")
    ]
    largest, fastest = (30, 30) if level is EASY else (12, 8)
    predators = [
        (x, h, k, b)
        for x, h, k in shapes
        for b in range(2, largest + 1)
        if b * x % (h + x) == 0 and (h + k) // gcd(b * k, h + k) <= level.denominator
    ]
    return predators, range(1, fastest + 1), range(1, 9 if level is EASY else 5)


def _derive(predators: tuple[int, int, int, int], r: int, a: int) -> Coefficients | None:
    x, h, k, b = predators
    # Bounds the denominator of the trace before any more work is done.
    if 12 * r * x * (k - h - 2 * x) % (k * (h + x)) and k > x:
        return None
    return r, k, a, h, b, b * x // (h + x)


def _answers(r: int, k: int, a: int, h: int, b: int, d: int) -> Answers | None:
    invasion = b * k - d * (h + k)
    if b <= d or invasion in (0, -r * (h + k)):
        return None
    crossing = [(d * h, b - d, 0), (r * b * h * invasion, a * k * (b - d) ** 2, 0)]
    on_axis = [(r, 1, 0), (-d, 1, 0), (-r, 1, 0), (invasion, h + k, 0)]
    if invasion < 0:
        return Answers("extinction", [(k, 1, 0)], on_axis, working=crossing)
    bottom = b * k * (b - d)
    trace = r * d * (invasion - b * h)
    square = trace**2 - 4 * r * d * invasion * (b - d) * bottom
    if trace == 0 or square == 0:
        return None
    outcome = "coexistence" if trace < 0 else "cycle"
    return Answers(outcome, [(k, 1, 0), *crossing], [*on_axis, (trace, 2 * bottom, square)])


FAMILY = Family(
    name="holling",
    number=7,
    title="Holling type II predation",
    model=("x' = rx(1 - x/K) - axy/(h + x)", "y' = -dy + bxy/(h + x)"),
    coefficients="r K a h b d",
    outcomes={
        "coexistence": Outcome(
            "Both settle down.",
            points=3,
            attractors=1,
            parts=("long_run",),
            aliases=("coexist", "stable"),
        ),
        "cycle": Outcome(
            "The point of coexistence is unstable, inside a limit cycle.",
            points=3,
            attractors=0,
            parts=("long_run",),
            aliases=("cycles", "limit-cycle", "oscillation", "unstable"),
        ),
        "extinction": Outcome(
            "The predators die out.", points=2, attractors=1, parts=("long_run",), aliases=EXTINCTION_ALIASES
        ),
    },
    settings=PREDATION,
    premise="The {0} have a limited supply of food, and the {1} can eat only so fast, however many they find.",
    rates=(
        "On their own, the {0} grow logistically, with an intrinsic rate of {r} and a carrying capacity of "
        "{K}. The rate of feeding is the product of the two populations, divided by the sum of {h} and the "
        "number of {0}. Feeding removes {0} at {a} times that rate, and adds {1} at {b} times that rate. "
        "The {1} die at a per-capita rate of {d}."
    ),
    choices=_choices,
    derive=_derive,
    answers=_answers,
    rhs=lambda x, y, r, k, a, h, b, d: (
        r * x * (1 - x / k) - a * x * y / (h + x),
        -d * y + b * x * y / (h + x),
    ),
)
