"""The force plane at one frequency: the discs, their overlap or gap, and the power contours."""

import math
from itertools import combinations

import numpy as np

from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.app.presentation.figures.plane import Ellipse, Plane, within_reach
from wecscope.app.presentation.theme import tint
from wecscope.core import Solution
from wecscope.core.base.units import format_quantity
from wecscope.core.case.seas import Regular
from wecscope.core.control.force_plane import ForcePlane
from wecscope.core.model.signals import LIMITS


def force_plane_figure(
    plane: ForcePlane,
    fundamental: complex | None,
    fit_all: bool,
    canvas: Canvas,
    ghost: tuple[str, ForcePlane] | None = None,
    with_passive_line: bool = False,
) -> Figure:
    """`fundamental` is the true optimum's force at this frequency. `ghost` is the baseline pin's letter and plane."""
    theme, best, gap, discs = canvas.theme, plane.best_force, _widest_gap(plane), _ellipses(plane)
    ghosts = {name: disc for name, disc in _ellipses(ghost[1]).items() if disc != discs.get(name)} if ghost else {}
    essential = [0, *gap, *(point for point in (best, fundamental) if point is not None)]
    essential += next((discs[name].corners for name in discs if LIMITS[name].is_held), [plane.blocked_force])
    others = [disc.corners for disc in discs.values()] + [[plane.blocked_force], [plane.free_force]]
    others += [disc.corners for disc in ghosts.values()]
    reach = math.inf if fit_all else 2.6 * max(map(abs, essential))
    essential += within_reach(others, reach)

    plot = Plane(canvas, "all" if fit_all else "one", essential)
    for name, disc in ghosts.items():
        plot.curve(plot.outline(disc), tint(theme.of(name), 0.6), 1.6, "7px,5px")
    for name, disc in discs.items():
        plot.region(disc, theme.of(name))
    plot.overlap(list(discs.values()))
    label_contours = plot.contours(plane.power_at, plane.free_force, lambda below: _contour(plane, below))

    if with_passive_line:
        plot.curve(plane.passive_line, theme.ink, 1.4, "7px,3px")
        plot.labels.rather_avoid(plane.passive_line)

    marks = [(complex(plane.blocked_force), blocked_label(canvas), "x", theme.stroke)]
    if best != plane.free_force:
        marks.append((plane.free_force, "most power", "diamond", theme.power))
    if fundamental is not None and (best is None or abs(fundamental - best) > 0.01 * abs(best)):
        marks.insert(0, (fundamental, "optimum's<br>first harmonic", "square", theme.ink))
    if best is not None:
        name = "most power" if best == plane.free_force else "best in limits"
        marks.insert(0, (best, f"<b>{name}</b>", "circle", theme.ink))
    if gap:
        plot.curve(np.array(gap), theme.alert, 3)
        plot.labels.rather_avoid(np.linspace(gap[0], gap[1], 20))
    gap_label = (
        [(sum(gap) / 2, f"<b>gap {format_quantity(abs(gap[1] - gap[0]), canvas.terms.unit('N'))}</b>", "", theme.alert)]
        if gap
        else []
    )
    plot.mark(gap_label + marks)
    for name, disc in discs.items():
        plot.name_rim(
            disc, f"{canvas.terms.word(name)} limit", theme.of(name), -0.3 - 1j if LIMITS[name].is_held else 0.3 - 1j
        )
    for name, disc in ghosts.items():
        if ghost and plot.shows(plot.outline(disc)).any():
            plot.name_rim(disc, f"pin {ghost[0]}", theme.of(name), -1 + 1j if name == "force" else 1 + 1j)
    if with_passive_line and (seen := plane.passive_line[plot.shows(plane.passive_line, 12)]).size:
        plot.labels.beside(np.roll(seen, len(seen) // 2)[::2], "passive line", theme.ink, 4)
    label_contours()
    return plot.figure(*axis_titles(canvas))


def blocked_label(canvas: Canvas) -> str:
    return canvas.terms.say("blocked {force}<br>(holds it still)")


def axis_titles(canvas: Canvas) -> tuple[str, str]:
    return canvas.terms.say("{Force} in step with the waves"), canvas.terms.say("{Force} out of step")


def optimum_fundamental(solution: Solution, plane: ForcePlane) -> complex | None:
    """In a regular wave, the optimum's force at the wave's frequency, turned into the plane's axes."""
    optimum, problem = solution.optimum, solution.problem
    if not (optimum and isinstance(solution.case.sea, Regular) and math.isclose(plane.omega, problem.waves.omega[0])):
        return None
    if problem.takeoffs > 1:  # The plane is that of a lone device.
        return None
    return complex(optimum.pto_force[0, 0] * np.exp(-1j * np.angle(problem.blocked_force[0, 0])))


def _ellipses(plane: ForcePlane) -> dict[str, Ellipse]:
    """Of two limits on the force, a sinusoid meets only the smaller."""
    both = [name for name in ("force", "force_min") if name in plane.discs]
    idle = max(both, key=lambda name: plane.discs[name].radius) if len(both) == 2 else ""
    return {name: Ellipse(disc.centre, disc.radius, disc.radius) for name, disc in plane.discs.items() if name != idle}


def _widest_gap(plane: ForcePlane) -> list[complex]:
    """The nearest points of the two discs that are furthest apart, if any are."""
    pairs = [(a.gap_to(b), a, b) for a, b in combinations(plane.discs.values(), 2) if a.gap_to(b) > 0]
    if not pairs:
        return []
    _, a, b = max(pairs, key=lambda pair: pair[0])
    return [a.nearest(b.centre), b.nearest(a.centre)]


def _contour(plane: ForcePlane, below: float) -> Ellipse:
    radius = abs(plane.impedance) * math.sqrt(2 * below / plane.curvature)
    return Ellipse(plane.free_force, radius, radius)
