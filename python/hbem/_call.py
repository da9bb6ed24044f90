"""One piece of work in the library: its context, its callbacks, and its statuses as exceptions."""
import math
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arguments import c_string, integer, numbers, real
from ._errors import ToleranceError, warn
from ._library import Handle, ffi, lib, listed, text
from ._progress import Bar

Progress = bool | Callable[[str, float], object]
Result = TypeVar("Result")

# The library's words for its settings, and ours.
KEYWORDS = {
    "tolerance": "tol",
    "wavenumber": "k",
    "the ambient dimension": "ambient",
    "an ambient dimension of 3": "ambient=3",
    "quadrature level": "quad_level",
    "the choice of rule": "rule",
    "the high-order rule": "rule='high-order'",
    "the choice of solver": "solver",
    "the dense solver": "solver='dense'",
    "collocation": "method='collocation'",
    "the collocation map": "collocation_map",
    "an aperture": "aperture=True",
    "the side": "field_side=1 or field_side=-1",
    "the caller's limit": "max_memory",
    "the chaos game": "chaos",
    "the number of samples": "chaos",
    "a list of weights": "weights",
    "a second list of weights": "with_weights",
    "the bound on the gradient": "gradient_bound",
    "the bound on the Hessian": "hessian_bound",
    "the map's number": "map",
    "setting": "parameter",
    "the screen's YAML": "Screen.to_yaml()",
}
_TERM_STRINGS = [ffi.new("char[]", KEYWORDS.get(term, term).encode())
                 for term in listed(lib.hbem_term)]
_TERMS = ffi.new("const char *[]", _TERM_STRINGS)

_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.HBEM_INVALID_INPUT: ValueError,
    lib.HBEM_OUT_OF_MEMORY: MemoryError,
    lib.HBEM_SINGULAR: np.linalg.LinAlgError,
}

# How the library refers to a screen that came from no file.
_NO_FILE = "the screen's text: "

# Smaller arrays are not worth reading the system's memory limits for.
_LEAST_CHECKED_BYTES = 1e6

_running = threading.local()


@dataclass(frozen=True)
class Controls:
    """The keywords that change how the work runs, but not what is asked."""

    max_memory: float | str | None = None
    threads: int | None = None
    progress: Progress = False
    verbose: bool = False


def _keep_exception(kind: object, error: BaseException, traceback: Any) -> None:
    call: Call = _running.call
    if call.pending is None:
        call.pending = error.with_traceback(traceback)


def callback(signature: str, function: Callable[..., int | None]) -> Any:
    """A C function for the calling thread. Whatever it raises cancels the call, and comes out.

    That includes Ctrl-C, which strikes on entering the function, before any `try` within it.
    """
    cancelling = {} if signature == "hbem_note_callback" else {"error": 1}
    return ffi.callback(signature, function, onerror=_keep_exception, **cancelling)


def _on_progress(user: Any, stage: Any, fraction: float) -> int:
    call: Call = _running.call
    if call.report is not None and call.pending is None:
        call.report(text(stage), fraction)
    return call.pending is not None


def _on_note(user: Any, characters: Any) -> None:
    call: Call = _running.call
    note = text(characters)
    if note not in call.notes:
        call.notes.add(note)
        warn(note)


def _on_trace(user: Any, line: Any) -> None:
    print(text(line), file=sys.stderr, flush=True)


_ON_PROGRESS = callback("hbem_progress_callback", _on_progress)
_ON_NOTE = callback("hbem_note_callback", _on_note)
_ON_TRACE = callback("hbem_note_callback", _on_trace)


def _to_c(argument: Any) -> Any:
    if isinstance(argument, Handle):
        return argument.pointer
    if isinstance(argument, np.ndarray):
        kind = "hbem_complex[]" if argument.dtype == np.complex128 else "double[]"
        return ffi.from_buffer(kind, argument)
    return ffi.NULL if argument is None else argument


