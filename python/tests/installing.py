"""Each way to install, into a new virtual environment. `make test-python-install` runs this."""
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import BUILD, ROOT, program_solve, run

OURS = ("HBEM_BUILD", "MAKEFLAGS", "MFLAGS", "PYTHONPATH")
USERS = {name: value for name, value in os.environ.items() if name not in OURS}


@pytest.fixture
def python(tmp_path: Path) -> Path:
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    return tmp_path / "venv" / "bin" / "python"


@pytest.fixture
def sources(tmp_path: Path) -> Path:
    """A copy of the files as they are now, with their times."""
    unwanted = shutil.ignore_patterns(".git", "build", BUILD.name, "output", "__pycache__")
    return Path(shutil.copytree(ROOT, tmp_path / "my sources", ignore=unwanted))


def lend_objects(sources: Path) -> None:
    """So that only the install from git compiles everything."""
    shutil.copytree(BUILD / "obj" / "src", sources / "build" / "obj" / "src")


def install(python: Path, *words: object, **environment: str) -> None:
    run(python, "-m", "pip", "install", *words, env={**USERS, **environment})


def expect_to_solve(python: Path) -> None:
    folder = python.parents[2]
    stored = program_solve("cantor-set -k 20 --tol 1e-8", folder / "out")
    printed = run(python, "-W", "error", "-c", """if True:
        import hbem, importlib.metadata, importlib.resources
        assert importlib.resources.files(hbem).joinpath("py.typed").is_file()
        assert importlib.metadata.version("hbem") == hbem.__version__
        print(hbem.__version__, hbem.solve("cantor-set", 20, tol=1e-8).scattering_cross_section)
        """, cwd=folder, env=USERS).split()
    assert printed[0] == stored["version"]
    assert float(printed[1]) == pytest.approx(
        stored["results"][0]["waves"][0]["scattering_cross_section"], rel=1e-7)


def test_from_a_folder_with_the_extras(python: Path, sources: Path) -> None:
    lend_objects(sources)
    install(python, f"{sources}[plot,hdf5]")
    shutil.rmtree(sources)
    expect_to_solve(python)
    run(python, "-c", "import hbem, h5py; hbem.plot.screen('vicsek', level=2)", env=USERS)


def test_editable(python: Path, sources: Path) -> None:
    lend_objects(sources)
    install(python, "--editable", sources)
    expect_to_solve(python)
    assert str(sources) in run(python, "-c", "import hbem; print(hbem.__file__)", env=USERS)


def test_from_a_git_url(python: Path, sources: Path) -> None:
    for words in ("init", "add --all", "-c user.name=test -c user.email=test commit -m Sources"):
        run("git", "-C", sources, *words.split())
    origin = sources.rename(sources.with_name("origin"))
    install(python, f"git+{origin.as_uri()}")
    shutil.rmtree(origin)
    expect_to_solve(python)


def test_a_missing_debian_package_is_named(python: Path, sources: Path, tmp_path: Path) -> None:
    """On a machine where dpkg does not list SLEEF, and where compiling fails."""
    query = tmp_path / "bin" / "dpkg-query"
    query.parent.mkdir()
    query.write_text('#!/bin/sh\ncase "$*" in *libsleef-dev) exit 1 ;; esac\necho installed\n')
    query.chmod(0o755)
    done = subprocess.run([python, "-m", "pip", "install", sources], capture_output=True, text=True,
                          env={**USERS, "CC": "false", "PATH": f"{query.parent}:{USERS['PATH']}"})
    assert done.returncode != 0
    assert "apt-get install libsleef-dev\n" in done.stdout + done.stderr


@pytest.fixture
def wheel() -> Path:
    (path,) = BUILD.glob("hbem-*-py3-none-manylinux*.whl")
    return path


def test_the_wheel_needs_no_compiler_and_none_of_the_systems_libraries(python: Path,
                                                                       wheel: Path) -> None:
    install(python, wheel, "pytest", "threadpoolctl", "--constraint",
            ROOT / "python" / "requirements.txt", PATH=str(python.parent))
    expect_to_solve(python)
    maps = run(python, "-c", "import hbem; print(open('/proc/self/maps').read())", env=USERS)
    for name in ("openblas", "lapack", "sleef", "yaml", "muparser", "gomp", "gfortran"):
        loaded = [line for line in maps.splitlines() if f"/lib{name}" in line]
        assert loaded and all("site-packages" in line for line in loaded), name
    run(python, "-m", "pytest", "python/tests/test_processes.py", "python/tests/test_solve.py",
        cwd=ROOT, env={**USERS, "HBEM_BUILD": str(BUILD)})


def test_the_wheel_keeps_each_librarys_licence_notice(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        notices = {name.split("/licenses/")[1]: archive.read(name).decode()
                   for name in names if "/licenses/" in name}
    rows = [line.split("\t") for line in notices["BUNDLED.txt"].splitlines() if "\t" in line]
    assert {row[0] for row in rows} == {Path(name).name for name in names if ".libs/" in name}
    assert all("Copyright" in notices[f"{row[1]}.copyright"] for row in rows)
    assert any("OpenBLAS" in notice for notice in notices.values())
    assert "GNU GENERAL PUBLIC LICENSE" in notices["common-licenses/GPL-3"]
