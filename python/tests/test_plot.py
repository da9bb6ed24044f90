"""Pictures hold the right numbers in the right places, and can be rendered."""
import io
from collections.abc import Iterator
from typing import Any

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from support import ROOT, assert_close

import hbem
from hbem import plot

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def render_and_close() -> Iterator[None]:
    yield
    for number in pyplot.get_fignums():
        figure = pyplot.figure(number)
        figure.set_layout_engine("none")  # which would take most of the time
        figure.savefig(io.BytesIO(), format="raw", dpi=20)
    pyplot.close("all")


@pytest.fixture
def ax() -> Any:
    return pyplot.figure().add_subplot()


@pytest.fixture(scope="module")
def in_plane() -> hbem.Solution:
    return hbem.solve("uneven-cantor", 6, level=3, direction=[(1, -1), (0, -1)])


@pytest.fixture(scope="module")
def in_space() -> hbem.Solution:
    return hbem.solve("twisted-dust", 3, level=2, direction=(1, 2, -2))


def test_a_screen_is_drawn_on_the_given_axes(ax: Any) -> None:
    returned = plot.screen("twisted-dust", level=2, ax=ax, color="red")
    mesh, (discs,) = hbem.Screen("twisted-dust").mesh(level=2), ax.collections
    assert_close(np.array(discs.get_offsets()), mesh.barycentres)
    ax.figure.canvas.draw()  # which sizes the discs
    radii = discs.get_transforms()[:, 0, 0]
    assert_close(2 * radii, mesh.diameters)
    assert discs.get_facecolor().tolist() == [[1, 0, 0, 1]]
    assert returned is ax and len(pyplot.get_fignums()) == 1


def test_a_line_gets_fine_dashes_and_a_solid_3d_axes() -> None:
    line: Any = plot.screen("cantor-set")
    dashes = np.array(line.collections[0].get_segments())[..., 0]
    assert_close([dashes.min(), dashes.max()], [0, 1])
    assert np.ptp(dashes, axis=1).max() < 1 / 300
    assert plot.screen("sierpinski-tetrahedron", level=2).name == "3d"


def test_a_far_field_curve(in_plane: hbem.Solution, in_space: hbem.Solution, ax: Any) -> None:
    polar: Any = plot.far_field(in_plane, wave=1)
    radians, values = polar.lines[0].get_data()
    assert (polar.name, polar.get_ylabel()) == ("polar", r"$|u^\infty|$")
    assert_close(values, abs(in_plane.far_field(np.degrees(radians))[1]))
    plot.far_field(in_space, phi_deg=40, ax=ax)
    degrees, values = ax.lines[0].get_data()
    assert_close(values, abs(in_space.far_field(degrees, 40)))


def test_a_far_field_map(in_space: hbem.Solution, ax: Any) -> None:
    hemisphere: Any = plot.far_field(in_space)
    plot.far_field(in_space, ax=ax)
    for axes, unit, last in [(hemisphere, 180 / np.pi, 90), (ax, 1, 180)]:
        drawn = axes.collections[0]
        phi, theta = drawn.get_coordinates()[0, :, 0], drawn.get_coordinates()[:, 0, 1]
        assert theta[-1] == last
        assert_close(drawn.get_array().ravel(), abs(in_space.far_field(theta, unit * phi)).ravel())


def test_a_near_field_map_has_its_first_list_across(in_space: hbem.Solution, ax: Any) -> None:
    x, z = np.linspace(-1, 2, 5), np.linspace(-1, 1, 4)
    plot.near_field(in_space, x, 1, z, ax=ax, vmax=2)
    field, screen = ax.collections
    expected = in_space.total_field([(a, 1, c) for c in z for a in x])
    assert_close(field.get_array().ravel(), expected.real)
    assert (field.norm.vmax, ax.get_ylabel()) == (2, "$z$")
    assert len(screen.get_offsets()) > 0 and not screen.get_offsets()[:, 1].any()


