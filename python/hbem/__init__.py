"""Acoustic scattering by fractal screens, and quadrature on self-similar sets.

>>> screen = hbem.Screen("cantor-dust", rho=0.3)
>>> solution = hbem.solve(screen, k=5, direction=(0, 1, -1), tol=1e-4)
>>> solution.far_field(theta_deg=[0, 30], phi_deg=[0, 90, 180]).shape
(2, 3)

`Screen` describes a set; `solve`, `assemble`, `capacity` and `integrate` work on it; `load` reads
what the program stored; and `hbem.plot` draws. Bad input raises ValueError, too little memory
MemoryError, and a missed tolerance ToleranceError. Notes are warnings of the category HbemWarning.
"""
from . import plot
from ._capacity import Capacity, capacity
from ._errors import HbemWarning, ToleranceError
from ._integrals import Integral, integrate
from ._machine import Machine, choose_blas_kernels as _choose_blas_kernels, machine
from ._results import Results, load
from ._scattering import assemble, solve
from ._screen import Maps, Mesh, MeshGaps, Screen, Thresholds, screens
from ._solution import Solution

__all__ = [
    "Capacity", "HbemWarning", "Integral", "Machine", "Maps", "Mesh", "MeshGaps", "Results",
    "Screen", "Solution", "Thresholds", "ToleranceError", "assemble", "capacity", "integrate",
    "load", "machine", "plot", "screens", "solve",
]

_choose_blas_kernels()
__version__: str = machine().version
