"""How sure is this? The discs at all frequencies, the certificate beside the verdict, and other seeds and grids."""

from dash.development.base_component import Component

from wecscope.app.components import panel, table, text_panel
from wecscope.app.figures.certainty import bounds_figure, seeds_figure
from wecscope.app.figures.solids import stacked_discs_figure
from wecscope.app.pages.page import Page, Props, Scene
from wecscope.app.readouts.solution import certificate
from wecscope.app.readouts.spread import SPREAD_HEADER, spread_remark, spread_rows
from wecscope.cache.jobs import tasks
from wecscope.core.studies.spread import Spread


def layout() -> list[Component]:
    return [
        panel("stack", "The discs along frequency"),
        panel("bounds", "Certificate and exact verdict"),
        panel("seeds", "Other seeds", click_sets="sea.seed"),
        text_panel("spread", "Spread and convergence"),
    ]


def draw(scene: Scene) -> Props:
    status, bar = scene.jobs.follow("spread", tasks.spread_job(scene.case), "Trying other seeds and grids")
    spread, canvas = Spread(status.result or []), scene.canvas("seeds")
    return {
        "stack": {"figure": stacked_discs_figure(scene.feasibility, scene.canvas("stack"))},
        "stack-caption": {
            "children": "Each slice is the force plane at one frequency. Bold slices are apart. Drag to turn."
        },
        "bounds": {"figure": bounds_figure(scene.feasibility, scene.canvas("bounds"))},
        "bounds-caption": {"children": certificate(scene.feasibility)},
        "seeds": {"figure": seeds_figure(spread, canvas) if spread.trials else canvas.message("")},
        "seeds-job": bar,
        "seeds-caption": {"children": "Each point is the same sea state with other wave groups. Click to load it."},
        "spread": {"children": table(SPREAD_HEADER, spread_rows(spread, scene.case.terms))},
        "spread-caption": {
            "children": spread_remark(spread) if status.state == "done" else "These numbers are not complete yet."
        },
    }


PART = Page("certainty", "How sure is this?", layout, draw)
