"""What the pictures show is true, as measured in a figure's own units."""

import re

import numpy as np
import pytest

import exactlp
from exactlp.teaching.pictures.scene import PALETTE
from exactlp.trusted.numbers import parse_number
from tests.support import parse
from tests.teaching import reader
from tests.teaching.models import example, generated, oddly_named, textbook

colors = pytest.importorskip("matplotlib.colors")


def drawn(figure, colour, is_filled=True):
    """The corners of each shape of this colour."""
    (axes,) = figure.axes
    return [
        (patch.get_transform() - axes.transData).transform(patch.get_xy())
        for patch in axes.patches
        if hasattr(patch, "get_xy")
        and patch.get_closed() == is_filled
        and colors.to_hex(patch.get_facecolor() if is_filled else patch.get_edgecolor())
        == PALETTE[colour][0]
    ]


def rounded(points):
    return {tuple(point) for point in np.round(points, 6).tolist()}


def test_the_region_has_its_true_vertices_and_is_not_clipped():
    figure = exactlp.explain(example("pottery")).figure()
    assert rounded(drawn(figure, "region")[0]) == {(0, 0), (8, 0), (5, 4.5), (2, 6), (0, 6)}


def test_a_far_vertex_does_not_shrink_the_rest_to_a_speck():
    problem = parse("min\n x + y\nst\n x + 2 y >= 4\n 3 x + y >= 3\nbounds\n x <= 1e9\nend")
    assert 4 < exactlp.explain(problem).figure().axes[0].get_xlim()[1] < 40


def test_the_weighted_normals_close_up():
    figure = exactlp.explain(example("breakfast")).figure("normals")
    tips = [drawn(figure, colour)[0][0] for colour in ("blue", "orange", "green")]
    assert np.array(tips) == pytest.approx(np.array([[2, 4], [5, 5], [0, 0]]))


def test_the_hyperplane_parts_the_cone_from_b():
    found = exactlp.farkas([[4, 2, 1], [1, 3, 3]], [10, 1])
    figure, y = found.figure(), np.array(found.y, dtype=float)
    assert max(drawn(figure, "region")[0] @ y) == pytest.approx(0, abs=1e-9)
    assert drawn(figure, "purple", is_filled=False)[0] @ y == pytest.approx([0, 0], abs=1e-9)
    assert (10, 1) in rounded(drawn(figure, "red")[-1])


@pytest.mark.parametrize("method", ["wei", "murty"])
def test_the_ellipse_and_the_drop_fit_in_the_region(method):
    figure = exactlp.explain(example("pottery"), method).figure("path", step=6)
    outline = max(drawn(figure, "ink"), key=len)
    slacks = [14, 24, 6, 0, 0] - outline @ np.array([[1, 3, 0, -1, 0], [2, 2, 1, 0, -1]])
    assert len(outline) > 30
    assert -1e-6 < slacks.min() < 0.05


def test_three_variables_name_the_faces_and_the_optimum():
    labels = {
        text.get_text() for text in exactlp.explain(example("workshop")).figure().axes[0].texts
    }
    assert {"wood", "labour", "stools ≤ 20", "(400/7, 500/21, 0)"} <= labels
    assert "varnish" not in labels


def test_odd_names_are_drawn_as_text():
    figure = exactlp.explain(oddly_named("optimal", shift=2)).figure()
    assert "$x$" in [text.get_text() for text in figure.axes[0].texts if not text.get_parse_math()]
    assert figure._repr_png_().startswith(b"\x89PNG")


def caption(found, name):
    figure = found.html().partition(f'data-picture="{name}"')[2]
    return re.sub("<.*?>", "", figure.partition("<figcaption>")[2].partition("</figcaption>")[0])


def has_one_scale(figure):
    (x, y), (right, top) = figure.axes[0].transData.transform([(0, 0), (1, 1)])
    return right - x == pytest.approx(top - y)


