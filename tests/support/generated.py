"""Generated exercises for tests."""

from hypothesis import strategies as st

from nullcline.generator import generate
from nullcline.generator.families import DIFFICULTIES, FAMILIES
from nullcline.grader import Exercise

ENDINGS = [(family.name, outcome) for family in FAMILIES.values() for outcome in family.outcomes]
SEEDS = st.integers() | st.text(max_size=12)


def askable(family, outcome):
    return [part for part in FAMILIES[family].parts if FAMILIES[family].can_ask(part, outcome)]


@st.composite
def exercises(draw, family=None, *, any_parts=False):
    """An exercise of any difficulty, outcome and seed."""
    name, outcome = draw(st.sampled_from([ending for ending in ENDINGS if family in (None, ending[0])]))
    ask = draw(st.lists(st.sampled_from(askable(name, outcome)), min_size=1)) if any_parts else None
    difficulty = draw(st.sampled_from(DIFFICULTIES))
    return generate(name, seed=draw(SEEDS), difficulty=difficulty, outcome=outcome, ask=ask)[0]


def typed(equations, parameters="", **options):
    """An instructor's own exercise, from equations separated by semicolons."""
    return Exercise.from_equations(equations.split(";"), parameters=parameters.split(), **options)


def with_every_part(difficulty, seed=1):
    """One exercise for each family and outcome."""
    return [
        generate(family, seed=seed, difficulty=difficulty, outcome=outcome, ask=askable(family, outcome))[0]
        for family, outcome in ENDINGS
    ]


# Equations, parameters and region.
OWN_SYSTEMS = {
    "holling": ("x' = x(1 - x/3) - xy/(1 + x); y' = -y/2 + xy/(1 + x)", "", "nonnegative"),
    "holling in letters": (
        "x' = r x(1 - x/K) - a x y/(h + x); y' = -d y + b x y/(h + x)",
        "r K a h d b",
        "nonnegative",
    ),
    "ricker": ("x[t+1] = x[t] exp(r(1 - x[t]))", "r", "nonnegative"),
    "ricker in decimals": ("N[t+1] = N[t] exp(2.3(1 - N[t]/50))", "", "nonnegative"),
    "nicholson-bailey": ("H[t+1] = 2H exp(-P/10); P[t+1] = H(1 - exp(-P/10))", "", "nonnegative"),
    "epidemic": ("S' = -S I/2; I' = S I/2 - I", "", "nonnegative"),
    "line and point": ("x' = x(2 - x - y); y' = y(2 - x - y)", "", "nonnegative"),
    "no fixed point": ("x' = 1 + x^2; y' = -y", "", "nonnegative"),
    "cubic": ("x' = x^3 - 3x + 1", "", "all"),
    "quartic": ("x' = y - x^2; y' = 2 - x - y^2 - xy", "", "all"),
    "toggle switch": ("x' = 5/(1 + y^4) - x; y' = 4/(1 + x^4) - y", "", "nonnegative"),
    "crowding": ("x' = x(1 - y/2 - σx); y' = y(-3/4 + x/4)", "σ", "nonnegative"),
    "discrete in letters": ("x[t+1] = x + a x(1 - x) - xy; y[t+1] = y - r y + δ x y", "a r δ", "nonnegative"),
    "hare and lynx": (
        "x[t+1] = x + 1.4974x(1 - x) - xy; y[t+1] = y - 0.582y + 1.9675xy",
        "",
        "nonnegative",
    ),
    "brusselator": ("x' = a - x + x^2 y; y' = b - x^2 y", "a b", "nonnegative"),
    "center and saddle": ("x' = y; y' = -x + x^2", "", "all"),
    "transcritical": ("x' = x(1 - x - y); y' = y(x - 1)", "", "nonnegative"),
    "pole": ("x' = (x - 2)/(x - 1)", "", "nonnegative"),
    "words": ("prey' = 2 prey - prey pred; pred' = -pred + prey pred/2", "", "nonnegative"),
}


def own(name):
    equations, parameters, region = OWN_SYSTEMS[name]
    return typed(equations, parameters, region=region)
