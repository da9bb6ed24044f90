"""The logarithmic capacities in test_estimates.c, by a method that shares nothing with hbem.

The set's response T takes a field at Chebyshev nodes, on panels that shrink towards both ends of
[0, 1], to charges there. It is the fixed point of merging the copies.

    python3 line_capacity.py FIRST MIDDLE LAST GAP
"""
import sys

import numpy as np
from numpy.polynomial.chebyshev import chebvander

ORDER = 16
GRADING = 2.5
# Distances count in this unit, which keeps the kernel definite.
UNIT = 4


def panel_edges(gap):
    half = [np.longdouble(0.5)]
    while half[-1] > gap:
        half.append(half[-1] / GRADING)
    return np.array([0, *half[::-1], *(1 - x for x in half[1:]), 1], dtype=np.longdouble)


def interpolation(edges, roots, points):
    panels = np.clip(np.searchsorted(edges, points) - 1, 0, len(edges) - 2)
    local = 2 * (points - edges[panels]) / np.diff(edges)[panels] - 1
    rows = chebvander(local.astype(float), ORDER - 1) @ np.linalg.inv(chebvander(roots, ORDER - 1))
    matrix = np.zeros((len(points), len(edges) - 1, ORDER))
    matrix[np.arange(len(points)), panels] = rows
    return matrix.reshape(len(points), -1)


def capacity(ratios, shifts, gap):
    edges = panel_edges(gap)
    roots = -np.cos(np.pi * (np.arange(ORDER) + 0.5) / ORDER)
    nodes = (edges[:-1, None] + np.diff(edges)[:, None] * (1 + roots) / 2).ravel()
    points = np.concatenate([shift + ratio * nodes for ratio, shift in zip(ratios, shifts)])
    distances = np.abs(points[:, None] - points) / UNIT
    for m, ratio in enumerate(ratios):
        own = slice(m * len(nodes), (m + 1) * len(nodes))
        distances[own, own] = ratio
    kernel = -np.log(distances).astype(float)
    spread = interpolation(edges, roots, points)
    response = np.outer(spread.mean(0), spread.mean(0)) / 5
    values = [0, 1]
    while abs(values[-1] - values[-2]) > 1e-13 * values[-1]:
        copies = np.kron(np.eye(len(ratios)), response)
        system = np.eye(len(points)) + copies @ kernel
        response = spread.T @ np.linalg.solve(system, copies @ spread)
        values.append(UNIT * np.exp(-1 / response.sum()))
    return values[-1]


if __name__ == "__main__":
    first, middle, last, gap = map(float, sys.argv[1:])
    print(f"{capacity([first, middle, last], [0, 1 - last - gap - middle, 1 - last], gap):.12g}")
