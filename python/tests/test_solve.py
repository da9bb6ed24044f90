"""Scattering, against the program and against exact values."""
import itertools
import math
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import assert_close, complex_column, program_solve

import hbem


@pytest.mark.parametrize("words, keywords", [
    ("-k 5 --tol 1e-7 --direction 1,-2", dict(k=5, tol=1e-7, direction=(1, -2))),
    ("-k 5 --source 0.5,0.3", dict(k=5, source=(0.5, 0.3))),
    ("--frequency 200 --level 3", dict(frequency=200, level=3)),
    ("--frequency 200 --speed 1500 --h 0.02 --h-quad 0.01",
     dict(frequency=200, speed=1500, h=0.02, h_quad=0.01)),
    ("-k 5 --level 4 --quad-level 1 --solver recursive",
     dict(k=5, level=4, quad_level=1, solver="recursive")),
    ("-k 5 --level 3 --rule high-order --solver dense",
     dict(k=5, level=3, rule="high-order", solver="dense")),
    ("-k 5 --level 3 --method collocation", dict(k=5, level=3, method="collocation")),
    ("-k 5 --level 3 --method collocation --collocation-map 2",
     dict(k=5, level=3, method="collocation", collocation_map=2)),
])
def test_each_option_gives_the_programs_results(words: str, keywords: Any, tmp_path: Path) -> None:
    (stored,) = program_solve(f"cantor-set {words} --theta 10:350:20 --grid 0:1:0.5x0.5,1",
                              tmp_path)["results"]
    solution = hbem.solve("cantor-set", **keywords)
    points = [(x, y) for x in (0, 0.5, 1) for y in (0.5, 1)]
    near = tmp_path / "near_field.csv"
    assert_close(solution.near_field(points), complex_column(near, "scattered_"))
    assert_close(solution.far_field(range(10, 360, 20)), complex_column(tmp_path / "far_field.csv"))
    for key in ("scattering_cross_section", "extinction_cross_section"):
        assert_close(getattr(solution, key), np.float64(stored["waves"][0][key]))
    assert_close(solution.error_estimate, np.float64(stored["error_estimate"]), 1e-3)
    for key in ("k", "elements", "h", "rule", "solver"):
        assert getattr(solution, key) == stored[key], key
    assert solution.frequency == solution.with_waves().frequency == stored.get("frequency")
    assert solution.seconds.keys() == stored["seconds"].keys()
    assert_close(solution.total_field(points), complex_column(near, "total_"))


def test_waves_in_space_give_the_programs_far_field(tmp_path: Path) -> None:
    program_solve("cantor-dust --set rho=0.3 -k 3 --level 2 --direction 0,1,-1 --direction 1,0,-2 "
                  "--source 0,0,1 --theta 0,30 --phi 0,90,200", tmp_path)
    solution = hbem.solve(hbem.Screen("cantor-dust", rho=0.3), k=3, level=2,
                          direction=[(0, 1, -1), (1, 0, -2)], source=(0, 0, 1))
    assert_close(solution.far_field(theta_deg=[0, 30], phi_deg=[0, 90, 200]),
                 complex_column(tmp_path / "far_field.csv").reshape(3, 2, 3))


@pytest.mark.parametrize("order",
                         list(itertools.permutations(["source", "direction", "direction_theta"])))
def test_waves_are_in_the_order_typed_as_in_the_program(order: list[str], tmp_path: Path) -> None:
    values = {"source": (1, 1), "direction": (0, -1), "direction_theta": (200, 230)}
    waves: Any = {name: values[name] for name in order}
    words = " ".join(f"--{name.replace('_', '-')} {a},{b}" for name, (a, b) in waves.items())
    program_solve(f"cantor-set -k 3 --level 2 --theta 40 {words}", tmp_path)
    solution = hbem.solve("cantor-set", 3, level=2, **waves)
    for same in (solution, solution.with_waves(**waves)):
        assert_close(same.far_field(40), complex_column(tmp_path / "far_field.csv"))


def test_a_narrow_strip_scatters_as_its_capacity_says() -> None:
    k, capacity = 1e-5, 1 / 4
    charge = 1 / (1j / 4 - (math.log(k * capacity / 2) + np.euler_gamma) / (2 * math.pi))
    exact = -np.exp(1j * math.pi / 4) / math.sqrt(8 * math.pi * k) * charge
    solution = hbem.solve("interval", k, tol=1e-8)
    assert_close(solution.far_field(90), exact, 2e-8)
    assert_close(solution.charges(level=2).sum(), charge, 1e-4)
    assert 0 < solution.error_estimate <= 1e-8


