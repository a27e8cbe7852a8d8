"""Errors for the people who set exercises. A student's trouble is a result, never an exception."""


class NullclineError(ValueError):
    """A job that cannot be done. The message names the cause and the remedy."""

    code = "bad_request"


class UnsolvableError(NullclineError):
    """A system that cannot be solved exactly and completely."""

    code = "unsolvable"
