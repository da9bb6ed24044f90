"""What the program stored."""
from __future__ import annotations

import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Complexes, Reals
from ._folder import Fields, Record, read_folder
from ._screen import Mesh, Screen


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A folder of `hbem solve`, for K wavenumbers and W waves. Both axes are always there.

    Attributes
    ----------
    folder : Path
    finished : bool
        False if the last run has not ended. The angles, points and frequencies may then be None.
    screen : Screen
    ambient : int
    k, frequency : ndarray, K
        The frequency is None unless the run was given one.
    waves, is_source : ndarray, W x D and W
        Each wave's direction of travel, or its source.
    far_field : ndarray, K x W x theta [x phi]
        With --backscatter it is K x W, and the angles have one value for each wave.
    theta_deg, phi_deg : ndarray
        In the plane, phi_deg is None.
    points : ndarray, P x D, or None
    near_field, total_field : ndarray, K x W x P, or None
        The scattered and the total field. The latter is NaN at a point source.
    scattering_cross_section, extinction_cross_section : ndarray, K x W
    absorption_cross_section, transmission_cross_section : ndarray, K x W, or None
        For a medium, and for an aperture.
    error_estimate : ndarray, K
        NaN on a given mesh.
    notes : list of str
    summary : dict
        All of summary.json.
    """

    folder: Path
    finished: bool
    screen: Screen
    ambient: int
    k: Reals
    frequency: Reals | None
    waves: Reals
    is_source: NDArray[np.bool_]
    scattering_cross_section: Reals
    extinction_cross_section: Reals
    error_estimate: Reals
    notes: list[str]
    summary: dict[str, Any]
    far_field: Complexes
    theta_deg: Reals | None = None
    phi_deg: Reals | None = None
    points: Reals | None = None
    near_field: Complexes | None = None
    total_field: Complexes | None = None
    absorption_cross_section: Reals | None = None
    transmission_cross_section: Reals | None = None

    @cached_property
    def grid(self) -> tuple[Reals, ...] | None:
        """The D axes, if the points form a grid. P then reshapes to their lengths."""
        if self.points is None:
            return None
        axes = tuple(np.array(list(dict.fromkeys(column))) for column in self.points.T)
        if math.prod(map(len, axes)) != len(self.points):
            return None
        points = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(self.points.shape)
        return axes if np.array_equal(points, self.points) else None

    def _dataset(self, name: str, option: str) -> NDArray[Any]:
        path = self.folder / "results.h5"
        if path.exists():
            try:
                import h5py
            except ImportError:
                raise ImportError("reading results.h5 needs h5py: pip install h5py") from None
            with h5py.File(path, "r") as file:
                if name in file and np.array_equal(file["k"], self.k):
                    return np.asarray(file[name])
        raise ValueError(f"{self.folder} holds no {name.split('/')[0]}; run its command again "
                         f"with {option}")

    @cached_property
    def mesh(self) -> Mesh:
        """The N elements that `charges` and `matrix` are for. It needs results.h5, and h5py."""
        return Mesh(*(self._dataset(f"mesh/{name}", "--hdf5")
                      for name in ("barycentres", "diameters", "weights")))

    @cached_property
    def charges(self) -> Complexes:
        """K x W x N, from results.h5."""
        return self._dataset("charges", "--hdf5")

    @cached_property
    def matrix(self) -> Complexes:
        """K x N x N, from the results.h5 of a run with --save-matrix."""
        return self._dataset("matrix", "--save-matrix")

    def __repr__(self) -> str:
        k = (f"k = {self.k[0]:g}" if len(self.k) == 1
             else f"{len(self.k)} wavenumbers from {self.k.min():g} to {self.k.max():g}")
        near = "" if self.near_field is None else f", near_field {self.near_field.shape}"
        return (f"<hbem.Results for {self.screen.name!r} at {k}: far_field {self.far_field.shape}"
                f"{near}{'' if self.finished else ', unfinished'}>")


def _gather(folder: Path, summary: Record, fields: Fields) -> Results:
    results = summary["results"]

    def by_wavenumber(key: str) -> Reals:
        return np.array([result[key] for result in results], float)

    def by_wave(key: str) -> Reals:
        return np.array([[wave[key] for wave in result["waves"]] for result in results], float)

    waves = results[0]["waves"]
    extra: Fields = {key: by_wave(key) for key in waves[0]
                     if key in ("absorption_cross_section", "transmission_cross_section")}
    return Results(
        folder=folder.absolute(), screen=Screen.parse(summary["screen"]),
        ambient=summary["ambient"], k=by_wavenumber("k"),
        frequency=by_wavenumber("frequency") if "frequency" in results[0] else None,
        waves=np.array([wave.get("source") or wave["direction"] for wave in waves], float),
        is_source=np.array(["source" in wave for wave in waves]),
        scattering_cross_section=by_wave("scattering_cross_section"),
        extinction_cross_section=by_wave("extinction_cross_section"),
        error_estimate=by_wavenumber("error_estimate"), notes=summary["notes"], summary=summary,
        **extra, **fields)


def load(folder: str | os.PathLike[str]) -> Results:
    """Read a folder that `hbem solve` wrote. It changes nothing there.

    A run that was stopped or is still going gives the wavenumbers that it can, with a warning.
    """
    path = Path(folder)
    try:
        return _gather(path, *read_folder(path))
    except KeyError as error:
        raise ValueError(f"cannot load {path}: its files lack the entry {error}") from None
    except FileNotFoundError as error:
        raise ValueError(f"cannot load {path}: {Path(error.filename).name} is missing") from None
    except (ValueError, TypeError, IndexError) as error:
        raise ValueError(f"cannot load {path}: {error}") from None
