"""What needs a process of its own: loading the libraries, forks, and ending."""
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import BUILD, new_python, run

import hbem

# Loads the C library and nothing else, since importing the package imports NumPy first.
LIBRARY_FIRST = f"import ctypes; ctypes.CDLL({str(Path(hbem.__file__).with_name('libhbem.so'))!r})"

BESIDE_NUMPY = """
import json, threadpoolctl
def pools():
    return {pool["filepath"]: pool for pool in threadpoolctl.threadpool_info()}
before = {path: pool["num_threads"] for path, pool in pools().items()}
import hbem, numpy
problem = dict(screen="cantor-set", k=5, level=7, method="collocation")
charges = hbem.solve(solver="dense", threads=1, **problem).charges()
own = numpy.linalg.solve(hbem.assemble(**problem), numpy.ones(128))
assert abs(own - charges).max() < 1e-10 * abs(own).max()
assert {path: pools()[path]["num_threads"] for path in before} == before
assert [pool["internal_api"] for pool in pools().values()].count("openblas") >= 2
with threadpoolctl.threadpool_limits(1):
    assert hbem.machine().threads == 1
print(json.dumps(vars(hbem.machine())))
"""


@pytest.mark.parametrize("first", ["import numpy", "import hbem", LIBRARY_FIRST])
def test_both_openblases_work_in_any_order_and_ours_has_the_programs_kernels(first: str) -> None:
    machine = json.loads(new_python(first + BESIDE_NUMPY))
    version = run(BUILD / "hbem", "--version")
    for key in ("version", "instruction_set", "blas_kernels"):
        assert machine[key] in version


@pytest.mark.parametrize("setting, spins", [({}, "1000"), ({"GOMP_SPINCOUNT": "5"}, "5")])
def test_idle_threads_soon_leave_the_cores_to_numpy(setting: dict[str, str], spins: str) -> None:
    environment = {name: value for name, value in os.environ.items() if "OMP_" not in name}
    script = "import os; before = dict(os.environ); import hbem; assert os.environ == before"
    environment.update(setting, OMP_DISPLAY_ENV="verbose")
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True,
                          check=True, env=environment)
    assert f"GOMP_SPINCOUNT = '{spins}'" in done.stderr


POOL = """
import multiprocessing, sys
import hbem, numpy

def section(screen, k, tol=1e-8):
    return hbem.solve(screen, k, tol=tol, threads=2).scattering_cross_section

if __name__ == "__main__":
    jobs = [(hbem.Screen("cantor-set", rho=0.3), k) for k in (30, 40)]
    here = [section(*job) for job in jobs]  # so that a fork finds OpenMP's threads started
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        assert numpy.allclose(pool.starmap(section, jobs), here, rtol=1e-7, atol=0)
        try:
            pool.apply(section, (*jobs[0], 1e-16))
        except hbem.ToleranceError as missed:
            print(abs(missed.result / here[0] - 1) < 1e-7)
"""


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing_works_after_a_solve(start: str, tmp_path: Path) -> None:
    (tmp_path / "pool.py").write_text(POOL)
    assert run(sys.executable, tmp_path / "pool.py", start, timeout=300) == "True\n"


def test_only_pictures_and_hdf5_need_the_extras() -> None:
    assert "pip install matplotlib" in new_python("""
import sys
sys.modules["matplotlib"] = sys.modules["h5py"] = None
import hbem
kept_until_exit = hbem.solve("cantor-set", 1, level=2)
try:
    hbem.plot.far_field(kept_until_exit)
except ImportError as error:
    print(error)
""")
