"""The benchmarks, a function a section. docs/performance.md explains each table."""
import math
import os
import sys
from typing import Any, Dict, List

from limits import FEW_ANGLES, growth, high_frequency, limit, solid
from media import media
from peer import peer
from report import Curves, Report, figure, megabytes
from running import (BUILD, FEW_DIRECTIONS, NO_REPEATS, ROOT, Failure, far_field_error, hbem,
                     helper, solve, solve_in_python, solve_once)
from solids import capacities, methods

ROUNDING = 1e-16
TURNS = 3


def kernels(report: Report) -> None:
    """Nanoseconds for one kernel value, in each instruction set."""
    times = {"generic": helper("units", "kernels", HBEM_ISA="generic")}
    for name in ("avx2", "avx512"):
        try:
            times[name] = helper("units", "kernels", HBEM_ISA=name)
        except Failure as failure:
            print(f"No row for {name}: {failure}", file=sys.stderr)
    report.table("kernels", ["ns a value", *times["generic"]],
                 [[name, *map(figure, row.values())] for name, row in times.items()])


def assembly(report: Report) -> None:
    """The barycentre rule's matrix, against a plain assembler."""
    rows = []
    for screen, level, quad_level, least, most_floors in [
            ("cantor-dust", 5, 2, 0, 0), ("cantor-dust", 6, 2, 50, 3), ("cantor-set", 10, 3, 30, 0),
            ("cantor-set", 12, 3, 0, 0), ("sierpinski-triangle", 7, 2, 0, 0),
            (NO_REPEATS, 5, 2, 6, 0)]:
        name = f"{(ROOT / screen).stem}, level {level}, quad-level {quad_level}"
        found = helper("assembly", screen, 20, level, quad_level)
        if found["difference"] > 1e-8:
            raise Failure(f"{name}: the two matrices differ by {found['difference']:.1e}")
        gain = found["plain"] / found["tuned"]
        floors = found["tuned"] / found["floor"]
        report.ratio(f"assembly of {name}", 1 / gain, found["spread"])
        rows.append([name, found["elements"], figure(found["plain"]), figure(found["tuned"]),
                     figure(found["floor"]), figure(gain),
                     report.aim(name, gain >= least, f"≥ {least}") if least else "",
                     figure(floors),
                     report.aim(name, floors <= most_floors, f"≤ {most_floors}")
                     if most_floors else "",
                     f"{found['bytes'] / (16 * found['elements'] ** 2):.2f}",
                     f"{found['difference']:.0e}"])
    report.table("assembly", ["screen, k = 20", "elements", "plain, s", "hbem, s", "floor, s",
                              "gain", "aim", "floors", "aim", "peak / matrix", "difference"], rows)


def high_order(report: Report) -> None:
    """Exact Galerkin entries, against their matrix's factorisation."""
    rows = []
    for screen, level in [("sierpinski-triangle", 7), ("cantor-dust", 6)]:
        name = f"{screen}, level {level}"
        run = solve(f"{screen} -k 20 --level {level} --rule high-order --solver dense")
        seconds = run.result["seconds"]
        cost = seconds["assembly"] / seconds["solve"]
        rows.append([name, run.result["elements"], figure(seconds["assembly"]),
                     figure(seconds["solve"]), figure(cost),
                     report.ratio(f"high-order assembly of {name}", cost, run.spread, 1),
                     megabytes(run.peak_bytes)])
    report.table("high-order", ["screen, k = 20", "elements", "assembly, s", "factorisation, s",
                                "ratio", "aim", "peak, MB"], rows)


