"""The quick drawing during a drag puts every line and marker where Plotly does."""

import math
from pathlib import Path

import pytest

SKETCH_ERRORS = (Path(__file__).parents[2] / "support/sketch_errors.js").read_text()
REMEMBER_REPLIES = 'document.addEventListener("wecscope:reply", ({ detail }) => { window.props = detail.props; })'
WORDS = """(selector) => [...document.querySelectorAll(selector)].map((text) => {
  const { x, y, width, height } = text.getBoundingClientRect();
  return [text.textContent, x + width / 2, y + height / 2];
})"""
FIGURES = ("plane", "histories", "ratio", "hull")
OTHERS = [{"pto.force_max": 5e4}, {"preset": "flap"}]


def figures_after(dashboard, changes):
    dashboard.page.evaluate(REMEMBER_REPLIES)
    dashboard.set(changes)
    dashboard.finish_jobs()
    return {name: dashboard.page.evaluate(f"props.{name}.figure") for name in FIGURES}


@pytest.mark.parametrize(
    "changes",
    [{}, *(pytest.param(changes, marks=pytest.mark.slow) for changes in OTHERS)],
    ids=["buoy", "infeasible", "flap"],
)
def test_the_sketch_lies_on_plotlys_drawing(dashboard, changes):
    for name, figure in figures_after(dashboard, changes).items():
        pixels = dashboard.page.evaluate(SKETCH_ERRORS, [name, figure])
        assert len(pixels) >= 2
        assert max(pixels) < 1.5, (name, pixels)


@pytest.mark.slow
def test_a_sketch_with_other_ranges_and_units_has_the_numbers_and_titles_that_plotly_would_give_it(dashboard):
    page = dashboard.page
    dashboard.field("verdict").evaluate("(banner) => { banner.style.height = '90px'; }")  # It grows with its words.
    figures = figures_after(dashboard, {"sea.hs": 9})
    plotlys = {name: page.evaluate(WORDS, f"#{name} :is([class$=tick], .infolayer) text") for name in FIGURES}
    figures_after(dashboard, {"sea.hs": 1})
    for name in ("plane", "histories"):
        assert page.evaluate("([id, figure]) => wecscope.sketch.draw(id, figure)", [name, figures[name]])
        ours = page.evaluate(WORDS, f'[data-plot="{name}"] .sketch .axes text')
        page.evaluate("(id) => wecscope.sketch.clear(id)", name)
        assert sorted(text for text, *_ in ours) == sorted(text for text, *_ in plotlys[name])
        for text, *place in ours:
            if text.lstrip("−")[0].isdigit():  # A title stays where it was, so that it does not jump about.
                assert min(math.dist(place, other) for each, *other in plotlys[name] if each == text) < 2.5
    dashboard.field("verdict").evaluate("(banner) => { banner.style.height = ''; }")


@pytest.mark.slow
def test_a_sketch_that_was_changed_in_place_is_the_one_that_would_be_drawn_afresh(dashboard):
    page = dashboard.page
    series = [figures_after(dashboard, {"pto.force_max": force}) for force in (5e4, 9e5, 3e5, 4e5)]
    last_of = """([id, figures]) => {
      const drawn = figures.map((figure) => wecscope.sketch.paint(id, figure));
      const nodes = [...document.querySelectorAll(`[data-plot="${id}"] .sketch *`)];
      const attributes = (node) => Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value]));
      wecscope.sketch.clear(id);
      return [drawn.filter(Boolean).length, nodes.map((node) => [node.nodeName, node.textContent, attributes(node)])];
    }"""
    for name in FIGURES:
        count, changed = page.evaluate(last_of, [name, [figures[name] for figures in series]])
        _, afresh = page.evaluate(last_of, [name, [series[-1][name]]])
        assert count > 1
        assert changed == afresh
