"""Controllers in the time domain. A `record` is one of those that core/realtime/records.py gives."""

from itertools import cycle

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, hover, line
from wecscope.app.presentation.figures.curves import DASHED, DOTTED, SAMPLES, SOLID, Curve, curves_figure
from wecscope.app.presentation.figures.rows import Rows
from wecscope.app.presentation.theme import Theme, tint
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import engineering_unit
from wecscope.core.case.simulation import CONTROLLERS
from wecscope.core.realtime.records import Record
from wecscope.core.realtime.sensitivity import Point
from wecscope.core.realtime.setup import SimulationSetup

_NAMES = {"optimum": "Optimum"} | CONTROLLERS | {"dp": "DP", "damper": "Damper", "pi": "PI"}
_DASHES = {"optimum": DOTTED, "mpc": DASHED, "latching": DASHED, "pi": DASHED, "locked": DOTTED}
_WAVES_COMPARED = 6
_AXES = {"terms": "Fourier terms", "horizon": "Horizon (s)", "sea": "Sea state"}


def _style(name: str, theme: Theme) -> tuple[str, str]:
    others = [other for other in CONTROLLERS if other != "causal"]
    return dict(zip(others, cycle(theme.pins))).get(name, theme.ink), _DASHES.get(name, SOLID)


def _at(record: Record, signal: str, steps: Real) -> Real:
    values = record["signals"][signal]
    return np.interp(steps, record["every"] * np.arange(len(values)), values, right=np.nan)


def energy_figure(setup: SimulationSetup, result: Record, canvas: Canvas) -> Figure:
    """From the time at which the means begin. `result` is the whole job's."""
    totals = {"optimum": result["energy"]} | {record["controller"]: record["energy"] for record in result["runs"]}
    curves = [
        Curve(_NAMES[name], np.array(total), *_style(name, canvas.theme)) for name, total in totals.items() if total
    ]
    if not curves:
        return canvas.message("")
    times = np.linspace(0, (setup.duration - setup.measured_from) * setup.step, len(curves[0].values))
    return curves_figure(times, "Time since settling (s)", curves, "Energy", "J", canvas)


def nearest_plan(record: Record, instant: int) -> int:
    """The step of the kept plan that is nearest to `instant`, or `instant` itself for a controller with no plans."""
    return min(map(int, record["plans"]), key=lambda step: abs(step - instant), default=instant)


def run_figure(setup: SimulationSetup, record: Record, instant: int, canvas: Canvas) -> Figure:
    """The first device round one instant, with the plan that was made then."""
    theme = canvas.theme
    begin = max(instant - round(2 * setup.period), 0)
    steps = np.linspace(
        begin, min(instant + max(setup.horizon, 2 * setup.period), setup.duration - record["every"] - 1), 420
    )
    rows = Rows(canvas, 3, float(np.ptp(steps)) * setup.step, begin=(begin + record["skipped"]) * setup.step)
    stroke, force, power = (_at(record, name, steps) for name in ("stroke", "force", "power"))
    plans = [
        np.interp(steps, instant + record["every"] * np.arange(len(part)), part, left=np.nan, right=np.nan)
        for part in record["plans"].get(str(instant), [])
    ]
    wave = _at(record, "elevation", steps)
    rows.motion(wave, stroke, setup.limits.get("stroke"))
    for plan in plans[:1]:
        rows.curve("plan", plan, theme.ink, 1.3, dash=DOTTED)
    rows.start(
        canvas.terms.say("{Force}"),
        "N",
        [force],
        setup.limits.get("force"),
        theme.force,
        lower=setup.limits.get("force_min"),
    )
    rows.curve("applied", force, theme.force, 1.8)
    for plan in plans[1:]:
        rows.curve("plan", plan, theme.ink, 1.3, dash=DOTTED)
    rows.start("Power", "W", [power], symmetric=False)
    rows.curve("absorbed", power, theme.power, 1.5)
    rows.curve("returned", np.minimum(power, 0), theme.alert, 0, tint(theme.alert, 0.4))
    figure, now = rows.figure(), (instant + record["skipped"]) * setup.step
    mark = {
        "type": "line",
        "x0": now,
        "x1": now,
        "y0": 0,
        "y1": 1,
        "yref": "paper",
        "line": {"color": theme.muted, "width": 1},
    }
    figure["layout"]["shapes"] = [mark] if plans else []
    return figure


