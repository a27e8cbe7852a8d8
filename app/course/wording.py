"""What parts, points and numbers are called wherever marks are shown."""

from ...grader import PartResult
from ...grader.parts import PARTS


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def format_points(points: float) -> str:
    return f"{round(points, 2) + 0:.2f}".rstrip("0").rstrip(".")


def part_title(name: str) -> str:
    """The grader reports an unreadable point as a part of its own, which no exercise asks."""
    return PARTS[name].title if name in PARTS else "Point"


def point_text(part: PartResult) -> str:
    # The brackets also keep a spreadsheet from turning 1/2 into a date.
    return "" if part.at is None else f"({', '.join(part.at)})"


def place(part: PartResult) -> str:
    """The heading that a part stands under."""
    if part.at is not None:
        return f"At {part.at[0] if len(part.at) == 1 else point_text(part)}".replace("**", "^")
    if part.point_index is not None:
        return "At a point that could not be read"
    return "At fixed points that you did not name" if PARTS[part.part].per_point else ""
