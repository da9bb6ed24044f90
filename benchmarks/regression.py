"""Times this build against another, and fails if it is slower. `make bench-check` calls it.

A machine's speed drifts by more, and faster, than whole runs in turn can cancel. So the two builds
run at once on one core, where the scheduler alternates them every few milliseconds, and their
processor times are compared.
"""
import argparse
import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, List, NamedTuple, Optional

from limits import FEW_ANGLES
from running import BUILD, FEW_DIRECTIONS, NO_REPEATS, ROOT, Failure

ASSEMBLE = BUILD / "benchmarks" / "check" / "assemble"

# A base that takes this many times longer is stopped: an old one may need minutes for a case.
PATIENCE = 5
POLL_SECONDS = 0.005
MEMORY = "2GB"


class Rule(NamedTuple):
    """The median ratio may reach `limit`. Rounds end early once it is `clear` of that."""
    limit: float
    clear: float
    least_to_pass: int
    least_to_fail: int
    most_rounds: int


# Halfway to a slowdown of 15%.
ON_ONE_CORE = Rule(limit=1.075, clear=0.035, least_to_pass=3, least_to_fail=7, most_rounds=15)
# Wall times are noisy, and serve only to show that threads have been lost.
ON_ALL_CORES = Rule(limit=1.35, clear=0.1, least_to_pass=3, least_to_fail=15, most_rounds=15)


class Case(NamedTuple):
    section: str
    words: str
    directions: str = ""


# Each takes a few tenths of a second, against which starting a program counts for little.
CASES = [
    Case("assembly", "assemble cantor-dust 6 2 2"),
    Case("assembly", "assemble cantor-set 11 3 4"),
    Case("assembly", "assemble sierpinski-triangle 7 2 10"),
    Case("assembly", f"assemble {NO_REPEATS} 5 1 4"),
    Case("high-order", "assemble sierpinski-triangle 7 high-order 1"),
    Case("energies", "integrate cantor-dust --energy 1 --level 8"),
    Case("energies", "integrate sierpinski-tetrahedron --energy 1 --tol 1e-10"),
    Case("solvers", "solve cantor-dust -k 20 --level 5 --solver dense", FEW_DIRECTIONS),
    Case("solvers", "solve cantor-dust -k 20 --level 8 --solver recursive", FEW_DIRECTIONS),
    Case("limit", "solve cantor-dust -k 20 --tol 1e-8", FEW_DIRECTIONS),
    Case("limit", "solve cantor-set -k 8000 --tol 1e-8", FEW_ANGLES),
    Case("limit", "solve cantor-dust -k 5:10:1 --tol 1e-6", FEW_DIRECTIONS),
    Case("solid", "solve square -k 7 --tol 1e-6", FEW_DIRECTIONS),
    Case("solid", "solve koch-snowflake --ambient 2 --index 1.3 -k 5 --tol 1e-5", FEW_ANGLES),
    Case("high-frequency", "solve cantor-dust -k 80 --tol 1e-4", FEW_DIRECTIONS),
    Case("threads", "assemble cantor-dust 6 2 2"),
    Case("threads", "solve cantor-dust -k 60 --tol 1e-6", FEW_DIRECTIONS)]


class Times(NamedTuple):
    wall: float
    processor: float


class BaseFailure(Failure):
    """The base cannot run a case, as when it is older than the feature."""


