"""Pictures with Matplotlib, which the rest of the package does not need.

Each function draws on `ax`, or on a new figure, and returns the axes. Other keywords go to
Matplotlib. `wave` is an index into a solution's waves, from 0. Fields are drawn from a Solution,
since they are evaluated where the picture needs them.
"""
from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Complexes, Reals, choice, finite_reals, integer, only_with
from ._dots import add_discs, draw_mesh, fine_width, in_space
from ._results import Results
from ._screen import Screen, ScreenLike, as_screen
from ._solution import Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["density", "far_field", "near_field", "screen"]

# For each part of a complex field: its function, its label, and its colours.
_PARTS: dict[str, tuple[Callable[[Complexes], Reals], str, str]] = {
    "abs": (np.abs, "|{}|", "viridis"),
    "real": (np.real, "Re {}", "RdBu_r"),
    "imag": (np.imag, "Im {}", "RdBu_r"),
}
_FAR_FIELD, _THETA = r"$|u^\infty|$", r"$\theta$, degrees"
# Fields are singular at a source, and densities at an edge. Colours stop at this percentile.
_COLOUR_PERCENTILE = 99.5
# The top of a density's colours over their bottom, or a constant would show its rounding.
_LEAST_DENSITY_RANGE = 1.1
# A rigid plane's thickness in points, and its narrowest opening as a part of the picture's width.
_WALL_THICKNESS = 6
_LEAST_OPENING = 1 / 250
# The far field has about k diam lobes round a circle. The least and most samples on one, for a
# curve and for a map.
_SAMPLES_PER_LOBE = 8
_CURVE_SAMPLES = (720, 100000)
_MAP_SAMPLES = (180, 720)


def _axes(ax: Axes | None, projection: str | None = None) -> Any:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("hbem.plot needs Matplotlib: pip install matplotlib") from None
    # A compressed layout keeps a colour bar to the height of axes whose aspect is fixed.
    figure = pyplot.figure(layout="constrained" if projection else "compressed")
    return figure.add_subplot(projection=projection)


def _choose_wave(solution: Solution, wave: int) -> Callable[[Complexes], Complexes]:
    if not isinstance(solution, Solution):
        advice = ("; draw its arrays with Matplotlib, or solve its screen at one of its wavenumbers"
                  if isinstance(solution, Results) else "")
        raise ValueError("this picture needs a Solution from hbem.solve, not "
                         f"{type(solution).__name__}{advice}")
    index = integer("wave", wave, -solution.wave_count, solution.wave_count - 1)
    return lambda values: values[index] if solution._waves.shape else values


def _choose_part(part: str, symbol: str) -> tuple[Callable[[Complexes], Reals], str]:
    choice("part", part, list(_PARTS))
    return _PARTS[part][0], _PARTS[part][1].format(symbol)


def _colours(part: str, values: Reals, style: dict[str, Any],
             percentile: float = _COLOUR_PERCENTILE) -> dict[str, Any]:
    """The style, with a colour map and a range unless it has its own."""
    from matplotlib.colors import Normalize
    top = float(np.nanpercentile(np.abs(values), percentile)) or 1.0
    style = {"cmap": _PARTS[part][2], **style}
    if "norm" not in style:
        style["norm"] = Normalize(style.pop("vmin", 0 if part == "abs" else -top),
                                  style.pop("vmax", top))
    return style


def _add_colour_bar(ax: Any, drawn: Any, label: str) -> None:
    values = drawn.get_array()
    is_cut = (bool(values.min() < drawn.norm.vmin), bool(values.max() > drawn.norm.vmax))
    extend = ("neither", "min", "max", "both")[is_cut[0] + 2 * is_cut[1]]
    place = {} if ax.name == "rectilinear" else {"shrink": 0.8, "pad": 0.1}
    ax.figure.colorbar(drawn, ax=ax, label=label, extend=extend, **place)


def _drawn_width(shape: Screen, level: int | None, h: float | None,
                 wave_count: int = 1) -> float | None:
    if shape.n > 3:
        raise ValueError(f"the screen has n = {shape.n} coordinates, and a picture at most 3")
    return fine_width(shape, wave_count) if level is None and h is None else h


