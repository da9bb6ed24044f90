"""The C library, and the ownership of its handles."""
import atexit
import os
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

from ._declarations import ffi as ffi

# GNU OpenMP's idle threads spin for milliseconds, on cores that NumPy's threads may want next. This
# many turns last about as long as waking a thread does. It is read once, as the library loads.
_SHORT_SPIN = "1000"


def _open() -> Any:
    is_ours_to_set = not {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT"} & os.environ.keys()
    if is_ours_to_set:
        os.environ["GOMP_SPINCOUNT"] = _SHORT_SPIN
    try:
        # Local symbols keep our OpenBLAS and NumPy's apart, whichever is loaded first. OpenMP's
        # threads outlive Python, so their code must too.
        return ffi.dlopen(os.path.join(os.path.dirname(__file__), "libhbem.so"),
                          os.RTLD_NOW | os.RTLD_LOCAL | os.RTLD_NODELETE)
    except OSError as error:
        raise ImportError(f"{error}; install that library again, or use a wheel from "
                          "`make wheel`, which carries its own") from None
    finally:
        if is_ours_to_set:
            del os.environ["GOMP_SPINCOUNT"]


lib: Any = _open()


def text(characters: Any) -> str:
    """A C string. Messages may quote file names, which need not be UTF-8."""
    return bytes(ffi.string(characters)).decode(errors="replace")


def listed(name_at: Callable[[int], Any]) -> list[str]:
    """The strings of a C function that counts from 0, and gives NULL past the last."""
    names: list[str] = []
    while name := name_at(len(names)):
        names.append(text(name))
    return names


# What frees each handle. Being held here, these are never part of a cycle, whose collector would
# run them in any order.
_owners: dict["weakref.ref[Handle]", Any] = {}


class Handle:
    """Owns a pointer of the library, and frees it before its parent's.

    Freeing runs no Python code, in which a Ctrl-C would be lost.
    """

    def __init__(self, kind: str, pointer: Any, parent: "Handle | None" = None) -> None:
        self.pointer = pointer
        free: Any = partial(getattr(lib, f"hbem_{kind}_free"))
        free.parent = parent and _owners[weakref.ref(parent)]
        _owners[weakref.ref(self, _owners.pop)] = ffi.gc(pointer, free)


@atexit.register
def _leave_handles() -> None:
    """Python's last collection has no order, and a daemon thread may still be in the library."""
    for owner in _owners.copy().values():
        ffi.gc(owner, None)
