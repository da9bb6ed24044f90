"""Incident waves, and directions from angles."""
from collections.abc import Callable, Sequence
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, finite_reals, integer, only_with, vectors
from ._call import Call, callback, points_from_c, values_to_c
from ._library import lib

Field = Callable[[Reals], ArrayLike]
Fields = Field | Sequence[Field]


class WaveKeywords(TypedDict, total=False):
    """Functions take these as **waves, which keeps the order that they were typed in."""

    direction: ArrayLike | None
    direction_theta: ArrayLike | None
    direction_phi: ArrayLike | None
    source: ArrayLike | None
    field: Fields | None
    field_side: int | None


def directions_at(call: Call, ambient: int, names: tuple[str, str], theta: object,
                  phi: object) -> Reals:
    """Every theta with every phi: the axes of theta, those of phi, and the coordinates."""
    only_with(names[1], phi, ambient == 3, "waves in space, and these are in the plane")
    polar = finite_reals(names[0], theta)
    azimuth = finite_reals(names[1], 0 if phi is None else phi)
    directions = call.array("the list of directions", (*polar.shape, *azimuth.shape, ambient),
                            float)
    call(lib.hbem_directions, polar.size * azimuth.size, np.repeat(polar, azimuth.size),
         np.tile(azimuth.ravel(), polar.size) if ambient == 3 else None, directions)
    return directions


def _field_callback(field: Field, ambient: int) -> Any:
    def sample(user: Any, count: int, points: Any, values: Any) -> int:
        values_to_c("field", field(points_from_c(points, count, ambient)), values, count)
        return 0
    return callback("hbem_field_callback", sample)


class Waves:
    """The waves that the keywords of `solve` name. It must outlive solutions, for its callbacks."""

    def __init__(self, call: Call, ambient: int, keywords: WaveKeywords) -> None:
        self.handle = call.create("waves", lib.hbem_waves_create, ambient)
        self.count = 0
        self._is_listed = False
        self._callbacks: list[Any] = []
        given = {name: value for name, value in keywords.items() if value is not None}
        phi, side = given.pop("direction_phi", None), given.pop("field_side", None)
        only_with("direction_phi", phi, "direction_theta" in given, "direction_theta")
        only_with("field_side", side, "field" in given, "field")
        for name, value in (given or {"direction": -np.eye(ambient)[-1]}).items():
            if name == "field":
                self._add_fields(call, value, side, ambient)
                continue
            if name == "direction_theta":
                travel = directions_at(call, ambient, (name, "direction_phi"), value, phi)
                value = travel.reshape(-1, ambient) if travel.ndim > 1 else travel
            add = lib.hbem_waves_add_source if name == "source" else lib.hbem_waves_add_plane
            self._add_vectors(call, add, name, value, ambient)

    @property
    def shape(self) -> tuple[int, ...]:
        """The axis that results have in front. A list has it even if its length is 1."""
        return (self.count,) if self._is_listed or self.count > 1 else ()

    def _add_vectors(self, call: Call, add: Any, name: str, value: object, ambient: int) -> None:
        array = vectors(name, value, ambient)
        if array.ndim > 2:
            raise ValueError(f"{name} has shape {array.shape}; give one row for each wave")
        self._is_listed |= array.ndim == 2
        for row, vector in enumerate(np.atleast_2d(array)):
            try:
                call(add, self.handle, vector)
            except ValueError as error:
                raise ValueError(f"{name}[{row}]: {error}" if array.ndim == 2 else error) from None
            self.count += 1

    def _add_fields(self, call: Call, fields: object, side: object, ambient: int) -> None:
        self._is_listed |= isinstance(fields, Sequence)
        for field in fields if isinstance(fields, Sequence) else [fields]:
            if not callable(field):
                raise ValueError("field must be a function of an array of points, or a list of "
                                 f"such functions, not {type(field).__name__}")
            self._callbacks.append(_field_callback(field, ambient))
            given = (self.handle, self._callbacks[-1], None)
            if side is None:
                call(lib.hbem_waves_add_field, *given)
            else:
                call(lib.hbem_waves_add_field_from, *given, integer("field_side", side))
            self.count += 1