def forecast_figure(setup: SimulationSetup, record: Record, instant: int, canvas: Canvas) -> Figure:
    """Draw the causal controller's forecast of the waves' force at one instant, over the force that came."""
    theme = canvas.theme
    forecast, error = np.array(record["forecasts"][str(instant)])
    ahead = instant + record["every"] * np.arange(len(forecast))
    around = np.linspace(max(instant - 1.5 * setup.period, 0), ahead[-1], 360)
    came = _at(record, "excitation", around)
    reach = 1.1 * max(float(np.nanmax(np.abs(record["signals"]["excitation"]))), (np.abs(forecast) + 2 * error).max())
    factor, unit = engineering_unit(reach / 2, setup.released_mode.terms.unit("N"))
    times = (ahead - instant) * setup.step
    all_times = (around - instant) * setup.step
    band = np.append(forecast + 2 * error, (forecast - 2 * error)[::-1]) / factor
    shade = tint(theme.force, 0.22)
    traces = [
        line(np.append(times, times[::-1]), band, theme.force, 0, fill="toself", fillcolor=shade),
        line([times[0]] * 2, [-reach / factor, reach / factor], theme.muted, 1),
        line(
            all_times,
            came / factor,
            theme.ink,
            1.6,
            hovertemplate=hover(f"came %{{y}} {unit}"),
        ),
        line(times, forecast / factor, theme.force, 2.2, DASHED, hovertemplate=hover(f"forecast %{{y}} {unit}")),
    ]
    names = [(f"{SAMPLES[SOLID]} what came", theme.ink), (f"{SAMPLES[DASHED]} forecast", theme.force)]
    canvas, notes = canvas.with_key([*names, ("■ its error, 19 times in 20", tint(theme.force, 0.7))])
    title = setup.released_mode.terms.say("{Force} of the waves")
    return canvas.figure(
        traces,
        xaxis=canvas.axis("Time from the forecast (s)", (all_times[0], all_times[-1]), zeroline=False),
        yaxis=canvas.axis(f"{title} ({unit})", (-reach / factor, reach / factor)),
        annotations=notes,
        hovermode="x unified",
    )


def hulls_figure(setup: SimulationSetup, records: list[Record], canvas: Canvas) -> Figure:
    """Draw the same controller on each hull, over a few of the highest settled waves."""
    theme = canvas.theme
    first = records[0]
    last = setup.duration - first["every"] - 1
    settled = np.arange(setup.measured_from, last)
    length = min(_WAVES_COMPARED * setup.period, last - setup.measured_from)
    highest = settled[np.abs(_at(first, "elevation", settled + 0.0)).argmax()]
    begin = float(np.clip(highest - length / 2, setup.measured_from, last - length))
    steps = np.linspace(begin, begin + length, 420)
    rows = Rows(canvas, 3, length * setup.step, begin=(begin - setup.measured_from) * setup.step)
    wave = _at(first, "elevation", steps)
    for name, title, unit, colour in [
        ("stroke", "Motion", "m", theme.stroke),
        ("force", "{Force}", "N", theme.force),
        ("power", "Power", "W", theme.power),
    ]:
        signals = {record["hydrodynamics"]: _at(record, name, steps) for record in records}
        has_wave = name == "stroke" and not canvas.terms.rotates
        framed = [*signals.values(), wave] if has_wave else list(signals.values())
        rows.start(canvas.terms.say(title), unit, framed, setup.limits.get(name), colour, name != "power")
        if has_wave:
            rows.curve("wave", wave, theme.wave, 1, tint(theme.wave, 0.16))
        for hull, signal in signals.items():
            is_background = hull == "linear" and len(signals) > 1
            rows.curve(
                f"{hull} hull",
                signal,
                theme.ink if is_background else colour,
                1.3 if is_background else 1.8,
                dash=DOTTED if is_background else SOLID,
            )
    figure = rows.figure()
    figure["layout"]["xaxis"]["title"]["text"] = "Time since settling (s)"
    return figure


