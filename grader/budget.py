"""A cap on the work that sympy may do for one answer, counted in calls so that it also works in threads."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class BudgetSpent(BaseException):
    """Not an Exception, so that no handler inside sympy swallows it."""


def _importing(frame: FrameType | None) -> bool:
    while frame is not None:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False


class Budget:
    """The stated limits bound ordinary work. This backs them up where roots and logarithms are nested."""

    def __init__(self, calls: int) -> None:
        self.remaining = calls

    @contextmanager
    def spend(self, at_most: int) -> Iterator[None]:
        if sys.getprofile() is not None:
            # An enclosing budget is counting, or a profiler that could not be put back.
            yield
            return
        allowed = left = min(at_most, self.remaining)

        def count(frame: FrameType, event: str, _: object) -> None:
            nonlocal left
            if event != "call":
                return
            left -= 1
            if left < 0 and frame.f_globals.get("__name__", "").startswith(("sympy", "mpmath")):
                if not _importing(frame):
                    raise BudgetSpent
                # Stopping an import would leave a module half made.
                left += at_most // 4

        sys.setprofile(count)
        try:
            yield
        finally:
            sys.setprofile(None)
            self.remaining -= allowed - max(left, 0)
