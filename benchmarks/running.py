"""Runs the programs under test, and measures their wall time and peak memory."""
import csv
import functools
import json
import os
import platform
import shlex
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Dict, List, Sequence

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("HBEM_BUILD", "build")
NO_REPEATS = "benchmarks/screens/no-repeats.yaml"
HBEM = (str(BUILD / "hbem"),)
FEW_DIRECTIONS = "--theta 0:90:10 --phi 0:90:30"

# A command is run again until it has had this many runs or this much time.
MOST_RUNS = 5
SECONDS_FOR_RUNS = 1.5


class Failure(Exception):
    """A program failed, or gave a wrong answer."""


@dataclass
class Run:
    seconds: float
    peak_bytes: float
    output: Dict[str, Any]
    spread: float = 0  # the second-best time over the best, less 1
    far_field: List[complex] = field(default_factory=list)

    @property
    def result(self) -> Dict[str, Any]:
        return self.output["results"][0]


def run_once(command: Sequence[str], **environment: str) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors, cwd=ROOT,
                                 env={**os.environ, **environment})
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            errors.seek(0)
            raise Failure(f"`{shlex.join(command)}` ended with status {child.returncode}: "
                          + errors.read().decode(errors="replace").strip())
        output.seek(0)
        return Run(seconds, 1024 * usage.ru_maxrss, json.load(output))


def best_of(attempt: Callable[[], Run]) -> Run:
    runs = [attempt()]
    while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < SECONDS_FOR_RUNS:
        runs.append(attempt())
    runs.sort(key=lambda run: run.seconds)
    runs[0].spread = runs[min(1, len(runs) - 1)].seconds / runs[0].seconds - 1
    return runs[0]


def helper(name: str, *words: object, **environment: str) -> Dict[str, Any]:
    """The output of one of the C programs in this folder."""
    return run_once([str(BUILD / "benchmarks" / name), *map(str, words)], **environment).output


def hbem(words: str) -> Run:
    return best_of(lambda: run_once([*HBEM, *words.split(), "--json", "--quiet"]))


def solve_once(words: str, program: Sequence[str] = HBEM) -> Run:
    """The whole command without pictures, into a new folder.

    The far field is kept only for named directions. A child's peak memory is never less than this
    process's, which must therefore stay small.
    """
    with tempfile.TemporaryDirectory() as folder:
        run = run_once([*program, "solve", *words.split(), "--json", "--quiet", "--no-plot",
                        "-o", folder])
        if "--theta" in words:
            with open(Path(folder) / "far_field.csv", newline="") as table:
                run.far_field = [complex(float(row["re"]), float(row["im"]))
                                 for row in csv.DictReader(table)]
        return run


def solve(words: str, program: Sequence[str] = HBEM) -> Run:
    return best_of(lambda: solve_once(words, program))


def solve_in_python(keywords: Dict[str, Any], angles: Dict[str, Any]) -> Run:
    """The same with the package, each time in a new process, less its start and its imports."""
    def attempt() -> Run:
        run = run_once([str(BUILD / "python" / "python"), "benchmarks/solve_in_python.py",
                        json.dumps([keywords, angles])])
        run.seconds = run.output["seconds"]
        run.far_field = [complex(*value) for value in run.output["far_field"]]
        return run
    return best_of(attempt)


def far_field_error(run: Run, reference: Run) -> float:
    if len(run.far_field) != len(reference.far_field):
        raise Failure("two far fields that should be compared have different directions")
    return (max(abs(a - b) for a, b in zip(run.far_field, reference.far_field))
            / max(abs(value) for value in reference.far_field))


@functools.lru_cache(maxsize=None)
def zgetrf_seconds() -> float:
    return helper("units", "zgetrf")["seconds"]


def machine() -> Dict[str, Any]:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.split(":", 1)[1].strip() for line in lines if line.startswith("model name")]
    return {"processor": models[0] if models else platform.machine(),
            "memory_bytes": os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"),
            **helper("units", "machine")}
