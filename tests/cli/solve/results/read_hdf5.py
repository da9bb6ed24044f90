"""Checks results.h5 of runs in space against the other files, and against its own charges."""
import json
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal


def read_table(path: Path) -> Any:
    return np.genfromtxt(path, delimiter=",", names=True)


def compare_with_tables(folder: Path, file: h5py.File) -> None:
    far = read_table(folder / "far_field.csv")
    assert_array_equal(file["far_field"][:].ravel(), far["re"] + 1j * far["im"])
    near = read_table(folder / "near_field.csv")
    for name in "scattered", "total":
        values = file["near_field"][name][:].ravel()
        assert_array_equal(values.real, near[name + "_re"])
        assert_array_equal(values.imag, near[name + "_im"])
    sections = read_table(folder / "cross_sections.csv")
    for name in "scattering", "extinction":
        assert_array_equal(file[name + "_cross_section"][:].ravel(), sections[name])
    summary = json.loads((folder / "summary.json").read_text())
    assert json.loads(file.attrs["screen"]) == summary["screen"]
    assert_array_equal(file["waves/is_source"], [0, 1])
    assert_allclose(file["mesh/weights"][:].sum(), 1)


def check_charges(file: h5py.File) -> None:
    """The charges, put at the barycentres, radiate the far field: exactly so if those are the
    quadrature nodes, and otherwise to within k h."""
    theta, phi = np.meshgrid(np.radians(file["theta_deg"]), np.radians(file["phi_deg"]),
                             indexing="ij")
    in_plane = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)], axis=-1)
    for index, k in enumerate(file["k"]):
        phases = np.exp(-1j * k * in_plane @ file["mesh/barycentres"][:].T)
        radiated = np.einsum("tpn,wn->wtp", phases, file["charges"][index]) / (-4 * np.pi)
        tolerance = 1e-12 if "matrix" in file else k * file["mesh/diameters"][:].max()
        assert_allclose(radiated, file["far_field"][index], rtol=tolerance)


def check_matrix(file: h5py.File, collocation: bool) -> None:
    """A q is the incident plane wave, at the barycentres or at points within the elements."""
    direction = file["waves/vector"][0, :2]
    for index, k in enumerate(file["k"]):
        product = file["matrix"][index] @ file["charges"][index, 0]
        assert_allclose(abs(product), 1, rtol=1e-11)
        tolerance = k * file["mesh/diameters"][:].max() if collocation else 1e-11
        assert_allclose(product, np.exp(1j * k * file["mesh/barycentres"][:] @ direction),
                        rtol=tolerance)


def main() -> None:
    for folder in map(Path, sys.argv[1:]):
        with h5py.File(folder / "results.h5", "r") as file:
            compare_with_tables(folder, file)
            check_charges(file)
            if "matrix" in file:
                summary = json.loads((folder / "summary.json").read_text())
                check_matrix(file, summary["discretisation"]["method"] == "collocation")
                print(folder, "matrix")
            else:
                print(folder)


if __name__ == "__main__":
    main()
