"""The electrostatic capacity."""
from __future__ import annotations

from dataclasses import dataclass, field

from ._arguments import Reals
from ._call import Call, Controls, Progress
from ._library import ffi, lib
from ._options import make_options
from ._screen import ScreenLike, as_screen, count_elements


@dataclass(frozen=True)
class Capacity:
    """The result of `hbem.capacity`. `float(result)` is its value.

    Attributes
    ----------
    value : float
    error_estimate : float
        Relative.
    charges : ndarray or None
        If asked for, the equilibrium charge of each element of a mesh. Their total is 1.
    """

    value: float
    error_estimate: float
    charges: Reals | None = field(default=None, repr=False, compare=False)

    def __float__(self) -> float:
        return self.value


def capacity(screen: ScreenLike, *, tol: float | None = None, ambient: int | None = None,
             charges_level: int | None = None, charges_h: float | None = None,
             max_memory: float | str | None = None, threads: int | None = None,
             progress: Progress = False, verbose: bool = False) -> Capacity:
    """The logarithmic capacity for D = 2, and the Newtonian one for D = 3: a ball's is its radius.

    `charges_level` or `charges_h` asks for the equilibrium charges too, on the mesh that
    `Screen.mesh` makes for that level or h. The other keywords are those of `solve`.

    Raises
    ------
    ToleranceError
        If `tol`, which is relative, was given and is missed.

    Examples
    --------
    >>> round(float(hbem.capacity("interval", tol=1e-8)), 6)
    0.25
    """
    screen = as_screen(screen)
    value, estimate = ffi.new("double *"), ffi.new("double *")
    with Call(Controls(max_memory, threads, progress, verbose)) as call:
        mesh = charges = None
        if charges_level is not None or charges_h is not None:
            mesh = make_options(call, level=charges_level, h=charges_h)
            charges = call.array("the list of charges", (count_elements(call, screen, mesh),),
                                 float)
        call(lib.hbem_capacity, screen._handle, make_options(call, tol=tol, ambient=ambient), value,
             estimate, mesh, charges)
        return call.deliver(Capacity(value[0], estimate[0], charges), estimate[0])
