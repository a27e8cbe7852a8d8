"""Logistic growth less a constant harvest."""

from fractions import Fraction

from ..clean import EASY, Answers, Level, Ratio
from ..stories import HARVEST
from .family import Choices, Coefficients, Family, Outcome
from .logistic import growth, growth_laws, growth_rates

PREMISE = "Crowding slows the growth of the {0}, and the same number are taken however many remain."
RATES = " They are harvested at a constant rate of {h}."
_LARGEST_HARVEST = 100


def _choices(level: Level, outcome: str) -> Choices:
    """A law of growth, and how many whole steps the harvest lies below the most that it can sustain."""
    laws = growth_laws(level, 30 if level is EASY else 8)
    laws = [(r, k) for r, k in laws if r <= 12 or r % k == 0 or k.denominator > 1]
    return laws, {"two": range(1, 101 if level is EASY else 16), "one": (0,), "none": (-1, -2, -3)}[outcome]


def _derive(law: tuple[Ratio, Ratio], below: int) -> Coefficients | None:
    r, k = law
    top, bottom = r.numerator * k.numerator, 4 * r.denominator * k.denominator
    if below == 0:
        peak = Fraction(top, bottom)
        return (r, k, peak) if peak.numerator <= _LARGEST_HARVEST else None
    h = (-(-top // bottom) if below > 0 else top // bottom) - below
    return (r, k, h) if 0 < h <= _LARGEST_HARVEST else None


def _answers(r: Ratio, k: Ratio, h: Ratio) -> Answers:
    # Cleared of fractions, the equation for the fixed points is aN² - bN + c = 0.
    a = r.numerator * k.denominator * h.denominator
    b = r.numerator * k.numerator * h.denominator
    c = h.numerator * k.numerator * r.denominator
    scale = r.denominator * k.numerator * h.denominator
    square = b * b - 4 * a * c
    peak = (b * b, 4 * a * scale, 0)
    if square < 0:
        return Answers("none", [], working=[(b, 2 * a, 0), peak])
    if square == 0:
        return Answers("one", [(b, 2 * a, 0)], working=[peak])
    return Answers("two", [(b, 2 * a, square)], [(0, scale, square)])


FAMILY = Family(
    name="harvest",
    number=5,
    title="Constant harvest",
    model=("N' = rN(1 - N/K) - h",),
    coefficients="r K h",
    fractional=("r", "K", "h"),
    outcomes={
        "two": Outcome(
            "Two fixed points: the harvest can be sustained.",
            points=2,
            attractors=1,
            parts=("long_run",),
            aliases=("2", "two-fixed-points", "two-points", "sustainable"),
        ),
        "one": Outcome(
            "One semistable fixed point: the largest harvest that can be sustained.",
            points=1,
            attractors=0,
            parts=("long_run",),
            aliases=("1", "one-fixed-point", "one-point", "critical", "semistable"),
            on_request=True,
        ),
        "none": Outcome(
            "No fixed point: the population collapses.",
            points=0,
            attractors=0,
            parts=("long_run",),
            aliases=("0", "no", "zero", "no-fixed-points", "no-fixed-point", "collapse", "extinction"),
            on_request=True,
        ),
    },
    settings=HARVEST,
    premise=PREMISE,
    rates=lambda r, k, h: growth_rates(r, k) + RATES,
    choices=_choices,
    derive=_derive,
    answers=_answers,
    rhs=lambda n, r, k, h: (growth(n, r, k) - h,),
)
