"""The two exceptions of the `rrdtool` package."""

from __future__ import annotations


class ProgrammingError(Exception):
    """A function was called in a way that can never work."""


class OperationalError(Exception):
    """A command failed. As a string, it is rrdtool's message.

    Attributes:
        kind: "usage", "not found", "limit", "input", "io" or "internal".
        argument: The argument that is at fault, if one is.
        span: The characters of that argument that the caret stands under.
        hints: What may help to mend it.
        explanation: The argument, the caret and the hints, as the program prints them.
    """

    kind: str = "usage"
    argument: str | None = None
    span: tuple[int, int] | None = None
    hints: tuple[str, ...] = ()
    explanation: str = ""


def failure(
    message: str,
    kind: str,
    position: tuple[str, int, int] | None,
    hints: list[str],
    explanation: str,
) -> OperationalError:
    """The exception for an error of the native module."""
    error = OperationalError(message)
    error.kind, error.hints, error.explanation = kind, tuple(hints), explanation
    if position:
        error.argument, error.span = position[0], position[1:]
    if explanation:
        # From Python 3.11 on, a traceback shows these.
        error.__dict__["__notes__"] = [explanation]
    return error
