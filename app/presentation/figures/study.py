"""A study's designs. A click on one sets its values."""

from typing import Any

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure, Trace, compact, hover, key, line, marker, plain
from wecscope.app.presentation.figures.curves import DASHED, DOTTED, SAMPLES, SOLID
from wecscope.app.presentation.figures.labels import Labels
from wecscope.app.presentation.readouts.study import design_marks
from wecscope.app.presentation.theme import tint
from wecscope.app.presentation.wording import CONTROLLERS, design_text, expression_title
from wecscope.core.analysis.results import for_controller
from wecscope.core.base.expressions import Expression
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import engineering_unit
from wecscope.core.studies.codesign.outcome import Outcome
from wecscope.core.studies.codesign.plan import Variable

_IN_THEORY = "best in theory"
_STYLES = {
    "optimum": ("power", SOLID),
    "passive": ("current", SOLID),
    "pi": ("stroke", DASHED),
    "damper": ("force", DASHED),
    "fixed": ("velocity", SOLID),
    "unconstrained": ("muted", DOTTED),
}


class Axis:
    """Values in a handy multiple of their unit, and the axis that holds them. A logarithmic one holds exponents."""

    def __init__(self, title: str, unit: str, values: Real, span: Any = None, logarithmic: bool = False) -> None:
        finite = values[np.isfinite(values)]
        low, high = span or (finite.min(initial=np.inf), finite.max(initial=-np.inf))
        low, high = (low, high) if low <= high else (0.0, 1.0)
        self._factor, shown = engineering_unit(max(abs(low), abs(high)) / 3, unit)
        self.title, self._logarithmic = plain(title, 52) + (f" ({shown})" if shown else ""), logarithmic
        low, high = self.place(np.array([low, high]))
        room = 0.06 * (high - low or abs(high) or 1)
        self.span, self.values = (float(low - room), float(high + room)), self.place(values)

    @classmethod
    def of_variable(cls, outcome: Outcome, variable: Variable) -> "Axis":
        named = expression_title(Expression(variable.key), outcome.plan)
        return cls(*named, outcome.columns[variable.key], (variable.low, variable.high), variable.logarithmic)

    @classmethod
    def of_objective(cls, outcome: Outcome, place: int) -> "Axis":
        return cls(
            *expression_title(outcome.plan.objectives[place].expression, outcome.plan), outcome.objectives[:, place]
        )

    def place(self, values: Real) -> Real:
        return np.log10(np.maximum(values / self._factor, 1e-300)) if self._logarithmic else values / self._factor

    def layout(self, canvas: Canvas, titled: bool = True, **settings: Any) -> dict[str, Any]:
        if self._logarithmic:
            steps = (1, 2, 5) if np.ptp(self.span) < 2.5 else (1,)
            ticks = [
                step * 10.0**power for power in range(int(self.span[0]) - 1, int(self.span[1]) + 1) for step in steps
            ]
            settings |= {"tickvals": np.log10(ticks), "ticktext": [f"{tick:g}" for tick in ticks], "zeroline": False}
        return canvas.axis(self.title * titled, self.span, **settings)


def _clickable(outcome: Outcome, chosen: Any, x: Real, y: Real, style: dict[str, Any]) -> Trace:
    indices = np.arange(len(outcome.designs))[chosen]
    texts = (
        [design_text(outcome, index).replace("\n", "<br>") for index in indices] if len(outcome.designs) <= 900 else []
    )
    return {
        "type": "scatter",
        "mode": "markers",
        "x": compact(x[chosen]),
        "y": compact(y[chosen]),
        "marker": style,
        "customdata": [list(outcome.changes(index).values()) for index in indices],
        "hovertemplate": hover("%{text}" if texts else "%{customdata}"),
    } | ({"text": texts} if texts else {})


def _finish(outcome: Outcome, canvas: Canvas, traces: list[Trace], x: Axis, y: Axis, **layout: Any) -> Figure:
    meta = {"keys": [each.key for each in outcome.plan.variables]}
    return canvas.figure(traces, xaxis=x.layout(canvas), yaxis=y.layout(canvas), meta=meta, **layout)


def _refused(outcome: Outcome, canvas: Canvas, x: Real, y: Real) -> Trace:
    """Crosses for the designs that are infeasible, impossible or against a condition."""
    chosen = np.array([design["status"] != "optimal" for design in outcome.designs], dtype=bool) | (
        outcome.violation > 0
    )
    return _clickable(
        outcome, chosen, x, y, {"symbol": "x-thin", "size": 6, "line": {"width": 1.4, "color": canvas.theme.alert}}
    )


