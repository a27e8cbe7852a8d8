"""Errors for the people who set exercises. A student's trouble is a result, never an exception."""


class NullclineError(ValueError):
    """A job that cannot be done. The message names the cause and the remedy."""

    code = "bad_request"


class UnsolvableError(NullclineError):
    """A system that cannot be solved exactly and completely."""

    code = "unsolvable"


class TooComplexError(UnsolvableError):
    """A computation that would pass a limit on work, or a sign that nothing proves."""

    def __init__(self, cause: str = "its expressions grow too large") -> None:
        super().__init__(
            f"This system cannot be solved exactly: {cause}. "
            "Use lower powers, or numbers in place of some parameters."
        )
