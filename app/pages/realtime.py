"""Real time: how much of the optimum is kept by controllers that see only a horizon of the waves."""

from dataclasses import replace

from dash.development.base_component import Component

from wecscope.app.components import Field, panel, table, text_panel
from wecscope.app.figures import realtime
from wecscope.app.pages.page import Page, Props, Scene, in_parts
from wecscope.app.readouts.simulation import SIMULATION_HEADER, simulation_remark, simulation_rows
from wecscope.app.wording import quantity
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.case.parameter import Number
from wecscope.core.realtime.sensitivity import sea_scale
from wecscope.core.realtime.setting import Setting
from wecscope.core.realtime.simulation import chosen_controller
from wecscope.core.units import format_share

_INSTANT = Number("At", "s", "The instant whose plan is shown.", valid=(0, 1e6), usual=(0, 1), scaled=False)
_GROUPS = {"terms": "Against the Fourier terms", "horizon": "Against the horizon", "sea": "Over the paper's sea states"}


def _controllers_layout() -> list[Component]:
    return [
        panel("energy", "Cumulative energy"),
        panel("run", "Motion, force and plan", Field("run-instant")),
        text_panel("runs", "Side by side"),
        panel("memory", "The plant's radiation"),
    ]


def _draw_controllers(scene: Scene) -> Props:
    setting = Setting.of(scene.solution)
    name, job = chosen_controller(setting), simulation_tasks.controllers_job(scene.case)
    status, bar = scene.jobs.follow("runs", job, "Simulating")
    records, duration = status.result or [], setting.duration * setting.step
    time, instant_field = scene.number("instant", replace(_INSTANT, usual=(0, round(duration, 1))), round(duration / 2))
    instant = min(round((duration / 2 if time is None else time) / setting.step), setting.duration)
    canvas = scene.canvas("run")
    figure, caption = canvas.message(""), ""
    if record := next((each for each in records if each["controller"] == name), None):
        instant = realtime.nearest_plan(record, instant)
        figure = realtime.run_figure(setting, record, instant, replace(canvas, revision=f"{canvas.revision} {instant}"))
        caption = f"The dots are its plan at {quantity(instant * setting.step, 's')}. Only their start is applied."
        caption = caption if record["plans"] else "This controller makes no plan to show."
    model = setting.radiation
    fit = f"A passive model of order {model.order}, off by {format_share(model.error)} of the peak damping."
    return {
        "energy": {"figure": realtime.energy_figure(setting, records, scene.canvas("energy", job.key))},
        "energy-job": bar,
        "energy-caption": {"children": "After the start from rest has settled. The optimum knows all future waves."},
        "run": {"figure": figure},
        "run-instant": {"spec": instant_field},
        "run-caption": {"children": caption},
        "runs": {"children": table(SIMULATION_HEADER, simulation_rows(scene.solution, records))},
        "runs-caption": {"children": simulation_remark(records)},
        "memory-panel": {"hidden": not model.order},  # A constant damping has no memory.
        "memory-caption": {"children": fit},
    } | ({"memory": {"figure": realtime.radiation_figure(setting, scene.canvas("memory"))}} if model.order else {})


def _draw_sensitivity(scene: Scene) -> Props:
    Setting.of(scene.solution)  # Refuses a case that cannot be simulated, before a job starts.
    status, bar = scene.jobs.follow("settings", simulation_tasks.sensitivity_job(scene.case), "Simulating")
    scale, hollow = sea_scale(scene.case), "A hollow point broke a motion limit."
    captions = {
        "terms": f"Too few terms cannot follow the waves. {hollow}",
        "horizon": f"How far ahead it pays to see. {hollow}",
        "sea": "Table 1 of the shape-based paper, with this device and its limits."
        + f" The seas are Froude-scaled by {scale:g} to suit its size." * (scale != 1),
    }
    props: Props = {"against-terms-job": bar}
    for group, caption in captions.items():
        figure = realtime.sensitivity_figure(group, status.result or [], scene.canvas(f"against-{group}"))
        props |= {f"against-{group}": {"figure": figure}, f"against-{group}-caption": {"children": caption}}
    return props


PAGE = in_parts(
    "realtime",
    "Real time",
    Page("rivals", "Controllers", _controllers_layout, _draw_controllers),
    Page(
        "settings",
        "Terms, horizon and seas",
        lambda: [panel(f"against-{name}", title) for name, title in _GROUPS.items()],
        _draw_sensitivity,
    ),
)