def curves_figure(outcome: Outcome, expression: Expression, sign: int, canvas: Canvas) -> Figure:
    """A sweep of one number, for each controller. With a `sign`, each one's best is marked."""
    theme, x = canvas.theme, Axis.of_variable(outcome, outcome.plan.variables[0])
    differs = any(for_controller(name, "pi") != name for name in expression.names)
    curves = {name: outcome.evaluate(expression, name) for name in (CONTROLLERS if differs else ["optimum"])}
    curves = {name: values for name, values in curves.items() if name == "optimum" or np.isfinite(values).any()}
    everything = np.concatenate([[0.0], *curves.values()])
    top = np.nanmax(np.abs(np.append(curves["optimum"], 0)))  # The unconstrained can be many times the rest.
    y = Axis(*expression_title(expression, outcome.plan), everything.clip(-6 * top, 6 * top) if top else everything)
    names = [(f"{SAMPLES[_STYLES[name][1]]} {CONTROLLERS[name]}", theme.of(_STYLES[name][0])) for name in curves]
    (canvas, notes), order, traces = canvas.with_key(names * differs), np.argsort(x.values), []
    labels = Labels(canvas, x.span, y.span)
    for name, values in reversed(curves.items()):
        colour, heights = theme.of(_STYLES[name][0]), y.place(values)
        traces.append(line(x.values[order], heights[order], colour, 1.8, _STYLES[name][1]))
        traces.append(_clickable(outcome, np.isfinite(heights), x.values, heights, {"size": 4.5, "color": colour}))
        labels.rather_avoid(x.values + 1j * np.nan_to_num(heights))
        ranked = np.where(
            np.isfinite(values) & ((outcome.violation == 0) | (name != "optimum")), sign * values, -np.inf
        )
        if not (sign and np.isfinite(ranked).any()):
            continue
        marks = {"best": int(ranked.argmax())}
        if name == "optimum" and outcome.recommended != marks["best"]:
            marks = {_IN_THEORY: marks["best"]}
            marks |= {} if outcome.recommended is None else {"recommended": outcome.recommended}
        for word, index in marks.items():
            place = complex(x.values[index], min(heights[index], y.span[1]))
            traces.append(_diamond(place, word, colour, canvas, 13))
            labels.avoid(place)
            labels.beside(place, f"{word} at {design_text(outcome, index, bare=True)}", colour)
    traces += [_refused(outcome, canvas, x.values, 0 * x.values + y.span[0] + 0.02 * np.ptp(y.span)), labels.trace()]
    return _finish(outcome, canvas, traces, x, y, annotations=notes)


def grid_figure(outcome: Outcome, expression: Expression, controller: str, canvas: Canvas) -> Figure:
    """A sweep of two numbers."""
    if not outcome.has_computed(expression, controller):
        return canvas.message("Not computed for this controller. Name its result in a formula to have it.")
    x, y = (Axis.of_variable(outcome, variable) for variable in outcome.plan.variables)
    z = Axis(*expression_title(expression, outcome.plan), outcome.evaluate(expression, controller))
    shares = np.linspace(0, 1, outcome.plan.steps)
    across, up = (
        np.unique(axis.place(np.array([each.at(s) for s in shares])))
        for axis, each in zip((x, y), outcome.plan.variables, strict=True)
    )
    cells = np.full((len(up), len(across)), np.nan)
    cells[np.abs(y.values[:, None] - up).argmin(axis=1), np.abs(x.values[:, None] - across).argmin(axis=1)] = np.where(
        outcome.violation > 0, np.nan, z.values
    )
    colours: Trace = {
        "type": "heatmap",
        "x": compact(across),
        "y": compact(up),
        "z": compact(cells, 4),
        "hoverinfo": "skip",
    }
    colours |= _shades(z.title, canvas)
    if np.ptp(z.span) < 0.02 * z.span[1]:  # Round-off would otherwise get the whole scale.
        colours |= {"zmin": 0, "zmax": z.span[1]}
    traces = [colours, _clickable(outcome, np.isfinite(z.values), x.values, y.values, {"size": 9, "opacity": 0})]
    traces.append(_refused(outcome, canvas, x.values, y.values))
    traces += _diamonds(outcome, x, y, canvas, 13)
    return _finish(outcome, canvas.with_margin(r=74), traces, x, y)


def _shades(title: str, canvas: Canvas, palest: float = 0.08) -> dict[str, Any]:
    bar = {"title": {"text": title, "side": "right"}, "thickness": 9, "outlinewidth": 0, "xpad": 4}
    return {"colorscale": [[0, tint(canvas.theme.power, palest)], [1, tint(canvas.theme.power, 1)]], "colorbar": bar}


