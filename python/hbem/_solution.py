"""Solutions of scattering problems, and what can be asked of them."""
from __future__ import annotations

import math
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Complexes, Reals, only_with, vectors
from ._call import Call, Controls
from ._errors import ToleranceError
from ._keywords import check_wave_keywords
from ._library import ffi, lib, text
from ._options import RULES, make_options
from ._screen import Mesh, Screen, count_elements
from ._waves import WaveKeywords, Waves, directions_at

if TYPE_CHECKING:
    from typing_extensions import Unpack

# In the order of hbem_stage.
_STAGES = ("mesh", "assembly", "solve", "far_field", "near_field")


class Solver:
    """One screen at one wavenumber, with the factorisations that its solutions share."""

    def __init__(self, call: Call, screen: Screen, k: float, frequency: float | None,
                 keywords: Mapping[str, Any], controls: Controls) -> None:
        self.screen = screen
        self.k = k
        self.frequency = frequency
        self.controls = controls
        self.options = make_options(call, **keywords)
        self.is_aperture = bool(keywords["aperture"])
        self.is_medium = (keywords["index"] is not None
                          or bool(lib.hbem_screen_has_index(screen._handle.pointer)))
        self.mesh_keywords = {key: keywords[key] for key in ("level", "h")}
        # Threads take turns, since any evaluation may refine the solver.
        self.lock = threading.RLock()
        # Mistakes are found first, and before the waves' own.
        call(lib.hbem_solver_plan, screen._handle, self.options, k, None, None, None)
        default = screen.ambient if keywords["index"] is None else screen.n
        self.ambient = default if keywords["ambient"] is None else int(keywords["ambient"])

    def start(self, call: Call, waves: Waves) -> None:
        """On a given mesh this assembles and factors, so the waves are checked before it."""
        problem = (self.screen._handle, self.options, self.k)
        call(lib.hbem_solver_plan, *problem, waves.handle, None, None)
        self.handle = call.create("solver", lib.hbem_solver_create, *problem,
                                  parent=self.screen._handle)

    def call(self) -> Call:
        """For use under the lock."""
        return Call(self.controls, owner=self)


