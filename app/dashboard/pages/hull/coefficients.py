"""The plots against frequency or period."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
from dash.development.base_component import Component

from wecscope.app.dashboard.components import panel
from wecscope.app.dashboard.pages.filling import plotted
from wecscope.app.dashboard.pages.page import Props, ViewContext
from wecscope.app.presentation.figures.curves import DASHED, DOTTED, SOLID, Curve, curves_figure
from wecscope.app.presentation.wording import quantity
from wecscope.core.analysis.bases import (
    OF_THE_INPUTS,
    steady_wave,
)
from wecscope.core.analysis.description import power_bounds
from wecscope.core.base.numeric import Real
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.modes import Mode
from wecscope.core.model.port import Port
from wecscope.core.model.terms import Terms

_PANELS = {
    "added-mass": ("Added {mass}", "The water that moves with the hull."),
    "damping": ("Radiation damping", "How well the hull makes waves, and so absorbs them."),
    "excitation": ("Excitation", "{Force} on the fixed hull per metre of wave."),
    "impedance": ("Impedance", "At the take-off. Resonance is at zero reactance."),
    "response": ("RAO", "Motion per metre of wave with no take-off {force}."),
    "budal": ("Budal diagram", "The power within the limits, under its two ceilings."),
}


def layout() -> list[Component]:
    return [panel(name, title) for name, (title, _) in _PANELS.items()]


def draw(context: ViewContext, finer: Hydrodynamics | None) -> Props:
    theme, problem = context.theme, context.solution.equivalent_problem
    modes, wet = [mode.name for mode in problem.system.modes], context.case.device.wet_modes
    choice = context.choice(
        "mode", {str(at): mode.name.capitalize() for at, mode in enumerate(wet)}, "Mode to show", "select"
    )
    one_at_a_time = len(wet) > 2 or len({mode.terms for mode in wet}) > 1
    shown = int(choice["value"]) if one_at_a_time else 0
    axis = context.choice("axis", {"frequency": "Frequency", "period": "Period"}, "Horizontal axis")
    omega = _frequencies(context, by_period := axis["value"] == "period")
    x, x_title = (2 * math.pi / omega, "Period (s)") if by_period else (omega, "Frequency (rad/s)")
    port, bounds = problem.system.port(omega), power_bounds(context.case, problem.alone, omega)
    found, fine = problem.system.hydrodynamics.at(omega), finer.at(omega) if finer else None

    def by_mode(name: str) -> list[Curve]:
        def pick(values: np.ndarray, i: int, j: int) -> Real:
            return np.abs(values[:, i]) if values.ndim == 2 else values[:, i, j]

        named = [(modes[shown] * one_at_a_time, shown, shown, theme.stroke, SOLID)]
        if len(wet) * context.case.devices > 1 and not one_at_a_time:
            named = [(modes[0], 0, 0, theme.stroke, SOLID), (modes[1], 1, 1, theme.force, DASHED)]
            named.append(("coupling", 0, 1, theme.muted, DOTTED))
        curves = [
            Curve(title, pick(getattr(found, name), i, j), colour, dash)
            for title, i, j, colour, dash in named[: 2 if name == "excitation" else 3]
        ]
        return curves + (
            [Curve("finer mesh", pick(getattr(fine, name), shown, shown), theme.ink, DOTTED)] if fine else []
        )

    def bound(name: str, key: str, colour: str, dash: str, framed: bool = False) -> list[Curve]:
        return [Curve(name, np.array(bounds[key], dtype=float), colour, dash, framed)] if bounds[key] else []

    budal = bound("within limits", "sinusoid_power", theme.power, SOLID, True) + bound(
        "unconstrained", "unconstrained_power", theme.muted, DOTTED
    )
    budal += bound(
        "J/k" if context.case.device.axisymmetric else "radiation limit", "radiation_limit", theme.wave, DASHED
    ) + bound("Budal", "budal_bound", theme.stroke, DASHED)
    # The two bounds cross above all that can be absorbed, so the frame is drawn round their crossing.
    budal.append(Curve("", 1.5 * np.min([curve.values for curve in budal[1:]], axis=0), "", framed=True))
    response, response_title = (
        [Curve("", port.rao[0], theme.stroke)],
        context.case.terms.say("{Stroke}") + f" ({context.case.terms.unit('m')} per m)",
    )
    if len(own := context.case.device.dofs) > 1:
        response, response_title = _rao_curves(own, port, context), "Motion per metre of wave"
    impedance = [
        Curve("resistance", port.impedance[:, 0, 0].real, theme.power),
        Curve("reactance", port.impedance[:, 0, 0].imag, theme.stroke, DASHED),
    ]
    terms, unit = wet[shown].terms, wet[shown].terms.unit
    plots = {
        "added-mass": (by_mode("added_mass"), "A", unit("kg")),
        "damping": (by_mode("radiation_damping"), "B", unit("N s/m")),
        "excitation": (by_mode("excitation"), "|X|", f"{unit('N')}/m"),
        "impedance": (impedance, "Z", context.case.terms.unit("N s/m")),
        "response": (response, response_title, ""),
        "budal": (budal, "Power", "W"),
    }
    props: Props = {"hull-axis": {"spec": axis}, "hull-mode": {"spec": choice if one_at_a_time else None}}
    captions = _captions(context, terms)
    for name, (curves, symbol, its_unit) in plots.items():
        top = (
            None
            if name == "budal" or (name == "response" and len(curves) == 1)
            else _ordinary_top(omega, curves, 0.6 if name == "impedance" else 0.9)
        )
        figure = curves_figure(x, x_title, curves, symbol, its_unit, context.canvas(name), top)
        basis = steady_wave(context.case, bounds["amplitude"]) if name == "budal" else OF_THE_INPUTS
        props |= plotted(name, figure, basis, captions[name])
    return props


def _captions(context: ViewContext, terms: Terms) -> dict[str, str]:
    system = context.solution.problem.system.device
    captions = {name: terms.say(caption) for name, (_, caption) in _PANELS.items()}
    if len(system.modes) > 1:
        captions["impedance"] = "At the first take-off. With several modes, its zero need not be the natural period."
    if system.natural_period:
        mode = f" of the {system.modes[system.main_mode].name}" if len(system.modes) > 1 else ""
        captions["response"] += f" The natural period{mode} is {quantity(system.natural_period, 's')}."
    return captions


def _rao_curves(modes: Sequence[Mode], port: Port, context: ViewContext) -> list[Curve]:
    """Of each mode that the waves move, and of the stroke between two bodies."""
    theme, raos = context.theme, port.mode_rao
    styles = product((SOLID, DASHED, DOTTED), (theme.stroke, theme.force, theme.power, theme.caution))
    named = [(f"{mode.name} ({mode.terms.unit('m')})", rao) for mode, rao in zip(modes, raos, strict=True)]
    if context.case.device.ptos[0].is_relative:
        named.append((f"{context.case.terms.word('stroke')} ({context.case.terms.unit('m')})", port.rao[0]))
    moving = [each for each in named if each[1].max() > 1e-6 * raos.max()]
    return [Curve(name, rao, colour, dash) for (name, rao), (dash, colour) in zip(moving, styles, strict=False)]


def _frequencies(context: ViewContext, by_period: bool) -> Real:
    """Over the sea and the resonance, with the hull's own frequencies, which resolve any narrow peak."""
    system, wave = context.solution.problem.system, 2 * math.pi / context.case.sea.peak_period
    natural = system.natural_frequency or wave
    low, high = min(wave, natural) / (2.2 if by_period else 8), 2.2 * max(wave, natural)
    own = system.hydrodynamics.omega[::4]
    return np.union1d(np.geomspace(low, high, 140), [natural, *own[(own > low) & (own < high)]])


def _ordinary_top(omega: Real, curves: list[Curve], share: float) -> float | None:
    """Twice the size that the curves keep under for this share of the range. A spike or a pole goes off the plot."""
    even = np.linspace(omega[0], omega[-1], 100)
    return 2 * max(float(np.quantile(np.abs(np.interp(even, omega, curve.values)), share)) for curve in curves) or None