@pytest.mark.parametrize("name", ["wyndor", "chvatal"])
def test_the_drop_is_round(name):
    outline = max(drawn(exactlp.explain(textbook(name), "murty").figure("path", 5), "ink"), key=len)
    assert len(outline) > 30
    if name == "chvatal":  # a picture of space has no units, but only a share of each side
        outline = outline * (540, 430)
    assert np.ptp(outline[:, 0]) == pytest.approx(np.ptp(outline[:, 1]), rel=0.01)


def test_normals_are_drawn_and_spoken_of_only_at_one_scale():
    long = parse("max\n x + 90 y\nst\n a: x + 100 y <= 100\n b: x <= 50\nend")
    for problem, is_true in (textbook("wyndor"), True), (long, False):
        found = exactlp.explain(problem, "murty")
        assert has_one_scale(found.figure("region")) == is_true
        assert ("normals" in caption(found, "region")) == is_true
        assert has_one_scale(found.figure("normals"))
        assert has_one_scale(found.figure("path"))


def test_each_shifted_row_is_in_the_picture_where_the_step_says_it_is():
    found = exactlp.explain(textbook("wyndor"), "popov")
    figure = found.figure("path", 1)
    assert re.search(r"plant1 +violated by 6 +26 ", found.text())
    assert drawn(figure, "blue", is_filled=False)[-1][:, 0] == pytest.approx([30, 30])
    assert figure.axes[0].get_xlim()[1] > 30 > 15 > found.figure("path").axes[0].get_xlim()[1]


def test_a_conflict_of_equations_is_drawn_within_one_of_them():
    found = exactlp.explain(textbook("arb"))
    ((up, mid),) = [line.T for line in drawn(found.figure(), "orange", is_filled=False)]
    assert 120 * up + 100 * mid + 80 * (1 - up - mid) == pytest.approx([100, 100])
    assert caption(found, "region").startswith("The plane of bond, which fixes down.")


def test_a_caption_speaks_of_an_arrow_only_if_one_is_drawn():
    rows = ["a: x + y + z = 1\n b: x + y + z = 2", "a: x + y + z <= 1\n b: x + y + z >= 2"]
    for text, has_arrow in zip(rows, (False, True), strict=True):
        found = exactlp.explain(parse(f"min\n x\nst\n {text}\nend"))
        heads = [
            shape for shape in drawn(found.figure(), "orange") if np.ptp(shape) and len(shape) == 4
        ]
        assert ("arrow" in caption(found, "region")) == has_arrow
        assert any(np.ptp(shape, axis=0).max() < 0.04 for shape in heads) == has_arrow


def test_the_simplex_method_s_point_moves_from_vertex_to_vertex():
    found = exactlp.explain(textbook("wyndor"), "simplex")
    edges = [rounded(line) for line in drawn(found.figure("path"), "ink", is_filled=False)]
    assert edges == [{(0, 0), (0, 6)}, {(0, 6), (2, 6)}]


def test_the_projection_is_the_range_of_the_variable_that_is_left():
    figure = exactlp.explain(textbook("wyndor"), "fourier").figure("path", 3)
    assert sorted(drawn(figure, "ink", is_filled=False)[-1][:, 1]) == pytest.approx(
        [0, 36], abs=1e-6
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_vertices_that_are_described_are_the_region_s(seed):
    problem = generated(100 + seed, width=2 + seed % 2)
    found = exactlp.explain(problem)
    for said, rest in re.findall(r'data-note="\((.*?)\)\. (.*?)"', found.html()):
        if found.status != "infeasible" and "≈" not in said:
            values = map(parse_number, said.replace("−", "-").split(", "))
            point = dict(zip(problem.column_names, values, strict=True))
            reader.assert_feasible(problem, point)
            tight = [
                name
                for (_, name), (terms, *bounds) in reader.constraints(problem).items()
                if any(terms.values()) and reader.value(terms, point) in bounds
            ]
            assert [
                each[0] for each in rest.split(".")[0].removeprefix("Tight: ").split(", ")
            ] == tight