def energies(report: Report) -> None:
    """The energy of each bundled screen with n <= 2, against a plain double sum."""
    unit = helper("units", "plain-energy")["seconds"]
    rows = []
    for path in sorted((ROOT / "screens").glob("*.yaml")):
        screen = hbem(f"info {path.stem}").output
        if screen["n"] <= 2:
            t = round(screen["dimension"] / 2, 2)
            run = hbem(f"integrate {path.stem} --energy {t} --tol 1e-11")
            cost = run.seconds / unit
            rows.append([path.stem, t, figure(run.seconds), f"{cost:.4f}",
                         report.ratio(f"energy of {path.stem}", cost, run.spread, 0.1)])
    report.table("energies", ["screen", "t", "s", "ratio", "aim"], rows,
                 f"The plain loop took {figure(unit)} s.")


def rules(report: Report) -> None:
    """Error against time for both quadrature rules."""
    curves: Curves = {}
    for screen, levels in [("cantor-dust", range(4, 10)), ("sierpinski-triangle", range(5, 13))]:
        command = f"integrate {screen} --energy 1"
        exact = hbem(f"{command} --tol 1e-12").output["re"]
        for rule, options in [("barycentre", [f"--level {level}" for level in levels]),
                              ("high-order", [f"--tol 1e-{digits}" for digits in (3, 5, 7, 9)])]:
            runs = [hbem(f"{command} {option}") for option in options]
            curves[f"{screen}, {rule}"] = [
                (run.seconds, max(abs(run.output["re"] / exact - 1), ROUNDING)) for run in runs]
    report.plot("rules", "Energy for t = 1", "time of the whole command, s",
                {"relative error": curves})


def reuse(report: Report) -> None:
    """What more levels, and more waves, add to a run."""
    turns = [math.radians(degrees) for degrees in range(360)]
    waves = " ".join(f"--direction {math.cos(turn)},{math.sin(turn)},-1" for turn in turns)
    one_wave = "--direction 1,0,-1"
    rows = []
    for name, shared, few, many, most in [
            ("level 80 against level 8", "--solver recursive", "--level 8", "--level 80", 20),
            ("360 directions against one, dense, level 6",
             "--theta 0 --phi 0 --level 6 --solver dense", one_wave, waves, 2),
            ("360 directions against one, to 1e-8",
             "--theta 0 --phi 0 --tol 1e-8", one_wave, waves, 2)]:
        small, large = (solve(f"cantor-dust -k 20 {shared} {words}") for words in (few, many))
        cost = large.seconds / small.seconds
        rows.append([name, figure(large.seconds), figure(small.seconds), figure(cost),
                     report.ratio(name, cost, small.spread + large.spread, most)])
    report.table("reuse", ["cantor-dust, k = 20", "s", "against, s", "ratio", "aim"], rows)


def threads(report: Report) -> None:
    """What a second thread gains, on runs of more than half a second."""
    if len(os.sched_getaffinity(0)) < 2:
        report.tables["threads"] = "This machine has one core."
        return
    rows = []
    for words, directions in [("cantor-dust -k 20 --tol 1e-11", FEW_DIRECTIONS),
                              ("cantor-dust -k 400 --tol 1e-6", FEW_DIRECTIONS),
                              ("cantor-set -k 512000 --tol 1e-6", FEW_ANGLES),
                              ("cantor-dust -k 1:20:1 --tol 1e-6", FEW_DIRECTIONS),
                              ("square -k 7 --tol 1e-8", FEW_DIRECTIONS),
                              ("cantor-dust -k 20 --level 80", FEW_DIRECTIONS),
                              ("sierpinski-triangle -k 20 --level 7 --solver dense",
                               FEW_DIRECTIONS)]:
        turns = [[solve_once(f"{words} {directions} --threads {count}") for count in (1, 2)]
                 for _ in range(TURNS)]
        one, two = (min(runs, key=lambda run: run.seconds) for runs in zip(*turns))
        gain = one.seconds / two.seconds
        report.ratio(f"two threads at {words}", 1 / gain, 0)
        rows.append([f"`{words}`", figure(one.seconds), figure(two.seconds), figure(gain),
                     report.aim(f"two threads at {words}", gain >= 1.6, "≥ 1.6")])
    report.table("threads", ["`hbem solve`", "one thread, s", "two, s", "gain", "aim"], rows)


