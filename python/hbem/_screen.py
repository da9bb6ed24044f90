"""Screens, and their meshes."""
from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Reals, c_string, finite_reals, real
from ._call import Call
from ._definition import (definition_text, given, maps_from_arrays, message_about, path_text,
                          table_text)
from ._library import Handle, ffi, lib, listed, text
from ._options import make_options

ScreenLike = Union["Screen", str, "os.PathLike[str]"]

# In the order of hbem_separation.
_SEPARATIONS = ("hull-disjoint", "disjoint", "touching", "overlapping")


class Maps(NamedTuple):
    """The M similarities x -> ratio * matrix @ x + shift of R^n: shapes M, M x n and M x n x n."""

    ratios: Reals
    shifts: Reals
    matrices: Reals


@dataclass(frozen=True, eq=False)
class Thresholds:
    """The exponents t from which the potential at each fixed point, and the energy, diverge."""

    potentials: Reals
    energy: float


@dataclass(frozen=True, eq=False)
class MeshGaps:
    """The least distances between hulls of elements in different first-level pieces, and from each
    map's fixed point to the hulls of the elements in other pieces."""

    hull_gap: float
    fixed_point_gaps: Reals


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """The N elements of a mesh, in the order of their words. `len(mesh)` is N.

    Attributes
    ----------
    barycentres : ndarray, N x n
    diameters : ndarray, N
    weights : ndarray, N
        Each element's share of the measure.
    """

    barycentres: Reals
    diameters: Reals
    weights: Reals

    def __len__(self) -> int:
        return len(self.weights)

    def __repr__(self) -> str:
        return (f"<hbem.Mesh: {len(self)} elements in R^{self.barycentres.shape[1]}, "
                f"of diameter up to {self.diameters.max():.3g}>")


def _read(reader: Any, source: bytes, parameters: Mapping[str, object]) -> Handle:
    settings = [
        ffi.new("char[]", c_string(name, f"{name}=" + (
            value if isinstance(value, str) else repr(real(name, finite_reals(name, value))))))
        for name, value in parameters.items()]
    with Call() as call:
        return call.create("screen", reader, source, [*settings, ffi.NULL])


