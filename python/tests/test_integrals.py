"""Integrals and capacities, against exact values and the program."""
import math
import threading
from typing import Any

import numpy as np
import pytest
from support import assert_close, program

import hbem


def test_the_cantor_measures_fourier_transform() -> None:
    exact = np.exp(7j / 2) * np.prod(np.cos(7 / 3.0 ** np.arange(1, 40)))
    integral = hbem.integrate("cantor-set", lambda x: np.exp(7j * x))
    assert abs(complex(integral) - exact) <= 1e-10
    with pytest.raises(TypeError, match="not real"):
        float(integral)


@pytest.mark.parametrize("screen, f, exact", [
    ("vicsek", lambda x: x[:, 0] ** 2, 7 / 20),
    ("square", lambda x: x[:, 0] * x[:, 1] ** 2, 1 / 6),
    ("cantor-set", lambda x: 2, 2),
    ("cantor-set", lambda x: [len(point) for point in x], 1),
])
def test_exact_moments(screen: str, f: Any, exact: float) -> None:
    assert float(hbem.integrate(screen, f)) == pytest.approx(exact, rel=1e-12)


def test_a_double_integral_gives_each_screen_its_own_points() -> None:
    integral = hbem.integrate("cantor-set", lambda x, y: x[:, 0] ** 2 * y[:, 1],
                              with_screen="square", with_weights=[0.25] * 4)
    assert float(integral) == pytest.approx(3 / 8 / 2, rel=1e-12)


def test_the_intervals_singular_integrals() -> None:
    assert float(hbem.integrate("interval", energy=0.5)) == pytest.approx(8 / 3, rel=1e-10)
    assert float(hbem.integrate("interval", potential=0, map=1)) == pytest.approx(-1, rel=1e-10)


@pytest.mark.parametrize("words, keywords", [
    ("--f 'cos(x)' --level 4 --hessian-bound 1",
     dict(f=np.cos, level=4, hessian_bound=1)),
    ("--f 'cos(x)' --h 0.01 --gradient-bound 1", dict(f=np.cos, h=0.01, gradient_bound=1)),
    ("--f x --chaos 1000", dict(f=lambda x: x, chaos=1e3)),
    ("--f x --chaos 1000 --seed 7 --weights 0.2,0.8",
     dict(f=lambda x: x, chaos=1000, seed=7, weights=(0.2, 0.8))),
    ("--potential 0.3 --map 2 --level 5", dict(potential=0.3, map=2, level=5)),
    ("--energy 0.2 --with-weights 0.3,0.7 --tol 1e-6",
     dict(energy=0.2, with_weights=(0.3, 0.7), tol=1e-6)),
    ("--helmholtz 5 --ambient 2 --level 4 --c-osc 1",
     dict(helmholtz=5, ambient=2, level=4, c_osc=1)),
])
def test_each_option_gives_the_programs_integral(words: str, keywords: Any) -> None:
    stored = program(f"integrate uneven-cantor {words}")
    integral = hbem.integrate("uneven-cantor", **keywords)
    assert_close(integral.value, complex(stored["re"], stored["im"]))
    for key in ("nodes", "error_bound", "error_estimate"):
        assert_close(getattr(integral, key), np.float64(stored[key]), 1e-9)
    assert (integral.no_bound_reason is None) == (stored["error_bound"] is not None)


def test_an_integrand_runs_on_the_calling_thread_and_owns_its_points() -> None:
    callers, kept = set(), []

    def f(x: Any) -> Any:
        callers.add(threading.get_ident())
        kept.append(x)
        return x

    threads = hbem.machine().threads
    hbem.integrate("cantor-set", f, level=15, threads=2)
    assert callers == {threading.get_ident()}
    assert hbem.machine().threads == threads
    assert_close(np.concatenate(kept), hbem.Screen("cantor-set").mesh(level=15).barycentres)


@pytest.mark.parametrize("keywords, message", [
    ({}, "give one of f"),
    (dict(f=np.cos, energy=0.1), "give one of f"),
    (dict(f="x**2"), "f must be a function"),
    (dict(f=lambda x: x[0]), r"f returned shape \(1,\)"),
    (dict(f=lambda x: math.inf), "infinite at the node"),
    (dict(potential=0.1), "potential and map go together"),
    (dict(potential=0.1, map=0), "^map is 0"),
    (dict(energy=0.9), "diverges"),
    (dict(energy=0.1, with_screen="interval"), "with_screen applies only with f"),
    (dict(f=np.cos, seed=3), "seed applies only with chaos"),
    (dict(f=np.cos, chaos=-1), "chaos is -1"),
    (dict(f=np.cos, weights=[]), "one weight for each map"),
    (dict(f=np.cos, with_weights=[0.5, 0.5]), "^with_weights does not apply"),
])
def test_a_bad_integral_is_refused(keywords: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        hbem.integrate("cantor-set", **keywords)


def test_the_intervals_capacity_and_its_arcsine_law() -> None:
    result = hbem.capacity("interval", tol=1e-8, charges_level=3)
    assert abs(float(result) / 0.25 - 1) <= result.error_estimate <= 1e-8
    assert_close(result.charges, np.diff(np.arcsin(np.linspace(-1, 1, 9))) / np.pi, 1e-6)


def test_a_capacity_is_the_programs() -> None:
    stored = program("capacity cantor-dust --ambient 2 --tol 1e-5")
    result = hbem.capacity("cantor-dust", ambient=2, tol=1e-5)
    assert_close(result.value, stored["capacity"])
    assert result.charges is None