class Child:
    """One run of a case in one build, on one core or on all."""

    def __init__(self, case: Case, build: Path, core: Optional[int]) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.output = Path(self.folder.name) / "output"
        self.errors = Path(self.folder.name) / "errors"
        name, *words = f"{case.words} {case.directions}".split()
        self.times_itself = name == "assemble"
        command = [str(ASSEMBLE)] if self.times_itself else [str(build / "hbem"), name, "--quiet"]
        if name == "solve":
            words += ["--no-plot", "--max-memory", MEMORY, "-o", f"{self.folder.name}/results"]
        libraries = [str(build), *filter(None, [os.environ.get("LD_LIBRARY_PATH")])]
        environment = {**os.environ, "LD_LIBRARY_PATH": os.pathsep.join(libraries)}
        if core is not None:
            environment["OMP_NUM_THREADS"] = "1"
        self.start = time.perf_counter()
        with open(self.output, "wb") as output, open(self.errors, "wb") as errors:
            self.process = subprocess.Popen(
                command + words, stdout=output, stderr=errors, cwd=ROOT, env=environment,
                preexec_fn=None if core is None else lambda: os.sched_setaffinity(0, [core]))

    def finish(self, seconds: float = float("inf")) -> Times:
        """Waits for so long at most. The times of a run that is cut short are lower bounds."""
        with self.folder:
            deadline = time.perf_counter() + seconds
            while True:
                pid, status, usage = os.wait4(self.process.pid, os.WNOHANG)
                if pid:
                    break
                if time.perf_counter() > deadline:
                    os.kill(self.process.pid, signal.SIGKILL)
                time.sleep(POLL_SECONDS)
            code = self.process.returncode = os.waitstatus_to_exitcode(status)
            if code == 0 and self.times_itself:
                return Times(**json.loads(self.output.read_text()))
            if code == 0 or (code == -signal.SIGKILL and time.perf_counter() > deadline):
                return Times(time.perf_counter() - self.start, usage.ru_utime + usage.ru_stime)
            message = self.errors.read_text(errors="replace").strip().partition("\n")[0]
            raise Failure(f"status {code}: {message}")


def finish_base(child: Child, ours: Times) -> Times:
    try:
        return child.finish(PATIENCE * ours.wall)
    except Failure as failure:
        raise BaseFailure(str(failure)) from failure


def on_one_core(case: Case, base: Path, turn: int) -> float:
    cores = sorted(os.sched_getaffinity(0))
    core = cores[turn // 2 % len(cores)]
    step = 1 if turn % 2 else -1  # each starts first in turn
    ours, theirs = [Child(case, build, core) for build in [BUILD, base][::step]][::step]
    try:
        times = ours.finish()
    except Failure:
        theirs.process.kill()
        theirs.process.wait()
        theirs.folder.cleanup()
        raise
    return times.processor / finish_base(theirs, times).processor


def on_all_cores(case: Case, base: Path, turn: int) -> float:
    if turn % 2:  # each goes first in turn
        base_times = Child(case, base, None).finish()
        return Child(case, BUILD, None).finish().wall / base_times.wall
    times = Child(case, BUILD, None).finish()
    return times.wall / finish_base(Child(case, base, None), times).wall


def gather(rule: Rule, ratio: Callable[[int], float]) -> List[float]:
    ratios: List[float] = []
    while len(ratios) < rule.most_rounds:
        ratios.append(ratio(len(ratios)))
        excess = statistics.median(ratios) - rule.limit
        if abs(excess) > rule.clear and len(ratios) >= (rule.least_to_fail if excess > 0
                                                        else rule.least_to_pass):
            break
    return ratios


def judge(case: Case, base: Path) -> str:
    rule, ratio = ((ON_ALL_CORES, on_all_cores) if case.section == "threads"
                   else (ON_ONE_CORE, on_one_core))
    name = f"{case.section}: {case.words}"
    try:
        ratios = gather(rule, lambda turn: ratio(case, base, turn))
    except BaseFailure as failure:
        print(f"  skipped, since the base ends with {failure}\n{'':42}{name}", flush=True)
        return "skipped"
    except Failure as failure:
        print(f"  FAILED with {failure}\n{'':42}{name}", flush=True)
        return "FAILED"
    median = statistics.median(ratios)
    verdict = "SLOWER" if median > rule.limit else "ok"
    print(f"  {verdict:7}{median:5.2f}  {min(ratios):5.2f} to {max(ratios):5.2f}  {len(ratios):6}"
          f"  {rule.limit:<5g}  {name}", flush=True)
    return verdict


def main() -> None:
    sections = list(dict.fromkeys(case.section for case in CASES))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", type=Path, help="the other build's folder")
    parser.add_argument("sections", nargs="*", help=", ".join(sections))
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in sections:
            parser.error(f"no check is named {name}; there are " + ", ".join(sections))
    print("Times of this build over the base's.\n"
          "        median   range         rounds  limit")
    verdicts = [judge(case, arguments.base.resolve()) for case in CASES
                if case.section in (arguments.sections or sections)]
    if "SLOWER" in verdicts or "FAILED" in verdicts:
        sys.exit(f"bench: of {len(verdicts)} cases, {verdicts.count('SLOWER')} slower and "
                 f"{verdicts.count('FAILED')} failed")
    if "ok" not in verdicts:
        sys.exit("bench: the base can run none of the cases")
    print("No case is slower.")


if __name__ == "__main__":
    main()
