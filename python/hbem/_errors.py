"""The package's own warning and exception."""
import inspect
import os
import warnings
from typing import Any


class HbemWarning(UserWarning):
    """A note of the library, such as that the elements are too coarse for the wavenumber."""

    __module__ = "hbem"


class ToleranceError(RuntimeError):
    """A `tol` that was asked for could not be reached.

    Attributes
    ----------
    result
        The best that was found: what the call would have returned.
    error_estimate
        Its estimated error, in the sense of the result's own.
    """

    __module__ = "hbem"

    def __init__(self, message: str, result: Any, error_estimate: float) -> None:
        super().__init__(message)
        self.result = result
        self.error_estimate = error_estimate

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.result, self.error_estimate)


def warn(note: str) -> None:
    """Give a warning at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(note, HbemWarning, stacklevel=level)