def test_the_matrix_holds_means_of_the_greens_function() -> None:
    k, mesh = 2, hbem.Screen("twisted-dust").mesh(level=2)
    matrix = hbem.assemble("twisted-dust", k, level=2, quad_level=0)
    apart = ~np.eye(len(mesh), dtype=bool)
    r = np.linalg.norm(mesh.barycentres[:, None] - mesh.barycentres, axis=-1)[apart]
    assert_close(matrix[apart], np.exp(1j * k * r) / (4 * np.pi * r))


def test_the_collocation_matrix_has_a_row_for_each_point() -> None:
    settings: Any = dict(k=3, level=3, method="collocation")
    solution = hbem.solve("cantor-set", direction=(1, 0), **settings)
    left_ends = solution.mesh().barycentres[:, 0] - 1 / 54
    assert_close(hbem.assemble("cantor-set", **settings) @ solution.charges(),
                 np.exp(3j * left_ends))


def test_the_density_is_for_the_hausdorff_measure_whatever_the_screens_weights() -> None:
    weighted = hbem.Screen.from_maps(1 / 3, [0, 2 / 3], weights=[0.1, 0.9])
    expected = 8 * hbem.solve("cantor-set", 3, level=3).charges()
    for screen in (weighted, weighted.placed(scale=1)):
        assert_close(hbem.solve(screen, 3, level=3).density(), expected, 1e-10)


@pytest.mark.parametrize("accuracy", [dict(level=3), dict(tol=1e-6)])
def test_a_field_of_ones_own_is_like_the_waves_that_it_sums(accuracy: Any) -> None:
    k, theta = 4, range(0, 360, 30)
    planes = hbem.solve("cantor-set", k, direction=[(0.6, -0.8), (1, 0)], **accuracy)
    own = planes.with_waves(field=lambda x: np.exp(1j * k * x @ (0.6, -0.8))
                            + 2j * np.exp(1j * k * x[:, 0]))
    assert_close(own.far_field(theta), np.dot([1, 2j], planes.far_field(theta)), 3e-6)
    assert_close(own.total_field((0.5, 1)), np.dot([1, 2j], planes.total_field((0.5, 1))), 3e-6)
    assert np.isnan(own.extinction_cross_section)


def test_angles_of_travel_and_backscatter() -> None:
    theta, phi = [120, 180], [0, 45, 90]
    solution = hbem.solve("twisted-dust", 2, level=2, direction_theta=theta, direction_phi=phi)
    travel = np.array([(np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t))
                       for t in np.radians(theta) for p in np.radians(phi)])
    alone = [solution.with_waves(direction=way).far_field(directions=-way) for way in travel]
    assert_close(solution.backscatter(), alone)


@pytest.mark.parametrize("waves, front", [
    ({}, ()), (dict(direction=(1, -1)), ()), (dict(direction=[(1, -1)]), (1,)),
    (dict(direction_theta=30), ()), (dict(direction_theta=range(4)), (4,)),
    (dict(source=[(0, 1), (1, 1)]), (2,)), (dict(field=[lambda x: 1]), (1,)),
    (dict(direction=(1, 0), source=(0, 1), field=lambda x: x[:, 0]), (3,)),
])
def test_several_waves_add_a_first_axis(waves: Any, front: tuple[int, ...]) -> None:
    solution = hbem.solve("cantor-set", 1, level=2, **waves)
    assert solution.far_field(0).shape == solution.scattering_cross_section.shape == front
    assert solution.far_field(np.zeros((2, 5))).shape == (*front, 2, 5)
    assert solution.far_field([]).shape == solution.near_field([]).shape == (*front, 0)
    assert solution.near_field(np.full((5, 3, 2), 2)).shape == (*front, 5, 3)
    assert solution.charges().shape == solution.density().shape == (*front, 4)


def test_the_error_estimate_is_the_worst_so_far() -> None:
    solution = hbem.solve("cantor-set", 5, tol=1e-3)
    first = solution.error_estimate
    assert 0 < first <= 1e-3
    solution.near_field([(0.1, 1e-4)])
    after_near_field = solution.error_estimate
    solution.far_field(10)
    assert first <= after_near_field <= solution.error_estimate <= 1e-3


