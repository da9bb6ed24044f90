"""Apertures, against the program."""
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest
from support import assert_close, column, program_solve

import hbem


def test_every_file_holds_the_packages_results(tmp_path: Path) -> None:
    program_solve("cantor-set --aperture --frequency 300 --level 4 --direction 1,-2 --source 0,-1 "
                  "--theta 0:330:30 --grid 0.5,2x-1,0,1 --hdf5", tmp_path)
    stored = hbem.load(tmp_path)
    solution = hbem.solve("cantor-set", frequency=300, level=4, direction=(1, -2), source=(0, -1),
                          aperture=True)
    assert stored.points is not None and stored.total_field is not None
    assert_close(stored.total_field[0], solution.total_field(stored.points))
    assert_close(stored.far_field[0], solution.far_field(stored.theta_deg))
    expected = solution.transmission_cross_section
    assert_close(stored.transmission_cross_section, [expected])
    assert_close(column(tmp_path / "cross_sections.csv", "transmission"), expected)
    assert_close(column(tmp_path / "cross_sections.csv", "frequency"), [300, 300])
    with h5py.File(tmp_path / "results.h5") as file:
        assert_close(file["transmission_cross_section"][0], expected)


def test_a_field_needs_its_side() -> None:
    def falling(x: Any) -> Any:
        return np.exp(-5j * x[:, 1])

    plane = hbem.solve("cantor-set", 5, level=3, aperture=True)
    points = [(0.5, 1), (0.5, -1)]
    assert_close(plane.with_waves(field=falling, field_side=1).total_field(points),
                 plane.total_field(points))
    with pytest.raises(ValueError, match="field_side=1 or field_side=-1"):
        plane.with_waves(field=falling)


def test_a_screen_has_no_transmission() -> None:
    with pytest.raises(ValueError, match="aperture=True"):
        hbem.solve("cantor-set", 5, level=3).transmission_cross_section


def test_a_unions_volume_is_that_of_its_solid_parts() -> None:
    square = hbem.Screen("square")
    parts = [square, square.placed(scale=2, shift=(2, 0)),
             hbem.Screen("vicsek").placed(shift=(0, 2))]
    assert hbem.Screen.union(parts).volume == pytest.approx(5, rel=1e-13)
    assert square.placed(shift=(0, 0, 1)).volume == 0
