"""Limits: what force and stroke to buy, how the controllers compare, and how far to trust the numbers."""

from wecscope.app.dashboard.pages.limits import bounds, certainty, controllers, sizing, wire
from wecscope.app.dashboard.pages.page import in_parts

PAGE = in_parts(
    "limits",
    "Limits",
    sizing.PART,
    controllers.PART,
    certainty.PART,
    wire.PART,
    rare=[bounds.PART],
    tools=["limits-share"],
)