class Call:
    """`with Call() as call: call(lib.hbem_x, ...)` runs hbem_x(context, ...) without the GIL.

    Handles, arrays in C's order and None become pointers.
    """

    def __init__(self, controls: Controls = Controls(), owner: object = None) -> None:
        """`owner` is what the call works on, which its callbacks must then leave alone."""
        self._outer: Call | None = getattr(_running, "call", None)
        self._owners: list[object] = [*(self._outer._owners if self._outer else []), owner]
        if owner is not None and owner in self._owners[:-1]:
            raise RuntimeError("a solution cannot be used from a callback of its own solver")
        self.pending: BaseException | None = None
        self.notes: set[str] = set()
        self.report: Callable[[str, float], object] | None = None
        self._missed: str | None = None
        self._controls = controls
        place = ffi.new("hbem_context **")
        if lib.hbem_context_create(place) != lib.HBEM_OK:
            raise MemoryError
        self._context = Handle("context", place[0])
        self._outer_threads: int = lib.hbem_threads()
        self.threads = self._outer_threads

    def __enter__(self) -> "Call":
        controls = self._controls
        self(lib.hbem_context_set_terms, len(_TERMS), _TERMS)
        self(lib.hbem_context_set_notes, _ON_NOTE, None)
        if controls.verbose:
            self(lib.hbem_context_set_trace, _ON_TRACE, None)
        if callable(controls.progress):
            self.report = controls.progress
        elif controls.progress:
            self.report = Bar()
        # Python runs signal handlers only in its main thread, and only when that runs Python.
        if self.report is not None or threading.current_thread() is threading.main_thread():
            self(lib.hbem_context_set_progress, _ON_PROGRESS, None)
        if controls.max_memory is not None:
            self(lib.hbem_context_set_max_memory, self._bytes(controls.max_memory))
        self._choose_threads(controls.threads)
        return self

    def __exit__(self, *exception: object) -> None:
        if isinstance(self.report, Bar):
            self.report.close()

    def _bytes(self, size: float | str) -> float:
        if not isinstance(size, str):
            return real("max_memory", size)
        count = ffi.new("double *")
        try:
            self(lib.hbem_parse_bytes, c_string("the text", size), count)
        except ValueError as error:
            raise ValueError(f"max_memory={size!r}: {error}") from None
        return float(count[0])

    def _choose_threads(self, wanted: int | None) -> None:
        """Without a number, the library's default, or less if threadpoolctl has asked for that."""
        def ask(context: Any, count: int) -> Any:
            status = lib.hbem_set_threads(context, count)
            self.threads = lib.hbem_threads()
            return status
        self(ask, 0 if wanted is None else integer("threads", wanted, 1))
        if wanted is None:
            self.threads = min(self.threads, self._outer_threads)

    def __call__(self, function: Any, *arguments: Any) -> None:
        # Ctrl-C may strike on entering any Python function, so this one undoes all that it does.
        context = self._context.pointer
        try:
            _running.call = self
            lib.hbem_set_threads(context, self.threads)
            status = function(context, *map(_to_c, arguments))
        finally:
            _running.call = self._outer
            lib.hbem_set_threads(context, self._outer_threads)
        if self.pending is not None:
            try:
                raise self.pending
            finally:
                self.pending = None
        if status != lib.HBEM_OK:
            message = text(lib.hbem_context_message(self._context.pointer))
            if status != lib.HBEM_TOLERANCE_NOT_REACHED:
                raise _EXCEPTIONS.get(status, RuntimeError)(message.removeprefix(_NO_FILE))
            self._missed = message

    def create(self, kind: str, function: Any, *arguments: Any,
               parent: Handle | None = None) -> Handle:
        """Call a function whose last argument receives a new hbem_KIND."""
        place = ffi.new(f"hbem_{kind} **")
        try:
            self(function, *arguments, place)
        finally:
            handle = Handle(kind, place[0], parent)  # a callback's exception may follow success
        return handle

    def deliver(self, result: Result, error_estimate: float) -> Result:
        """The result, unless a tolerance was missed on the way to it."""
        if self._missed is not None:
            raise ToleranceError(self._missed, result, error_estimate)
        return result

    def require_memory(self, what: str, size: float) -> None:
        if size >= _LEAST_CHECKED_BYTES:
            self(lib.hbem_require_memory, float(size), what.encode())

    def array(self, what: str, shape: tuple[int, ...], kind: type) -> NDArray[Any]:
        """Room for an output, within the limits on memory."""
        self.require_memory(what, math.prod(map(float, shape)) * np.dtype(kind).itemsize)
        return np.empty(shape, kind)


def points_from_c(pointer: Any, count: int, n: int) -> NDArray[np.float64]:
    """A copy, since a user's function may keep or change it."""
    return np.frombuffer(ffi.buffer(pointer, count * n * 8)).reshape(count, n).copy()


def values_to_c(name: str, values: object, pointer: Any, count: int) -> None:
    """Store what a user's function returned for `count` points."""
    array = numbers(f"what {name} returns", values)
    if array.shape not in ((), (count,), (count, 1)):
        raise ValueError(f"{name} returned shape {array.shape} for {count} points; it must return "
                         "one value for each row, as x[:, 0] does")
    np.frombuffer(ffi.buffer(pointer, count * 16), np.complex128)[:] = array.reshape(-1)
