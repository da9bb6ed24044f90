"""Folders that the program wrote."""
import json
import shutil
from pathlib import Path
from typing import Any, Callable

import h5py
import numpy as np
import pytest
from support import ROOT, assert_close, column, complex_column, program_solve

import hbem

FORMAT_1 = ROOT / "tests" / "cli" / "format1"
DATASETS = {
    "k": "k", "frequency": "frequency", "waves": "waves/vector", "is_source": "waves/is_source",
    "theta_deg": "theta_deg", "phi_deg": "phi_deg", "far_field": "far_field",
    "points": "near_field/points", "near_field": "near_field/scattered",
    "total_field": "near_field/total", "error_estimate": "error_estimate", "charges": "charges",
    "scattering_cross_section": "scattering_cross_section",
    "extinction_cross_section": "extinction_cross_section",
}


@pytest.mark.parametrize("words", [
    "cantor-set -k 2 --tol 1e-5",
    "cantor-set --frequency 300,100 --level 2 --theta 5 --source 0,1 --direction 1,0 --grid 0,1x1",
    "cantor-dust -k 1,2,1 --level 1 --theta 30,30,0 --phi 0,90,0 --grid 0x1,2x1:3:1",
    "cantor-dust -k 1 --level 1 --theta 10,20 --phi 45",
    "benchmarks/screens/dust-array.yaml -k 0.1 --level 0 --theta 10 --phi 0,45",
    "cantor-set -k 1,2 --level 2 --direction-theta 200:340:70 --backscatter",
    "cantor-dust -k 1 --level 1 --direction-theta 120,150 --direction-phi 0,40 --backscatter",
])
def test_the_tables_load_to_the_same_bits_as_the_hdf5_file(words: str, tmp_path: Path,
                                                           monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    summary = program_solve(words + " --hdf5", tmp_path)
    results = hbem.load(tmp_path)
    assert results.finished and results.summary == summary
    assert results.screen == hbem.Screen(words.split()[0])
    with h5py.File(tmp_path / "results.h5") as file:
        for name, dataset in DATASETS.items():
            if dataset in file:
                assert np.array_equal(getattr(results, name), file[dataset], equal_nan=True), name
            else:
                assert getattr(results, name) is None, name
        axes = [list(file[name]) for axis in "xyz" if (name := f"near_field/{axis}") in file]
        assert [list(axis) for axis in results.grid or ()] == axes

    (tmp_path / "summary.json").unlink()
    with pytest.warns(hbem.HbemWarning, match="has not ended"):
        assert np.array_equal(hbem.load(tmp_path).far_field, results.far_field)


def test_the_mesh_and_matrix_are_those_that_the_package_makes(tmp_path: Path) -> None:
    program_solve("uneven-cantor -k 2 --level 3 --method collocation --save-matrix", tmp_path)
    results = hbem.load(str(tmp_path))
    assert_close(results.matrix[0],
                 hbem.assemble(results.screen, 2, level=3, method="collocation"))
    for name, values in vars(results.screen.mesh(level=3)).items():
        assert_close(getattr(results.mesh, name), values)


def test_format_1_loads_whole_even_without_its_store(tmp_path: Path) -> None:
    folder = shutil.copytree(FORMAT_1 / "finished", tmp_path / "copy",
                             ignore=shutil.ignore_patterns(".hbem"))
    results = hbem.load(folder)
    assert results.screen == hbem.Screen(FORMAT_1 / "screen.yaml")
    assert_close(results.far_field, complex_column(folder / "far_field.csv").reshape(4, 2, 2, 1), 0)
    assert_close(results.total_field,
                 complex_column(folder / "near_field.csv", "total_").reshape(4, 2, 2), 0)
    assert_close(results.extinction_cross_section,
                 column(folder / "cross_sections.csv", "extinction").reshape(4, 2), 0)
    assert "lies on the source" in results.notes[0]
    with pytest.raises(ValueError, match="again with --hdf5"):
        results.charges


def test_a_stopped_run_of_format_1_gives_what_it_finished() -> None:
    whole = hbem.load(FORMAT_1 / "finished")
    with pytest.warns(hbem.HbemWarning, match="2 of 4 wavenumbers"):
        part = hbem.load(FORMAT_1 / "half-finished")
    assert not part.finished and part.theta_deg is None and part.notes == whole.notes
    for name in ("k", "far_field", "near_field", "total_field", "scattering_cross_section"):
        assert_close(getattr(part, name), getattr(whole, name)[:2])


def test_a_sweep_loads_at_each_step_of_its_growth(tmp_path: Path) -> None:
    folder, before = tmp_path / "sweep", tmp_path / "before"
    program_solve("cantor-set --level 2 --theta 0,90 -k 2,4", folder)
    shutil.copytree(folder, before)
    program_solve("cantor-set --level 2 --theta 0,90 -k 1:11:1", folder)
    grown = hbem.load(folder)
    assert list(grown.k) == list(range(1, 12))

    (folder / ".hbem" / "outdated").touch()
    shutil.copy(before / "summary.json", folder)
    with pytest.warns(hbem.HbemWarning, match="11 of 11"):
        assert np.array_equal(hbem.load(folder).far_field, grown.far_field)
    shutil.copy(before / "far_field.csv", folder)
    with pytest.warns(hbem.HbemWarning, match="earlier wavenumbers"):
        assert np.array_equal(hbem.load(folder).far_field, grown.far_field[[1, 3]])


def test_scattered_points_are_no_grid(tmp_path: Path) -> None:
    (tmp_path / "points.csv").write_text("0,1\n1,1\n0,2\n1,2\n")
    program_solve(f"cantor-set -k 1 --level 1 --points '{tmp_path}/points.csv'", tmp_path / "out")
    assert hbem.load(tmp_path / "out").grid is None


def lines(change: Callable[[list[str]], list[str]]) -> Callable[[str], str]:
    return lambda text: "".join(change(text.splitlines(keepends=True)))


@pytest.mark.parametrize("name, damage, message", [
    ("summary.json", lambda text: json.dumps({**json.loads(text), "format": 99}), "later version"),
    ("summary.json", lambda text: "{}", "lack the entry 'format'"),
    ("summary.json", lambda text: text[:100], "summary.json"),
    ("far_field.csv", lines(lambda rows: rows[:9]), "far_field.csv .*its rows"),
    ("far_field.csv", lines(lambda rows: rows[:1] + rows[:0:-1]), "far_field.csv .*its rows"),
    ("far_field.csv", lambda text: text.replace(",", ";"), "far_field.csv .*its header"),
    ("near_field.csv", None, "near_field.csv is missing"),
    ("summary.json", None, "no summary.json"),
])
def test_a_damaged_folder_is_refused(name: str, damage: Any, message: str, tmp_path: Path) -> None:
    folder = shutil.copytree(FORMAT_1 / "finished", tmp_path / "copy",
                             ignore=shutil.ignore_patterns(".hbem"))
    if damage:
        (folder / name).write_text(damage((folder / name).read_text()))
    else:
        (folder / name).unlink()
    with pytest.raises(ValueError, match=f"cannot load .*{message}"):
        hbem.load(folder)


def test_a_damaged_checkpoint_is_left_out(tmp_path: Path) -> None:
    folder = shutil.copytree(FORMAT_1 / "half-finished", tmp_path / "copy")
    (folder / ".hbem" / "1.result").write_bytes(b"short")
    with pytest.warns(hbem.HbemWarning) as caught:
        assert list(hbem.load(folder).k) == [2]
    assert "1.result is damaged" in str(caught[0].message)
