"""What a Python user takes for granted."""
import array
import gc
import inspect
import linecache
import itertools
import os
import pickle
import pydoc
import signal
import sys
import threading
import time
import traceback
import warnings
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

import numpy as np
import pytest
from support import ROOT, assert_close

import hbem
from hbem import _call, _library, _progress

POINTS = np.array([[0, 1], [2, 3], [4, 5], [6, 7]], float)
ANGLES = [10, 100, 200]


def read_only(values: Any) -> Any:
    return np.frombuffer(values.tobytes()).reshape(values.shape)


def misaligned(values: Any) -> Any:
    return np.frombuffer(b"\0" + values.tobytes(), offset=1).reshape(values.shape)


@pytest.mark.parametrize("convert", [
    lambda a: a.tolist(), lambda a: [tuple(map(Fraction, row)) for row in a],
    lambda a: [array.array("f", row) for row in a], lambda a: a.data, read_only, misaligned,
    np.asfortranarray, lambda a: a[::-1].copy()[::-1], lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    *(lambda a, kind=kind: a.astype(kind) for kind in ("u1", "i8", "f2", "f4", ">f8", "g", "c16")),
])
def test_any_array_like_goes_in(convert: Callable[[Any], Any]) -> None:
    def fields(same: Callable[[Any], Any]) -> Any:
        solution = hbem.solve("cantor-set", 1, level=2, direction=same(POINTS),
                              source=same(POINTS + 1))
        return solution.near_field(same(POINTS)), solution.far_field(same(POINTS))[..., 1]
    assert np.array_equal(fields(convert), fields(np.array))


def test_a_note_is_one_warning_at_the_users_line() -> None:
    with pytest.warns(hbem.HbemWarning, match="too coarse") as caught:
        hbem.solve("cantor-set", 50, level=1)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(), pytest.raises(hbem.HbemWarning, match="too coarse"):
        warnings.simplefilter("error")
        hbem.solve("cantor-set", 50, level=1)


def test_every_keyword_stands_for_a_term_of_the_library() -> None:
    assert _call.KEYWORDS.keys() <= set(_library.listed(_library.lib.hbem_term))


def test_a_missed_tolerance_carries_the_best_result() -> None:
    reference = hbem.solve("cantor-set", 2, tol=1e-10)
    solution = hbem.solve("cantor-set", 2, tol=1e-16)
    for ask, expected in [
            (lambda: solution.scattering_cross_section, reference.scattering_cross_section),
            (lambda: solution.far_field(ANGLES), reference.far_field(ANGLES)),
            (lambda: solution.total_field(POINTS), reference.total_field(POINTS)),
            (lambda: hbem.capacity("cantor-set", tol=1e-16),
             hbem.capacity("cantor-set", tol=1e-10)),
            (lambda: hbem.integrate("interval", energy=0.5, tol=1e-16), np.float64(8 / 3))]:
        with pytest.raises(hbem.ToleranceError, match="1e-16") as caught:
            ask()
        missed = pickle.loads(pickle.dumps(caught.value))
        assert str(missed) == str(caught.value)
        assert_close(getattr(missed.result, "value", missed.result),
                     getattr(expected, "value", expected), 1e-9)
        assert 1e-16 < missed.error_estimate < 1e-10
    assert 1e-16 < solution.error_estimate < 1e-10


class Mine(BaseException):
    pass


def fail(*arguments: object) -> float:
    raise Mine(len(arguments))


@pytest.mark.parametrize("work", [
    lambda: hbem.solve("cantor-set", 1, level=2, field=fail),
    lambda: hbem.solve("cantor-set", 1, field=fail).far_field(0),
    lambda: hbem.solve("cantor-set", 1, progress=fail).far_field(0),
    lambda: hbem.capacity("cantor-set", progress=fail),
    lambda: hbem.integrate("cantor-set", fail),
    lambda: hbem.integrate("cantor-set", fail, with_screen="square", level=6),
    lambda: hbem.integrate("cantor-set", lambda x: float(hbem.integrate("square", fail))),
])
def test_an_exception_in_a_callback_comes_out_as_itself(work: Callable[[], object]) -> None:
    with pytest.raises(Mine) as caught:
        work()
    assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "fail"


