"""What the worker processes do. Typed mathematics is read nowhere else in the server."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ...generator import decode
from ...generator.families import DIFFICULTIES, FAMILIES
from ...generator.identity import fingerprint
from ...generator.pools import pool
from ...generator.render import problem_html, solution_html
from ...grader import Exercise, Rubric
from ...solver import NullclineError
from .. import hook
from .assessed import Task
from .errors import Refusal
from .form import MOST_POINTS, Submission, describe_fields, is_unnamed_point

if TYPE_CHECKING:
    from ...generator.figures.scene import Scene

FULL_MARKS = 1 - 1e-9
_FARTHEST_START = 1e12


@dataclass(frozen=True)
class Checked:
    """`result` is the hook's whole reply, and `shown` what of it the page may see."""

    result: dict[str, Any]
    shown: dict[str, Any]
    blank: bool

    @property
    def readable(self) -> bool:
        return not self.result["unread"] and not any(part["error"] for part in self.result["parts"])


def prepare() -> None:
    """Builds the parser before the first student waits for it."""
    respond({"exercise": {"equations": ["x' = x(1 - x)"]}, "answer": {"fixed_points": "0, 1"}})


def respond(request: Mapping[str, Any]) -> dict[str, Any]:
    reply = hook.respond(request)
    if "error" in reply:
        raise Refusal(reply["error"]["code"], reply["error"]["message"])
    return reply


def identify(spec: object) -> tuple[str | None, str]:
    exercise = _exercise(spec)
    return exercise.code, fingerprint(exercise)


def generate(request: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    reply = respond(request)
    return reply, [fingerprint(decode(exercise["code"])) for exercise in reply["exercises"]]


def request_like(code: str) -> dict[str, Any]:
    """A code does not state its difficulty, so the pools are asked. The outcome is left to chance."""
    exercise = decode(code)
    family = exercise.family or ""
    levels = (level for level in DIFFICULTIES if _in_pool(exercise, family, level))
    return {"families": [family], "difficulty": next(levels, DIFFICULTIES[0]), "ask": list(exercise.ask)}


def _in_pool(exercise: Exercise, family: str, difficulty: str) -> bool:
    try:
        return pool(family, difficulty, exercise.outcome, exercise.ask).index(exercise) is not None
    except NullclineError:
        return False


def statement(task: Task) -> dict[str, Any]:
    exercise = _exercise(task.spec)
    system = exercise.system
    names = [symbol.name for symbol in (*system.variables, *system.parameters)]
    return {
        "code": exercise.code,
        "title": FAMILIES[exercise.family].title if exercise.family else None,
        "statement": problem_html(exercise, rubric=Rubric.from_json(task.rubric or {})),
        "variables": names[: len(system.variables)],
        "fields": describe_fields(exercise, task.rubric),
        "most_points": MOST_POINTS,
        "symbols": ["√", "±", "j" if "i" in names else "i", "/", "^"],
    }


def preview(task: Task, work: object) -> dict[str, Any]:
    submission = Submission(_exercise(task.spec), work)
    reply = respond({"action": "preview", "exercise": task.spec, "answer": submission.answer})
    return {"fields": submission.fields(reply["parts"])}


def check(task: Task, work: object) -> Checked:
    submission = Submission(_exercise(task.spec), work)
    result = respond({"exercise": task.spec, "answer": submission.answer, "rubric": task.rubric or {}})
    return Checked(result, _shown(submission, result), blank=not submission.answer)


def shown_marks(task: Task, work: object, result: Mapping[str, Any]) -> dict[str, Any]:
    return _shown(Submission(_exercise(task.spec), work), result)


def _shown(submission: Submission, result: Mapping[str, Any]) -> dict[str, Any]:
    parts = result["parts"]
    unnamed = any(map(is_unnamed_point, parts))
    points_marked = [part["status"] for part in parts if part["part"] == "fixed_points"]
    # While points are missing, a student could work out their number from the score.
    may_score = not unnamed and points_marked in ([], ["correct"])
    return {
        "fields": submission.fields(parts),
        "score": result["score"] if may_score else None,
        "finished": result["score"] >= FULL_MARKS,
        "note": "There is more to find among the fixed points." if unnamed and not points_marked else None,
    }


def solution(task: Task) -> dict[str, Any]:
    exercise = _exercise(task.spec)
    try:
        scene = _scene_json(exercise, _scene(exercise))
    except NullclineError:
        scene = None
    return {"solution": solution_html(exercise), "scene": scene}


def trajectory(task: Task, start: object) -> dict[str, Any]:
    exercise = _exercise(task.spec)
    if not (
        isinstance(start, list)
        and len(start) == len(exercise.system.variables)
        and all(isinstance(value, int | float) and abs(value) < _FARTHEST_START for value in start)
    ):
        raise Refusal(
            "bad_request", "Give a start for each population, of a size that the figure could show."
        )
    if exercise.region == "nonnegative" and min(start) < 0:
        raise Refusal("bad_request", "A population cannot start below zero.")
    return dict(_rounded(asdict(_scene(exercise).trajectory([float(value) for value in start]))))


def _exercise(spec: object) -> Exercise:
    return _exercise_from_json(json.dumps(spec))


@lru_cache(maxsize=1024)
def _exercise_from_json(spec: str) -> Exercise:
    return hook.exercise_from(json.loads(spec))


@lru_cache(maxsize=64)
def _scene(exercise: Exercise) -> Scene:
    # Only a worker that draws pays for scipy.
    from ...generator.figures.scene import Scene

    return Scene(exercise.analysis, exercise.start)


def _scene_json(exercise: Exercise, scene: Scene) -> Any:
    names = [symbol.name for symbol in exercise.system.variables]
    populations = exercise.story.populations if exercise.story else ()
    drawn = (
        {"nullclines": scene.nullclines(), "field": scene.field()}
        if len(names) == 2
        else {"graph": scene.graph()}
    )
    return _rounded(
        {
            "variables": names,
            "labels": [f"{kind}, {name}" for name, kind in zip(names, populations, strict=False)] or names,
            "discrete": exercise.system.time == "discrete",
            "values": scene.values,
            "window": scene.window,
            "points": [{"at": point.at, "stability": point.stability} for point in scene.points],
            "trajectory": asdict(scene.trajectory(scene.starts()[0])),
            **drawn,
        }
    )


def _rounded(value: Any) -> Any:
    """Six digits are more than a screen shows, and a third of the bytes."""
    if isinstance(value, float):
        return float(f"{value:.6g}") if math.isfinite(value) else 0.0
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    return [_rounded(item) for item in value] if isinstance(value, list | tuple) else value
