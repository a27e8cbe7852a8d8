"""The HTML pages that grading writes."""

from functools import cache

from ...generator.render import Renderer
from ...generator.render.templating import fill
from ...grader.parts import PARTS
from .tables import format_points


@cache
def _renderer() -> Renderer:
    renderer = Renderer("html")
    renderer.environment.filters.update(points=format_points, part_title=part_title)
    return renderer


def page(name: str, **variables: object) -> str:
    return fill(_renderer().environment, f"course/{name}.html.j2", **variables)


def part_title(name: str) -> str:
    """The grader reports an unreadable point as a part of its own, which no exercise asks."""
    return PARTS[name].title if name in PARTS else "Point"