def test_a_callback_may_use_the_package_but_not_its_own_solution() -> None:
    other = hbem.solve("cantor-set", 2, level=2, source=(0.5, 1))
    moved = hbem.Screen("cantor-set").placed(shift=(0, -1))
    twice = hbem.solve(moved, 2, level=2, field=other.near_field)
    assert 0 < twice.scattering_cross_section < other.scattering_cross_section
    with pytest.raises(RuntimeError, match="callback of its own solver"):
        other.with_waves(field=other.near_field)
    assert other.scattering_cross_section > 0


def test_a_solution_stopped_at_any_stage_goes_on_to_the_right_answer() -> None:
    expected = hbem.solve("cantor-set", 20, tol=1e-8).far_field(ANGLES)
    stopped_in: set[str] = set()

    def interrupt_each_stage_once(stage: str, fraction: float) -> None:
        assert 0 <= fraction <= 1
        if stage not in stopped_in:
            stopped_in.add(stage)
            raise KeyboardInterrupt

    solution = hbem.solve("cantor-set", 20, tol=1e-6, progress=interrupt_each_stage_once)
    for stops in itertools.count():
        try:
            found = solution.far_field(ANGLES)
            break
        except KeyboardInterrupt:
            pass
    assert stops == len(stopped_in) >= 3
    assert_close(found, expected, 1e-6)


