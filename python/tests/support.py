"""The program, and its files read without the package."""
import csv
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("HBEM_BUILD", "build")


def run(*command: object, **options: Any) -> str:
    """The standard output of a command that must succeed."""
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return str(done.stdout)


def program(words: str, *more: object) -> Any:
    return json.loads(run(BUILD / "hbem", *shlex.split(words), *more, "--json", "--quiet"))


def program_solve(words: str, folder: Path) -> Any:
    return program(f"solve {words} --no-plot -o", folder)


def column(path: Path, name: str) -> NDArray[np.float64]:
    with open(path, newline="") as file:
        return np.array([float(row[name] or "nan") for row in csv.DictReader(file)])


def complex_column(path: Path, prefix: str = "") -> NDArray[Any]:
    return column(path, prefix + "re") + 1j * column(path, prefix + "im")


def new_python(script: str, **environment: str) -> str:
    """What a script prints in a process of its own. The limit only ends one that hangs."""
    return run(sys.executable, "-c", script, timeout=300, env={**os.environ, **environment})


def assert_close(found: Any, expected: Any, tolerance: float = 1e-12) -> None:
    """Of the same shape, and equal relative to the largest value. NaN must match NaN."""
    assert np.shape(found) == np.shape(expected)
    largest = np.nan_to_num(np.abs(expected)).max(initial=0)
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * largest)
