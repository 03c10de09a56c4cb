"""Mean power over the force and stroke limits.

The best power is concave in the limits. So each solve gives a tangent plane above the map, and chords between solves
lie below it. A point whose two bounds agree is not solved.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy

from wecscope.core.analysis.solution import Solution
from wecscope.core.analysis.solving import solve
from wecscope.core.base.fourier import peak
from wecscope.core.base.labelled import Array, Contents, Labelled
from wecscope.core.base.mapping import Mapper
from wecscope.core.base.numeric import Real
from wecscope.core.base.tables import to_csv
from wecscope.core.base.units import round_to_digits
from wecscope.core.case import Case
from wecscope.core.control.optimum import optimise
from wecscope.core.control.problem import Problem
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.studies.sizing_basis import OneRecord, sizing_basis

_BATCH = 10
_BENT_ROWS = 3
_UNREACHABLE = 1e100


@dataclass(frozen=True, eq=False, repr=False)
class LimitMap(Labelled):
    """The mean power against the force limit and the stroke limit. `limit_map` gives it."""

    force: Real
    """The force limits (N), in even steps unless the axis has a square-root scale."""
    stroke: Real
    """The stroke limits (m), in even steps."""
    least_force: Real
    """The infeasible boundary: the least force (N) that works at each stroke, infinite where none does."""
    power: Real
    """The mean power (W), indexed by stroke and then by force. NaN where the limits cannot be met."""
    unconstrained_power: float
    solves: Real
    """A row for each solve: both limits, both peaks, the power, and its slope against each limit."""
    progress: float

    def through(self, force: float, stroke: float) -> "LimitMap":
        """Bend the boundary, which is rough, through a least `force` (N) that is known closely at this `stroke` (m)."""
        rough = float(np.interp(stroke, self.stroke, self.least_force, left=math.nan, right=math.nan))
        if not math.isfinite(rough):
            return self
        rows_away = np.abs(self.stroke - stroke) / self.stroke[0]
        weights = np.clip(1 - (rows_away - 1) / _BENT_ROWS, 0, 1)
        return replace(self, least_force=(self.least_force + (force - rough) * weights).clip(0))

    def to_csv(self) -> str:
        force, stroke = np.meshgrid(self.force, self.stroke)
        return to_csv({"force_max": force.ravel(), "stroke_max": stroke.ravel(), "mean_power": self.power.ravel()})

    def contents(self) -> Contents:
        arrays: dict[str, Array] = {
            "stroke_max": ("stroke_max", self.stroke, self._unit("m")),
            "force_max": ("force_max", self.force, self._unit("N")),
            "mean_power": (("stroke_max", "force_max"), self.power, "W"),
            "least_force": ("stroke_max", self.least_force, self._unit("N")),
        }
        numbers = {"designs": (self.power.size, ""), "feasible": (int(np.isfinite(self.power).sum()), "")}
        return Contents({**numbers, "unconstrained_power": (self.unconstrained_power, "W")}, arrays)


def limit_map(
    case: Case, hydrodynamics: Hydrodynamics, steps: int = 20, run: Mapper = map, one_record: bool = False
) -> LimitMap:
    """Map the mean power over the force and the stroke limit. Any other limits and the loss stay as they are.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.
        steps: The number of values of each limit.
        run: A function like `map` that runs the solves, as `executor` gives.
        one_record: Whether the limits need hold only in the case's own record, not for `sea.duration`.

    Returns:
        The map, with `force` (N), `stroke` (m), and `power` (W), which is NaN where the limits do not hold.
    """
    solution, basis = solve(case, hydrodynamics), sizing_basis(case, hydrodynamics, one_record)
    *_, finished = refine_map(basis, blank_map(basis.problem, map_extent(solution), steps), run)
    return finished.made_from(solution)


def design_point(solution: Solution) -> dict[str, float]:
    """The case's force and stroke limits. For one that is absent, the peak that the control reaches."""
    peaks = solution.shown.peaks
    return {name: solution.problem.limits.get(name, peaks[name]) for name in ("force", "stroke")}


class Extent(NamedTuple):
    """The largest force and stroke of a map."""

    force: float
    stroke: float
    stretch: int = 1
    """The force grows as this power of the distance along its axis."""


def map_extent(solution: Solution, knees: Mapping[str, float | None] | None = None) -> Extent:
    """It holds the whole boundary and any `knees`, and changes only when one of those or the design nears an edge."""
    problem, design = solution.problem, design_point(solution)
    # With drag, the true free motion takes a dense solve, which is too slow for a long record.
    plain = problem if len(problem.waves.omega) <= 200 else solution.equivalent_problem
    adrift = plain.channels["stroke"].peak(plain.channels["force"].nulled())
    crest = 0 if solution.case.terms.rotates else peak(problem.waves.elevation)
    ends, widened = {}, {}
    for name, usual in {"force": 2 * max(map(peak, problem.blocked_force)), "stroke": 1.3 * max(adrift, crest)}.items():
        # Without friction or a limit, the peak can be astronomical.
        share = design[name] / usual if name in problem.limits else min(max(design[name] / usual, 0.5), 30)
        doublings = max(math.ceil(math.log2(share / 0.9)), min(math.floor(math.log2(share / 0.08)), 0))
        knee = (knees or {}).get(name)
        widened[name] = max(math.ceil(math.log2(knee / usual / 0.95)) - doublings, 0) if knee else 0
        ends[name] = round_to_digits(max(usual * 2.0 ** (doublings + widened[name]), 1e-4), math.ceil, digits=2)
    # A knee can lie a hundred times beyond the design, which even steps would squeeze against the axis.
    return Extent(ends["force"], ends["stroke"], 2 if widened["force"] > 1 else 1)