def screen(screen: ScreenLike | Solution | Results, *, level: int | None = None,
           h: float | None = None, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a screen, as a disc or a dash for each piece of a mesh: by default, a fine one.

    A set in space gets 3D axes. On ordinary ones it is seen from above.
    """
    shape = screen.screen if isinstance(screen, (Solution, Results)) else as_screen(screen)
    mesh = shape.mesh(level=level, h=_drawn_width(shape, level, h))
    axes: Axes = _axes(ax, "3d" if shape.n == 3 else None)
    draw_mesh(axes, mesh, **{"color": "black", **style})
    return axes


def density(solution: Solution, *, wave: int = 0, part: str = "abs", level: int | None = None,
            h: float | None = None, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw the screen, coloured by the "abs", "real" or "imag" part of `Solution.density`.

    A screen on a line gets a graph of it. The mesh and the axes are as for `screen`.
    """
    of_wave = _choose_wave(solution, wave)
    take, label = _choose_part(part, "density")
    h = _drawn_width(solution.screen, level, h, solution.wave_count)
    mesh = solution.mesh(level=level, h=h)
    values = take(of_wave(solution.density(level=level, h=h)))
    axes: Axes = _axes(ax, "3d" if solution.screen.n == 3 else None)
    if solution.screen.n == 1:
        axes.plot(mesh.barycentres[:, 0], values, **{"marker": ".", "linestyle": "", **style})
        axes.set(xlabel="$x$", ylabel=label)
    else:
        # Dots must show against the paper: no colour is white, and not all are the palest.
        style.setdefault("cmap", "viridis" if part == "abs" else "coolwarm")
        if part == "abs" and not style.keys() & {"norm", "vmin", "vmax"}:
            low = values.min()
            style.update(vmin=low, vmax=max(np.percentile(values, _COLOUR_PERCENTILE),
                                            _LEAST_DENSITY_RANGE * low) or 1.0)
        dots = draw_mesh(axes, mesh, array=values, **_colours(part, values, style))
        _add_colour_bar(axes, dots, label)
    return axes


def _all_round(solution: Solution, limits: tuple[int, int]) -> Reals:
    wanted = np.clip(_SAMPLES_PER_LOBE * solution.k * solution.screen.diameter, *limits)
    return np.linspace(0, 360, 4 * math.ceil(wanted / 4) + 1)


def _far_curve(ax: Axes | None, theta: Reals, values: Reals, ambient: int,
               style: dict[str, Any]) -> Axes:
    axes: Axes = _axes(ax, "polar")
    axes.plot(np.radians(theta) if axes.name == "polar" else theta, values, **style)
    if axes.name != "polar":
        axes.set(xlabel=_THETA, ylabel=_FAR_FIELD, xlim=(0, 360))
        return axes
    axes.set_ylabel(_FAR_FIELD, labelpad=32)  # clear of the angles
    if ambient == 3:
        axes.set(theta_zero_location="N", theta_direction=-1)
    return axes


def _far_map(ax: Any, theta: Reals, phi: Reals, values: Reals, style: dict[str, Any]) -> None:
    is_polar = ax.name == "polar"
    style = _colours("abs", values, {"shading": "gouraud", "rasterized": True, **style}, 100)
    ax.grid(False)
    drawn = ax.pcolormesh(np.radians(phi) if is_polar else phi, theta, values, **style)
    if is_polar:
        ax.set_rgrids([30, 60], ["30°", "60°"], color="white")
        ax.grid(color="white", alpha=0.3)
    else:
        ax.set(xlabel=r"$\phi$, degrees", ylabel=_THETA, ylim=(180, 0))
    _add_colour_bar(ax, drawn, _FAR_FIELD)


def far_field(solution: Solution, *, wave: int = 0, phi_deg: float | None = None,
              ax: Axes | None = None, **style: Any) -> Axes:
    """Draw |u_inf|: a curve round the circle in the plane, and a map of all directions in space.

    In space, `phi_deg` asks for the curve round the great circle through the poles at that azimuth.
    New axes are polar for a curve, and for the map of a flat screen, which shows the upper
    hemisphere. On ordinary axes the angles are in degrees.
    """
    of_wave = _choose_wave(solution, wave)
    if solution.ambient == 2 or phi_deg is not None:
        theta = _all_round(solution, _CURVE_SAMPLES)
        values = np.abs(of_wave(solution.far_field(theta, phi_deg)))
        return _far_curve(ax, theta, values, solution.ambient, style)
    axes: Axes = _axes(ax, "polar" if solution.screen.n < 3 else None)
    phi = _all_round(solution, _MAP_SAMPLES)
    theta = phi[:len(phi) // (4 if axes.name == "polar" else 2) + 1]
    _far_map(axes, theta, phi, np.abs(of_wave(solution.far_field(theta, phi))), style)
    return axes


def _outline_discs(ax: Any, centres: Reals, diameters: Reals) -> None:
    """The contour round the cells that hold a centre. A cell is wider than any gap between them."""
    if len(centres):
        cell = diameters.max()
        edges = [np.arange(along.min() - 1.5 * cell, along.max() + 2.5 * cell, cell)
                 for along in centres.T]
        counts = np.histogram2d(centres[:, 0], centres[:, 1], edges)[0]
        limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
        ax.contour(*(edge[1:] - cell / 2 for edge in edges), np.minimum(counts.T, 1), [0.9],
                   colors="black", linewidths=0.6)
        ax.set(**limits)


def _draw_wall(ax: Any, centres: Reals, diameters: Reals) -> None:
    """A rigid plane seen from its edge, with its openings at these places along it."""
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    radii = np.maximum(diameters, _LEAST_OPENING * np.ptp(limits["xlim"])) / 2
    ax.hlines(0, *limits["xlim"], color="black", linewidths=_WALL_THICKNESS)
    ax.hlines(np.zeros_like(centres), centres - radii, centres + radii, color="white",
              linewidths=_WALL_THICKNESS)
    ax.set(**limits)


def _outline_screen(ax: Any, solution: Solution, coordinates: list[Reals],
                    shown: list[int]) -> None:
    """In black, the pieces that meet the picture's plane. A medium is only outlined, and so is
    an opening that is seen from the front."""
    shape = solution.screen
    mesh = shape.mesh(h=fine_width(shape))
    centres = in_space(mesh.barycentres)
    meets = np.ones(len(mesh), bool)
    for axis in set(range(len(coordinates))) - set(shown):
        meets &= np.abs(centres[:, axis] - coordinates[axis]) <= mesh.diameters / 2
    centres, diameters = centres[meets][:, shown], mesh.diameters[meets]
    if solution.aperture and shown[1] == solution.ambient - 1:
        _draw_wall(ax, centres[:, 0], diameters)
    elif solution.aperture or solution.penetrable:
        _outline_discs(ax, centres, diameters)
    else:
        add_discs(ax, centres, diameters, linewidths=1.5, zorder=2, color="black")


def near_field(solution: Solution, x: ArrayLike, y: ArrayLike, z: ArrayLike | None = None, *,
               wave: int = 0, total: bool = True, part: str = "real", ax: Axes | None = None,
               **style: Any) -> Axes:
    """Draw the total field, or else the scattered one: its "real", "imag" or "abs" part.

    Each coordinate is a number or a list of them; z is for waves in space. Two lists give a map of
    that plane, with the screen in black where it meets it; a rigid plane is black, with its
    openings white. One list gives a graph along that line.
    """
    of_wave = _choose_wave(solution, wave)
    take, label = _choose_part(part, "$u$" if total else "$u^s$")
    only_with("z", z, solution.ambient == 3, "waves in space, and these are in the plane")
    if z is None and solution.ambient == 3:
        raise ValueError("the waves are in space, so give z too")
    coordinates = [finite_reals(name, value)
                   for name, value in zip("xyz"[:solution.ambient], (x, y, z))]
    shown = [axis for axis, values in enumerate(coordinates) if values.size > 1]
    if len(shown) not in (1, 2) or any(c.ndim > 1 or c.size == 0 for c in coordinates):
        raise ValueError("one or two of the coordinates must be flat lists, and the others numbers")
    points = np.stack(np.meshgrid(*coordinates, indexing="ij"), axis=-1).squeeze()
    values = take(of_wave((solution.total_field if total else solution.near_field)(points)))
    names = [f"${'xyz'[axis]}$" for axis in shown]
    axes: Axes = _axes(ax)
    if len(shown) == 1:
        axes.plot(coordinates[shown[0]], values, **style)
        axes.set(xlabel=names[0], ylabel=label)
        return axes
    drawn = axes.pcolormesh(*(coordinates[axis] for axis in shown), values.T,
                            **_colours(part, values, {"rasterized": True, **style}))
    _outline_screen(axes, solution, coordinates, shown)
    axes.set(xlabel=names[0], ylabel=names[1], aspect="equal")
    _add_colour_bar(axes, drawn, label)
    return axes
