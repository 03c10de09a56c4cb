"""One sea state of a site, solved. These functions run wherever the executor puts them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wecscope.core.case import Case
from wecscope.core.case.seas import USUAL_GAMMA
from wecscope.core.case.site import Site
from wecscope.core.caveats import find_caveats
from wecscope.core.control.baselines import baselines
from wecscope.core.control.optimum import optimum
from wecscope.core.control.posing import pose
from wecscope.core.control.response import Response
from wecscope.core.control.series import peak
from wecscope.core.errors import faults_at
from wecscope.core.numeric import Real
from wecscope.core.site.scatter import scatter_of

State = dict[str, Any]
"""The `wave_power`, the optimum's `peaks`, titles of `warnings`, and each controller's power if it holds the limits."""


def sea_keys(site: Site, hs: float, period: float) -> dict[str, Any]:
    """The changes that give a case one of the site's sea states. Its seed and heading stay."""
    shape = {"sea.gamma": site.gamma or USUAL_GAMMA} if site.spectrum == "jonswap" else {}
    return {"sea.kind": site.spectrum or "bretschneider", "sea.hs": hs, f"sea.{site.period_kind}": period} | shape


def site_inputs(case: Case) -> dict[str, Any]:
    """The dotted keys that the sea states' powers depend on, with any one sea in place of the case's own."""
    case.check_single()
    wanted: tuple[str, ...] = ("water.", "device.", "pto.", "sea.seed", "sea.heading", "numerics.mesh", "site.")
    wanted += ("numerics.harmonics",) * case.sea.is_random  # For other seas, a count means another range.
    values = {key: value for key, value in case.values().items() if key.startswith(wanted)}
    applied_later = {"site.rated_power": None, "site.cut_out_hs": None}
    return values | applied_later | {"sea.kind": "bretschneider", "sea.hs": 1, "sea.tp": 8}


def state_cases(case: Case, first: int = 0) -> Iterator[Case]:
    """Each without the site, whose file need not travel with it."""
    scatter = scatter_of(case.site.sea_states)
    bare = Case.from_values({key: value for key, value in site_inputs(case).items() if not key.startswith("site.")})
    for hs, period in zip(scatter.hs[first:].tolist(), scatter.period[first:].tolist(), strict=True):
        with faults_at("site"):
            changed = bare.replace(sea_keys(case.site, hs, period))
        yield changed


def solve_state(item: tuple[Case, Any]) -> State:
    case, problem = item[0], pose(*item)
    powers: dict[str, float | None] = dict.fromkeys(("optimum", "pi", "damper"))
    if found := optimum(problem):
        for name, rival in zip(("damper", "pi"), baselines(problem, found.velocity), strict=True):
            powers[name] = rival.mean_power if rival else None
        powers["optimum"] = problem.mean_power(found.velocity)
    best = Response(problem, found.velocity) if found else None
    titles = [caveat.title for caveat in find_caveats(case, problem, best)]
    return powers | {"wave_power": problem.waves.power, "peaks": best.peaks if best else None, "warnings": titles}


def powers_along(name: str, limits: Real, item: tuple[Case, Any]) -> list[float | None]:
    """The optimum's power at each of the ascending values of one limit."""
    problem, powers, reached = pose(*item), list[float | None](), np.inf
    for limit in limits[::-1]:
        if powers and (
            powers[-1] is None or reached <= limit
        ):  # Infeasible stays so, and a control that fits stays best.
            powers.append(powers[-1])
        elif found := optimum(problem.with_limits(problem.limits | {name: limit})):
            powers.append(problem.mean_power(found.velocity))
            reached = peak(problem.channels[name](found.velocity))
        else:
            powers.append(None)
    return powers[::-1]
