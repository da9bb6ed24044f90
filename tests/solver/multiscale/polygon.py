"""Prints polygons.txt: far fields of sound-soft polygons, by Kress's rule on a graded outline.

It shares nothing with the library. Run it with NumPy and SciPy. A row has the polygon, k, and the
real and imaginary parts in one of the directions of `spread_directions`, for the tests' usual wave.
"""
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import hankel1, j0

GRADING = 7
INCIDENCE = (0.3 - 0.5j) / abs(0.3 - 0.5j)
DIRECTIONS = np.exp(2.4j * np.arange(40))
POLYGONS = {"square": [0, 1, 1 + 1j, 1j], "triangle": [0, 1, 0.5 + 0.75 ** 0.5 * 1j],
            "L": [0, 1, 1 + 0.5j, 0.5 + 0.5j, 0.5 + 1j, 1j]}
# The square's diameter is sqrt(2), and its least interior eigenvalue is k = pi sqrt(2).
CASES = [("square", 7e-7), ("square", 0.01), ("square", np.pi * 2 ** 0.5), ("square", 7),
         ("square", 36), ("triangle", 10), ("L", 7)]


def far_field(corners: Sequence[complex], k: float, side_nodes: int) -> NDArray[Any]:
    z = np.array(corners, complex)
    sides, count = np.roll(z, -1) - z, len(z) * side_nodes
    s = (np.arange(side_nodes) + 0.5) / side_nodes
    v = (1 / GRADING - 0.5) * (1 - 2 * s) ** 3 + (2 * s - 1) / GRADING + 0.5
    dv = 2 / GRADING - 6 * (1 / GRADING - 0.5) * (1 - 2 * s) ** 2
    a, b = v ** GRADING, v[::-1] ** GRADING
    stretch = GRADING * dv * a * b * (1 / v + 1 / v[::-1]) / (a + b) ** 2
    speed = np.outer(abs(sides), stretch).ravel() * len(z) / (2 * np.pi)

    # A node is its nearest corner and an offset, so that close pairs keep their distance.
    corner = np.concatenate([np.where(s < 0.5, *ends) for ends in zip(z, np.roll(z, -1))])
    offset = np.concatenate([np.where(s < 0.5, a, -b) / (a + b) * side for side in sides])
    diagonal = np.eye(count, dtype=bool)
    r = abs((corner[:, None] - corner) + (offset[:, None] - offset)) + diagonal

    j, q = np.arange(count), np.arange(1, count // 2)
    step = 2 * np.pi / count
    t = step * j
    log_weights = -2 * step * ((np.cos(np.outer(t, q)) / q).sum(1) + np.cos(count // 2 * t) / count)
    log = np.log(4 * np.sin((t[:, None] - t) / 2) ** 2 + diagonal)
    log_part = -np.where(diagonal, 1, j0(k * r)) / (4 * np.pi)
    smooth_part = np.where(diagonal, 0.25j - (np.euler_gamma + np.log(k * speed / 2)) / (2 * np.pi),
                           0.25j * hankel1(0, k * r) - log_part * log)
    single_layer = log_weights[j[:, None] - j] * log_part + step * smooth_part

    x = corner + offset
    density = np.linalg.solve(single_layer, np.exp(1j * k * (x * INCIDENCE.conjugate()).real))
    phases = np.exp(0.25j * np.pi - 1j * k * np.outer(DIRECTIONS.conj(), x).real)
    return np.asarray(-step * phases @ density / np.sqrt(8 * np.pi * k))


def main() -> None:
    for name, k in CASES:
        coarse, fine = (far_field(POLYGONS[name], k, nodes) for nodes in (240, 320))
        assert abs(coarse - fine).max() < 1e-12 * abs(fine).max(), (name, k)
        for value in fine:
            print(f"{name} {k!r} {value.real:.14e} {value.imag:.14e}")


if __name__ == "__main__":
    main()
