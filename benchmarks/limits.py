"""The sections that time whole commands to a tolerance, in units of one zgetrf of order 4096."""
import math
import os
import sys
from typing import NamedTuple, Optional, Sequence

from report import Curves, Report, figure, megabytes
from running import FEW_DIRECTIONS, Failure, hbem, solve, zgetrf_seconds

DUST_ARRAY = "benchmarks/screens/dust-array.yaml"
NARROW_V = "benchmarks/screens/narrow-v.yaml"
FEW_ANGLES = "--theta 0:180:5"
GROWTH_SECONDS = float(os.environ.get("GROWTH_SECONDS", "120"))


class Aim(NamedTuple):
    words: str
    units: Optional[float] = None
    directions: str = ""
    gigabytes: float = 1


def time_commands(report: Report, name: str, aims: Sequence[Aim]) -> None:
    unit = zgetrf_seconds()
    rows = []
    for words, units, directions, gigabytes in aims:
        run = hbem(words) if words.startswith("capacity") else solve(f"{words} {directions}")
        estimate = max(result["error_estimate"]
                       for result in run.output.get("results", [run.output]))
        peak = megabytes(run.peak_bytes)
        if run.peak_bytes > 1e9 * gigabytes:
            peak = report.aim(words, False, f"{peak} > {megabytes(1e9 * gigabytes)}")
        rows.append([f"`{words}`", figure(run.seconds), figure(run.seconds / unit),
                     report.ratio(words, run.seconds / unit, run.spread, units),
                     f"{estimate:.0e}", peak])
    report.table(name, ["command", "s", "units", "aim", "error estimate", "peak, MB"], rows,
                 f"One unit took {figure(unit)} s.")


def limit(report: Report) -> None:
    """Screens whose pieces lie apart or touch at points."""
    wavelength_across = f"-k {2 * math.pi / math.sqrt(2):.4f} --tol 1e-6"
    time_commands(report, "limit", [
        Aim("cantor-dust -k 20 --tol 1e-8", 0.25),
        Aim("cantor-dust -k 100 --tol 1e-6", 0.6),
        Aim("cantor-set -k 10000 --tol 1e-8", 0.5),
        Aim("sierpinski-triangle -k 20 --tol 1e-4", 0.5),
        Aim("cantor-set -k 20 --tol 1e-6 --grid -0.5:1.496:0.004x-1:0.996:0.004", 1),
        Aim("koch-curve --ambient 2 -k 20 --tol 1e-6"),
        Aim(f"cantor-dust {wavelength_across}"),
        Aim(f"{DUST_ARRAY} {wavelength_across}")])


def solid(report: Report) -> None:
    """Solid and touching sets, sound-soft and penetrable."""
    grid = "--grid -1.25:1.245:0.005x-1.25:1.245:0.005"
    time_commands(report, "solid", [
        Aim("square -k 7 --tol 1e-8", 0.5, FEW_DIRECTIONS),
        Aim("sierpinski-carpet -k 7 --tol 1e-8", 1.5, FEW_DIRECTIONS),
        Aim("koch-snowflake -k 5 --tol 1e-8", 2, FEW_DIRECTIONS),
        Aim("koch-snowflake --ambient 2 -k 10 --tol 1e-8", 0.5, FEW_ANGLES),
        Aim("sierpinski-triangle -k 20 --tol 1e-8", 0.5, FEW_DIRECTIONS),
        Aim("sierpinski-tetrahedron -k 10 --tol 1e-6", 2, FEW_DIRECTIONS),
        Aim(f"{NARROW_V} -k 7 --tol 1e-7", 1, FEW_ANGLES),
        Aim(f"koch-snowflake --ambient 2 -k 10 --tol 1e-4 {grid}", 3, FEW_ANGLES),
        Aim("heighway-dragon -k 6 --tol 1e-5", 5, FEW_DIRECTIONS, 2),
        Aim("capacity cube --tol 1e-7", 10, gigabytes=2),
        Aim("koch-snowflake --ambient 2 --index 1.3 -k 5 --tol 1e-8", 0.5, FEW_ANGLES, 2),
        Aim("koch-snowflake --ambient 2 --index 1.3 -k 50 --tol 1e-6", 5, FEW_ANGLES, 2),
        Aim("cube --index 1.3 -k 5 --tol 1e-6", 10, FEW_DIRECTIONS, 2)])


def high_frequency(report: Report) -> None:
    """Sets that are many wavelengths across, and a sweep."""
    time_commands(report, "high-frequency", [
        Aim("cantor-dust -k 20 --tol 1e-8", 0.1, FEW_DIRECTIONS),
        Aim("cantor-dust -k 200 --tol 1e-6", 0.5, FEW_DIRECTIONS),
        Aim("cantor-dust -k 800 --tol 1e-6", 4, FEW_DIRECTIONS, 2),
        Aim("cantor-set -k 512000 --tol 1e-6", 3, FEW_ANGLES, 2),
        Aim("square -k 200 --tol 1e-6", 8, FEW_DIRECTIONS, math.inf),
        Aim("koch-snowflake --ambient 2 -k 500 --tol 1e-6", 10, FEW_ANGLES, math.inf),
        Aim("cantor-dust -k 1:50:1 --tol 1e-6", 1, FEW_DIRECTIONS)])


def growth(report: Report) -> None:
    """Time and memory as k doubles, until a run is refused or takes too long."""
    seconds: Curves = {}
    memory: Curves = {}
    rows = []
    for screen, k, directions in [("cantor-set", 1000, FEW_ANGLES),
                                  ("cantor-dust", 25, FEW_DIRECTIONS),
                                  ("twisted-dust", 25, FEW_DIRECTIONS),
                                  ("square", 25, FEW_DIRECTIONS)]:
        seconds[screen], memory[screen] = [], []
        while not seconds[screen] or seconds[screen][-1][1] < GROWTH_SECONDS:
            try:
                run = solve(f"{screen} -k {k} --tol 1e-6 {directions}")
            except Failure as failure:
                print(failure, file=sys.stderr)
                rows.append([screen, k, "out of reach", ""])
                break
            seconds[screen].append((k, run.seconds))
            memory[screen].append((k, run.peak_bytes / 1e6))
            rows.append([screen, k, figure(run.seconds), megabytes(run.peak_bytes)])
            k *= 2
    report.table("growth", ["screen, to 1e-6", "k", "s", "peak, MB"], rows)
    report.plot("growth", "The limit to 1e-6", "wavenumber k",
                {"time of the whole command, s": seconds, "peak memory, MB": memory})
