"""What the cost of energy is made of, and what moves it most."""

from wecscope.app.presentation.figures.canvas import Canvas, Figure, Trace, hover
from wecscope.app.presentation.readouts.cost import cost_label
from wecscope.app.presentation.wording import quantity
from wecscope.core.base.units import format_share
from wecscope.core.studies.site.cost import CostOfEnergy

_NONE = "There is no cost of energy."
_TITLE = "Cost of energy ($/kWh)"
BAR_LABELS = {"title": {"text": ""}, "autorange": "reversed", "fixedrange": True, "ticklabelstandoff": 5, "dtick": 1}


def breakdown_figure(cost: CostOfEnergy, canvas: Canvas) -> Figure:
    """Each part starts where the one before it ends."""
    if not (total := cost.value):
        return canvas.message(_NONE)
    canvas, theme, shares = canvas.with_margin(l=116), canvas.theme, list(cost.shares.values())
    starts = [sum(shares[:place]) for place in range(len(shares))]
    texts = [*(format_share(share / total) for share in shares), quantity(total, "$")]
    bars = bars_from([*map(cost_label, cost.shares), "Total"], [*starts, 0], [*shares, total], texts)
    bars |= {"marker": {"color": [theme.wave] * len(shares) + [theme.power]}, "textfont": {"color": theme.ink}}
    return canvas.figure([bars], xaxis=canvas.axis(_TITLE, (0, total + canvas.room_beside(total))), yaxis=BAR_LABELS)


def sensitivity_figure(cost: CostOfEnergy, canvas: Canvas) -> Figure:
    if not (total := cost.value):
        return canvas.message(_NONE)
    theme, ranges = canvas.theme, cost.sensitivities()
    sides = [("20% lower", theme.force), ("20% higher", theme.stroke)]
    canvas, key = canvas.with_margin(l=116).with_key(sides)
    traces = []
    for ends, (_, colour) in zip(zip(*ranges.values(), strict=True), sides, strict=True):
        starts, lengths = [min(end, total) for end in ends], [abs(end - total) for end in ends]
        bars = bars_from(list(map(cost_label, ranges)), starts, lengths, [quantity(end, "$/kWh") for end in ends])
        traces.append(bars | {"marker": {"color": colour}, "textposition": "none"})
    reach = 1.08 * max(abs(end - total) for ends in ranges.values() for end in ends)
    axis = canvas.axis(_TITLE, (total - reach, total + reach))
    return canvas.figure(traces, xaxis=axis, yaxis=BAR_LABELS, barmode="overlay", annotations=key)


def bars_from(labels: list[str], starts: list[float], lengths: list[float], texts: list[str]) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "y": labels,
        "base": starts,
        "x": lengths,
        "text": texts,
        "textposition": "outside",
        "constraintext": "none",
        "hovertemplate": hover("%{y}: %{text}"),
    }