def _cloud(outcome: Outcome, x: Axis, y: Axis, canvas: Canvas, size: float, shade: Axis | None = None) -> list[Trace]:
    """All acceptable designs, the front among them, and the best."""
    theme, front = canvas.theme, np.isin(np.arange(len(outcome.designs)), outcome.front)
    style: dict[str, Any] = {"size": 1.5 * size, "color": theme.power}
    if shade:
        rim = {"width": 0.7, "color": theme.power}
        style |= {"color": compact(shade.values[front]), "showscale": True, "line": rim} | _shades(
            shade.title, canvas, 0
        )
    rest = tint(theme.muted, 0.35) if len(outcome.plan.objectives) > 1 else tint(theme.power, 0.55)
    traces = [
        _clickable(outcome, (outcome.violation == 0) & ~front, x.values, y.values, {"size": size, "color": rest}),
        _clickable(outcome, front, x.values, y.values, style),
    ]
    return traces + _diamonds(outcome, x, y, canvas, 2.4 * size)


def _diamonds(outcome: Outcome, x: Axis, y: Axis, canvas: Canvas, size: float) -> list[Trace]:
    return [
        _diamond(complex(x.values[index], y.values[index]), word, canvas.theme.ink, canvas, size)
        for word, index in design_marks(outcome).items()
    ]


def _diamond(place: complex, word: str, colour: str, canvas: Canvas, size: float) -> Trace:
    """The best in theory is hollow."""
    fill, rim = (canvas.theme.panel, colour) if word == _IN_THEORY else (colour, canvas.theme.panel)
    return marker(place, fill, rim, size, "diamond")


def front_figure(outcome: Outcome, canvas: Canvas) -> Figure:
    """The first objective against the second, or for one objective against the order of the search."""
    count = len(outcome.plan.objectives)
    y = Axis.of_objective(outcome, 0)
    x = Axis.of_objective(outcome, 1) if count > 1 else Axis("Design", "", 1.0 + np.arange(len(outcome.designs)))
    canvas = canvas.with_margin(r=74 if count == 3 else 12)
    traces, labels = (
        _cloud(outcome, x, y, canvas, 5.5, Axis.of_objective(outcome, 2) if count == 3 else None),
        Labels(canvas, x.span, y.span),
    )
    if count == 1:
        traces.insert(
            0,
            _refused(
                outcome, canvas, x.values, np.where(np.isnan(y.values), y.span[0] + 0.02 * np.ptp(y.span), y.values)
            ),
        )
    for word, index in design_marks(outcome).items():
        place = complex(x.values[index], y.values[index])
        labels.avoid(place)
        labels.beside(place, f"<b>{word}</b>", canvas.theme.ink)
    return _finish(outcome, canvas, [*traces, labels.trace()], x, y)


def projections_figure(outcome: Outcome, canvas: Canvas) -> Figure:
    """Each objective against each design variable."""
    xs = [Axis.of_variable(outcome, each) for each in outcome.plan.variables]
    ys = [Axis.of_objective(outcome, place) for place in range(len(outcome.plan.objectives))]
    canvas, traces, layout = canvas.with_margin(l=42, t=0), [], dict[str, Any]()
    gap, names = 18 / canvas.plot_size[1], []

    def suffix(place: int) -> str:
        return str(place + 1) if place else ""

    for row, y in enumerate(ys):
        domain = [1 - (row + 1) / len(ys), 1 - row / len(ys) - min(gap, 0.5 / len(ys))]
        layout[f"yaxis{suffix(row)}"] = y.layout(canvas, titled=False, domain=domain, nticks=4, fixedrange=True)
        names.append(key([(f"<b>{y.title}</b>", canvas.theme.ink)], y=domain[1]))
        for column, x in enumerate(xs):
            crosses = _refused(
                outcome, canvas, x.values, np.where(np.isnan(y.values), y.span[0] + 0.03 * np.ptp(y.span), y.values)
            )
            axes = {"xaxis": f"x{suffix(column)}", "yaxis": f"y{suffix(row)}"}
            traces += [trace | axes for trace in [crosses, *_cloud(outcome, x, y, canvas, 3.5)]]
    for column, x in enumerate(xs):
        place: dict[str, Any] = {
            "domain": [column / len(xs) + 0.02 * (column > 0), (column + 1) / len(xs)],
            "anchor": f"y{suffix(len(ys) - 1)}",
        }
        layout[f"xaxis{suffix(column)}"] = x.layout(canvas, nticks=4, fixedrange=True, **place)
        layout[f"xaxis{suffix(column)}"]["title"]["font"]["size"] = 11.5 if len(xs) < 4 else 9
    return canvas.figure(
        traces, annotations=names, meta={"keys": [each.key for each in outcome.plan.variables]}, **layout
    )
