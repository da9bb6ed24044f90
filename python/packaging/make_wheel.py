"""Usage: make_wheel.py FOLDER, from the top of the source tree.

Writes there a wheel that carries the libraries that it needs, each with its licence notice.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")


def tool(*words: object) -> None:
    # auditwheel looks for patchelf on the path.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True, close_fds=False,
                   env={**os.environ, "PATH": path})


def only(folder: Path, pattern: str) -> Path:
    (path,) = folder.glob(pattern)
    return path


def linked_libraries(library: Path) -> dict[str, Path]:
    """By the part of their file's name that auditwheel keeps."""
    listing = subprocess.check_output(["ldd", library], text=True)
    paths = [Path(path).resolve() for path in re.findall(r"=> (/.*) \(0x", listing)]
    return {path.name.split(".")[0]: path for path in paths}


def owner(path: Path) -> str:
    """The Debian package of a file. The database may know /usr/lib as /lib."""
    for name in (str(path), str(path).removeprefix("/usr")) if shutil.which("dpkg-query") else ():
        query = subprocess.run(["dpkg-query", "--search", name], capture_output=True, text=True)
        if query.returncode == 0:
            return query.stdout.split(":")[0]
    sys.exit(f"make wheel: {path} is from no Debian package, so its licence notice is not known")


def add_notices(tree: Path, originals: dict[str, Path]) -> None:
    folder = only(tree, "*.dist-info") / "licenses"
    (folder / "common-licenses").mkdir(parents=True)
    index = ["This wheel carries these libraries, from the Debian packages named. Their notices",
             "are beside this file, and the texts that those refer to are in common-licenses.", ""]
    for library in sorted((tree / "hbem.libs").iterdir()):
        package = owner(originals[re.sub(r"-[0-9a-f]{8}$", "", library.name.split(".")[0])])
        notice = Path("/usr/share/doc", package, "copyright")
        if not notice.exists():
            sys.exit(f"make wheel: {notice} is missing; install {package} again with its documents")
        shutil.copyfile(notice, folder / f"{package}.copyright")
        for name in re.findall(r"common-licenses/([\w.+-]*\w)", notice.read_text(errors="replace")):
            if (COMMON_LICENCES / name).exists():
                shutil.copyfile(COMMON_LICENCES / name, folder / "common-licenses" / name)
        version = subprocess.check_output(
            ["dpkg-query", "--show", "--showformat=${Version}\n", package], text=True).split()[0]
        index.append(f"{library.name}\t{package}\t{version}")
    (folder / "BUNDLED.txt").write_text("\n".join(index) + "\n")


def main() -> None:
    destination = Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        tool("hatchling", "build", "--target", "wheel", "--directory", work / "plain")
        plain = only(work / "plain", "*.whl")
        shutil.unpack_archive(plain, work / "plain", "zip")
        tool("auditwheel", "repair", "--wheel-dir", work / "repaired", plain)
        tool("wheel", "unpack", "--dest", work / "tree", only(work / "repaired", "*.whl"))
        tree = only(work / "tree", "*")
        add_notices(tree, linked_libraries(work / "plain" / "hbem" / "libhbem.so"))
        tool("wheel", "pack", "--dest-dir", work, tree)
        destination.mkdir(parents=True, exist_ok=True)
        for earlier in destination.glob("hbem-*.whl"):
            earlier.unlink()
        print(shutil.move(only(work, "*.whl"), destination))


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
