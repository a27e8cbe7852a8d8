"""Between the page and the hook: which fields to show, the answer that they make, and where marks go."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...generator.render import mathml
from ...grader import Exercise
from ...grader.parts import PARTS, Part
from .errors import Refusal

MOST_POINTS = 12
_EXCERPT = 24
_MATRICES = ("jacobian", "local_jacobian")
_SEVERAL_LINES = ("model", "nullclines", "eigenvectors")
_ONE_SPECIES_TITLES = {
    "jacobian": "Derivative",
    "local_jacobian": "Derivative at the point",
    "eigenvalues": "Eigenvalue",
}
_STABILITIES = ("stable", "unstable", "semistable")
_TYPES = ("saddle", "stable node", "unstable node", "stable spiral", "unstable spiral", "center")


def describe_fields(exercise: Exercise, rubric: Mapping[str, Any] | None) -> list[dict[str, Any]]:
    """Parts asked at each point need the points' boxes even where the points are not marked."""
    needs_points = any(PARTS[name].per_point for name in exercise.ask)
    stability_only = (rubric or {}).get("verdict") == "stability"
    return [
        _describe(part, len(exercise.system.variables), stability_only)
        for part in PARTS.values()
        if part.name in exercise.ask or (part.name == "fixed_points" and needs_points)
    ]


def _describe(part: Part, dimension: int, stability_only: bool) -> dict[str, Any]:
    shape = "lines" if part.name in _SEVERAL_LINES else "text"
    help_text = f"In the form  {part.examples[dimension - 1]}"
    suggestions: Sequence[str] = ()
    if part.name == "fixed_points":
        shape, help_text = "points", "Add as many as you think there are."
    elif part.name in _MATRICES:
        shape, help_text = "matrix" if dimension == 2 else "text", ""
    elif part.name in ("trace", "determinant") or (part.name == "eigenvalues" and dimension == 1):
        help_text = ""
    elif part.name == "eigenvalues":
        help_text = "Both, with a comma between them, or as a ± pair."
    elif part.name == "verdict":
        with_type = dimension == 2 and not stability_only
        help_text = "Its type and its stability." if with_type else "Its stability."
        suggestions = _TYPES if with_type else _STABILITIES
    elif part.name == "rotation":
        help_text, suggestions = "", ("clockwise", "counterclockwise")
    return {
        "part": part.name,
        "title": _ONE_SPECIES_TITLES.get(part.name, part.title) if dimension == 1 else part.title,
        "per_point": part.per_point,
        "shape": shape,
        "help": help_text,
        "suggestions": list(suggestions),
    }


@dataclass(frozen=True)
class _Box:
    """A box's text, its place among its field's boxes, and where it starts in what the hook reads."""

    text: str
    index: int
    start: int


