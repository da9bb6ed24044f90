"""Screen definitions as Python data, written out as JSON for the library to read."""
import json
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._arguments import finite_reals, numbers, reals

_ENTRIES = {"maps": "map", "parts": "part"}


def path_text(path: os.PathLike[str]) -> str:
    """A path is a file's, even if a bundled screen has its name."""
    return os.path.join(os.curdir, path)


def _plain(value: Any) -> Any:
    """What the json module does not know: screens, paths, and other numbers and arrays."""
    if hasattr(value, "_json"):
        return value.to_dict()
    if isinstance(value, os.PathLike):
        return path_text(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (complex, np.complexfloating)) and value.imag:
        return str(complex(value))
    name = "a value in a screen's definition"
    array = numbers(name, value)
    return (array if array.dtype == bool else reals(name, array)).tolist()


def _json(value: object) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False)


def _entries_key(definition: Mapping[str, Any]) -> str | None:
    return next((key for key in _ENTRIES if isinstance(definition.get(key), (list, tuple))), None)


def definition_text(definition: Mapping[str, Any]) -> str:
    """JSON with map or part m on line m + 1, so that a message's line tells which is meant."""
    key = _entries_key(definition)
    members = [f"{_json(name)}: {_json(value)}" for name, value in definition.items()
               if name != key]
    if key:
        members.append(f'"{key}": [\n' + ",\n".join(map(_json, definition[key])) + "]")
    return "{" + ", ".join(members) + "}"


def table_text(table: object) -> str:
    """A header, and then map m on line m + 1, as in definition_text."""
    if not np.iterable(table):
        raise ValueError("a definition is text, a dict or a table of maps, not "
                         f"{type(table).__name__}")
    rows = finite_reals("table", table)
    if rows.ndim != 2 or rows.shape[1] not in (6, 12):
        raise ValueError(f"the table has shape {rows.shape}; give a row a, b, c, d, e, f for each "
                         "map, or a to l in space")
    lines = ["abcdefghijkl"[:rows.shape[1]], *rows.tolist()]
    return "\n".join(",".join(map(str, line)) for line in lines)


def message_about(definition: object, message: str) -> str:
    """A message on definition_text or table_text, without the text that the user never saw."""
    key = _entries_key(definition) if isinstance(definition, Mapping) else "maps"

    def place(found: re.Match[str]) -> str:
        entry = int(found[1]) - 1
        return f"{_ENTRIES[key]} {entry}: " if key and entry else ""
    return re.sub(r"^the screen's text, line (\d+): ", place, message)


def given(**members: object) -> dict[str, Any]:
    return {key: value for key, value in members.items() if value is not None}


def maps_from_arrays(shifts: object, **others: tuple[str, object]) -> Sequence[dict[str, Any]]:
    """Each other keyword is a key of a map, with its argument's name and its value or values."""
    points = finite_reals("shifts", shifts)
    points = points[:, np.newaxis] if points.ndim == 1 else points
    if points.ndim != 2 or len(points) < 2:
        raise ValueError(f"shifts has shape {points.shape}; give a row each for two maps or more")
    count, n = points.shape
    columns: dict[str, Any] = {"shift": points}
    for key, (name, value) in others.items():
        if value is None:
            continue
        each = (n, n) if key == "matrix" else ()
        array = finite_reals(name, value)
        if array.shape not in (each, (count, *each)):
            raise ValueError(f"{name} has shape {array.shape}, but for {count} shifts of length "
                             f"{n} it must have shape {(count, *each)}, or {each} for all alike")
        columns[key] = np.broadcast_to(array != 0 if key == "reflect" else array, (count, *each))
    return [{key: column[m] for key, column in columns.items()} for m in range(count)]
