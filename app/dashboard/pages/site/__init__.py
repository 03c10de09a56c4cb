"""Site: a year of sea states, and what its energy costs."""

from wecscope.app.dashboard.pages.page import in_parts
from wecscope.app.dashboard.pages.site import cost, limits, year

PAGE = in_parts("site", "Site", year.PART, limits.PART, cost.PART, tools=["site-controller"])