@pytest.mark.parametrize("keywords, message", [
    (dict(k=None), "either the wavenumber k or the frequency"),
    (dict(k=-1), "k is -1"),
    (dict(k=[1, 2]), "k must be one number"),
    (dict(k=1j), "k must be real"),
    (dict(k="1"), "k must be a number"),
    (dict(speed=340), "speed applies only with frequency"),
    (dict(k=None, frequency=-5, speed=-1), "frequency is -5"),
    (dict(tol=2), "^tol is 2"),
    (dict(tol=0.1, level=2), "^tol and level exclude each other"),
    (dict(level=2.5), "whole number"),
    (dict(level=2**32 + 2), "at most"),
    (dict(quad_level=1), "^quad_level applies to a given mesh"),
    (dict(solver="dense"), "^solver='dense' applies to a given mesh"),
    (dict(level=2, rule="gauss"), "choose 'barycentre' or 'high-order'"),
    (dict(level=2, collocation_map=2), "only with method='collocation'"),
    (dict(ambient=4), "^ambient is 4"),
    (dict(direction=(0, 0, 1)), "last axis must have length 2"),
    (dict(direction=[(0, 1), (0, 0)]), r"direction\[1\]: .* not zero"),
    (dict(direction=[]), "no incident waves"),
    (dict(direction_theta=0, direction_phi=0), "in the plane"),
    (dict(source=(0, 0)), "lies on the screen"),
    (dict(source=(0, None)), "source must be a number"),
    (dict(field=3), "field must be a function"),
    (dict(level=1, field=lambda x: x), "one value for each row"),
    (dict(level=1, field=lambda x: None), "not None"),
    (dict(level=1, field=lambda x: math.nan), "not finite"),
    (dict(max_memory="lots"), "max_memory='lots'"),
    (dict(threads=0), "threads is 0"),
])
def test_a_bad_problem_is_refused_by_its_keyword(keywords: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        hbem.solve("cantor-set", **{"k": 1, **keywords})


@pytest.mark.parametrize("name, advice", [
    ("wavenumber", "give k"), ("sources", "give source"), ("set", "hbem.Screen"),
    ("theta", "far_field"), ("grid", "near_field"), ("backscatter", r"backscatter\(\)"),
    ("output", "hbem.load"), ("side", r"hbem.Screen\(screen, side="),
    ("directions", "mean 'direction'"), ("levels", "mean 'level'"),
])
def test_an_unknown_keyword_is_refused_with_advice(name: str, advice: str) -> None:
    keywords: Any = {name: 1}
    with pytest.raises(TypeError, match=f"no keyword '{name}'; .*{advice}"):
        hbem.solve("cantor-set", **keywords)
    with pytest.raises(TypeError, match=f"no keyword '{name}'; it takes direction, "):
        hbem.solve("cantor-set", 1, level=1).with_waves(**keywords)


@pytest.mark.parametrize("method, keywords, message", [
    ("far_field", {}, r"either theta_deg or directions; theta_deg=range\(360\)"),
    ("far_field", dict(theta_deg=[0, math.inf]), r"theta_deg\[1\] is inf"),
    ("far_field", dict(theta_deg=0, phi_deg=0), "in the plane"),
    ("near_field", dict(points=[[0, 1], [2]]), "rectangular"),
    ("near_field", dict(points=np.ones((2, 5))), r"points has shape \(2, 5\)"),
    ("charges", {}, "give level or h"),
    ("backscatter", {}, "not a plane wave"),
])
def test_a_bad_evaluation_is_refused(method: str, keywords: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        getattr(hbem.solve("cantor-set", 1, source=(0, 1)), method)(**keywords)


def test_the_memory_limit_covers_the_library_and_the_arrays() -> None:
    with pytest.raises(MemoryError, match=r"10 MB is available \(max_memory\)"):
        hbem.solve("cantor-set", 1, level=11, solver="dense", max_memory="10MB")
    with pytest.raises(MemoryError, match="the matrix needs 67.1 MB"):
        hbem.assemble("cantor-set", 1, level=11, max_memory=1e7)
    with pytest.raises(MemoryError, match="the list of charges"):
        hbem.solve("cantor-set", 1, level=2, max_memory=1e7).charges(level=20)
    with pytest.raises(MemoryError, match="the mesh needs"):
        hbem.Screen("cantor-set").mesh(level=100)
