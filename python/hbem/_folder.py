"""The files of a folder of results, as docs/results.md describes them."""
import json
import math
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ._arguments import Complexes, Reals
from ._errors import warn

NEWEST_FORMAT = 1

Record = dict[str, Any]
# The members of Results that do not come from the summary.
Fields = dict[str, Any]


def _read_record(path: Path) -> Record:
    try:
        record = dict(json.loads(path.read_bytes()))
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    if record["format"] > NEWEST_FORMAT:
        raise ValueError(f"{path.name} has format {record['format']}, from a later version of "
                         f"hbem; this one reads formats up to {NEWEST_FORMAT}")
    return record


def _number_or_nan(cell: str) -> float:
    return float(cell) if cell else math.nan


def _read_columns(path: Path) -> dict[str, Reals]:
    with open(path, encoding="utf-8-sig") as file:
        names = file.readline().strip().split(",")
        if names[:2] != ["k", "wave"]:
            raise ValueError("its header does not start with k,wave")
        may_be_empty: Any = {i: _number_or_nan for i, name in enumerate(names)
                             if name.startswith("total_")}
        return dict(zip(names, np.loadtxt(file, delimiter=",", converters=may_be_empty, ndmin=2).T))


def _read_table(path: Path, k: list[float], wave_count: int) -> dict[str, Reals]:
    """Each column by name, as K x W x rows."""
    try:
        columns = _read_columns(path)
        rows, left_over = divmod(len(columns["k"]), len(k) * wave_count)
        if rows and not left_over:
            table = {name: cells.reshape(len(k), wave_count, rows)
                     for name, cells in columns.items()}
            if (table["k"].T == k).all() and (table["wave"].T == np.c_[1:wave_count + 1]).all():
                return table
        raise ValueError("its rows are not those of summary.json")
    except ValueError as error:
        raise ValueError(f"{path.name} is not as the program wrote it ({error}); the same command "
                         "writes it again") from None


def _complex_column(table: dict[str, Reals], prefix: str) -> Complexes:
    return table[prefix + "re"] + 1j * table[prefix + "im"]


def _azimuth_count(theta: Reals, phi: Reals) -> int:
    """The rows are every theta with every phi, and either list may repeat a value."""
    changes = np.flatnonzero(np.diff(theta)) + 1
    count = math.gcd(len(theta), *map(int, changes))
    if (phi.reshape(-1, count) != phi[:count]).any():
        raise ValueError("the angles of far_field.csv do not form a grid")
    return count


def _far_fields(table: dict[str, Reals], is_backscatter: bool) -> Fields:
    values, theta, phi = _complex_column(table, ""), table["theta_deg"][0], table.get("phi_deg")
    if is_backscatter:
        return {"far_field": values[..., 0], "theta_deg": theta[:, 0].copy(),
                "phi_deg": None if phi is None else phi[0, :, 0].copy()}
    if phi is None:
        return {"far_field": values, "theta_deg": theta[0].copy()}
    count = _azimuth_count(theta[0], phi[0, 0])
    return {"far_field": values.reshape(*values.shape[:2], -1, count),
            "theta_deg": theta[0, ::count].copy(), "phi_deg": phi[0, 0, :count].copy()}


def _read_finished(folder: Path) -> tuple[Record, Fields]:
    """The summary and the tables, which do not need the folder's .hbem."""
    summary = _read_record(folder / "summary.json")
    rows = [result["k"] for result in summary["results"]], len(summary["results"][0]["waves"])
    fields = _far_fields(_read_table(folder / "far_field.csv", *rows),
                         summary.get("backscatter", False))
    if "near_field.csv" in summary["files"]:
        table = _read_table(folder / "near_field.csv", *rows)
        fields.update(points=np.stack([table[axis][0, 0] for axis in "xyz" if axis in table], -1),
                      near_field=_complex_column(table, "scattered_"),
                      total_field=_complex_column(table, "total_"))
    return summary, {**fields, "finished": True}


def _read_checkpoints(store: Path, shape: tuple[int, int]) -> list[tuple[Record, Complexes]]:
    found = []
    for path in sorted(store.glob("*.result"), key=lambda path: (len(path.name), path.name)):
        content = path.read_bytes()
        try:
            record = json.loads(content[16 * math.prod(shape):])
            found.append((record, np.frombuffer(content, "<c16", math.prod(shape)).reshape(shape)))
        except ValueError:
            warn(f"{path} is damaged, and is left out")
    return found


def _read_unfinished(folder: Path) -> tuple[Record, Fields]:
    """The wavenumbers saved so far, with a summary of them. Angles and points are not saved."""
    inputs = _read_record(folder / ".hbem" / "inputs.json")
    waves, polar, azimuths, points = (inputs[key]["count"]
                                      for key in ("waves", "theta", "phi", "points"))
    angles = () if inputs.get("backscatter") else (polar, azimuths)[:inputs["ambient"] - 1]
    directions = math.prod(angles)
    saved = _read_checkpoints(folder / ".hbem", (waves, directions + 2 * points))
    if not saved:
        raise ValueError("its run has not finished a wavenumber")
    warn(f"the run in {folder} has not ended: it has {len(saved)} of "
         f"{inputs['wavenumbers']['count']} wavenumbers, and no record of its angles and points; "
         "the same command goes on with it")
    far, scattered, total = np.split(np.stack([values for _, values in saved]),
                                     [directions, directions + points], axis=2)
    fields: Fields = {"far_field": far.reshape(len(saved), waves, *angles), "finished": False}
    if points:
        fields.update(near_field=scattered, total_field=total)
    notes = [note for record, _ in saved for note in [*record["notes"], record["missed"]] if note]
    return {**inputs, "notes": list(dict.fromkeys(notes)),
            "results": [record["result"] for record, _ in saved]}, fields


def read_folder(folder: Path) -> tuple[Record, Fields]:
    store = folder / ".hbem"
    has_summary = (folder / "summary.json").exists()
    if has_summary and not (store / "outdated").exists():
        return _read_finished(folder)
    if has_summary:
        # A growing sweep replaces its files one by one at its end, and until then they agree.
        with suppress(ValueError):
            summary, fields = _read_finished(folder)
            warn(f"the sweep in {folder} has begun to grow, and these are its earlier wavenumbers; "
                 "the same command goes on with it")
            return summary, {**fields, "finished": False}
    if not (store / "inputs.json").exists():
        raise ValueError("it has no summary.json" if folder.is_dir() else "there is no such folder")
    return _read_unfinished(folder)
