"""The exceptions and the warning that exactlp raises."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from exactlp.trusted.messages import excerpt


class ExactLPError(Exception):
    """The base class of every error that exactlp raises on purpose."""


class InputError(ExactLPError, ValueError):
    """A file or an argument cannot be used. This is also a `ValueError`.

    `cause` says why, and `file` and `line` are set if they are known.
    """

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        return locate(self.cause, self.file, self.line)


class InvalidCertificate(ExactLPError):
    """A certificate does not prove its claim. `reason` says why, and `row` or `column` where."""

    def __init__(self, reason: str, row: str | None = None, column: str | None = None) -> None:
        super().__init__(reason, row, column)
        self.reason = reason
        self.row = row
        self.column = column

    def __str__(self) -> str:
        return self.reason


class FormatWarning(UserWarning):
    """A file says something that solvers read in different ways."""


def locate(message: str, file: str | None, line: int | None) -> str:
    """Prefix a message with the place that it is about."""
    place = [part for part in (file, line and f"line {line}") if part]
    return f"{', '.join(place)}: {message}" if place else message


@contextmanager
def located(file: str | None, line: int | None = None) -> Iterator[None]:
    """Give an `InputError` of the block this file, and this line if it has none."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, file, error.line or line) from None


def placed(error: InputError, place: str) -> InputError:
    """The same error, led by the entry or the constraint that it is about."""
    return InputError(f"{excerpt(place, 100)}: {error.cause}")


def fault(kind: str, name: str, complaint: str) -> InvalidCertificate:
    """The rejection that blames one "row" or "column"."""
    return InvalidCertificate(f"{kind} {excerpt(str(name), 255)} {complaint}", **{kind: name})
