"""Mean power over the force and stroke limits.

The best power is concave in the limits. So each solve gives a tangent plane above the map, and chords between solves
lie below it. A point whose two bounds agree is not solved.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import QhullError

from wecscope.core.case import Case
from wecscope.core.control.optimum import optimum
from wecscope.core.control.problem import Problem
from wecscope.core.control.series import peak
from wecscope.core.control.utilisation import smallest_limit
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.numeric import Real
from wecscope.core.solution import Solution, solve_device
from wecscope.core.studies.mapping import Mapper
from wecscope.core.tables import to_csv
from wecscope.core.units import round_to_digits

_TOLERANCE = 2e-3
"""Of the map's highest power."""
_BATCH = 10


@dataclass(frozen=True, eq=False)
class LimitMap:
    force: Real
    """Force limits (N), in even steps."""
    stroke: Real
    """Stroke limits (m), in even steps."""
    least_force: Real
    """The infeasible boundary: the smallest force (N) that works at each stroke, infinite where none does."""
    power: Real
    """W, by stroke and force. NaN where the limits cannot be met."""
    unconstrained_power: float
    solves: Real
    """A row for each solve: both limits, both peaks, the power, and its slope against each limit."""
    progress: float

    def to_csv(self) -> str:
        force, stroke = np.meshgrid(self.force, self.stroke)
        return to_csv({"force_max": force.ravel(), "stroke_max": stroke.ravel(), "mean_power": self.power.ravel()})


def limit_map(case: Case, hydrodynamics: Hydrodynamics, steps: int = 20, run: Mapper = map) -> LimitMap:
    """A map of `steps` by `steps` designs round the case's own. Any other limits and the loss stay as they are."""
    solution = solve_device(case, hydrodynamics)
    *_, finished = refine_map(solution.problem, blank_map(solution.problem, map_extent(solution), steps), run)
    return finished


def design_point(solution: Solution) -> dict[str, float]:
    """The case's force and stroke limits. For one that is absent, the peak that the control reaches."""
    peaks = (solution.optimum or solution.closest).peaks
    return {name: solution.problem.limits.get(name, peaks[name]) for name in ("force", "stroke")}


def map_extent(solution: Solution) -> tuple[float, float]:
    """The largest force and stroke. They hold the whole boundary, and change only when the design nears an edge."""
    problem, design = solution.problem, design_point(solution)
    adrift = problem.channels["stroke"].peak(problem.channels["force"].nulled())
    crest = 0 if solution.case.device.rotates else peak(problem.waves.elevation)
    usual = {"force": 2 * peak(problem.blocked_force), "stroke": 1.3 * max(adrift, crest)}
    for name, extent in usual.items():
        # Without friction or a limit, the peak can be astronomical.
        share = design[name] / extent if name in problem.limits else min(max(design[name] / extent, 0.5), 30)
        doublings = max(math.ceil(math.log2(share / 0.9)), min(math.floor(math.log2(share / 0.08)), 0))
        usual[name] = round_to_digits(max(extent * 2.0**doublings, 1e-4), math.ceil, digits=2)
    return usual["force"], usual["stroke"]


def blank_map(problem: Problem, extent: tuple[float, float], steps: int = 20) -> LimitMap:
    if not 2 <= steps <= 100:
        raise ValueError(f"A map has 2 to 100 steps a side, not {steps}.")
    force, stroke = (end * np.arange(1, steps + 1) / steps for end in extent)
    unknown, free = np.full((steps, steps), np.nan), problem.mean_power(problem.free_velocity)
    return LimitMap(force, stroke, np.full(steps, np.nan), unknown, free, np.empty((0, 7)), 0.0)


def refine_map(problem: Problem, state: LimitMap, run: Mapper = map) -> Iterator[LimitMap]:
    """Ever better maps, the boundary first and then from coarse to fine. Any of them can be resumed from."""
    others = {name: limit for name, limit in problem.limits.items() if name not in ("force", "stroke")}
    rows = np.flatnonzero(np.isnan(state.least_force))
    for row, least in zip(rows, run(partial(_least_force, problem, others), state.stroke[rows]), strict=True):
        least_force = np.where(np.arange(len(state.stroke)) == row, least, state.least_force)
        yield (state := replace(state, least_force=least_force, progress=0.15 * (row + 1) / len(least_force)))

    designs = np.stack(np.meshgrid(state.force, state.stroke), axis=-1).reshape(-1, 2)
    feasible = (state.force >= state.least_force[:, None]).ravel()
    order = _coarse_to_fine(len(state.force))
    while True:
        power, doubt = _estimate(state, designs)
        power[~feasible] = np.nan
        open_points = order[(feasible & (doubt > _TOLERANCE * np.nanmax(np.abs(power), initial=0)))[order]]
        progress = 1 - 0.85 * len(open_points) / max(feasible.sum(), 1)
        yield (state := replace(state, power=power.reshape(state.power.shape), progress=progress))
        if not len(open_points):
            return
        solved = list(run(partial(_solve_design, problem, others), designs[open_points[:_BATCH]]))
        state = replace(state, solves=np.vstack([state.solves, solved]))


def _coarse_to_fine(steps: int) -> np.ndarray:
    """Flat indices, from the far corner on ever finer lattices."""
    back = np.arange(steps)[::-1]
    stride = np.where((back == 0) | (back == steps - 1), steps, back & -back)
    return np.argsort(-np.minimum.outer(stride, stride).ravel(), kind="stable")


def _least_force(problem: Problem, others: dict[str, float], stroke: float) -> float:
    least = smallest_limit(problem.with_limits(others | {"stroke": stroke}), "force", 1e-3)
    return math.inf if least is None else least


def _solve_design(problem: Problem, others: dict[str, float], design: Real) -> list[float]:
    force, stroke = design
    found = optimum(problem.with_limits(others | {"force": force, "stroke": stroke}))
    if not found:
        return [force, stroke, *[math.nan] * 5]
    peaks = [peak(problem.channels[name](found.velocity)) for name in ("force", "stroke")]
    slopes = [found.power_per_limit[name] for name in ("force", "stroke")]
    return [force, stroke, *peaks, problem.mean_power(found.velocity), *slopes]


def _estimate(state: LimitMap, designs: Real) -> tuple[Real, Real]:
    """The power of each design, and how far off that may be."""
    solves = state.solves[np.isfinite(state.solves[:, 4])]
    limits, peaks, power, slopes = solves[:, :2], solves[:, 2:4], solves[:, 4], solves[:, 5:]
    tangents = power + designs @ slopes.T - np.sum(limits * slopes, axis=1)
    upper = tangents.min(axis=1, initial=state.unconstrained_power)
    # A control serves every design that its peaks fit in.
    lower = np.where((designs[:, None] >= peaks).all(axis=2), power, -np.inf).max(axis=1, initial=-np.inf)
    if len(solves) > 3:
        with suppress(QhullError):  # The solves may lie on one line.
            lower = np.fmax(lower, LinearNDInterpolator(limits, power, rescale=True)(designs))
    estimate = np.where(np.isfinite(lower), (lower + upper) / 2, upper if len(solves) else np.nan)
    doubt = (upper - lower) / 2
    done, which = np.nonzero((designs[:, None] == state.solves[:, :2]).all(axis=2))
    estimate[done], doubt[done] = state.solves[which, 4], 0
    return estimate, doubt
