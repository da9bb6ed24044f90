"""Penetrable media, against the program and the definition of absorption."""
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import assert_close, column, program_solve

import hbem


def test_every_file_holds_the_packages_absorption(tmp_path: Path) -> None:
    summary = program_solve("square --index 1.5+0.1j -k 2 --level 2 --hdf5", tmp_path)
    assert (summary["ambient"], summary["index"]) == (2, "1.5+0.1i")
    solution = hbem.solve("square", 2, level=2, index=1.5 + 0.1j)
    expected = [solution.absorption_cross_section]
    assert_close(expected, [solution.extinction_cross_section - solution.scattering_cross_section],
                 1e-9)
    assert_close(hbem.load(tmp_path).absorption_cross_section, [expected])
    assert_close(column(tmp_path / "cross_sections.csv", "absorption"), expected)
    with h5py.File(tmp_path / "results.h5") as file:
        assert_close(file["absorption_cross_section"][0], expected)


def test_absorption_is_the_integral_of_the_field_inside() -> None:
    k, index = 2, 1.5 + 0.1j
    solution = hbem.solve(hbem.Screen("square").placed(index=index), k, tol=1e-5)
    nodes, weights = np.polynomial.legendre.leggauss(6)
    points = np.stack(np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2), -1)
    integral = weights @ np.abs(solution.total_field(points)) ** 2 @ weights / 4
    assert_close(solution.absorption_cross_section, k * (index**2).imag * integral, 1e-4)


@pytest.mark.parametrize("text", ["1.31+0.05i", " 1.31 + 5e-2j "])
def test_an_index_may_be_spelt_as_for_the_program(text: str) -> None:
    expected = hbem.solve("square", 1, level=1, index=1.31 + 0.05j).far_field(0)
    assert hbem.solve("square", 1, level=1, index=text).far_field(0) == expected
    placed = hbem.Screen("square").placed(index=text)
    assert_close(hbem.solve(placed, 1, level=1).far_field(0), expected)


@pytest.mark.parametrize("index, cause", [(1.5 - 0.1j, "time convention"), (np.nan, "finite"),
                                          ([1, 2], "one number"), ("ice", r"1.31\+0.05j")])
def test_a_bad_index_is_refused(index: complex, cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        hbem.solve("square", 2, index=index)