def test_a_near_field_along_a_line(in_plane: hbem.Solution, ax: Any) -> None:
    plot.near_field(in_plane, 0.3, [1, 2, 3], total=False, part="abs", ax=ax)
    expected = in_plane.near_field([(0.3, 1), (0.3, 2), (0.3, 3)])[0]
    assert_close(ax.lines[0].get_ydata(), abs(expected))


def test_a_density(in_plane: hbem.Solution, in_space: hbem.Solution, ax: Any) -> None:
    plot.density(in_space, level=3, part="imag", ax=ax)
    assert_close(ax.collections[0].get_array(), in_space.density(level=3).imag)
    graph: Any = plot.density(in_plane, wave=-1, level=4)
    assert_close(graph.lines[0].get_ydata(), abs(in_plane.density(level=4)[1]))
    solid = hbem.solve("sierpinski-tetrahedron", 1, level=1)
    assert plot.density(solid, level=2).name == "3d"


def test_a_high_density_is_light_as_in_the_program(in_space: hbem.Solution, ax: Any) -> None:
    plot.density(in_space, level=2, ax=ax)
    (dots,) = ax.collections
    values = dots.get_array()
    low, high = dots.to_rgba(np.array([values.min(), values.max()]))[:, :3].mean(axis=1)
    assert low < 0.25 and high > 0.6
    assert dots.colorbar.ax.get_ylabel() == "|density|"


def pixels_above_and_below(ax: Any, x: float, y: float) -> Any:
    ax.figure.canvas.draw()
    across, up = ax.transData.transform((x, y)).astype(int)
    return np.asarray(ax.figure.canvas.buffer_rgba())[::-1][up - 2:up + 3, across, :3]


def test_openings_show_white_in_a_black_wall(ax: Any) -> None:
    holes = hbem.solve("cantor-set", 2, level=2, aperture=True)
    plot.near_field(holes, np.linspace(-1, 2, 7), [-1, 1], ax=ax, cmap="autumn")
    for x, shade in [(-0.5, 0), (0.025, 255), (0.5, 0), (0.975, 255)]:
        assert (pixels_above_and_below(ax, x, 0) == shade).all(), x


def test_an_opening_seen_from_the_front_does_not_hide_the_field(ax: Any) -> None:
    holes = hbem.solve("square", 1, level=1, aperture=True)
    plot.near_field(holes, [-1, 2], [-1, 2], 0, ax=ax, cmap="autumn")
    # These colours have full red and no blue.
    assert (pixels_above_and_below(ax, 0.5, 0.5)[:, ::2] == (255, 0)).all()
    assert pixels_above_and_below(ax, 0.5, 0)[:, 0].min() < 200


def test_stored_results_give_their_screen_and_refuse_the_rest(ax: Any) -> None:
    stored: Any = hbem.load(ROOT / "tests/cli/format1/finished")
    plot.screen(stored, level=1, ax=ax)
    assert len(ax.collections[0].get_offsets()) == stored.screen.mesh_count(level=1)
    for draw in (lambda: plot.far_field(stored), lambda: plot.density(stored),
                 lambda: plot.near_field(stored, [0, 1], [0, 1], 1)):
        with pytest.raises(ValueError, match="needs a Solution .* not Results; draw its arrays"):
            draw()


def test_a_bad_picture_is_refused_before_a_figure_opens(in_plane: hbem.Solution,
                                                        in_space: hbem.Solution) -> None:
    for draw, message in [(lambda: plot.far_field(in_plane, wave=2), "wave is 2"),
                          (lambda: plot.density(in_plane, part="phase"), "part is 'phase'"),
                          (lambda: plot.near_field(in_space, [0, 1], [0, 1]), "give z"),
                          (lambda: plot.near_field(in_plane, 0, 1), "one or two of")]:
        with pytest.raises(ValueError, match=message):
            draw()
    assert not pyplot.get_fignums()
