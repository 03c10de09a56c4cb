"""Bounds that no control can pass, from any multipliers of the limits. They hold for linear problems.

Each is a value of the Lagrangian. The multipliers are first corrected so that its slope is zero at every term, so a
bound is true however far the search is from its end. See docs/theory.md.
"""

import numpy as np

from wecscope.core.base.fourier import sample_terms, smoothing, terms_of
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.per_harmonic import adjoint, apply, product, solve_per_harmonic
from wecscope.core.control.problem import Problem
from wecscope.core.control.rows import Rows, limit_scales, power_terms

_FINER = 4
"""A multiplier with no harmonics beyond the problem's is measured at so many times the samples."""


def power_bound(problem: Problem, unknowns: Complex, multipliers: Real, penalties: Real) -> float:
    """Give a mean power (W) that no control within the limits exceeds. The multipliers are by row and instant."""
    rows = Rows.of(problem, limit_scales(problem))
    curvature, drive = power_terms(problem)
    slope = drive - apply(curvature, unknowns)
    terms, step = _corrected(problem, rows, multipliers, penalties, curvature, slope)
    unknowns = unknowns + step
    gained = np.vdot(unknowns, drive - apply(curvature, unknowns) / 2).real
    when_held = -float(np.sum(problem.losses * np.abs(problem.blocked_force) ** 2)) / 2
    spent = np.vdot(terms, rows(unknowns)).real / 2
    return float(when_held + gained - spent + _sizes(problem, terms, multipliers).sum())


def utilisation_bound(problem: Problem, multipliers: Real, penalties: Real) -> float:
    """Give a utilisation that every control needs."""
    rows = Rows.of(problem, limit_scales(problem))
    curvature, drive = power_terms(problem)
    terms, _ = _corrected(problem, rows, multipliers, penalties, 0 * curvature, 0 * drive)
    size = _sizes(problem, terms, multipliers).sum()
    return max(float(np.vdot(terms, rows.offsets).real / 2 / size), 0.0) if size else 0.0


def _corrected(
    problem: Problem, rows: Rows, multipliers: Real, penalties: Real, curvature: Complex, slope: Complex
) -> tuple[Complex, Complex]:
    """Give the terms of the multipliers and the step in the unknowns that cancel the slope, with the least change."""
    terms = terms_of(multipliers, problem.harmonics)
    # A multiplier of the wrong sign on a one-sided limit would have no bound, so those rows stay as they are.
    has_two_sides = np.array([_has_two_sides(problem, name) for name in problem.row_names])
    weights = np.where(has_two_sides, penalties, 1e-9 * penalties)
    stiffness = curvature + product(adjoint(rows.gains) * weights, rows.gains)
    stiffness[0] += np.diag(1e-9 * np.abs(stiffness[0].diagonal()) + 1e-30)
    step = solve_per_harmonic(stiffness, slope - apply(adjoint(rows.gains), terms) / 2)
    return terms + 2 * weights[:, None] * apply(rows.gains, step), step


def _has_two_sides(problem: Problem, name: str) -> bool:
    return problem.measure(name) in ("peak", "rms") or name == "force"


def _sizes(problem: Problem, terms: Complex, multipliers: Real) -> Real:
    """Give, by row, the most that its multiplier can earn from a signal within the limit."""
    samples = multipliers.shape[1]
    is_straight = np.array([bool(problem.channels[name].knots) for name in problem.row_names])
    if problem.is_bandlimited or is_straight.any():
        # Impulses at the samples. What they cause beyond the terms, the straight rows' own corners cancel.
        values: Real = multipliers + sample_terms(terms - terms_of(multipliers, problem.harmonics), samples)
        if is_straight.any():
            values[is_straight] = sample_terms(terms[is_straight] / smoothing(problem.harmonics, samples), samples)
    else:
        values = sample_terms(terms, _FINER * samples)
    names = np.array(problem.row_names)
    if {"force", "force_min"} <= problem.limits.keys():
        scales = dict(limit_scales(problem))
        ratio = (scales["force_min"] / scales["force"])[:, None]
        net = values[names == "force"] + ratio * values[names == "force_min"]
        values[names == "force"] = net.clip(min=0)
        values[names == "force_min"] = net.clip(max=0) / ratio
    sizes = []
    for row, measure in zip(values, problem.row_measures, strict=True):
        sizes.append(np.sqrt(np.mean(row**2)) if measure == "rms" else np.abs(row).mean())
    return np.array(sizes)