class Solution:
    """The scattering of one or more waves by a screen, as `hbem.solve` returns it.

    In the limit h -> 0, each evaluation refines the solution until its own values meet the
    tolerance, and later ones reuse that work. Ask for the near field first, if at all. With several
    waves, every result has a first axis for them.
    """

    def __init__(self, call: Call, solver: Solver, waves: Waves) -> None:
        self._solver = solver
        self._waves = waves
        self._estimate = math.nan
        self._handle = call.create("solution", lib.hbem_solve, solver.handle, waves.handle,
                                   parent=solver.handle)

    def with_waves(self, **waves: Unpack[WaveKeywords]) -> Solution:
        """The solution for other waves, which shares this one's factorisation.

        The keywords are those of `solve`: direction, direction_theta, direction_phi, source, field
        and field_side.
        """
        check_wave_keywords(self.with_waves, waves,
                            "it takes " + ", ".join(WaveKeywords.__annotations__))
        with self._solver.lock, self._solver.call() as call:
            return Solution(call, self._solver, Waves(call, self.ambient, waves))

    def _room(self, call: Call, what: str, shape: tuple[int, ...]) -> Complexes:
        return call.array(what, (*self._waves.shape, *shape), complex)

    def _evaluate(self, call: Call, result: Complexes, function: Any, *arguments: Any) -> Complexes:
        """Call a function that fills the result, and whose last output is an error estimate."""
        if result.size == 0:
            return result
        estimate = ffi.new("double *")
        call(function, self._handle, *arguments, estimate)
        self._estimate = float(np.fmax(self._estimate, estimate[0]))
        return call.deliver(result[()], estimate[0])

    def far_field(self, theta_deg: ArrayLike | None = None, phi_deg: ArrayLike | None = None, *,
                  directions: ArrayLike | None = None) -> Complexes:
        """The far field u_inf, where u_s = exp(ik|x|) |x|**((1 - D) / 2) u_inf(x / |x|) far away.

        Parameters
        ----------
        theta_deg, phi_deg : array_like
            The direction is (cos theta, sin theta) in the plane, and
            (sin theta cos phi, sin theta sin phi, cos theta) in space, where phi is 0 by default.
        directions : array_like, ... x D
            Vectors of any length, in place of the angles.

        Returns
        -------
        ndarray of complex
            With the axes of theta and then those of phi, or with those before D.

        Raises
        ------
        ToleranceError
            If `tol` was given and is missed. The error is relative to the largest value, or to the
            root mean square over all directions if that is larger.
        """
        if (theta_deg is None) == (directions is None):
            raise ValueError("give either theta_deg or directions; theta_deg=range(360) goes all "
                             "round" + (" the plane y = 0" if self.ambient == 3 else ""))
        only_with("phi_deg", phi_deg, theta_deg is not None, "theta_deg")
        with self._solver.lock, self._solver.call() as call:
            if directions is None:
                where = directions_at(call, self.ambient, ("theta_deg", "phi_deg"), theta_deg,
                                      phi_deg)
            else:
                where = vectors("directions", directions, self.ambient)
            values = self._room(call, "the far field", where.shape[:-1])
            return self._evaluate(call, values, lib.hbem_far_field, where.size // self.ambient,
                                  where, values)

    def backscatter(self) -> Complexes:
        """Each plane wave's far field in the direction that it came from."""
        with self._solver.lock, self._solver.call() as call:
            values = self._room(call, "the backscatter", ())
            return self._evaluate(call, values, lib.hbem_backscatter, values)

    def _near_field(self, points: ArrayLike, is_total: bool) -> Complexes:
        where = vectors("points", points, self.ambient)
        with self._solver.lock, self._solver.call() as call:
            scattered = self._room(call, "the near field", where.shape[:-1])
            total = self._room(call, "the total field", where.shape[:-1]) if is_total else None
            return self._evaluate(call, scattered if total is None else total, lib.hbem_near_field,
                                  where.size // self.ambient, where, scattered, total)

    def near_field(self, points: ArrayLike) -> Complexes:
        """The scattered field at points of shape P x D, or ... x D. The result has the other axes.

        `tol` bounds the error relative to the largest value; ToleranceError says if it is missed.
        """
        return self._near_field(points, is_total=False)

    def total_field(self, points: ArrayLike) -> Complexes:
        """The incident field plus `near_field`. It is NaN at a point source.

        An aperture adds the reflected wave before its plane, and has `near_field` alone beyond.
        """
        return self._near_field(points, is_total=True)

    def _cross_section(self, function: Any, outputs: int = 1, which: int = 0) -> Reals:
        with self._solver.lock, self._solver.call() as call:
            sections = [np.empty(self._waves.shape) for _ in range(outputs)]
            call(function, self._handle, *sections)
        try:
            return call.deliver(sections[which][()], math.nan)
        except ToleranceError as missed:
            # The library gives no estimate with them. They are quadratic in the far field.
            missed.error_estimate = 2 * self.error_estimate
            raise

    @property
    def scattering_cross_section(self) -> Reals:
        """The integral of |u_inf|**2 over all directions."""
        return self._cross_section(lib.hbem_cross_sections, 2, 0)

    @property
    def extinction_cross_section(self) -> Reals:
        """From the forward far field, by the optical theorem. NaN for all but plane waves."""
        return self._cross_section(lib.hbem_cross_sections, 2, 1)

    @property
    def absorption_cross_section(self) -> Reals:
        """k Im(index**2) times the integral of |u|**2 over the media; 0 without any."""
        return self._cross_section(lib.hbem_absorption_cross_sections)

    @property
    def transmission_cross_section(self) -> Reals:
        """For an aperture: the integral of |u_inf|**2 over the directions beyond it."""
        return self._cross_section(lib.hbem_transmission_cross_sections)

    def _mesh_keywords(self, level: int | None, h: float | None) -> dict[str, Any]:
        if level is not None or h is not None:
            return {"level": level, "h": h}
        if self.h is None:
            raise ValueError("this solution is the limit h -> 0, which has no mesh of its own; "
                             "give level or h")
        return self._solver.mesh_keywords

    def mesh(self, *, level: int | None = None, h: float | None = None) -> Mesh:
        """The mesh that `charges` uses for the same arguments, with the Hausdorff measure."""
        return self.screen._with_hausdorff_measure.mesh(**self._mesh_keywords(level, h))

    def charges(self, *, level: int | None = None, h: float | None = None) -> Complexes:
        """The integral of the density over each element of a mesh: by default, the solution's own.

        Where the mesh is finer than the solution's, a charge is shared out by measure. Charges have
        no error estimate.
        """
        keywords = self._mesh_keywords(level, h)
        with self._solver.lock, self._solver.call() as call:
            mesh = make_options(call, **keywords)
            charges = self._room(call, "the list of charges",
                                 (count_elements(call, self.screen, mesh),))
            call(lib.hbem_charges, self._handle, mesh, charges)
            return call.deliver(charges, math.nan)

    def density(self, *, level: int | None = None, h: float | None = None) -> Complexes:
        """`charges` per unit of the Hausdorff measure, whose total mass is 1."""
        return self.charges(level=level, h=h) / self.mesh(level=level, h=h).weights

    @property
    def error_estimate(self) -> float:
        """The worst relative error estimate of the fields so far; NaN on a given mesh.

        If no field has been evaluated yet, it is that of the far field along the last axis.
        """
        if self.h is None and math.isnan(self._estimate):
            with suppress(ToleranceError):
                self.far_field(directions=np.eye(self.ambient)[-1])
        return self._estimate

    @property
    def screen(self) -> Screen:
        """What scatters the waves."""
        return self._solver.screen

    @property
    def k(self) -> float:
        """The wavenumber."""
        return self._solver.k

    @property
    def frequency(self) -> float | None:
        """The frequency, or None if `solve` was given k."""
        return self._solver.frequency

    @property
    def ambient(self) -> int:
        """The dimension D of the space that the waves live in."""
        return self._solver.ambient

    @property
    def penetrable(self) -> bool:
        """Whether any part of the screen has a refractive index."""
        return self._solver.is_medium

    @property
    def aperture(self) -> bool:
        """Whether the screen is an opening in a rigid plane."""
        return self._solver.is_aperture

    @property
    def wave_count(self) -> int:
        """The number of incident waves."""
        return self._waves.count

    @property
    def elements(self) -> int | None:
        """The number of elements of a given mesh; None for the limit."""
        count = lib.hbem_solver_elements(self._solver.handle.pointer)
        return None if math.isnan(count) else int(count)

    @property
    def h(self) -> float | None:
        """The width of a given mesh; None for the limit."""
        width: float = lib.hbem_solver_h(self._solver.handle.pointer)
        return None if math.isnan(width) else width

    @property
    def solver(self) -> str:
        """The name of the method in use, such as "dense" or "recursive"."""
        return text(lib.hbem_solver_method(self._solver.handle.pointer))

    @property
    def rule(self) -> str:
        """The quadrature in use: "barycentre" or "high-order"."""
        return RULES[int(lib.hbem_solver_rule(self._solver.handle.pointer))]

    @property
    def seconds(self) -> dict[str, float]:
        """The wall time of each stage so far."""
        return {name: lib.hbem_solver_seconds(self._solver.handle.pointer, stage)
                for stage, name in enumerate(_STAGES)}

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solution cannot be pickled or copied, since the C library holds its "
                        "factorisation; pass on the arrays that you need, such as far_field(...)")

    def __repr__(self) -> str:
        accuracy = "the limit h -> 0" if self.h is None else f"{self.elements:.16g} elements"
        if not math.isnan(self._estimate):
            accuracy += f", error estimate {self._estimate:.1e}"
        return (f"<hbem.Solution for {self.screen.name!r} at k = {self.k:g}: {self.wave_count} "
                f"wave{'s' * (self.wave_count > 1)} in R^{self.ambient}, {accuracy}>")
