"""Redraw the figures of docs/verification.md, and print its tables: `make verification`."""

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from benchmarks.measuring import table
from docs.tools.pictures import picture, save
from tests.support import published
from tests.support.browser import chromium
from tests.support.cases import on_linear_hull, simulated, solved
from tests.support.convergence import energy_imbalance, errors_by_step, in_small_waves, with_every_loss
from wecscope.app.presentation.theme import THEMES
from wecscope.core import preset

THEME = THEMES["light"]
HULLS = {"linear": {"color": THEME.muted, "dash": "dot"}, "nonlinear": {"color": THEME.stroke}}
PUBLISHED = {"mode": "markers", "marker": {"color": THEME.ink, "size": 9, "symbol": "circle-open", "line_width": 2}}
MACHINES = ("buoy", "rs10", "two-body", "rm3", "three-tethers", "flap", "tethered", "array")


def decay():
    figure = make_subplots(cols=2, subplot_titles=[f"Dropped from {height} m" for height in published.DROPS])
    rows = []
    for column, (height, turns) in enumerate(published.DROPS.items(), 1):
        is_first = column == 1
        runs = {hull: simulated(published.dropped_sphere(height, hull)) for hull in HULLS}
        for hull, run in runs.items():
            series = run.time_series()
            curve = go.Scatter(x=series.time, y=series.position, line=HULLS[hull], name=hull, showlegend=is_first)
            figure.add_trace(curve, row=1, col=column)
        times, peaks = zip(*turns, strict=True)
        figure.add_trace(go.Scatter(x=times, y=peaks, name="CFD", showlegend=is_first, **PUBLISHED), row=1, col=column)
        for turn, name in enumerate(["trough", "crest"]):
            points = [*((run.decay.times[turn], run.decay.peaks[turn]) for run in runs.values()), turns[turn]]
            rows.append([f"From {height} m, first {name}", *(f"{z:.3f} m at {t:.2f} s" for t, z in points)])
    table(["", "Linear", "Nonlinear", "CFD"], rows)
    return figure.update_xaxes(title="Time (s)").update_yaxes(title="Position (m)")


def steep_waves():
    def motion(period, hull):
        run = simulated(published.sphere_in_steep_wave(period, hull))
        return np.ptp(run.trace.positions[0, run.measured_from :]) / 2 / published.STEEP_WAVES[period][0]

    periods = list(published.STEEP_WAVES)
    motions = {hull: [motion(period, hull) for period in periods] for hull in HULLS}
    theirs = [wave[2] for wave in published.STEEP_WAVES.values()]
    rows = [
        [f"{period} s", *(f"{value:.3f}" for value in values)]
        for period, *values in zip(periods, *motions.values(), theirs, strict=True)
    ]
    table(["Period", "Linear", "Nonlinear", "Task 10's nonlinear codes"], rows)
    curves = [go.Scatter(x=periods, y=motions[hull], line=HULLS[hull], name=hull) for hull in HULLS]
    figure = go.Figure([*curves, go.Scatter(x=periods, y=theirs, name="Task 10", **PUBLISHED)])
    return figure.update_xaxes(title="Wave period (s)").update_yaxes(title="Motion over wave amplitude")


def reference_model():
    own = simulated(published.wec_sim_example(dict(preset("rm3").device))).mean_power
    table(["WEC-Sim's example", "Preset `rm3`"], [[f"{published.WEC_SIM_RM3 / 1e3:.0f} kW", f"{own / 1e3:.0f} kW"]])
    periods = list(published.RM3_POWERS)
    powers = {
        f"Damper of {damping / 1e6:g} MN s/m": [solved(published.rm3_at(te, damping)).fixed_power for te in periods]
        for damping in (1.2e6, 2.4e6)
    }
    powers["Best damper for each sea"] = [solved(published.rm3_at(te)).damper_power for te in periods]
    rows = {"Published": list(published.RM3_POWERS.values())} | powers
    table(
        ["kW, for Te of", *(f"{te} s" for te in periods)],
        [[name, *(f"{power / 1e3:.0f}" for power in row)] for name, row in rows.items()],
    )
    colours = THEME.muted, THEME.stroke, THEME.power
    curves = [
        go.Scatter(x=periods, y=np.divide(row, 1e3), name=name, line={"color": colour})
        for (name, row), colour in zip(powers.items(), colours, strict=True)
    ]
    figure = go.Figure(
        [*curves, go.Scatter(x=periods, y=np.divide(rows["Published"], 1e3), name="Published", **PUBLISHED)]
    )
    return figure.update_xaxes(title="Energy period (s)").update_yaxes(
        title="Electrical power (kW)", rangemode="tozero"
    )


def balances():
    rows = []
    for name in MACHINES:
        small = in_small_waves(name)
        difference = simulated(small, "fixed").mean_power / solved(on_linear_hull(small)).fixed_power - 1
        rows.append(
            [f"`{name}`", f"{difference:+.2%}", f"{energy_imbalance(simulated(with_every_loss(name), 'fixed')):+.2%}"]
        )
    table(["Preset", "Power in small waves, against the frequency domain", "Energy that is not accounted for"], rows)


def convergence():
    errors = errors_by_step()
    steps = np.array(list(errors))
    values = np.array(list(errors.values()))
    table(["Steps a wave", *steps], [["Error of the power", *(f"{error:.3%}" for error in values)]])
    print(f"Order {-np.polyfit(np.log(steps), np.log(values), 1)[0]:.2f}\n")
    second_order = go.Scatter(
        x=steps, y=2 * values[0] * (steps[0] / steps) ** 2, name="slope of order 2", mode="lines", line=HULLS["linear"]
    )
    figure = go.Figure([go.Scatter(x=steps, y=values, name="plant", line=HULLS["nonlinear"]), second_order])
    figure.update_xaxes(title="Steps a wave", type="log", tickvals=steps)
    return figure.update_yaxes(title="Error of the power", type="log", tickformat=".2%", dtick=1)


def main():
    figures = {"decay": decay(), "steep-waves": steep_waves(), "rm3": reference_model(), "convergence": convergence()}
    balances()
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 820, "height": 340})
        for name, figure in figures.items():
            figure.update_layout(template="simple_white", width=800, height=320, margin={"t": 30, "b": 50})
            page.set_content(figure.to_html(config={"staticPlot": True}))
            save(picture(page.locator(".plotly-graph-div")), f"verification-{name}")


if __name__ == "__main__":
    main()
