"""A sea state that was opened from a site's map, and how what the site found bears on the verdict here."""

from typing import Any

from dash import html

from wecscope.app.dashboard.components import change_button
from wecscope.app.dashboard.pages.page import ViewContext
from wecscope.core.analysis.controllers import OVER_HOURS
from wecscope.core.studies.site.energy import parking_terms
from wecscope.core.studies.site.states import uses_own_spectra

_FINDINGS = {"runs": "runs here", "parked": "is parked here", "cut": "is parked here, above the cut-out height"}


def cell_notice(context: ViewContext) -> dict[str, Any]:
    """Give the properties of the line above the tiles. The view's `cell` is what the site found."""
    case = context.case
    if "cell" not in context.view or case.site.questions:
        return {"hidden": True, "children": None}
    own = case.pto.machine_controller
    name = context.view.get("controller", own)
    sentences = [f"This sea state is from {case.site.title}."]
    finding = _FINDINGS.get(context.view["cell"])
    if finding and name in OVER_HOURS:
        whose = "the machine as built" if name == own else f"the {OVER_HOURS[name].short_title}"
        sentences.append(f"In that year, {whose} {finding}.")
        if name != own:
            sentences.append("The verdict above is for the machine's own controller.")
        if case.extremes.overruns_per_hour:
            sentences.append(f"The site parks it only where {parking_terms(case)}, and the verdict allows no overrun.")
    if uses_own_spectra(case.site):
        sentences.append("The site has measured spectra, and this is a standard one of the same height and period.")
    back = change_button("Back to the site", {"view.tab": "site"})
    return {"hidden": False, "children": [html.Span(" ".join(sentences)), back]}
