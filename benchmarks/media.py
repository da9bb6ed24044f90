"""The section on penetrable media."""
from report import Curves, Report
from running import far_field_error, solve

SNOWFLAKE = "koch-snowflake --ambient 2 --index 1.3 -k 5 --theta 0:355:5"


def media(report: Report) -> None:
    """Error against time for a penetrable snowflake, on given meshes and to a tolerance."""
    exact = solve(f"{SNOWFLAKE} --tol 1e-12")
    curves: Curves = {}
    for name, options in [
            ("piecewise constants, --level 3 to 7", [f"--level {n}" for n in range(3, 8)]),
            ("--tol 1e-2 to 1e-10", [f"--tol 1e-{digits}" for digits in range(2, 11, 2)])]:
        runs = [solve(f"{SNOWFLAKE} {option}") for option in options]
        curves[name] = [(run.seconds, far_field_error(run, exact)) for run in runs]
    report.plot("media", "Far field of the Koch snowflake with index 1.3 at k = 5",
                "time of the whole command, s", {"relative error": curves})
