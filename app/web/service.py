"""What every route shares: the workers, the assignments, and the rules on assessed work."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flask import request

from . import jobs
from .assessed import Assignments, Hold
from .errors import Refusal
from .workers import WorkerPool

MOST_EXERCISES = 100
_DEEPEST_JSON = 16
_REDRAWS = 40
HELD = "This exercise is assessed work. Its solution opens when your instructor releases it."
LIMITED = "This exercise is assessed work with a limit on attempts. Open it from your course's site."


@dataclass(frozen=True)
class Identity:
    """The canonical code, if there is one, and the fingerprint of the mathematics."""

    code: str | None
    system: str


class Service:
    def __init__(self, workers: WorkerPool, assignments: Assignments) -> None:
        self.workers = workers
        self.assignments = assignments
        self._identify_code = lru_cache(maxsize=4096)(self._identify)

    def identify(self, spec: object) -> Identity:
        if isinstance(spec, str) and len(spec) < 200:
            return self._identify_code(spec)
        return self._identify(spec)

    def _identify(self, spec: object) -> Identity:
        return Identity(*self.workers.run(jobs.identify, spec))

    def hold_on(self, spec: object) -> Hold | None:
        return self.assignments.hold_on(self.identify(spec).system) if self.assignments.by_name else None

    def generate(self, hook_request: Mapping[str, Any]) -> dict[str, Any]:
        """The hook's reply, with any assessed exercise replaced by a further draw."""
        count = hook_request.get("count", 1)
        if isinstance(count, int) and count > MOST_EXERCISES:
            raise Refusal("bad_request", f"count can be at most {MOST_EXERCISES} in one request.")
        reply, systems = self.workers.run(jobs.generate, hook_request)
        if not any(map(self.assignments.hold_on, systems)):
            return reply
        free: dict[str, Any] = {}
        drawn = reply
        for redraw in range(_REDRAWS):
            for system, exercise in zip(systems, drawn["exercises"], strict=True):
                if not self.assignments.hold_on(system):
                    free.setdefault(system, exercise)
            if len(free) >= count:
                return {**reply, "exercises": list(free.values())[:count]}
            seed = f"{reply['seed']}/{redraw}"
            drawn, systems = self.workers.run(jobs.generate, {**hook_request, "seed": seed})
        raise Refusal(
            "assessed", "Too many exercises of this kind are assessed work just now. Try another difficulty."
        )


def json_body() -> dict[str, Any]:
    try:
        body = json.loads(request.get_data(), parse_constant=_finite, parse_float=_finite)
    except (ValueError, RecursionError) as error:
        raise Refusal("bad_json", f"The body is not valid JSON: {str(error)[:200]}.") from error
    if not isinstance(body, dict):
        raise Refusal("bad_request", "The body must be a JSON object.")
    if _deeper_than(body, _DEEPEST_JSON):
        raise Refusal("bad_request", f"The body is nested more than {_DEEPEST_JSON} deep.")
    return body


def bearer_token() -> str | None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(f"{text} is not a finite number")
    return value


def _deeper_than(value: object, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return depth == 0 or any(_deeper_than(item, depth - 1) for item in items)