def decay_figure(setup: SimulationSetup, records: list[Record], canvas: Canvas) -> Figure:
    """Draw the mode that was released, on each hull."""
    theme = canvas.theme
    curves = []
    for record in records:
        is_background = record["hydrodynamics"] == "linear" and len(records) > 1
        style = (theme.ink, DOTTED) if is_background else (theme.stroke, SOLID)
        curves.append(Curve(f"{record['hydrodynamics']} hull", np.array(record["signals"]["released"]), *style))
    times = (records[0]["every"] * np.arange(len(curves[0].values)) + 0.5) * setup.step
    terms = setup.released_mode.terms
    return curves_figure(times, "Time since release (s)", curves, terms.say("{Position}"), terms.unit("m"), canvas)


def radiation_figure(setup: SimulationSetup, model: Record, canvas: Canvas) -> Figure:
    """For the first mode. The added mass is shown as the reactance that it adds to its value at high frequency."""
    theme, omega = canvas.theme, np.array(model["omega"])
    true, extra = setup.linear.system.hydrodynamics.at(omega), omega * model["added_mass"]
    curves = [
        Curve("damping", true.radiation_damping[:, 0, 0], theme.power),
        Curve("ω (A − A∞)", omega * true.added_mass[:, 0, 0] - extra, theme.stroke),
        Curve("model", np.array(model["resistance"]), theme.ink, DOTTED),
        Curve("", model["reactance"] - extra, theme.ink, DOTTED),
    ]
    top = 2.5 * float(setup.linear.system.hydrodynamics.peak_damping[0])
    return curves_figure(omega, "Frequency (rad/s)", curves, "Impedance", canvas.terms.unit("N s/m"), canvas, top)


def sensitivity_figure(group: str, points: list[Point], canvas: Canvas) -> Figure:
    """A hollow point broke a motion limit by over 2%."""
    theme, points = canvas.theme, [point for point in points if point["group"] == group and point["powers"]]
    if not points:
        return canvas.message("")
    powers = {name: np.array([point["powers"][name] for point in points], dtype=float) for name in points[0]["powers"]}
    everything = np.concatenate(list(powers.values()))
    high = (
        float(np.nanmax(np.abs(everything[everything > 0]), initial=0)) or float(np.nanmax(np.abs(everything))) or 1.0
    )
    (factor, unit), traces, names = engineering_unit(high / 3, "W"), [], []
    x = np.arange(len(points)) if group == "sea" else np.array([point["at"] for point in points])
    for name, values in powers.items():
        colour, dash = _style(name, theme)
        trace = line(x, values / factor, colour, 1.8, dash, hovertemplate=hover(f"{_NAMES[name]} %{{y}} {unit}"))
        if name != "optimum":
            symbols = ["circle-open" if point["overshoots"][name] > 0.02 else "circle" for point in points]
            trace |= {"mode": "lines+markers", "marker": {"size": 7, "symbol": symbols, "color": colour}}
        traces.append(trace)
        names.append((f"{SAMPLES[dash]} {_NAMES[name]}", colour))
    ticks = {"tickvals": x, "ticktext": [point["at"] for point in points], "zeroline": False} if group == "sea" else {}
    low = max(min(float(np.nanmin(everything)), 0), -high)
    canvas, notes = canvas.with_key(names)
    return canvas.figure(
        traces,
        xaxis=canvas.axis(_AXES[group], (-0.3, x[-1] + 0.3) if group == "sea" else (0, 1.04 * x[-1]), **ticks),
        yaxis=canvas.axis(f"Mean power ({unit})", (1.06 * low / factor, 1.08 * high / factor)),
        annotations=notes,
        hovermode="x unified",
    )
