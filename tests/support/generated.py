"""Generated exercises for tests."""

from hypothesis import strategies as st

from nullcline.generator import generate
from nullcline.generator.families import DIFFICULTIES, FAMILIES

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
