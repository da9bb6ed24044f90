"""How pip builds the package: the Makefile compiles the library, which then goes into the wheel.

HBEM_BUILD names the Makefile's build folder. CC, CFLAGS and MAKEFLAGS work as they do for make.
"""
import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def advice(root: Path) -> str:
    """Which packages are missing. That is asked only after a failure: others may do as well."""
    listing = subprocess.run(["sh", "scripts/install-packages", "--missing", "library"], cwd=root,
                             stdout=subprocess.PIPE, text=True)
    return listing.stdout.strip() or "No package is missing; the messages above give the cause."


def make_library(root: Path, build: str) -> Path:
    has_jobs = "-j" in os.environ.get("MAKEFLAGS", "")
    jobs = [] if has_jobs else [f"-j{len(os.sched_getaffinity(0))}"]
    command = ["make", *jobs, f"BUILD={build}", f"{build}/libhbem.so"]
    if not shutil.which("make") or subprocess.run(command, cwd=root, close_fds=False).returncode:
        sys.exit(f"\nhbem's C library could not be built. {advice(root)}")
    return root / build / "libhbem.so"


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if sys.platform != "linux":
            sys.exit("hbem needs Linux.")
        root = Path(self.root)
        self.scratch = tempfile.TemporaryDirectory()
        build = os.environ.get("HBEM_BUILD") or (
            "build" if os.access(root, os.W_OK) else f"{self.scratch.name}/build")
        # An editable install runs from the sources, so the two built files go beside them.
        folder = root / "python" / "hbem" if version == "editable" else Path(self.scratch.name)
        library, declarations = folder / "libhbem.so", folder / "_declarations.py"
        built = make_library(root, build)
        library.unlink(missing_ok=True)  # a running Python may have the old one mapped
        shutil.copy(built, library)
        writer = runpy.run_path(str(Path(__file__).with_name("declarations.py")))
        writer["write_declarations"](root / "include" / "hbem.h", declarations)
        if version != "editable":
            for path in (library, declarations):
                build_data["force_include"][str(path)] = f"hbem/{path.name}"
        # Nothing is compiled against Python, so one wheel serves every version.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_")
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
