"""Usage: declarations.py HEADER MODULE

Writes the header's declarations as a module for cffi, so that the package repeats none of them.
"""
import re
import sys
from pathlib import Path

from cffi import FFI


def write_declarations(header: Path, module: Path) -> None:
    source = header.read_text(encoding="utf-8")
    source = re.sub(r"#ifdef __cplusplus.*?#endif", "", source, flags=re.DOTALL)
    source = re.sub(r"^#.*|\bHBEM_API\b", "", source, flags=re.MULTILINE)
    ffi = FFI()
    ffi.cdef(source)
    ffi.set_source("hbem._declarations", None)
    module.parent.mkdir(parents=True, exist_ok=True)
    ffi.emit_python_code(str(module))
    module.touch()  # cffi leaves a file alone if it would not change


if __name__ == "__main__":
    write_declarations(Path(sys.argv[1]), Path(sys.argv[2]))
