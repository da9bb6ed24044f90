"""The C library, and the ownership of its handles."""
import os
import weakref
from collections.abc import Callable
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
        # Local symbols keep our OpenBLAS and NumPy's apart, whichever is loaded first.
        return ffi.dlopen(os.path.join(os.path.dirname(__file__), "libhbem.so"),
                          os.RTLD_NOW | os.RTLD_LOCAL)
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


def _release(free: Callable[[Any], None], place: Any, parent: object) -> None:
    free(place[0])


class Handle:
    """Owns whatever the library puts in `place`, from before the call that makes it.

    The finaliser holds the parent, so that not even the collector of cycles frees that first.
    """

    def __init__(self, kind: str, parent: "Handle | None" = None) -> None:
        self.place = ffi.new(f"hbem_{kind} **")
        release = weakref.finalize(self, _release, getattr(lib, f"hbem_{kind}_free"), self.place,
                                   parent)
        release.atexit = False  # a daemon thread may still be using it

    @property
    def pointer(self) -> Any:
        return self.place[0]
