"""The plots against frequency or period."""

import math

import numpy as np
from dash.development.base_component import Component

from wecscope.app.components import panel
from wecscope.app.figures.curves import DASHED, DOTTED, SOLID, Curve, curves_figure
from wecscope.app.pages.page import Props, Scene
from wecscope.app.wording import quantity
from wecscope.core.description import power_bounds
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.numeric import Real

_PANELS = {
    "added-mass": ("Added mass", "The water that moves with the hull."),
    "damping": ("Radiation damping", "How well the hull makes waves, and so absorbs them."),
    "excitation": ("Excitation", "Force on the fixed hull per metre of wave."),
    "impedance": ("Impedance", "As the take-off feels it. Resonance is at zero reactance."),
    "response": ("Free response", "Motion per metre of wave with no take-off force."),
    "budal": ("Budal diagram", ""),
}


def layout() -> list[Component]:
    return [panel(name, title) for name, (title, _) in _PANELS.items()]


def draw(scene: Scene, finer: Hydrodynamics | None) -> Props:
    theme, problem, bodies = scene.theme, scene.solution.linear, scene.case.device.bodies
    axis = scene.choice("axis", {"frequency": "Frequency", "period": "Period"}, "Horizontal axis")
    omega = _frequencies(scene, by_period := axis["value"] == "period")
    x, x_title = (2 * math.pi / omega, "Period (s)") if by_period else (omega, "Frequency (rad/s)")
    port, bounds = problem.dynamics.port(omega), power_bounds(scene.case, problem, omega)
    found, fine = problem.dynamics.hydrodynamics.at(omega), finer.at(omega) if finer else None

    def by_body(name: str) -> list[Curve]:
        def pick(values: np.ndarray, i: int, j: int) -> Real:
            return np.abs(values[:, i]) if values.ndim == 2 else values[:, i, j]

        named = [(bodies[0] * (len(bodies) > 1), 0, 0, theme.stroke, SOLID)]
        named += [(bodies[-1], 1, 1, theme.force, DASHED), ("coupling", 0, 1, theme.muted, DOTTED)] * (len(bodies) > 1)
        curves = [
            Curve(title, pick(getattr(found, name), i, j), colour, dash)
            for title, i, j, colour, dash in named[: 2 if name == "excitation" else 3]
        ]
        return curves + ([Curve("finer mesh", pick(getattr(fine, name), 0, 0), theme.ink, DOTTED)] if fine else [])

    def bound(name: str, key: str, colour: str, dash: str, framed: bool = False) -> list[Curve]:
        return [Curve(name, np.array(bounds[key], dtype=float), colour, dash, framed)] if bounds[key] else []

    budal = bound("best sinusoid", "sinusoid_power", theme.power, SOLID, True) + bound(
        "unconstrained", "unconstrained_power", theme.muted, DOTTED
    )
    budal += bound("J/k", "radiation_limit", theme.wave, DASHED) + bound("Budal", "budal_bound", theme.stroke, DASHED)
    # The two bounds cross above all that can be absorbed, so the frame is drawn round their crossing.
    budal.append(Curve("", 1.5 * np.min([curve.values for curve in budal[1:]], axis=0), "", framed=True))
    response = np.abs(port.excitation / (omega * port.impedance))
    impedance = [
        Curve("resistance", port.impedance.real, theme.power),
        Curve("reactance", port.impedance.imag, theme.stroke, DASHED),
    ]
    unit = scene.case.terms.unit
    plots = {
        "added-mass": (by_body("added_mass"), "A", unit("kg")),
        "damping": (by_body("radiation_damping"), "B", unit("N s/m")),
        "excitation": (by_body("excitation"), "|X|", f"{unit('N')}/m"),
        "impedance": (impedance, "Z", unit("N s/m")),
        "response": ([Curve("", response, theme.stroke)], f"Stroke ({unit('m')} per m)", ""),
        "budal": (budal, "Power", "W"),
    }
    props: Props = {"hull-axis": {"spec": axis}}
    for name, (curves, symbol, shown) in plots.items():
        top = (
            None if name in ("budal", "response") else _ordinary_top(omega, curves, 0.6 if name == "impedance" else 0.9)
        )
        props[name] = {"figure": curves_figure(x, x_title, curves, symbol, shown, scene.canvas(name), top)}
        props[f"{name}-caption"] = {"children": _PANELS[name][1]}
    return props | {
        "budal-caption": {"children": f"Power within the limits in a {quantity(bounds['amplitude'], 'm')} wave."}
    }


def _frequencies(scene: Scene, by_period: bool) -> Real:
    """Over the sea and the resonance, with the hull's own frequencies, which resolve any narrow peak."""
    dynamics, wave = scene.solution.problem.dynamics, 2 * math.pi / scene.case.sea.peak_period
    natural = dynamics.natural_frequency or wave
    low, high = min(wave, natural) / (2.2 if by_period else 8), 2.2 * max(wave, natural)
    own = dynamics.hydrodynamics.omega[::4]
    return np.union1d(np.geomspace(low, high, 140), [natural, *own[(own > low) & (own < high)]])


def _ordinary_top(omega: Real, curves: list[Curve], share: float) -> float | None:
    """Twice the size that the curves keep under for this share of the range. A spike or a pole goes off the plot."""
    even = np.linspace(omega[0], omega[-1], 100)
    return 2 * max(float(np.quantile(np.abs(np.interp(even, omega, curve.values)), share)) for curve in curves) or None