def solvers(report: Report) -> None:
    """Error against time for the dense and the recursive solver."""
    command = f"cantor-dust -k 20 {FEW_DIRECTIONS}"
    exact = solve(f"{command} --tol 1e-11")
    curves: Curves = {}
    for name, options in [
            ("dense, levels 3 to 6", [f"--solver dense --level {n}" for n in range(3, 7)]),
            ("recursive, levels 4 to 64",
             [f"--solver recursive --level {n}" for n in (4, 6, 8, 16, 32, 64)]),
            ("--tol 1e-2 to 1e-10", [f"--tol 1e-{digits}" for digits in range(2, 11, 2)])]:
        runs = [solve(f"{command} {option}") for option in options]
        curves[name] = [(run.seconds, max(far_field_error(run, exact), ROUNDING)) for run in runs]
    report.plot("solvers", "Far field of the Cantor dust at k = 20",
                "time of the whole command, s", {"relative error": curves})


def python(report: Report) -> None:
    """A solve from Python, against the program's."""
    angles = {"theta_deg": list(range(0, 91, 10)), "phi_deg": list(range(0, 91, 30))}
    rows = []
    problems: List[Dict[str, Any]] = [{"k": 20, "tol": 1e-8}, {"k": 100, "tol": 1e-6},
                                      {"k": 20, "level": 6, "solver": "dense"}]
    for keywords in problems:
        words = " ".join(f"{'-' if key == 'k' else '--'}{key} {value}"
                         for key, value in keywords.items())
        # In turns, so that a slow spell of the machine falls on both.
        turns = [(solve(f"cantor-dust {words} {FEW_DIRECTIONS}"),
                  solve_in_python({"screen": "cantor-dust", **keywords}, angles))
                 for _ in range(TURNS)]
        program, package = (min(runs, key=lambda run: run.seconds) for runs in zip(*turns))
        if far_field_error(package, program) > 1e-10:
            raise Failure(f"{words}: the package's far field is not the program's")
        cost = package.seconds / program.seconds
        rows.append([f"`{words}`", figure(program.seconds), figure(package.seconds), figure(cost),
                     report.ratio(f"Python at {words}", cost, program.spread + package.spread,
                                  1.05)])
    report.table("python", ["cantor-dust", "program, s", "Python, s", "ratio", "aim"], rows,
                 f"Importing the package and NumPy took {figure(package.output['import'])} s.")


def cluster(report: Report) -> None:
    """One dense system and one sweep, on one and two ranks of one thread."""
    rows = []
    for name, words in [("one system", f"{NO_REPEATS} -k 20 --level 6 --quad-level 1"),
                        ("sweep", f"{NO_REPEATS} -k 5:20:1 --level 5")]:
        words += f" --solver dense --threads 1 {FEW_DIRECTIONS}"
        alone = solve(words)
        runs = {"`hbem`": alone}
        for ranks in (1, 2):
            launcher = [os.fspath(ROOT / "scripts/mpirun-here"), "-np", str(ranks)]
            runs[f"`hbem-mpi`, {ranks}"] = solve(words, [*launcher, os.fspath(BUILD / "hbem-mpi")])
        rows += [[name, program, run.result["elements"], len(run.output["results"]),
                  figure(run.seconds), megabytes(run.peak_bytes),
                  f"{far_field_error(run, alone):.0e}"] for program, run in runs.items()]
    report.table("cluster", ["work", "program, ranks", "elements", "wavenumbers", "s",
                             "peak a rank, MB", "difference"], rows)


USUAL = [kernels, assembly, high_order, energies, rules, limit, solid, high_frequency, reuse,
         threads, solvers, media, python]
SECTIONS = {section.__name__.replace("_", "-"): section
            for section in [*USUAL, growth, cluster, peer, capacities, methods]}
