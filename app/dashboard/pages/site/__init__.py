"""Site: a year of sea states, what its energy costs, its loads, and its test in a tank."""

from wecscope.app.dashboard.pages.page import in_parts
from wecscope.app.dashboard.pages.site import cost, limits, loads, tank, year

PAGE = in_parts(
    "site", "Site", year.PART, cost.PART, loads.PART, rare=[limits.PART, tank.PART], tools=["site-controller"]
)
