"""Screens and meshes."""
import copy
import math
import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any, Callable

import numpy as np
import pytest
from support import ROOT, assert_close, program

import hbem
from hbem import Screen


def test_the_bundled_screens_are_the_files() -> None:
    assert set(hbem.screens()) == {path.stem for path in (ROOT / "screens").glob("*.yaml")}


def test_geometry_is_the_programs() -> None:
    screen, info = Screen("twisted-dust"), program("info twisted-dust --h 0.1")
    for key in ("name", "n", "dimension", "diameter", "barycentre", "homogeneous", "separation",
                "gap", "hull_gap", "fixed_points"):
        assert np.array_equal(getattr(screen, key), info[key]), key
    assert screen.thresholds().energy == info["energy_threshold"]
    assert list(screen.thresholds().potentials) == info["potential_thresholds"]
    assert screen.mesh_count(h=0.1) == info["elements"]
    assert screen.mesh_gaps(h=0.1).hull_gap == info["mesh_hull_gap"]
    assert list(screen.mesh_gaps(h=0.1).fixed_point_gaps) == info["fixed_point_gaps"]


def test_records_that_may_gain_members_do_not_unpack() -> None:
    screen = Screen("cantor-set")
    assert not any(np.iterable(found) for found in (screen.thresholds(), screen.mesh_gaps(level=1)))


@pytest.mark.parametrize("rho", [0.25, "1/4", Fraction(1, 4), np.float32(0.25), np.array(0.25)])
def test_a_parameter_is_any_number_or_an_expression(rho: Any) -> None:
    screen = Screen("cantor-set", rho=rho)
    assert (screen.dimension, screen.gap) == pytest.approx((0.5, 0.5), rel=1e-12)


def test_a_parameter_keeps_every_bit() -> None:
    assert Screen("cantor-set", rho=0.1 + 0.2).maps.ratios[0] == 0.1 + 0.2


