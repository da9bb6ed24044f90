"""Checks the frequencies, the grid's axes and the backscatter's angles in results.h5."""
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.testing import assert_array_equal


def main() -> None:
    folder = Path(sys.argv[1])
    far: Any = np.genfromtxt(folder / "far_field.csv", delimiter=",", names=True)
    with h5py.File(folder / "results.h5", "r") as file:
        assert file.attrs["backscatter"] == 1
        assert_array_equal(file["frequency"], [50, 70])
        assert_array_equal(file["theta_deg"], [80, 80, 60, 60, 0, 0])
        assert_array_equal(file["phi_deg"], [180, 210] * 3)
        assert_array_equal(file["far_field"], (far["re"] + 1j * far["im"]).reshape(2, 6))
        axes = [file["near_field"][name][:] for name in "xyz"]
        assert_array_equal(file["near_field/points"][:].reshape(2, 3, 4, 3),
                           np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1))


if __name__ == "__main__":
    main()
