"""Written by `nullcline export prairielearn`. The code is in serverFilesCourse/nullcline."""

from nullcline.app.export.question import generate, grade, parse

__all__ = ["generate", "grade", "parse"]
