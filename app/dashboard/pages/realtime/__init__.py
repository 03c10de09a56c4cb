"""Real time: the machine in the plant, under controllers that do not know all future waves."""

from dataclasses import replace

from wecscope.app.dashboard.pages.page import Props, ViewContext, in_parts
from wecscope.app.dashboard.pages.realtime import calibration, controllers, decay, forecast, hulls, settings

_IN_STILL_WATER = decay.PART, calibration.PART
_IN_PARTS = in_parts(
    "realtime",
    "Real time",
    controllers.PART,
    forecast.PART,
    decay.PART,
    rare=[hulls.PART, calibration.PART, settings.PART],
)


def still_part(view: dict[str, str]) -> str:
    """Give the part that is on show for a case without waves."""
    return calibration.PART.name if view.get("part") == calibration.PART.name else decay.PART.name


def draw(context: ViewContext) -> Props:
    if not context.still:
        return _IN_PARTS.draw(context)
    still = replace(context, view=context.view | {"part": still_part(context.view)})
    choice = still.choice("part", {part.name: part.title for part in _IN_STILL_WATER}, "Part of this tab")
    return _IN_PARTS.draw(still) | {"realtime-part": {"spec": choice}}


PAGE = replace(_IN_PARTS, draw=draw)