@pytest.fixture
def no_forced_switches() -> Iterator[None]:
    """Another thread then runs only when this one lets go of the GIL."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    yield
    sys.setswitchinterval(interval)


def is_in_near_field(thread: threading.Thread) -> bool:
    """The calls that set the threads, just before and after, let go of the GIL too."""
    frame = sys._current_frames().get(thread.ident or 0)
    return (frame is not None and frame.f_locals.get("function") == _library.lib.hbem_near_field
            and "function(" in linecache.getline(frame.f_code.co_filename, frame.f_lineno))


def many_points(count: int) -> Any:
    return np.random.default_rng(1).uniform(-1, 2, (count, 2))


@pytest.mark.usefixtures("no_forced_switches")
def test_ctrl_c_stops_the_library_and_leaves_the_solution_usable() -> None:
    solution = hbem.solve("cantor-set", 200, level=8, solver="dense")
    expected = solution.near_field(POINTS)
    is_over = threading.Event()

    def press_ctrl_c() -> None:
        while not is_over.wait(0.001):
            if is_in_near_field(threading.main_thread()):
                return os.kill(os.getpid(), signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press_ctrl_c).start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            solution.near_field(many_points(10**6))
    finally:
        is_over.set()
        signal.signal(signal.SIGINT, handler)
    assert "_on_progress" in [entry.name for entry in caught.traceback], "it ran to its end"
    assert np.array_equal(solution.near_field(POINTS), expected)


def test_ctrl_c_on_entering_any_function_comes_out_and_leaves_no_trace() -> None:
    solution = hbem.solve("cantor-set", 2, level=2, threads=1, field=lambda x: 1)
    expected, threads = solution.far_field(0), hbem.machine().threads
    countdown = 0

    def interrupt(frame: Any, event: str, argument: object) -> None:
        nonlocal countdown
        if frame.f_code.co_flags & inspect.CO_GENERATOR:
            return  # closing one is traced too, where no signal is handled
        countdown -= 1
        if countdown == 0:
            raise KeyboardInterrupt

    gc.collect()  # or another test's finalisers may run within this one
    for entries in itertools.count(1):
        countdown = entries
        try:
            sys.settrace(interrupt)
            solution.with_waves(field=lambda x: 2).far_field(0)
            break
        except KeyboardInterrupt:
            # Here the traceback keeps its frames alive, as a notebook does.
            assert (solution.far_field(0), hbem.machine().threads) == (expected, threads)
        finally:
            sys.settrace(None)
    assert entries > 50 and countdown > 0, "an interrupt was lost"


@pytest.mark.usefixtures("no_forced_switches")
def test_the_gil_is_released() -> None:
    solution, points = hbem.solve("cantor-set", 20, level=6), many_points(10**4)
    was_seen = False

    def work() -> None:
        for _ in range(500):
            if not was_seen:
                solution.near_field(points)

    worker = threading.Thread(target=work)
    worker.start()
    while worker.is_alive():
        was_seen |= is_in_near_field(worker)
        time.sleep(0.001)
    assert was_seen


def test_threads_share_a_screen_and_a_solution() -> None:
    screen = hbem.Screen("cantor-set")

    def far_field(k: float) -> Any:
        return hbem.solve(screen, k, tol=1e-8, threads=1).far_field(ANGLES)

    shared = hbem.solve(screen, 3, tol=1e-8)
    points = [(0.1, 10.0**-digits) for digits in range(6)]
    with ThreadPoolExecutor(4) as pool:
        far, near = pool.map(far_field, range(1, 9)), pool.map(shared.near_field, points)
        assert_close(list(far), [far_field(k) for k in range(1, 9)], 2e-8)
        assert_close(list(near), hbem.solve("cantor-set", 3, tol=1e-8).near_field(points), 2e-8)


def test_a_solution_keeps_alive_what_it_needs_and_no_longer() -> None:
    def field(x: Any) -> Any:
        return np.exp(2j * x[:, 0])

    screen = hbem.Screen("cantor-set")
    first = hbem.solve(screen, 2, tol=1e-8)
    solution = first.with_waves(field=field)
    setattr(field, "cycle", solution)
    needs = [weakref.ref(need) for need in (field, screen._handle, first._solver.handle)]
    del field, screen, first
    gc.collect()
    expected = hbem.solve("cantor-set", 2, tol=1e-8, direction=(1, 0)).far_field(ANGLES)
    assert_close(solution.far_field(ANGLES), expected, 2e-8)
    del solution
    gc.collect()
    assert [need() for need in needs] == [None] * 3


def test_a_cycle_frees_a_child_before_its_parent(monkeypatch: pytest.MonkeyPatch) -> None:
    freed: list[int] = []
    monkeypatch.setattr(_library, "lib", SimpleNamespace(
        hbem_thing_free=lambda pointer: freed.append(pointer[0])))
    cycle: list[Any] = [None]
    for depth in range(3):
        cycle.append(_library.Handle("thing", _library.ffi.new("int *", depth), cycle[-1]))
    cycle.append(cycle)
    del cycle
    gc.collect()
    assert freed == [2, 1, 0]


def test_a_solution_says_why_it_does_not_pickle() -> None:
    with pytest.raises(TypeError, match="pass on the arrays"):
        pickle.dumps(hbem.solve("cantor-set", 1))


def test_a_bar_or_a_trace_shows_only_when_asked_for(capsys: pytest.CaptureFixture[str],
                                                    monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_progress, "_DELAY_SECONDS", 0)
    hbem.capacity("cantor-set")
    assert capsys.readouterr() == ("", "")
    hbem.capacity("cantor-set", verbose=True)
    assert "error of the capacity" in capsys.readouterr().err
    hbem.capacity("cantor-set", progress=True)
    assert "%|" in capsys.readouterr().err
    bar = _progress.Bar()
    for stage, fraction in [("merging", 0.9), ("far field", 0.25)]:
        bar(stage, fraction)
    assert str(bar._bar).startswith("far field:  25%|")
    bar.close()


def public_members() -> Iterator[tuple[str, Any]]:
    for module in (hbem, hbem.plot):
        for name in module.__all__:
            member = getattr(module, name)
            yield name, member
            if inspect.isclass(member):
                yield from ((f"{name}.{key}", getattr(member, key)) for key in vars(member)
                            if not key.startswith("_") and getattr(member, key) is not None)


def test_every_public_name_has_a_docstring() -> None:
    members = dict(public_members())
    assert {"solve", "Solution.far_field", "Screen.diameter", "near_field"} <= members.keys()
    assert [name for name, member in members.items() if not member.__doc__] == []


def test_help_does_not_spell_out_numpys_types() -> None:
    assert [name for name, member in public_members()
            if "numpy.dtype" in pydoc.render_doc(member)] == []


@pytest.mark.parametrize("make, expected", [
    (lambda: hbem.Screen("cube").placed(shift=[2]), "'cube': 1 part in R^3, dimension 3"),
    (lambda: hbem.Screen("square").mesh(level=2), "16 elements in R^2"),
    (lambda: hbem.solve("cantor-set", 2, level=2), "'cantor-set' at k = 2: 1 wave in R^2, 4 elem"),
    (lambda: hbem.capacity("interval", charges_level=9), "Capacity(value=0.2"),
    (lambda: hbem.integrate("square", lambda x: 1, level=1), "Integral(value=(1+0j), nodes=4)"),
    (lambda: hbem.load(ROOT / "tests/cli/format1/finished"), "4 wavenumbers from 1 to 4"),
])
def test_a_repr_is_one_useful_line(make: Callable[[], object], expected: str) -> None:
    shown = repr(make())
    assert expected in shown and "\n" not in shown
