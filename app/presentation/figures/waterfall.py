"""Where a year's energy goes, from the waves to the shore."""

from itertools import pairwise

from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.app.presentation.figures.cost import BAR_LABELS, bars_from
from wecscope.app.presentation.readouts.site import WATERFALL
from wecscope.app.presentation.wording import quantity
from wecscope.core.base.units import engineering_unit

_NO_CHANGE = 5e-4
"""Of the ideal energy."""


def waterfall_figure(steps: dict[str, float], canvas: Canvas) -> Figure:
    """`steps` are the energies (MWh) that `SiteEnergy.waterfall` gives. Between the ends, each bar is a change."""
    if not steps:
        return canvas.message("Only the optimum was solved.")
    theme = canvas.theme
    first = next(iter(steps))
    rows = [(WATERFALL[first][0], 0.0, steps[first], quantity(steps[first], "MWh"), theme.wave)]
    for (_, before), (name, after) in pairwise(steps.items()):
        change = after - before
        text = ("+" if change > 0 else "−") + quantity(abs(change), "MWh")
        text = "none" if abs(change) <= _NO_CHANGE * abs(steps["ideal"]) else text
        rows.append((WATERFALL[name][1], min(before, after), abs(change), text, theme.muted))
        if name in ("ideal", "delivered"):
            rows.append((WATERFALL[name][0], 0.0, after, quantity(after, "MWh"), theme.power))
    highest = max(*steps.values(), 1e-12)
    factor, unit = engineering_unit(1e6 * highest / 2, "Wh")
    scale = 1e6 / factor
    labels, starts, lengths, texts, colours = map(list, zip(*rows, strict=True))
    bars = bars_from(labels, [scale * start for start in starts], [scale * length for length in lengths], texts)
    bars |= {"marker": {"color": colours}, "textfont": {"color": theme.ink}}
    canvas = canvas.with_margin(l=138)
    span = scale * min(*steps.values(), 0), scale * (highest + 1.3 * canvas.room_beside(highest))
    return canvas.figure([bars], xaxis=canvas.axis(f"Energy a year ({unit})", span), yaxis=BAR_LABELS)
