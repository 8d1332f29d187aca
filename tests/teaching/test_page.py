"""The page in a real Chromium."""

import json
import math
import os
import shutil

import pytest

import exactlp
from tests.teaching.models import example, oddly_named, textbook

webdriver = pytest.importorskip("selenium.webdriver")

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage"
)
# Labels that overlap or leave their picture, and anything that widens the page.
FLAWS = """
const flaws = document.documentElement.scrollWidth > arguments[0] ? ["the page is too wide"] : [];
for (const picture of document.querySelectorAll("figure svg")) {
  const frame = picture.getBoundingClientRect();
  const labels = [...picture.querySelectorAll("text")]
    .map((node) => [node.textContent, node.getBoundingClientRect()]).filter(([, box]) => box.width);
  labels.forEach(([name, a], k) => {
    if (a.left < frame.left - 2 || a.right > frame.right + 2 || a.top < frame.top - 2
        || a.bottom > frame.bottom + 2) flaws.push(`${name} is cut off`);
    for (const [other, b] of labels.slice(0, k))
      if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
          && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
        flaws.push(`${name} on ${other}`);
  });
}
return flaws;
"""
SHOWN_DOT = """
return [...document.querySelectorAll('[data-picture="path"] g:not([display="none"]) circle[r="6"]')]
  .map((dot) => [dot.getAttribute("cx"), dot.getAttribute("cy")]);
"""


@pytest.fixture(scope="module")
def browser():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in FLAGS.split() + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options=options, service=webdriver.ChromeService(driver)) as started:
        started.get("about:blank")
        yield started