def test_a_path_is_a_file_whatever_its_name(tmp_path: Path,
                                            monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    for name in ("cantor-set", "écran à moi.yaml"):
        Path(name).write_text(Screen("koch-curve").to_yaml())
        assert Screen(Path(name)) == Screen("koch-curve")
    assert Screen("cantor-set").n == 1


def test_maps_by_angles_and_by_matrices_are_the_bundled_ones() -> None:
    koch = Screen("koch-curve")
    shifts = [[0.0, 0], [1 / 3, 0], [1 / 2, math.sqrt(3) / 6], [2 / 3, 0]]
    made = Screen.from_maps(1 / 3, shifts, rotation_deg=[0, 60, -60, 0])
    for found, expected in zip(made.maps, koch.maps):
        assert_close(found, expected, 1e-15)
    assert_close(koch.maps.matrices[1] @ [1, 0], [1 / 2, math.sqrt(3) / 2], 1e-15)
    assert Screen.from_maps(*koch.maps).to_dict()["maps"] == koch.to_dict()["maps"]


def test_matrices_may_have_their_own_scale() -> None:
    ratios, shifts, matrices = Screen("twisted-dust").maps
    made = Screen.from_maps(shifts=shifts, matrices=ratios[:, None, None] * matrices)
    assert_close(made.maps.ratios, ratios)
    assert_close(made.maps.matrices, matrices)


@pytest.mark.parametrize("name", ["koch-curve", "sierpinski-tetrahedron"])
def test_a_table_of_maps_is_parsed(name: str) -> None:
    maps = Screen(name).maps
    table = np.c_[maps.ratios[:, None] * maps.matrices.reshape(len(maps.ratios), -1), maps.shifts]
    for rows in (table, table.tolist()):
        for found, expected in zip(Screen.parse(rows).maps, maps):
            assert_close(found, expected, 1e-15)


def test_the_other_keywords_of_maps_take_effect() -> None:
    name = 'my "set": é 😀\n#'
    screen = Screen.from_maps([1 / 4, 1 / 2], [0, 1], reflect=[False, True], weights=(0.5, 0.5),
                              ambient=3, name=name)
    assert (screen.name, screen.ambient, screen.homogeneous) == (name, 3, False)
    assert_close(screen.fixed_points, [[0], [2 / 3]])
    assert_close(screen.barycentre, [4 / 9])  # m = (m / 4 + 1 - m / 2) / 2


def test_a_definition_is_text_or_a_dict() -> None:
    text = "parameters: {a: 0.2}\nmaps: [{ratio: a, shift: [0]}, {ratio: a, shift: [1 - a]}]"
    maps = [{"ratio": "a", "shift": range(1)}, {"ratio": Fraction(1, 4), "shift": np.r_[0.75]}]
    as_dict = {"parameters": {"a": 0.2}, "maps": maps}
    assert Screen.parse(text, a=0.25) == Screen.parse(as_dict, a=0.25) != Screen.parse(text)


def test_a_union_is_that_of_a_file(tmp_path: Path) -> None:
    (tmp_path / "union.yaml").write_text("""
        weights: [1/4, 3/4]
        parts:
          - cantor-dust
          - {screen: vicsek, scale: 0.5, rotation_deg: 30, reflect: true, shift: [2, 0, 1]}""")
    moved = Screen("vicsek").placed(scale=0.5, rotation_deg=30, reflect=True, shift=(2, 0, 1))
    assert Screen.union(["cantor-dust", moved], weights=[0.25, 0.75]) == Screen(
        tmp_path / "union.yaml")


def test_a_matrix_tilts_a_flat_screen() -> None:
    wall = Screen("square").placed(matrix=[[1, 0, 0], [0, 0, -1], [0, 1, 0]])
    assert_close(wall.placed(shift=(0, 2)).barycentre, [0.5, 2, 0.5])


def test_a_mesh_has_the_exact_pieces() -> None:
    mesh = Screen("cantor-set").mesh(level=2, weights=[0.25, 0.75])
    assert len(mesh) == 4
    assert_close(mesh.barycentres, (np.c_[[0, 2, 6, 8]] + 0.75) / 9)
    assert_close(mesh.diameters, np.full(4, 1 / 9))
    assert_close(mesh.weights, np.array([1, 3, 3, 9]) / 16)
    assert Screen("cantor-dust").mesh_count(level=80) == 4**80


@pytest.mark.parametrize("name", ["koch-snowflake", ROOT / "benchmarks/screens/dust-array.yaml"])
def test_screens_pickle_and_copy(name: Any) -> None:
    screen = Screen(name)
    for twin in (pickle.loads(pickle.dumps(screen)), copy.copy(screen), copy.deepcopy(screen)):
        assert len({twin, screen}) == 1
        assert np.array_equal(twin.mesh(level=1).barycentres, screen.mesh(level=1).barycentres)


@pytest.mark.parametrize("make, message", [
    (lambda: Screen("cantor-dst"), "did you mean 'cantor-dust'"),
    (lambda: Screen("cantor-set\0.yaml"), "null character"),
    (lambda: Screen("cantor-set", rh=1), "no parameter 'rh'"),
    (lambda: Screen("cantor-set", rho=math.nan), "rho is nan"),
    (lambda: Screen.from_maps([0.5, 1.5], [0, 1]), "^map 2: the ratio is 1.5"),
    (lambda: Screen.from_maps(0.3, [0, 1], weights=[0.2, 0.2]), "^the weights sum to 0.4"),
    (lambda: Screen.from_maps([0.3] * 3, [0, 1]), r"ratios has shape \(3,\)"),
    (lambda: Screen.from_maps(0.3, [[0, 0]]), "two maps or more"),
    (lambda: Screen.from_maps(0.3, [[0.0, 0], [1, math.inf]]), r"shifts\[1, 1\] is inf"),
    (lambda: Screen.from_maps(np.ones((3, 6))), r"Screen.parse\(table\)"),
    (lambda: Screen.parse(np.ones(6)), r"shape \(6,\); give a row a, b, c, d, e, f"),
    (lambda: Screen.parse([[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.2, 1, 0]]), "^map 2: "),
    (lambda: Screen.union("square"), "a list of screens"),
    (lambda: Screen("square").placed(scale=-1), "the scale is -1"),
    (lambda: hbem.solve(Screen.union(["square", "square"]), 1), "^parts 1 and 2 overlap"),
    (lambda: Screen("square").mesh(), "give h or level"),
])
def test_a_bad_screen_is_refused_with_the_cause(make: Callable[[], object], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        make()
