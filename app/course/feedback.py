"""The page that tells a student how each part was marked."""

from ...generator.course.manifest import Manifest
from ...generator.render import problem_html
from ...grader import PartResult
from ...grader.parts import PARTS
from .marking import StudentMarks, point_text
from .pages import page, part_title
from .submissions import TypedAnswer

_LONGEST_ANSWER_SHOWN = 5000


def feedback_page(manifest: Manifest, marks: StudentMarks) -> str:
    return page(
        "feedback",
        manifest=manifest,
        marks=marks,
        statement=problem_html,
        place=_place,
        as_typed=_as_typed,
    )


def _place(part: PartResult) -> str:
    """The heading that a part stands under."""
    if part.at is not None:
        return f"At {part.at[0] if len(part.at) == 1 else point_text(part)}".replace("**", "^")
    if part.point_index is not None:
        return "At a point that could not be read"
    return "At fixed points that you did not name" if PARTS[part.part].per_point else ""


def _as_typed(answer: TypedAnswer) -> str:
    if not isinstance(answer, str):
        lines = [f"{part_title(part)}: {text}" for part, text in answer.items() if part != "points"]
        for point in answer.get("points", ()):
            lines.append(f"At {point['at']}:")
            lines += [f"  {part_title(part)}: {text}" for part, text in point.items() if part != "at"]
        answer = "\n".join(lines)
    return answer[:_LONGEST_ANSWER_SHOWN] + "…" * (len(answer) > _LONGEST_ANSWER_SHOWN)