def blank_map(problem: Problem, extent: Extent, steps: int = 20) -> LimitMap:
    if not 2 <= steps <= 100:
        raise ValueError(f"A map has 2 to 100 steps a side, not {steps}.")
    counts = np.arange(1, steps + 1)
    force, stroke = extent.force * counts**extent.stretch / steps**extent.stretch, extent.stroke * counts / steps
    unknown = np.full((steps, steps), np.nan)
    free = optimise(problem.convex.with_limits({})).power or 0.0
    return LimitMap(force, stroke, np.full(steps, np.nan), unknown, free, np.empty((0, 7)), 0.0)


def refine_map(basis: OneRecord, state: LimitMap, run: Mapper = map) -> Iterator[LimitMap]:
    """Ever better maps, the boundary first and then from coarse to fine. Any of them can be resumed from."""
    others = {name: limit for name, limit in basis.problem.limits.items() if name not in ("force", "stroke")}
    every = np.arange(len(state.stroke))
    solved_rows = np.union1d(every[:: basis.boundary_stride], every[-1])
    rows = solved_rows[np.isnan(state.least_force[solved_rows])]
    for row, least in zip(rows, run(partial(_least_force, basis, others), state.stroke[rows]), strict=True):
        least_force = np.where(every == row, least, state.least_force)
        yield (state := replace(state, least_force=least_force, progress=0.15 * (row + 1) / len(every)))
    # The boundary is convex, so a chord errs on the safe side.
    between = np.interp(every, solved_rows, np.minimum(state.least_force[solved_rows], _UNREACHABLE))
    state = replace(state, least_force=np.where(between < _UNREACHABLE / len(every), between, math.inf))

    designs = np.stack(np.meshgrid(state.force, state.stroke), axis=-1).reshape(-1, 2)
    feasible = (state.force >= state.least_force[:, None]).ravel()
    order = _coarse_to_fine(len(state.force))
    while True:
        power, doubt = _estimate(state, designs)
        power[~feasible] = np.nan
        open_points = order[(feasible & (doubt > basis.tolerance * np.nanmax(np.abs(power), initial=0)))[order]]
        progress = 1 - 0.85 * len(open_points) / max(feasible.sum(), 1)
        yield (state := replace(state, power=power.reshape(state.power.shape), progress=progress))
        if not len(open_points):
            return
        solved = list(run(partial(_solve_design, basis, others), designs[open_points[:_BATCH]]))
        state = replace(state, solves=np.vstack([state.solves, solved]))


def _coarse_to_fine(steps: int) -> np.ndarray:
    """Flat indices, from the far corner on ever finer lattices."""
    back = np.arange(steps)[::-1]
    stride = np.where((back == 0) | (back == steps - 1), steps, back & -back)
    return np.argsort(-np.minimum.outer(stride, stride).ravel(), kind="stable")


def _least_force(basis: OneRecord, others: dict[str, float], stroke: float) -> float:
    least = basis.least(others | {"stroke": stroke}, "force", is_rough=True)
    return math.inf if least is None else least


def _solve_design(basis: OneRecord, others: dict[str, float], design: Real) -> list[float]:
    force, stroke = design
    optimum = basis.best(others | {"force": force, "stroke": stroke})
    if not (optimum.control and optimum.power_per_limit):
        return [force, stroke, *[math.nan] * 5]
    peaks = np.minimum([optimum.control.reached(name) for name in ("force", "stroke")], design)
    slopes = [optimum.power_per_limit[name] for name in ("force", "stroke")]
    return [force, stroke, *peaks, optimum.control.mean_power, *slopes]


def _estimate(state: LimitMap, designs: Real) -> tuple[Real, Real]:
    """The power of each design, and how far off that may be."""
    solves = state.solves[np.isfinite(state.solves[:, 4])]
    limits, peaks, power, slopes = solves[:, :2], solves[:, 2:4], solves[:, 4], solves[:, 5:]
    tangents = power + designs @ slopes.T - np.sum(limits * slopes, axis=1)
    upper = tangents.min(axis=1, initial=state.unconstrained_power)
    # A control serves every design that its peaks fit in.
    lower = np.where((designs[:, None] >= peaks).all(axis=2), power, -np.inf).max(axis=1, initial=-np.inf)
    if len(solves) > 3:
        with suppress(scipy.spatial.QhullError):  # The solves may lie on one line.
            lower = np.fmax(lower, scipy.interpolate.LinearNDInterpolator(limits, power, rescale=True)(designs))
    estimate = np.where(np.isfinite(lower), (lower + upper) / 2, upper if len(solves) else np.nan)
    doubt = (upper - lower) / 2
    done, which = np.nonzero((designs[:, None] == state.solves[:, :2]).all(axis=2))
    estimate[done], doubt[done] = state.solves[which, 4], 0
    return estimate, doubt
