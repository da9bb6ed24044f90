#!/usr/bin/env python3
"""The cross-section of the middle-third Cantor set against the wavenumber, through ctypes.

It uses the library of the source tree that holds this file, or else the installed one.
"""
from contextlib import ExitStack
from ctypes import CDLL, byref, c_char_p, c_double, c_void_p
from pathlib import Path
from typing import Any

built = Path(__file__).resolve().parent.parent / "build" / "libhbem.so"
hbem = CDLL(str(built) if built.exists() else "libhbem.so.1")
hbem.hbem_context_message.restype = c_char_p

context = c_void_p()
if hbem.hbem_context_create(byref(context)) != 0:
    raise MemoryError


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(hbem.hbem_context_message(context).decode(errors="replace"))


def make(stack: ExitStack, create: Any, free: Any, *arguments: Any) -> c_void_p:
    """Return a new handle, which is freed when the stack closes."""
    handle = c_void_p()
    check(create(context, *arguments, byref(handle)))
    stack.callback(free, handle)
    return handle


def cross_section(screen: c_void_p, options: c_void_p, waves: c_void_p, k: float) -> float:
    scattering, extinction = c_double(), c_double()
    with ExitStack() as stack:
        solver = make(stack, hbem.hbem_solver_create, hbem.hbem_solver_free,
                      screen, options, c_double(k))
        solution = make(stack, hbem.hbem_solve, hbem.hbem_solution_free, solver, waves)
        check(hbem.hbem_cross_sections(context, solution, byref(scattering), byref(extinction)))
    return scattering.value


with ExitStack() as handles:
    handles.callback(hbem.hbem_context_free, context)
    screen = make(handles, hbem.hbem_screen_load, hbem.hbem_screen_free, b"cantor-set", None)
    options = make(handles, hbem.hbem_options_create, hbem.hbem_options_free)
    check(hbem.hbem_options_set_tolerance(options, c_double(1e-8)))
    waves = make(handles, hbem.hbem_waves_create, hbem.hbem_waves_free, 2)
    check(hbem.hbem_waves_add_plane(context, waves, (c_double * 2)(0, -1)))

    print("k,scattering_cross_section")
    for k in range(5, 30, 5):
        print(f"{k},{cross_section(screen, options, waves, k):.6f}")