class Screen:
    """The attractor of contracting similarities of R^n, or a union of such sets.

    A screen never changes. It can be compared, hashed, pickled and shared between threads, and
    solves of one screen share the work that does not depend on the wavenumber.

    Parameters
    ----------
    source : str or path
        A name from `hbem.screens()`, a screen file, a table of maps, or "FILE.ifs:ENTRY".
    **parameters : float or str
        Other values for the screen's parameters: numbers, or expressions such as "1/3".

    Examples
    --------
    >>> hbem.Screen("cantor-dust", rho=0.25)
    <hbem.Screen 'cantor-dust': 4 maps in R^2, dimension 1, diameter 1.41421>
    """

    _handle: Handle

    def __init__(self, source: str | os.PathLike[str], /, **parameters: float | str) -> None:
        if isinstance(source, os.PathLike):
            source = path_text(source)
        if not isinstance(source, str):
            raise ValueError(f"a screen is a name or a path, not {type(source).__name__}; see "
                             "also Screen.from_maps and Screen.parse")
        self._handle = _read(lib.hbem_screen_load, c_string("the screen's name", source),
                             parameters)

    @classmethod
    def parse(cls, definition: str | Mapping[str, Any] | ArrayLike, /,
              **parameters: float | str) -> Screen:
        """A screen from the text of a screen file, a dict with the same keys, or a table of maps.

        The dict may hold arrays and other screens. The table is an array with a row a, b, c, d, e,
        f for each map (a x + b y + e, c x + d y + f), or a to l in space, and is read as a file
        with that header is. `parameters` are as for `Screen`.
        """
        if not isinstance(definition, str):
            try:
                return cls.parse(definition_text(definition) if isinstance(definition, Mapping)
                                 else table_text(definition), **parameters)
            except ValueError as error:
                raise ValueError(message_about(definition, str(error))) from None
        screen = cls.__new__(cls)
        screen._handle = _read(lib.hbem_screen_parse,
                               c_string("the definition", definition.encode()), parameters)
        return screen

    @classmethod
    def from_maps(cls, ratios: ArrayLike | None = None, shifts: ArrayLike | None = None,
                  matrices: ArrayLike | None = None, *, rotation_deg: ArrayLike | None = None,
                  reflect: ArrayLike | None = None, weights: ArrayLike | None = None,
                  ambient: int | None = None, name: str | None = None) -> Screen:
        """The attractor of the M maps x -> ratio * matrix @ x + shift.

        For a table with a row a, b, c, d, e, f for each map, use `Screen.parse`.

        Parameters
        ----------
        ratios : array_like, M, optional
            Between 0 and 1. Here and in the turns below, one value serves for every map.
        shifts : array_like, M x n
            On a line, M numbers will do.
        matrices : array_like, M x n x n, optional
            Orthogonal, or with their own scale without `ratios`. The default is the identity.
        rotation_deg, reflect : array_like, M, optional
            In place of matrices: y -> -y if `reflect`, then an anticlockwise turn.
        weights : array_like, M, optional
            The invariant measure for `integrate`. The default is the Hausdorff measure.
        ambient : {2, 3}, optional
            The default dimension of the space that the waves live in.
        name : str, optional

        Examples
        --------
        >>> hbem.Screen.from_maps(1 / 4, [0, 3 / 4]).dimension
        0.5
        """
        if shifts is None:
            raise ValueError("from_maps needs shifts; a table with a row a, b, c, d, e, f for each "
                             "map goes to Screen.parse(table)")
        maps = maps_from_arrays(shifts, ratio=("ratios", ratios), matrix=("matrices", matrices),
                                rotation_deg=("rotation_deg", rotation_deg),
                                reflect=("reflect", reflect))
        return cls.parse(given(maps=maps, weights=weights, ambient=ambient, name=name))

    @classmethod
    def union(cls, parts: Iterable[ScreenLike], *, weights: ArrayLike | None = None,
              ambient: int | None = None, name: str = "union") -> Screen:
        """Several screens as one. Move them apart with `placed`.

        `weights` gives each part's share of the measure, and `ambient` the default dimension of
        the waves' space.

        Examples
        --------
        >>> dust = hbem.Screen("cantor-dust")
        >>> hbem.Screen.union([dust, dust.placed(shift=(2, 0))]).barycentre
        array([1.5, 0.5])
        """
        if isinstance(parts, str) or not isinstance(parts, Iterable):
            raise ValueError(f"parts must be a list of screens, not {type(parts).__name__}")
        return cls.parse(given(parts=[{"screen": as_screen(part)} for part in parts],
                               weights=weights, ambient=ambient, name=name))

    def placed(self, *, shift: ArrayLike | None = None, scale: float | None = None,
               rotation_deg: float | None = None, reflect: bool | None = None,
               matrix: ArrayLike | None = None, index: complex | str | None = None) -> Screen:
        """A copy at scale * matrix @ x + shift, as a union of one part.

        Points and the shift are padded with zeros to three coordinates, so a 3 x 3 matrix can tilt
        a flat screen. `rotation_deg` and `reflect` are as for `from_maps`. `index` makes the copy a
        penetrable medium.
        """
        part = given(screen=self, shift=shift, scale=scale, rotation_deg=rotation_deg,
                     reflect=reflect, matrix=matrix, index=index)
        return self.parse({"name": self.name, "parts": [part]})

    @property
    def name(self) -> str:
        """The name in the definition, or else that of the file."""
        return text(lib.hbem_screen_name(self._handle.pointer))

    @property
    def description(self) -> str:
        """The words in the definition, if any."""
        return text(lib.hbem_screen_description(self._handle.pointer))

    @property
    def n(self) -> int:
        """The number of coordinates of the screen's points."""
        return int(lib.hbem_screen_n(self._handle.pointer))

    @property
    def ambient(self) -> int:
        """The default dimension D of the space that the waves live in; 0 for n > 3."""
        return int(lib.hbem_screen_ambient(self._handle.pointer))

    @property
    def dimension(self) -> float:
        """The Hausdorff dimension d."""
        return float(lib.hbem_screen_dimension(self._handle.pointer))

    @property
    def diameter(self) -> float:
        """The greatest distance between two points of the screen."""
        return float(lib.hbem_screen_diameter(self._handle.pointer))

    @cached_property
    def volume(self) -> float:
        """The length, area or volume in the screen's n coordinates: 0 unless its dimension is n."""
        volume = ffi.new("double *")
        with Call() as call:
            call(lib.hbem_screen_volume, self._handle, volume, None)
        return float(volume[0])

    @property
    def barycentre(self) -> Reals:
        """The mean of x over the screen's measure."""
        return np.array(ffi.unpack(lib.hbem_screen_barycentre(self._handle.pointer), self.n))

    @property
    def homogeneous(self) -> bool:
        """Whether all ratios are equal. False for a union."""
        return bool(lib.hbem_screen_is_homogeneous(self._handle.pointer))

    @property
    def _map_count(self) -> int:
        return int(lib.hbem_screen_map_count(self._handle.pointer))

    @property
    def maps(self) -> Maps:
        """The ratios, shifts and matrices, as `from_maps` takes them. A union has none."""
        count, n = self._map_count, self.n
        maps = Maps(np.empty(count), np.empty((count, n)), np.empty((count, n, n)))
        with Call() as call:
            call(lib.hbem_screen_maps, self._handle, maps.ratios, maps.matrices, maps.shifts)
        return maps

    @property
    def fixed_points(self) -> Reals:
        """One row for each map."""
        points = np.empty((self._map_count, self.n))
        with Call() as call:
            call(lib.hbem_screen_fixed_points, self._handle, points)
        return points

    @cached_property
    def _gaps(self) -> tuple[str, float, float]:
        separation, gaps = ffi.new("hbem_separation *"), ffi.new("double[2]")
        with Call() as call:
            call(lib.hbem_screen_separation, self._handle, separation, gaps, gaps + 1)
        return _SEPARATIONS[separation[0]], gaps[0], gaps[1]

    @property
    def separation(self) -> str:
        """One of "hull-disjoint", "disjoint", "touching" and "overlapping"; solvers and integrals
        refuse the last."""
        return self._gaps[0]

    @property
    def gap(self) -> float:
        """The least distance between first-level pieces."""
        return self._gaps[1]

    @property
    def hull_gap(self) -> float:
        """The least distance between the convex hulls of first-level pieces."""
        return self._gaps[2]

    def thresholds(self, *, weights: ArrayLike | None = None,
                   with_weights: ArrayLike | None = None) -> Thresholds:
        """Where the singular integrals diverge, for the measures that `integrate` would take."""
        potentials, energy = np.empty(self._map_count), ffi.new("double *")
        with Call() as call:
            options = make_options(call, weights=weights, with_weights=with_weights)
            call(lib.hbem_screen_thresholds, self._handle, options, potentials, energy)
        return Thresholds(potentials, energy[0])

    def mesh(self, *, level: int | None = None, h: float | None = None,
             weights: ArrayLike | None = None) -> Mesh:
        """The largest pieces of diameter at most h, or diameter * (largest ratio) ** level.

        `weights`, one a map, replace the screen's own measure.
        """
        with Call() as call:
            options = make_options(call, level=level, h=h, weights=weights)
            count = count_elements(call, self, options)
            call.require_memory("the mesh", count * (self.n + 2) * 8.0)
            mesh = Mesh(np.empty((count, self.n)), np.empty(count), np.empty(count))
            call(lib.hbem_mesh_elements, self._handle, options, 0, count, mesh.barycentres,
                 mesh.diameters, mesh.weights)
        return mesh

    def mesh_count(self, *, level: int | None = None, h: float | None = None) -> int:
        """The number of elements of that mesh, at any depth. It is rounded above 2**53."""
        with Call() as call:
            return count_elements(call, self, make_options(call, level=level, h=h))

    def mesh_gaps(self, *, level: int | None = None, h: float | None = None) -> MeshGaps:
        """The distances that the barycentre rule's error bounds depend on, for that mesh."""
        hull_gap, point_gaps = ffi.new("double *"), np.empty(self._map_count)
        with Call() as call:
            options = make_options(call, level=level, h=h)
            call(lib.hbem_screen_mesh_gaps, self._handle, options, hull_gap, point_gaps)
        return MeshGaps(hull_gap[0], point_gaps)

    def to_yaml(self) -> str:
        """A screen file with every number evaluated, which reads back exactly."""
        return text(lib.hbem_screen_yaml(self._handle.pointer))

    def to_dict(self) -> dict[str, Any]:
        """The same definition as a dict, which `Screen.parse` takes."""
        return dict(json.loads(self._json))

    @property
    def _json(self) -> str:
        return text(lib.hbem_screen_json(self._handle.pointer))

    @cached_property
    def _with_hausdorff_measure(self) -> Screen:
        """The weights of maps are for integrals, and solvers ignore them."""
        definition = self.to_dict()
        for part in definition.get("parts", [{"screen": definition}]):
            part["screen"].pop("weights", None)
        return self.parse(definition)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).parse, (self._json,)

    def __eq__(self, other: object) -> bool:
        return self._json == other._json if isinstance(other, Screen) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._json)

    def __repr__(self) -> str:
        parts = 0 if self._map_count else len(self.to_dict()["parts"])
        content = f"{parts} part{'s' * (parts > 1)}" if parts else f"{self._map_count} maps"
        return (f"<hbem.Screen {self.name!r}: {content} in R^{self.n}, "
                f"dimension {self.dimension:.6g}, diameter {self.diameter:.6g}>")


def screens() -> list[str]:
    """The names of the bundled screens."""
    return listed(lib.hbem_bundled_screen)


def as_screen(screen: ScreenLike) -> Screen:
    return screen if isinstance(screen, Screen) else Screen(screen)


def count_elements(call: Call, screen: Screen, options: Handle) -> int:
    count = ffi.new("double *")
    call(lib.hbem_mesh_count, screen._handle, options, count)
    return int(count[0])
