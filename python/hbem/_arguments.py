"""Turning what users pass into what C takes, or into a ValueError that names the argument."""
import os
import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

_LARGEST_INT = 2**31 - 1


def numbers(name: str, value: object) -> NDArray[Any]:
    """Any array-like of real or complex numbers, as an array."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = np.array([complex(item) for item in array.flat]).reshape(array.shape)
    except (TypeError, ValueError, OverflowError):
        array = None
    if array is None or array.dtype.kind not in "biufc":
        raise ValueError(f"{name} must be a number or a rectangular array of numbers, not "
                         f"{reprlib.repr(value)}")
    return array


def reals(name: str, value: object) -> Reals:
    """A copy in C's order, which the caller cannot change while the library reads it."""
    array = numbers(name, value)
    if array.dtype.kind == "c" and array.imag.any():
        raise ValueError(f"{name} must be real, not complex")
    return np.array(array.real, dtype=np.float64, order="C")


def finite_reals(name: str, value: object) -> Reals:
    array = reals(name, value)
    faults = np.argwhere(~np.isfinite(array))
    if len(faults):
        index = [int(i) for i in faults[0]]
        raise ValueError(f"{name}{index or ''} is {array[tuple(index)]}; it must be finite")
    return array


def vectors(name: str, value: object, ambient: int) -> Reals:
    """Points or directions, with their coordinates along the last axis."""
    array = finite_reals(name, value)
    if array.shape == (0,):
        return array.reshape(0, ambient)
    if array.shape[-1:] != (ambient,):
        raise ValueError(f"{name} has shape {array.shape}, but the waves live in {ambient} "
                         f"dimensions, so its last axis must have length {ambient}")
    return array


def real(name: str, value: object) -> float:
    array = reals(name, value)
    if array.ndim > 0:
        raise ValueError(f"{name} must be one number, not an array of shape {array.shape}; make a "
                         "call for each value")
    return float(array)


def integer(name: str, value: object, least: int = -_LARGEST_INT, most: int = _LARGEST_INT) -> int:
    """A whole number of any type, so that 1e6 will do."""
    number = value if isinstance(value, (int, np.integer)) else real(name, value)
    if isinstance(number, float) and not number.is_integer():
        raise ValueError(f"{name} is {number}; it must be a whole number")
    if not least <= int(number) <= most:
        bound = f"at least {least}" if number < least else f"at most {most}"
        raise ValueError(f"{name} is {number}; it must be {bound}")
    return int(number)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise ValueError(f"{name} is {reprlib.repr(value)}; it must be True or False")
    return bool(value)


def choice(name: str, value: object, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} is {value!r}; choose " + " or ".join(map(repr, choices)))
    return choices.index(value)


def c_string(name: str, value: str | bytes) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{name} holds a null character")
    return encoded


def only_with(name: str, value: object, is_present: bool, needed: str) -> None:
    if value is not None and not is_present:
        raise ValueError(f"{name} applies only with {needed}")
