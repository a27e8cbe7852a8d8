"""Where the answers stand on a sheet."""

from dataclasses import dataclass, field

from .passage import Passage


@dataclass
class Block:
    """What is written about one point."""

    at: Passage
    parts: dict[str, list[Passage]] = field(default_factory=dict)


@dataclass
class Layout:
    parts: dict[str, list[Passage]] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    # Lines that look like answers and have no place.
    strays: list[Passage] = field(default_factory=list)
