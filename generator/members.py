"""The coefficients that make up one family at one level with one outcome."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import islice, product
from math import prod

from .clean import Level, belongs
from .draw import shuffled
from .families.family import Coefficients, Family

# A random pick costs about this many picks made in order.
_COST_OF_A_DRAW = 4


class Members:
    def __init__(self, family: Family, level: Level, outcome: str) -> None:
        self.family, self.level, self.outcome = family, level, outcome
        self._choices = family.choices(level, outcome)

    def _member(self, pick: Sequence[object]) -> Coefficients | None:
        coefficients = self.family.derive(*pick)
        answers = coefficients and self.family.answers(*coefficients)
        if answers and answers.outcome == self.outcome and belongs(answers, self.level):
            return coefficients
        return None

    def _pick(self, index: int) -> list[object]:
        pick = []
        for options in self._choices:
            index, position = divmod(index, len(options))
            pick.append(options[position])
        return pick

    @cached_property
    def listed(self) -> tuple[Coefficients, ...]:
        return tuple(dict.fromkeys(filter(None, map(self._member, product(*self._choices)))))

    def drawn(self, seed: str) -> Iterator[Coefficients]:
        """Every member once, in the seed's order. The first few come without listing them all."""
        keys = seed, self.family.name, self.level.name, self.outcome
        picks = prod(map(len, self._choices))
        seen = set()
        for index in islice(shuffled(picks, "pick", *keys), picks // _COST_OF_A_DRAW):
            member = self._member(self._pick(index))
            if member and member not in seen:
                seen.add(member)
                yield member
        rest = [member for member in self.listed if member not in seen]
        yield from (rest[index] for index in shuffled(len(rest), "rest", *keys))


members = cache(Members)