class Submission:
    """`work` is {"parts": {part: boxes}, "points": [{"at": boxes, part: boxes}], "no_points": bool}."""

    def __init__(self, exercise: Exercise, work: object) -> None:
        self._ask = exercise.ask
        self._boxes: dict[tuple[str, int | None], list[_Box]] = {}
        # For each point in the answer, its row on the page: empty rows are left out.
        self._rows: list[int] = []
        self.answer: dict[str, Any] = {}
        parts, points, no_points = _checked(work)
        for name in exercise.ask:
            if name != "fixed_points" and not PARTS[name].per_point:
                self._add(self.answer, name, None, parts.get(name, []))
        if not no_points:
            self._add_points(points)
        elif "fixed_points" in self._ask:
            self.answer["fixed_points"] = "none"

    def _add(self, into: dict[str, Any], part: str, row: int | None, texts: list[str]) -> None:
        if any(map(str.strip, texts)):
            starts = [sum(len(text) + 1 for text in texts[:index]) for index in range(len(texts))]
            self._boxes[part, row] = list(map(_Box, texts, range(len(texts)), starts))
            into[part] = [texts[:2], texts[2:]] if len(texts) == 4 else texts[0]

    def _add_points(self, points: list[dict[str, list[str]]]) -> None:
        given: list[dict[str, Any]] = []
        listed = self._boxes["fixed_points", None] = []
        start = 0
        for row, point in enumerate(points):
            coordinates = point.get("at", [])
            if not any(map(str.strip, coordinates)):
                continue
            at, boxes = _point(coordinates, row)
            self._boxes["at", row] = boxes
            listed += [_Box(box.text, box.index, start + box.start) for box in boxes]
            start += len(at) + 1
            self._rows.append(row)
            given.append({"at": at})
            for name in self._ask:
                if PARTS[name].per_point:
                    self._add(given[-1], name, row, point.get(name, []))
        if given and "fixed_points" in self._ask:
            self.answer["fixed_points"] = [point["at"] for point in given]
        if given and any(PARTS[name].per_point for name in self._ask):
            self.answer["points"] = given

    def fields(self, parts: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
        """The hook's parts, for the page. Nothing in them tells how many points the student has not found."""
        fields: dict[tuple[str, int | None], dict[str, Any]] = {}
        for part in parts:
            row = None if part["point_index"] is None else self._rows[part["point_index"]]
            if is_unnamed_point(part) or (part["part"] == "at" and not part["error"]):
                continue
            name, point = ("fixed_points", None) if part["part"] == "at" else (part["part"], row)
            field = {
                "part": name,
                "point": point,
                "reading": part["read_as"] and str(mathml(part["read_as"])),
                "error": part["error"] and _locate(part["error"], self._boxes.get((part["part"], row), [])),
            }
            if "status" in part:
                # The reading error already says what is wrong, beside the box.
                feedback = "" if part["error"] or part["status"] == "missing" else part["feedback"]
                field |= {"status": part["status"], "feedback": feedback, "hints": part["hints"]}
            if not fields.get((name, point), {}).get("error"):
                fields[name, point] = field
        return list(fields.values())


def is_unnamed_point(part: Mapping[str, Any]) -> bool:
    return part["part"] in PARTS and PARTS[part["part"]].per_point and part["point_index"] is None


def _point(coordinates: list[str], row: int) -> tuple[str, list[_Box]]:
    if len(coordinates) == 1:
        # A box holds one number, so a comma in it can only be a decimal mark.
        return coordinates[0].replace(",", "."), [_Box(coordinates[0], row, 0)]
    first, second = coordinates[:2]
    text = f"({first.replace(',', '.')}, {second.replace(',', '.')})"
    return text, [_Box(first, 2 * row, 1), _Box(second, 2 * row + 1, len(first) + 3)]


def _locate(error: Mapping[str, Any], boxes: list[_Box]) -> dict[str, Any]:
    """The box at fault, and its text before, at and after the trouble."""
    reached = [box for box in boxes if box.start <= error["position"]] or boxes[:1] or [_Box("", 0, 0)]
    box = reached[-1]
    start = max(0, error["position"] - box.start)
    end = min(max(start, error["end"] - box.start), start + 2 * _EXCERPT)
    excerpt = [box.text[:start][-_EXCERPT:], box.text[start:end], box.text[end : end + _EXCERPT]]
    return {"message": error["message"], "remedy": error["remedy"], "box": box.index, "excerpt": excerpt}


def _checked(work: object) -> tuple[dict[str, list[str]], list[dict[str, list[str]]], bool]:
    if isinstance(work, dict):
        parts, points = work.get("parts", {}), work.get("points", [])
        if isinstance(points, list) and len(points) <= MOST_POINTS and all(map(_is_boxes, [parts, *points])):
            return parts, points, bool(work.get("no_points"))
    raise Refusal("bad_request", "The page sent its answers in a form that is not understood. Reload it.")


def _is_boxes(fields: object) -> bool:
    return isinstance(fields, dict) and all(
        isinstance(texts, list) and len(texts) in (1, 2, 4) and all(isinstance(text, str) for text in texts)
        for texts in fields.values()
    )
