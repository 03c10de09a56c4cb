"""Checking a study's best designs as built, so that the one which it recommends holds."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from wecscope.core.analysis.as_built.assessment import judge_as_built
from wecscope.core.analysis.as_built.commissioning import Commissioning
from wecscope.core.analysis.as_built.machine import Machine
from wecscope.core.base.errors import CaseError, ComputationError
from wecscope.core.base.mapping import Mapper
from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.codesign.outcome import Check, Outcome
from wecscope.core.studies.site.energy import HOURS, quick_year

_IN_ONE_SEA, _OVER_A_SITE = 10, 4
"""The most designs that are tried on the way down the ranking. Half as many are then tried on the way back."""
_OF_THE_YEAR = ("annual_energy_mwh", "infeasible_hours", "cost_of_energy")


def check_designs(outcome: Outcome, hydrodynamics: Callable[[Case], Hydrodynamics], run: Mapper) -> Iterator[Check]:
    """Go down the ranking in ever longer strides until a design holds, and then look at some that were skipped.

    A search crowds its designs round the best, and those are apt to fail alike.
    """
    ranking = outcome.ranking
    most = _OVER_A_SITE if outcome.plan.over_site else _IN_ONE_SEA
    check = partial(_check, outcome.plan.over_site, hydrodynamics)

    def checks_of(places: list[int]) -> Iterator[Check]:
        return run(check, ((ranking[place], outcome.case_of(ranking[place])) for place in places))

    if not ranking:
        return
    failing = -1
    strides = np.unique(np.geomspace(1, len(ranking), most).round().astype(int) - 1).tolist()
    for places in strides[:1], strides[1:]:  # The best often holds, and then no other need be started.
        for place, result in zip(places, checks_of(places), strict=True):
            yield result
            if result["holds"]:
                skipped = list(range(failing + 1, place, max(math.ceil(2 * (place - failing) / most), 1)))
                yield from checks_of(skipped)
                return
            failing = place


def _check(over_site: bool, hydrodynamics: Callable[[Case], Hydrodynamics], design: tuple[int, Case]) -> Check:
    """Over a site, a design holds if overruns park it for less than half the year."""
    index, case = design
    controller = case.pto.machine_controller
    try:
        coefficients = hydrodynamics(case)
        if over_site:
            totals = quick_year(case, coefficients, ("optimum", controller)).totals(controller)
            results = {f"as_built_{key}": totals[key] for key in _OF_THE_YEAR}
            return {"design": index, "holds": totals["infeasible_hours"] < HOURS / 2, "results": results}
        # Most that fail do so in their first few wave groups, and need no whole records.
        if Commissioning(Machine.of(case, coefficients)).commission(controller).finding.holds:
            verdict = judge_as_built(case, coefficients)
            return {"design": index, "holds": verdict.holds, "results": {"as_built_power": verdict.mean_power}}
    except (CaseError, ComputationError):
        pass
    return {"design": index, "holds": False, "results": {}}
