"""The page that tells a student how each part was marked."""

from ...generator.course.manifest import Manifest
from ...generator.render import problem_html
from .marking import StudentMarks
from .pages import page
from .submissions import TypedAnswer
from .wording import part_title, place

_LONGEST_ANSWER_SHOWN = 5000


def feedback_page(manifest: Manifest, marks: StudentMarks) -> str:
    return page(
        "feedback",
        manifest=manifest,
        marks=marks,
        statement=problem_html,
        place=place,
        as_typed=_as_typed,
    )


def _as_typed(answer: TypedAnswer) -> str:
    if not isinstance(answer, str):
        lines = [f"{part_title(part)}: {text}" for part, text in answer.items() if part != "points"]
        for point in answer.get("points", ()):
            lines.append(f"At {point['at']}:")
            lines += [f"  {part_title(part)}: {text}" for part, text in point.items() if part != "at"]
        answer = "\n".join(lines)
    return answer[:_LONGEST_ANSWER_SHOWN] + "…" * (len(answer) > _LONGEST_ANSWER_SHOWN)
