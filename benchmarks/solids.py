"""The sections on the capacities of solid sets."""
import math
from typing import Dict, List, Tuple

from report import Curves, Report
from running import BUILD, Run, best_of, hbem, run_once

# The digits to ask for in the plane and in space; 0 for a set that does not lie in the plane.
DIGITS: Dict[str, Tuple[int, int]] = {
    "square": (12, 10), "triangle": (12, 10), "koch-snowflake": (11, 10),
    "gosper-island": (11, 10), "square-snowflake": (9, 7), "fudgeflake": (9, 7),
    "twindragon": (8, 7), "terdragon": (8, 7), "heighway-dragon": (7, 6),
    "sierpinski-carpet": (12, 10), "cube": (0, 8), "menger-sponge": (0, 5)}


def digits_that_hold(screen: str, ambient: int, digits: int) -> str:
    """The error is below one unit of the last place."""
    found = hbem(f"capacity {screen} --ambient {ambient} --tol 1e-{digits}").output
    places = math.floor(-math.log10(2 * found["error_estimate"] * found["capacity"]))
    return f"{found['capacity']:.{places}f}"


def capacities(report: Report) -> None:
    """The capacities of the bundled solid sets."""
    rows: List[List[str]] = [
        [screen, *(digits_that_hold(screen, ambient, count) if count else ""
                   for ambient, count in zip((2, 3), digits))]
        for screen, digits in DIGITS.items()]
    report.table("capacities", ["screen", "in the plane", "in space"], rows)


def capacity_by(method: str, screen: str, tolerance: float) -> Run:
    program = str(BUILD / "benchmarks" / "capacity")
    return best_of(lambda: run_once([program, screen, "3", str(tolerance), method]))


def methods(report: Report) -> None:
    """Error against time for extrapolation and for multiscale bases."""
    curves: Curves = {}
    for screen in ("square", "koch-snowflake"):
        exact = capacity_by("multiscale", screen, 3e-10).output["capacity"]
        for method, tolerances in [("extrapolation", (1e-1, 1e-2, 3e-3, 1e-3)),
                                   ("multiscale", (1e-2, 1e-4, 1e-6, 1e-8))]:
            runs = [capacity_by(method, screen, tolerance) for tolerance in tolerances]
            curves[f"{screen}, {method}"] = [
                (run.seconds, abs(run.output["capacity"] / exact - 1)) for run in runs]
    report.plot("methods", "Capacity of a flat screen in space", "time, s",
                {"relative error": curves})
