"""A screen drawn as one dot, or one dash, for each piece of a mesh."""
from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ._arguments import Reals
from ._screen import Mesh, Screen

# Smaller or more dots would show no more. In space most hide behind others, and cost more.
_DOTS_ACROSS = 400
_MOST_DOTS = 70000
_MOST_DOTS_IN_SPACE = 20000
_WIDTH_STEP = 2**0.25
# Of a dash, and the least of a dot, in points.
_THICKNESS = 14
_LEAST_DOT = 0.7


def fine_width(screen: Screen, wave_count: int = 1) -> float:
    """The h of the finest mesh that is worth drawing. Charges come for all waves at once."""
    most = (_MOST_DOTS if screen.n < 3 else _MOST_DOTS_IN_SPACE) / wave_count**0.5
    h = screen.diameter
    while h > screen.diameter / _DOTS_ACROSS and screen.mesh_count(h=h / _WIDTH_STEP) <= most:
        h /= _WIDTH_STEP
    return h


def in_space(points: Reals) -> Reals:
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def _box(mesh: Mesh) -> Reals:
    """The least and the greatest of each coordinate, as rows."""
    radii = mesh.diameters[:, np.newaxis] / 2
    return np.array([(mesh.barycentres - radii).min(0), (mesh.barycentres + radii).max(0)])


def add_discs(ax: Any, centres: Reals, diameters: Reals, **style: Any) -> Any:
    from matplotlib.collections import EllipseCollection
    discs = EllipseCollection(diameters, diameters, 0, units="xy", offsets=centres,
                              offset_transform=ax.transData,
                              **{"edgecolors": "face", "linewidths": _LEAST_DOT, **style})
    ax.add_collection(discs, autolim=False)
    return discs


def _on_line(ax: Any, mesh: Mesh, **style: Any) -> Any:
    x, radii = mesh.barycentres[:, 0], mesh.diameters / 2
    ax.set(xlabel="$x$", yticks=[])
    # Snapping to pixels would make narrow dashes vanish.
    return ax.hlines(np.zeros_like(x), x - radii, x + radii,
                     **{"linewidths": _THICKNESS, "snap": False, **style})


def _in_plane(ax: Any, mesh: Mesh, **style: Any) -> Any:
    discs = add_discs(ax, mesh.barycentres, mesh.diameters, **style)
    ax.update_datalim(_box(mesh))
    ax.autoscale_view()
    ax.set(xlabel="$x$", ylabel="$y$", aspect="equal")
    return discs


def _in_space(ax: Any, mesh: Mesh, **style: Any) -> Any:
    low, high = _box(mesh)
    # Markers are sized in points, and the box's longest side takes about half of the axes' width.
    points_per_length = 36 * ax.bbox.width / ax.figure.dpi / (high - low).max()
    sizes = np.maximum(mesh.diameters * points_per_length, _LEAST_DOT) ** 2
    if "array" in style:
        style["c"] = style.pop("array")
    dots = ax.scatter(*mesh.barycentres.T,
                      **{"s": sizes, "linewidths": 0, "depthshade": "c" not in style, **style})
    ax.set(xlabel="$x$", ylabel="$y$", zlabel="$z$", xlim=(low[0], high[0]), ylim=(low[1], high[1]),
           zlim=(low[2], high[2]))
    ax.set_box_aspect(high - low, zoom=0.9)
    return dots


def draw_mesh(ax: Any, mesh: Mesh, **style: Any) -> Any:
    """A set in space is seen from above on ordinary axes. `array` colours the pieces."""
    n = mesh.barycentres.shape[1]
    if ax.name == "3d":
        return _in_space(ax, replace(mesh, barycentres=in_space(mesh.barycentres)), **style)
    if n == 1:
        return _on_line(ax, mesh, **style)
    order = np.argsort(in_space(mesh.barycentres)[:, 2], kind="stable")
    if "array" in style:
        style["array"] = style["array"][order]
    return _in_plane(ax, Mesh(mesh.barycentres[order, :2], mesh.diameters[order],
                              mesh.weights[order]), **style)
