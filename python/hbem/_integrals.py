"""Integrals over screens."""
from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from ._arguments import integer, only_with, real
from ._call import Call, Controls, Progress, callback, points_from_c, values_to_c
from ._library import Handle, ffi, lib, text
from ._options import make_options
from ._screen import Screen, ScreenLike, as_screen


@dataclass(frozen=True, repr=False)
class Integral:
    """The result of `hbem.integrate`. `complex(result)` is its value, and `float` takes a real one.

    Attributes
    ----------
    value : complex
    nodes : int or None
        The number of quadrature nodes or samples, where that is known.
    error_estimate : float
        Absolute; for the chaos game, the standard error. NaN for the barycentre rule.
    error_bound : float
        A proved bound on the barycentre rule's absolute error, or NaN.
    no_bound_reason : str or None
        Why there is no bound.
    """

    value: complex
    nodes: int | None
    error_estimate: float
    error_bound: float
    no_bound_reason: str | None

    def __complex__(self) -> complex:
        return self.value

    def __float__(self) -> float:
        if self.value.imag != 0:
            raise TypeError(f"the integral {self.value} is not real; use complex()")
        return self.value.real

    def __repr__(self) -> str:
        errors = {"error_estimate": self.error_estimate, "error_bound": self.error_bound}
        known = "".join(f", {key}={error:.2g}" for key, error in errors.items()
                        if not math.isnan(error))
        return f"Integral(value={self.value!r}, nodes={self.nodes}{known})"


def _integrate_function(call: Call, f: Callable[..., ArrayLike], screens: list[Screen],
                        options: Handle, found: Any) -> None:
    if not callable(f):
        raise ValueError(f"f must be a function of an array of points, not {type(f).__name__}")
    lengths = [screen.n for screen in screens]

    def sample(user: Any, count: int, x: Any, y: Any, values: Any) -> int:
        points = [points_from_c(pointer, count, n) for pointer, n in zip((x, y), lengths)]
        values_to_c("f", f(*points), values, count)
        return 0

    # More threads would only queue for the GIL, and f need not be safe for them.
    call.threads = 1
    call(lib.hbem_integrate if len(screens) == 1 else lib.hbem_integrate_double,
         *(screen._handle for screen in screens), options, callback("hbem_integrand", sample), None,
         found)


def integrate(screen: ScreenLike, f: Callable[..., ArrayLike] | None = None, *,
              with_screen: ScreenLike | None = None, potential: float | None = None,
              map: int | None = None, energy: float | None = None, helmholtz: float | None = None,
              ambient: int | None = None, weights: ArrayLike | None = None,
              with_weights: ArrayLike | None = None, tol: float | None = None,
              level: int | None = None, h: float | None = None,
              gradient_bound: float | None = None, hessian_bound: float | None = None,
              c_osc: float | None = None, chaos: int | None = None, seed: int | None = None,
              max_memory: float | str | None = None, threads: int | None = None,
              progress: Progress = False) -> Integral:
    """Integrate a function or a singular kernel over a screen, for a measure of total mass 1.

    Give one of `f`, `potential`, `energy` and `helmholtz`. Phi_t is |x - y|**-t, and log|x - y| for
    t = 0.

    Parameters
    ----------
    screen : Screen, str or path
    f : callable
        f(x) takes a P x n array of points and returns P real or complex values. It is called many
        times, on the calling thread.
    with_screen : Screen, str or path, optional
        Makes the integral double: f(x, y) then takes P points of each screen.
    potential : float
        The t of Phi_t, integrated over x with y fixed.
    map : int
        That y is the fixed point of this map, counted from 1.
    energy : float
        The t of Phi_t, integrated over x and y.
    helmholtz : float
        The wavenumber of the Green's function, integrated over x and y.
    ambient : {2, 3}, optional
        The dimension of that Green's function's space.
    weights, with_weights : array_like, optional
        The measures of x and of y, one weight a map. The default is the screen's own.
    tol : float, optional
        Use high-order rules, to this times the integral of the modulus. The default is 1e-10.
    level : int, optional
    h : float, optional
        Use the barycentre rule, on the mesh that `Screen.mesh` makes.
    gradient_bound, hessian_bound : float, optional
        Bounds on |grad f| and on the 2-norm of f's Hessian, which give that rule's error bound.
    c_osc : float, optional
        That rule subtracts the Green's function's singularity where k * diameter <= c_osc.
    chaos, seed : int, optional
        Use the chaos game with this many samples. The default seed is 1.
    max_memory, threads, progress
        As for `solve`.

    Returns
    -------
    Integral

    Raises
    ------
    ToleranceError
        If `tol` was given and is missed.

    Examples
    --------
    >>> round(float(hbem.integrate("cantor-set", lambda x: x[:, 0] ** 2)), 12)
    0.375
    """
    if sum(subject is not None for subject in (f, potential, energy, helmholtz)) != 1:
        raise ValueError("give one of f, potential, energy and helmholtz")
    if (potential is None) != (map is None):
        raise ValueError("potential and map go together: it is taken at the map's fixed point")
    only_with("with_screen", with_screen, f is not None, "f")
    only_with("seed", seed, chaos is not None, "chaos")
    screen = as_screen(screen)
    found = ffi.new("hbem_integral *")
    with Call(Controls(max_memory, threads, progress)) as call:
        options = make_options(
            call, ambient=ambient, weights=weights, with_weights=with_weights, tol=tol, level=level,
            h=h, c_osc=c_osc, chaos=None if chaos is None else (chaos, seed),
            derivative_bounds=(gradient_bound, hessian_bound))
        domain = (screen._handle, options)
        if f is not None:
            screens = [screen] if with_screen is None else [screen, as_screen(with_screen)]
            _integrate_function(call, f, screens, options, found)
        elif potential is not None:
            call(lib.hbem_integrate_potential, *domain, real("potential", potential),
                 integer("map", map), found)
        elif energy is not None:
            call(lib.hbem_integrate_energy, *domain, real("energy", energy), found)
        else:
            call(lib.hbem_integrate_helmholtz, *domain, real("helmholtz", helmholtz), found)
        integral = Integral(complex(found.value.re, found.value.im),
                            int(found.nodes) if math.isfinite(found.nodes) else None,
                            found.error_estimate, found.error_bound,
                            text(found.no_bound_reason) if found.no_bound_reason else None)
        return call.deliver(integral, integral.error_estimate)
