"""A result as rows and messages of plain text, for another system to show."""

from __future__ import annotations

from dataclasses import dataclass

from ...grader import PartResult, Result
from ..course.wording import part_title, place
from ..marks import pointed_at


@dataclass(frozen=True)
class Row:
    name: str
    # Shares of the problem's points.
    earned: float
    worth: float
    right: bool
    # LaTeX.
    read_as: str
    feedback: str


def result_rows(result: Result) -> list[Row]:
    """Parts with one name share a row, as those at points that the student never named do."""
    groups: dict[str, list[PartResult]] = {}
    for part in result.parts:
        where = place(part)
        groups.setdefault(f"{where}: " * bool(where) + part_title(part.part), []).append(part)
    return [
        Row(
            name=name,
            earned=sum(part.score * part.weight for part in parts),
            worth=sum(part.weight for part in parts),
            right=all(part.score == 1 for part in parts),
            read_as=parts[0].read_as or "",
            feedback=" ".join(dict.fromkeys(map(_feedback, parts))),
        )
        for name, parts in groups.items()
    ]


def reading_errors(result: Result, typed: str) -> str:
    """Each line that could not be read, with carets under the trouble. It tells nothing of the marks."""
    errors = {*result.unread, *(part.error for part in result.parts if part.error)}
    return "\n\n".join(
        f"{pointed_at(error, typed, '')}\n{error.message} {error.remedy}"
        for error in sorted(errors, key=lambda error: (error.position, error.message))
    )


def is_blank(result: Result) -> bool:
    return not result.unread and all(part.status == "missing" for part in result.parts)


def _feedback(part: PartResult) -> str:
    return " ".join([part.feedback, *part.hints[:1]]) if part.status == "missing" else part.feedback
