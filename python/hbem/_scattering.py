"""Posing a scattering problem."""
from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ._arguments import Complexes, only_with, real
from ._call import Call, Controls, Progress
from ._keywords import check_wave_keywords
from ._library import lib
from ._options import collocation, make_options
from ._screen import ScreenLike, as_screen, count_elements
from ._solution import Solution, Solver
from ._waves import WaveKeywords, Waves

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SPEED_OF_SOUND = 343.0  # in air, in metres a second


def _positive(name: str, value: object) -> float:
    number = real(name, value)
    if not 0 < number < math.inf:
        raise ValueError(f"{name} is {number:g}; it must be positive and finite")
    return number


def _wavenumber(k: object, frequency: object, speed: object) -> float:
    if (k is None) == (frequency is None):
        raise ValueError("give either the wavenumber k or the frequency")
    only_with("speed", speed, frequency is not None, "frequency")
    if frequency is None:
        return real("k", k)
    return (2 * math.pi * _positive("frequency", frequency)
            / (_SPEED_OF_SOUND if speed is None else _positive("speed", speed)))


def solve(screen: ScreenLike, k: float | None = None, *, frequency: float | None = None,
          speed: float | None = None, ambient: int | None = None,
          index: complex | str | None = None, aperture: bool = False,
          tol: float | None = None, level: int | None = None, h: float | None = None,
          rule: str | None = None, quad_level: int | None = None, h_quad: float | None = None,
          solver: str = "auto", method: str = "galerkin", collocation_map: int | None = None,
          max_memory: float | str | None = None, threads: int | None = None,
          progress: Progress = False, verbose: bool = False,
          **waves: Unpack[WaveKeywords]) -> Solution:
    """Scatter waves off a sound-soft screen, a medium or an aperture.

    The time factor is exp(-i omega t).

    `waves` are the keywords from `direction` to `field_side` below. Results list the waves in the
    order that their keywords were typed in. Many in one call cost little more than one. The default
    is a plane wave that travels down the last axis.

    Parameters
    ----------
    screen : Screen, str or path
    k : float
        The wavenumber, in radians per unit of the screen's length.
    frequency, speed : float, optional
        In place of k, which is then 2 pi frequency / speed. The default speed is 343.
    direction : array_like, D or W x D, optional
        Plane waves that travel this way.
    direction_theta, direction_phi : array_like, optional
        Plane waves by their angles of travel in degrees, as for `Solution.far_field`: one for each
        theta and phi, with phi varying fastest.
    source : array_like, D or W x D, optional
        Point sources.
    field : callable or list of callables, optional
        Incident fields of your own. Each takes a P x D array of points and returns P values. It is
        called again by later evaluations, so it must not change.
    field_side : {1, -1}, optional
        For an aperture: the sign of the last coordinate on the side that those fields come from.
    ambient : {2, 3}, optional
        The dimension D of space: by default n + 1, and 3 for n = 3. D = n makes an obstacle.
    index : complex or str, optional
        The solid set is a penetrable medium of this refractive index, which absorbs if its
        imaginary part is positive. The default D becomes n. A part with its own index keeps that.
        Text may be spelt as for the program: "1.31+0.05i".
    aperture : bool
        The flat screen is an opening in a rigid plane. The scattered and far fields are then the
        diffracted part, and the total field includes the reflected wave.
    tol : float, optional
        Solve for the fractal itself, h -> 0, to this relative error. The work is then done by the
        evaluations, which raise ToleranceError if they miss it. With neither a tolerance nor a mesh
        the aim is 1e-4, and missing that is only a warning.
    level : int, optional
    h : float, optional
        Solve on a given mesh, as `Screen.mesh` makes it. The next six keywords need one.
    rule : {"barycentre", "high-order"}, optional
        The default is the barycentre rule. The other gives the exact Galerkin entries.
    quad_level : int, optional
    h_quad : float, optional
        The barycentre rule's own mesh: by default, two levels finer.
    solver : {"auto", "dense", "recursive"}
        Each gives the same answer.
    method : {"galerkin", "collocation"}
    collocation_map : int, optional
        Collocate at each element's image of the fixed point of this map, counted from 1.
    max_memory : float or str, optional
        Bytes, or a size such as "8GB". The default is what is free.
    threads : int, optional
        The default is `hbem.machine().threads`.
    progress : bool or callable
        True shows a bar during long work. A function is called with a stage's name and fraction.
    verbose : bool
        Print a line for each refinement on standard error.

    Returns
    -------
    Solution

    Examples
    --------
    >>> solution = hbem.solve("cantor-set", k=20, direction=(1, -2), tol=1e-8)
    >>> solution.far_field(theta_deg=range(0, 360, 10)).shape
    (36,)
    """
    check_wave_keywords(solve, waves)
    keywords = dict(ambient=ambient, tol=tol, level=level, h=h, rule=rule, quad_level=quad_level,
                    h_quad=h_quad, solver=solver, index=index, aperture=aperture,
                    collocation_map=collocation(method, collocation_map))
    controls = Controls(max_memory, threads, progress, verbose)
    with Call(controls) as call:
        shared = Solver(call, as_screen(screen), _wavenumber(k, frequency, speed),
                        None if frequency is None else real("frequency", frequency), keywords,
                        controls)
        incident = Waves(call, shared.ambient, waves)
        shared.start(call, incident)
        return Solution(call, shared, incident)


def assemble(screen: ScreenLike, k: float, *, ambient: int | None = None,
             index: complex | str | None = None, level: int | None = None,
             h: float | None = None, rule: str | None = None, quad_level: int | None = None,
             h_quad: float | None = None, method: str = "galerkin",
             collocation_map: int | None = None, max_memory: float | str | None = None,
             threads: int | None = None, progress: Progress = False) -> Complexes:
    """The N x N matrix of the system on a given mesh. The keywords are those of `solve`.

    Entry (m, n) is the mean of the Green's function over elements m and n, or over element n at
    collocation point m. `matrix @ solution.charges()` is the incident field's mean over each
    element, or its value at each collocation point. A medium adds its own term to the diagonal.
    """
    screen = as_screen(screen)
    with Call(Controls(max_memory, threads, progress)) as call:
        count = count_elements(call, screen, make_options(call, level=level, h=h))
        options = make_options(call, ambient=ambient, index=index, level=level, h=h, rule=rule,
                               quad_level=quad_level, h_quad=h_quad,
                               collocation_map=collocation(method, collocation_map))
        columns = call.array("the matrix", (count, count), complex)
        call(lib.hbem_assemble, screen._handle, options, real("k", k), columns)
    return columns.T
