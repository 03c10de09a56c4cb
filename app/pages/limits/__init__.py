"""Limits: what force and stroke to buy, how the controllers compare, and how far to trust the numbers."""

from wecscope.app.pages.limits import certainty, controllers, sizing
from wecscope.app.pages.page import in_parts

PAGE = in_parts("limits", "Limits", sizing.PART, controllers.PART, certainty.PART, tools=["limits-share"])
