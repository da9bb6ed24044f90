"""The section that compares hbem with hmat-oss, a general library of hierarchical matrices."""
import math
from typing import Dict, List, NamedTuple, Optional, Sequence

from report import Curves, Report, figure, megabytes
from running import BUILD, Failure, Run, best_of, far_field_error, run_once, solve

WAVENUMBER = 20
# Entries are cheap at this level, which favours the library: it computes many more of them.
QUAD_LEVEL = 1
# Its own error may be this part of the mesh's.
ERROR_SHARE = 0.5
# Thresholds are tried from this many times that error down, and none above a third.
FIRST_THRESHOLD, LOOSEST_THRESHOLD = 100, 0.3
THRESHOLD_STEP = math.sqrt(10)
THRESHOLDS = 9
# A setting is given up once it takes this many times longer than the best.
PATIENCE = 3
MOST_SECONDS = 300

# The first of each is where the search starts. A structure is an admissibility parameter eta, or 0
# for none, with a factorisation.
CHOICES: Dict[str, Sequence[str]] = {
    "structure": ["0 hodlr", "0 ldlt", "2 ldlt", "10 ldlt", "2 llt", "2 lu"],
    "compression": ["aca", "aca+", "random-aca"],
    "leaf": ["32", "16", "64", "128"],
    "precision": ["double", "single"]}

Setting = Dict[str, str]


class Study(NamedTuple):
    screen: str
    directions: str
    dense_levels: Sequence[int]
    levels: Sequence[int]
    tuning_level: int
    deep_levels: Sequence[int]


STUDIES = [Study("cantor-dust", "--theta 0:180:5 --phi 0", range(3, 7), range(3, 9), 6, (16, 32)),
           Study("cantor-set", "--theta 0:180:5", range(6, 13, 2), range(6, 19, 2), 14, (24, 30))]


class Trial(NamedTuple):
    run: Run
    setting: Setting
    threshold: float


def solve_ours(study: Study, words: str) -> Run:
    return solve(f"{study.screen} -k {WAVENUMBER} {study.directions} --threads 1 {words}")


def solve_on_mesh(study: Study, level: int, solver: str) -> Run:
    return solve_ours(study, f"--level {level} --quad-level {QUAD_LEVEL} --solver {solver}")


def solve_theirs(study: Study, level: int, setting: Setting, threshold: float,
                 seconds: float) -> Run:
    eta, factorisation = setting["structure"].split()
    words = [seconds, BUILD / "benchmarks" / "hmat" / "hierarchical", study.screen, WAVENUMBER,
             level, QUAD_LEVEL, threshold, setting["precision"], eta, setting["leaf"],
             setting["compression"], factorisation]
    run = run_once(["timeout", *map(str, words)], OMP_NUM_THREADS="1")
    run.far_field = [complex(*value) for value in run.output["far_field"]]
    return run


def loosest(study: Study, level: int, setting: Setting, same: Run, allowed: float,
            seconds: float) -> Optional[Trial]:
    """At the loosest threshold that solves the system well enough, if any does."""
    for step in range(THRESHOLDS):
        threshold = min(FIRST_THRESHOLD * allowed, LOOSEST_THRESHOLD) / THRESHOLD_STEP ** step
        try:
            run = solve_theirs(study, level, setting, threshold, seconds)
        except (Failure, ValueError):  # a breakdown, or a far field that is not finite
            continue
        if far_field_error(run, same) <= allowed:
            return Trial(run, setting, threshold)
    return None


def own_seconds(trial: Trial) -> float:
    return trial.run.output["assembly"] + trial.run.output["solve"]


def tune(study: Study, exact: Run) -> Setting:
    """Each choice in turn, with the best so far of the others."""
    level = study.tuning_level
    same = solve_on_mesh(study, level, "recursive")
    allowed = ERROR_SHARE * far_field_error(same, exact)
    start = {name: values[0] for name, values in CHOICES.items()}
    best = loosest(study, level, start, same, allowed, MOST_SECONDS)
    if not best:
        raise Failure(f"hmat-oss does not solve the system of {study.screen} at level {level}")
    for name, values in CHOICES.items():
        limit = PATIENCE * best.run.seconds
        trials = [loosest(study, level, {**best.setting, name: value}, same, allowed, limit)
                  for value in values[1:]]
        best = min([best, *filter(None, trials)], key=own_seconds)
    return best.setting


def compare(study: Study, rows: List[List[object]]) -> Curves:
    exact = solve_ours(study, "--tol 1e-11")
    tuned = tune(study, exact)
    runs: Dict[str, List[Run]] = {
        "hbem, dense": [solve_on_mesh(study, level, "dense") for level in study.dense_levels],
        "hmat-oss": [], "hbem, recursive": [],
        "hbem, --tol": [solve_ours(study, f"--tol 1e-{digits}") for digits in (2, 4, 6, 8)]}
    for level in study.levels:
        same = solve_on_mesh(study, level, "recursive")
        error = far_field_error(same, exact)
        # Single precision may not serve a finer mesh than it was tuned on.
        trial = (loosest(study, level, tuned, same, ERROR_SHARE * error, MOST_SECONDS)
                 or loosest(study, level, {**tuned, "precision": "double"}, same,
                            ERROR_SHARE * error, MOST_SECONDS))
        if not trial:
            raise Failure(f"hmat-oss does not solve the system of {study.screen} at level {level}")
        _, setting, threshold = trial
        theirs = best_of(lambda: solve_theirs(study, level, setting, threshold, MOST_SECONDS))
        runs["hbem, recursive"].append(same)
        runs["hmat-oss"].append(theirs)
        if level >= study.tuning_level:
            rows.append([f"{study.screen}, level {level}", theirs.output["elements"],
                         f"{error:.0e}", figure(same.seconds), figure(theirs.seconds),
                         figure(theirs.output["assembly"]), megabytes(same.peak_bytes),
                         megabytes(theirs.peak_bytes), describe(trial)])
    runs["hbem, recursive"] += [solve_on_mesh(study, level, "recursive")
                                for level in study.deep_levels]
    return {name: [(run.seconds, far_field_error(run, exact)) for run in curve]
            for name, curve in runs.items()}


def describe(trial: Trial) -> str:
    setting = trial.setting
    eta, factorisation = setting["structure"].split()
    return (f"{factorisation}{'' if eta == '0' else f', η = {eta}'}, {setting['compression']} to "
            f"{trial.threshold:.0e}, leaves of {setting['leaf']}, {setting['precision']}")


def peer(report: Report) -> None:
    """Error against time on one thread, beside hmat-oss on the same systems."""
    if not (BUILD / "benchmarks" / "hmat" / "hierarchical").exists():
        raise Failure("this section needs hmat-oss; run make bench-peer")
    rows: List[List[object]] = []
    panels = {f"relative error, {study.screen}": compare(study, rows) for study in STUDIES}
    report.table("peer", [f"screen, k = {WAVENUMBER}", "elements", "error", "recursive, s",
                          "hmat-oss, s", "its assembly, s", "recursive, MB", "hmat-oss, MB",
                          "its settings"], rows)
    report.plot("peer", f"Far field at k = {WAVENUMBER}, on one thread",
                "time of the whole command, s", panels)
