"""Keywords as the library's options. The library checks their ranges and combinations."""
import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ._arguments import choice, finite_reals, flag, integer, numbers, only_with, real
from ._call import Call
from ._library import Handle, ffi, lib

# In the order of hbem_rule and hbem_solver_kind.
RULES = ("barycentre", "high-order")
_SOLVERS = ("auto", "dense", "recursive")
_METHODS = ("galerkin", "collocation")

_LARGEST_UINT64 = 2**64 - 1

Converter = Callable[[str, Any], tuple[Any, ...]]


def _one(convert: Callable[[str, Any], object]) -> Converter:
    return lambda name, value: (convert(name, value),)


def _weights(name: str, value: object) -> tuple[int, Any]:
    weights = finite_reals(name, value)
    if weights.ndim != 1 or weights.size == 0:
        raise ValueError(f"{name} has shape {weights.shape}; give one weight for each map")
    return weights.size, ffi.from_buffer("double[]", weights)


def _index(name: str, value: object) -> tuple[float, float]:
    if isinstance(value, str):
        try:
            value = complex(re.sub("i$", "j", "".join(value.split())))
        except ValueError:
            raise ValueError(f"{name} is {value!r}; give a number such as 1.31+0.05j") from None
    index = numbers(name, value)
    return real(name, index.real), real(name, index.imag)


def _chaos(name: str, value: tuple[object, object]) -> tuple[int, int]:
    samples, seed = value
    return (integer(name, samples, 1, _LARGEST_UINT64),
            1 if seed is None else integer("seed", seed, 0, _LARGEST_UINT64))


def _bounds(name: str, value: tuple[object, object]) -> tuple[float, ...]:
    return tuple(math.nan if bound is None else real(keyword, bound)
                 for keyword, bound in zip(("gradient_bound", "hessian_bound"), value))


# For each keyword, its setter and what makes the setter's arguments.
_SETTERS: dict[str, tuple[Any, Converter]] = {
    "tol": (lib.hbem_options_set_tolerance, _one(real)),
    "h": (lib.hbem_options_set_h, _one(real)),
    "level": (lib.hbem_options_set_level, _one(integer)),
    "ambient": (lib.hbem_options_set_ambient, _one(integer)),
    "h_quad": (lib.hbem_options_set_h_quad, _one(real)),
    "quad_level": (lib.hbem_options_set_quad_level, _one(integer)),
    "rule": (lib.hbem_options_set_rule, _one(partial(choice, choices=RULES))),
    "solver": (lib.hbem_options_set_solver, _one(partial(choice, choices=_SOLVERS))),
    "collocation_map": (lib.hbem_options_set_collocation, _one(integer)),
    "index": (lib.hbem_options_set_index, _index),
    "aperture": (lib.hbem_options_set_aperture, _one(flag)),
    "weights": (lib.hbem_options_set_weights, _weights),
    "with_weights": (lib.hbem_options_set_second_weights, _weights),
    "c_osc": (lib.hbem_options_set_c_osc, _one(real)),
    "chaos": (lib.hbem_options_set_chaos, _chaos),
    "derivative_bounds": (lib.hbem_options_set_derivative_bounds, _bounds),
}


def make_options(call: Call, **keywords: object) -> Handle:
    """Options from the keywords that are not None."""
    options = call.create("options", lib.hbem_options_create)
    for name, value in keywords.items():
        if value is not None:
            setter, convert = _SETTERS[name]
            # Setters only store, so nothing else can go wrong.
            if setter(options.pointer, *convert(name, value)) != lib.HBEM_OK:
                raise MemoryError(f"there is no room for {name}")
    return options


def collocation(method: str, collocation_map: int | None) -> int | None:
    """The map at whose fixed point to collocate; None for Galerkin."""
    is_collocation = _METHODS[choice("method", method, _METHODS)] == "collocation"
    only_with("collocation_map", collocation_map, is_collocation, "method='collocation'")
    return 1 if is_collocation and collocation_map is None else collocation_map