def resize(browser, width):
    metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 500}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page. Afterwards its console must be empty, and it must have asked for nothing."""
    page = tmp_path / "proof.html"

    def open_page(source):
        page.write_text(source, encoding="utf-8")
        resize(browser, 1400)
        browser.get(page.as_uri())
        return browser

    browser.get_log("performance")
    yield open_page
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
    addresses = {r["request"]["url"] for r in requests if r["documentURL"] == page.as_uri()}
    assert addresses - {"data:,"} == {page.as_uri()}


def find(page, selector):
    return page.find_element("css selector", selector)


def verdict(page, entries=None):
    """Type into the fields with these labels, and read the outcome."""
    for label, text in (entries or {}).items():
        field = find(page, f'input[aria-label$="{label}"]')
        field.clear()
        field.send_keys(text)
    return find(page, "[role=status]").get_attribute("class").removeprefix("claim ")


def press(page, label):
    page.find_element("xpath", f'//button[text()="{label}"]').click()


@pytest.mark.parametrize(
    "make",
    [
        lambda: exactlp.explain(example("pottery"), "wei"),
        lambda: exactlp.explain(example("barely_infeasible"), "popov"),
        lambda: exactlp.explain(example("endless_pottery"), "hollatz"),
        lambda: exactlp.explain(example("workshop"), "murty"),
        lambda: exactlp.explain(example("bowl"), "hollatz"),
        lambda: exactlp.explain(oddly_named("optimal"), "hollatz"),
        lambda: exactlp.farkas([[2, 1, -1], [1, 3, 2]], [3, 7]),
        lambda: exactlp.farkas([[2, 1, -1], [1, 3, 2]], [3, -1]),
        lambda: exactlp.explain(textbook("infeas"), "simplex"),
        lambda: exactlp.explain(textbook("chvatal"), "fourier"),
    ],
    ids=[
        *["optimal", "infeasible", "unbounded", "space", "quadratic", "names"],
        *["inside", "outside", "tableaux", "elimination"],
    ],
)
def test_each_kind_of_page_is_tidy_on_a_projector_and_a_phone(show, make):
    page = show(make().html())
    assert verdict(page) == "proved"
    assert page.execute_script(FLAWS, 1400) == []
    resize(page, 360)
    assert page.execute_script(FLAWS, 360) == []


def test_the_slider_and_the_keys_move_the_algebra_and_the_picture_together(show):
    page = show(exactlp.explain(example("pottery"), "wei").html())

    def state():
        (title,) = [h.text for h in page.find_elements("css selector", ".step h3") if h.text]
        (dot,) = page.execute_script(SHOWN_DOT)
        return title, dot

    first = state()
    find(page, "body").send_keys(webdriver.Keys.ARROW_RIGHT)
    second = state()
    assert (first[0][:7], second[0][:7]) == ("Step 1.", "Step 2.")
    assert first[1] != second[1]
    press(page, "←")
    assert state() == first
    find(page, ".controls input").send_keys(webdriver.Keys.ARROW_RIGHT)
    assert state() == second
    find(page, ".controls input").send_keys(webdriver.Keys.END)
    optimum = find(page, '[data-picture="path"] circle[r="5.5"]')
    assert state() == ("The exact answer", [optimum.get_dom_attribute(k) for k in ("cx", "cy")])


def test_each_step_stands_right_below_the_slider_where_there_is_no_picture(show):
    page = show(exactlp.explain(textbook("game"), "simplex").html())
    first = find(page, ".step.current").location
    find(page, ".controls input").send_keys(webdriver.Keys.END)
    assert not page.find_elements("css selector", ".stepper figure")
    assert find(page, ".step.current").location == first


def test_multipliers_of_a_contradiction_are_judged_exactly(show):
    page = show(exactlp.explain(example("breakfast")).html())
    assert verdict(page, {"protein": "0.2", "energy": "1/10", "budget": "-5e-1"}) == "proved"
    assert verdict(page, {"protein": "0.20000000000000000001"}) == "failed"
    assert verdict(page, {"protein": "-2", "energy": "-1", "budget": "5"}) == "failed"
    assert "points the wrong way" in find(page, "[role=status]").text
    assert verdict(page, {"protein": "0", "energy": "0", "budget": "0"}) == "failed"
    assert verdict(page, {"protein": "1/0"}) == "failed"
    assert find(page, "[aria-invalid=true]").get_attribute("value") == "1/0"
    press(page, "Reset")
    assert verdict(page) == "proved"


def test_other_prices_give_a_weaker_bound(show):
    page = show(exactlp.explain(example("pottery")).html())
    assert verdict(page, {"clay": "3", "wheel": "0"}) == "failed"
    press(page, "Let the bounds take the rest")
    assert verdict(page) == "weak"
    assert "42" in find(page, "[role=status]").text


def test_other_rays_and_points(show):
    page = show(exactlp.explain(example("endless_pottery")).html())
    assert verdict(page, {"mugs": "1", "bowls": "2"}) == "proved"
    assert verdict(page, {"bowls": "2.0000000000000000001"}) == "failed"
    assert verdict(page, {"mugs": "0", "bowls": "0"}) == "failed"
    page = show(exactlp.farkas([[1, 2]], [4]).html())
    assert verdict(page, {"x1": "2/3", "x2": "5/3"}) == "proved"
    assert verdict(page, {"x1": "-2", "x2": "3"}) == "failed"


def test_fractions_are_typeset_and_dark_mode_is_dark(show):
    page = show(exactlp.explain(example("pottery")).html())
    above, below = (part.rect for part in page.find_elements("css selector", "h1 mfrac > *"))
    assert above["y"] + above["height"] <= below["y"]
    colours = []
    for scheme in ("dark", "light"):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        paper = find(page, "body").value_of_css_property("background-color")
        ink = find(page, "text.fill-ink").value_of_css_property("fill")
        colours.append([int(c.partition("(")[2].split(",")[0]) > 128 for c in (paper, ink)])
    assert colours == [[False, True], [True, False]]


def test_two_explanations_in_one_notebook_keep_apart(show):
    cells = [exactlp.explain(example(name), "hollatz") for name in ("pottery", "breakfast")]
    page = show('<meta charset="utf-8">' + "".join(cell._repr_html_() for cell in cells))
    assert len(page.find_elements("css selector", "[role=status].proved")) == 2
    press(page, "→")
    counters = [node.text[0] for node in page.find_elements("css selector", "output")]
    assert counters == ["2", "1"]


def test_turned_rows_take_nonnegative_multipliers(show):
    page = show(exactlp.explain(example("breakfast"), convention="textbook").html())
    assert verdict(page, {"budget": "6"}) == "failed"
    press(page, "Let the bounds take the rest")
    assert verdict(page) == "proved"
    assert verdict(page, {"budget": "-5"}) == "failed"


def test_the_slider_moves_the_objective_s_level(show):
    page = show(exactlp.explain(textbook("wyndor")).html())
    slider, said = find(page, ".levels input"), find(page, ".readout.level")

    def height():
        (line,) = page.find_elements("css selector", '[data-level][display="inline"] polyline')
        return sum(float(point.split(",")[1]) for point in line.get_dom_attribute("points").split())

    assert said.text == "profit = 36: the optimum."
    best = height()
    slider.send_keys(webdriver.Keys.ARROW_RIGHT)
    assert said.text.endswith("no feasible point reaches it.")
    assert height() < best
    slider.send_keys(webdriver.Keys.ARROW_LEFT * 2)
    assert said.text.endswith("a feasible point does better.")
    assert height() > best


def test_a_vertex_shows_its_coordinates_and_its_tight_constraints(show):
    page = show(exactlp.explain(textbook("wyndor")).html())
    for start, said in [
        ("(4, 3)", "(4, 3). Tight: plant1, plant3. profit = 27."),
        ("(0, 6)", "(0, 6). Tight: plant2, x₁ ≥ 0. profit = 30."),
    ]:
        vertex = find(page, f'[data-note^="{start}"]')
        webdriver.ActionChains(page, duration=0).move_to_element(vertex).perform()
        assert find(page, ".readout.vertex").text == said


def test_the_polytope_turns_when_it_is_dragged(show):
    page = show(exactlp.explain(textbook("chvatal")).html())
    picture = find(page, '[data-picture="region"] svg')

    def view():
        """The faces' corners as drawn, and the middle of each vertex's dot."""
        return page.execute_script(
            """
            const corners = [...arguments[0].querySelectorAll(":scope > polygon[fill-opacity]")]
              .flatMap((face) => [...face.points].map((p) => [p.x, p.y]));
            const dots = [...arguments[0].querySelectorAll("[data-note]")].map((dot) => {
              const shift = dot.transform.baseVal.consolidate()?.matrix ?? { e: 0, f: 0 };
              return [dot.cx.baseVal.value + shift.e, dot.cy.baseVal.value + shift.f];
            });
            return [corners, dots];
            """,
            picture,
        )

    first, _ = view()
    actions = webdriver.ActionChains(page, duration=0)
    actions.drag_and_drop_by_offset(picture, 90, 40).perform()
    corners, dots = view()
    assert max(map(math.dist, corners, first)) > 30
    assert all(min(math.dist(dot, corner) for corner in corners) < 0.5 for dot in dots)
    assert all(0 < x < 540 and 0 < y < 430 for x, y in corners)
    actions.double_click(picture).perform()
    assert max(map(math.dist, view()[0], first)) < 0.2


def test_the_primal_and_the_dual_stand_side_by_side(show):
    page = show(exactlp.explain(textbook("wyndor")).html())
    primal, dual = (part.rect for part in page.find_elements("css selector", ".beside .part"))
    assert primal["y"] == dual["y"]
    assert primal["x"] + primal["width"] <= dual["x"]
