"""Real time: the machine in the plant, under controllers that do not know all future waves."""

from dataclasses import replace

from wecscope.app.dashboard.pages.page import Props, ViewContext, in_parts
from wecscope.app.dashboard.pages.realtime import controllers, decay, forecast, hulls, settings

_IN_PARTS = in_parts("realtime", "Real time", controllers.PART, forecast.PART, hulls.PART, decay.PART, settings.PART)


def draw(context: ViewContext) -> Props:
    if not context.still:
        return _IN_PARTS.draw(context)
    only_decay = _IN_PARTS.draw(replace(context, view=context.view | {"part": decay.PART.name}))
    return only_decay | {"realtime-part": {"spec": None}}


PAGE = replace(_IN_PARTS, draw=draw)
