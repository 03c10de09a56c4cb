"""Cases to start from: a full-scale buoy, and the examples of the papers.

"Thesis" is G. Bacelli, Optimal control of wave energy converters, NUI Maynooth, 2014. Cases A to C are from the
co-design study of the WaveBot, doi:10.1007/s40722-020-00181-9. "Shape-based" is O. Abdelkhalik et al., On the
control design of wave energy converters with wave prediction, 2016.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.table import suggestion

DEFAULT = "buoy"
FIRST_VISIT = "sized-buoy"
EDITED = ", edited"


@dataclass(frozen=True)
class Preset:
    title: str
    note: str
    """What to look for, and which values the source leaves open."""
    tables: dict[str, Any]
    tab: str = ""
    """Where the dashboard shows what it is about."""


_LINEAR = {"hydrodynamics": "linear"}
"""The papers' hulls are linear, so their presets' plants are too."""
_WAVEBOT = {
    "simulation": _LINEAR,
    "device": {"kind": "wavebot", "friction_ratio": 0.1},
    "sea": {"kind": "regular", "amplitude": 0.0625, "period": 3.33333},
    "numerics": {"harmonics": 8},
}
_WAVEBOT_DRIVETRAIN = {"gear_ratio": 12, "inertia": 2, "friction": 1, "torque_constant": 8.206, "resistance": 0.5}
"""Its published three-phase torque constant is 6.7 N m/A, and ours is that times the root of 3/2."""
_FLAP: dict[str, Any] = {
    "water": {"depth": 15},
    "device": {"kind": "flap", "width": 30, "thickness": 1, "hinge_depth": 15, "drag_coefficient": 1.9, "friction": 0},
    "sea": {"kind": "regular", "amplitude": 2, "period": 10},
    "numerics": {"harmonics": 7},
}
_RADII = {"device.outer_radius": [0.25, 2]}
_SPAR = {"kind": "cylinder", "radius": 5, "draft": 25, "friction": 0}
_RING = {"float_outer_radius": 10, "float_inner_radius": 5, "float_draft": 8}
_SWELL = {"kind": "regular", "amplitude": 3, "period": 9}
_STORM = {"kind": "bretschneider", "hs": 6.5, "tp": 10}
_AT_RIGHT_ANGLES = 54.7356
"""Degrees from the vertical at which three evenly spaced lines are at right angles to each other."""

PRESETS = {
    "sized-buoy": Preset(
        "Buoy, sized as built",
        "A 10 m buoy with the force that a real controller needs. Lower the force, and see which verdict fails first.",
        {
            "device": {"kind": "cylinder", "radius": 5, "draft": 6},
            "sea": {"kind": "bretschneider", "hs": 3, "tp": 8},
            "pto": {"force_max": 750e3, "stroke_max": 1.5},
        },
    ),
    "buoy": Preset(
        "Full-scale buoy",
        "A 10 m buoy in a North Atlantic sea. Drag the force limit down until the discs part.",
        {
            "device": {"kind": "cylinder", "radius": 5, "draft": 6},
            "sea": {"kind": "bretschneider", "hs": 3, "tp": 8},
            "pto": {"force_max": 400e3, "stroke_max": 1.5},
        },
    ),
    "least-cost": Preset(
        "Least cost at PacWave South",
        "Studies finds the design of least cost. The costs are rough, and with no drag or losses they are low.",
        {
            "device": {"kind": "cylinder", "radius": 8, "draft": 8},
            "sea": {"kind": "bretschneider", "hs": 2.5, "te": 9.5},
            "pto": {"force_max": 2e6, "stroke_max": 2},
            "site": {
                "climate": "pacwave-south",
                "waves": 900,
                "merge": 3,
                "controllers": "optimum",
            },
            "study": {
                "vary": {
                    "device.radius": [6, 18],
                    "device.draft": [4, 14],
                    "pto.force_max": [1e6, 1.2e7],
                    "pto.stroke_max": [1, 6],
                },
                "minimise": "cost_of_energy",
                "subject_to": "stroke_max <= 0.5 * draft",
                "designs": 120,
            },
        },
        tab="studies",
    ),
    "wavebot": Preset(
        "WaveBot, case A",
        "The paper reports 121 W without limits, 97 W with 2 kN and 28 W with a damper.",
        _WAVEBOT | {"pto": {"force_max": 2e3}},
    ),
    "case-b": Preset(
        "WaveBot, case B: radius",
        "Under Studies, three controllers give three best radii. The stroke limit binds below 0.55 m.",
        _WAVEBOT
        | {
            "pto": {"stroke_max": 0.6},
            "study": {"vary": _RADII, "maximise": "mean_power / (0.88 + outer_radius)^3", "method": "sweep"},
        },
        tab="studies",
    ),
    "case-c": Preset(
        "WaveBot, case C: Pareto",
        "The paper's best compromise, under Studies, is at 58 W, 3.9 m³ and 0.14 m.",
        _WAVEBOT
        | {
            "pto": {"force_max": 1e3},
            "study": {
                "vary": _RADII | {"pto.force_max": [100, 1000]},
                "maximise": "mean_power",
                "minimise": ["(0.88 + outer_radius)^3", "peak_stroke"],
            },
        },
        tab="studies",
    ),
    "thesis-4.2": Preset(
        "Thesis 4.2: at the stops",
        "The hull waits at each end of its stroke. The thesis gives no friction; 10 kN s/m is our choice.",
        {
            "simulation": _LINEAR,
            "device": {"kind": "cylinder", "radius": 4, "draft": 10, "friction": 10e3},
            "sea": {"kind": "regular", "amplitude": 5, "period": 10},
            "pto": {"force_max": 1e6, "stroke_max": 2.5},
            "numerics": {"harmonics": 40},
        },
    ),
    "thesis-6.8": Preset(
        "Thesis 6.8: 50 kN",
        "A small force disc beside a large stroke disc. The thesis gives no friction, so there is none.",
        {
            "simulation": _LINEAR,
            "device": _SPAR,
            "sea": _SWELL,
            "pto": {"force_max": 50e3, "stroke_max": 3},
            "numerics": {"harmonics": 15},
        },
    ),
    "thesis-6.9": Preset(
        "Thesis 6.9: 20 kN",
        "The force limit alone sets the power. The thesis gives no friction, so there is none.",
        {
            "simulation": _LINEAR,
            "device": _SPAR,
            "sea": _SWELL,
            "pto": {"force_max": 20e3, "stroke_max": 3},
            "numerics": {"harmonics": 15},
        },
    ),
    "thesis-6.10": Preset(
        "Thesis 6.10: at resonance",
        "The free optimum is half the blocked force. The wave height and the limits are our choice.",
        {
            "simulation": _LINEAR,
            "device": _SPAR,
            "sea": {"kind": "regular", "amplitude": 0.2, "period": 10.64},
            "pto": {"force_max": 60e3, "stroke_max": 3},
            "numerics": {"harmonics": 15},
        },
    ),
    "thesis-6.12": Preset(
        "Thesis 6.12: ratio above 1",
        "The ratio exceeds 1 near resonance, which is a warning and not the verdict on an irregular sea.",
        {
            "simulation": _LINEAR,
            "device": _SPAR,
            "sea": _STORM,
            "pto": {"force_max": 450e3, "stroke_max": 2},
            "numerics": {"harmonics": 80},
        },
    ),
    "thesis-6.12-wide": Preset(
        "Thesis 6.12: ratio below 1",
        "With the wider limits, the ratio stays below 1 at every frequency.",
        {
            "simulation": _LINEAR,
            "device": _SPAR,
            "sea": _STORM,
            "pto": {"force_max": 700e3, "stroke_max": 4},
            "numerics": {"harmonics": 80},
        },
    ),
    "flap": Preset(
        "Thesis 4.3: flap with drag",
        "The drag flattens the velocity. This is the flap as the thesis's text gives it, which its powers do not fit.",
        _FLAP,
    ),
    "thesis-table-4.1": Preset(
        "Thesis table 4.1: narrow flap",
        "The table has 1,472 kW at 8 s. The width, the depth and the drag are inferred from its four powers.",
        _FLAP
        | {
            "water": {"depth": 16},
            "device": _FLAP["device"] | {"width": 15, "drag_coefficient": 3.8},
            "sea": {"kind": "regular", "amplitude": 2, "period": 8},
            "numerics": {"harmonics": 5},
        },
    ),
    "flap-study": Preset(
        "Thesis 4.14: flap, amplitude",
        "As drag takes over, power tends to the amplitude to the 3/2. Try the other results too.",
        _FLAP
        | {
            "sea": {"kind": "regular", "amplitude": 2, "period": 20},
            "study": {"vary": {"sea.amplitude": [0.1, 3]}, "maximise": "mean_power / amplitude^1.5", "method": "sweep"},
        },
        tab="studies",
    ),
    "array": Preset(
        "Thesis 5: three buoys",
        "Under Array: the thesis's geometry 2 in layout 3. The drag coefficient and the limits are our choice.",
        {
            "simulation": _LINEAR,
            "device": {"kind": "cylinder", "radius": 5, "draft": 6, "friction": 0, "drag_coefficient": 1},
            "sea": {"kind": "bretschneider", "hs": 1, "tp": 10},
            "pto": {"force_max": 500e3, "stroke_max": 1},
            "array": {"layout": "triangle", "spacing": 20},
            "numerics": {"harmonics": 80},
        },
        tab="array",
    ),
    "simple-model": Preset(
        "Shape-based: simple model",
        "The paper's mass, spring and damper. It does not publish its waves, so the sea is our choice.",
        {
            "device": {"kind": "lumped", "mass": 80e3, "damping": 20e3, "stiffness": 639e3, "friction": 20e3},
            "sea": {"kind": "bretschneider", "hs": 2, "tp": 7.5},
            "pto": {"force_max": 300e3, "submergence_max": 1.2},
            "numerics": {"repeat_period": 45, "harmonics": 45},
            "simulation": {"terms": 11, "horizon": 16, "nonlinearity": 4},
        },
        tab="realtime",
    ),
    "rs10": Preset(
        "Shape-based: WaveBot, RS10",
        "The paper reports 1.18 kW within about 0.5 m. Its friction is not published, so that is our choice.",
        {
            "water": {"density": 1000},
            "device": {"kind": "wavebot", "friction_ratio": 0.1},
            "sea": {"kind": "bretschneider", "hs": 0.556, "tp": 4.5},
            "pto": {"force_max": 12e3, "stroke_max": 0.5},
            "numerics": {"harmonics": 85},
            "simulation": _LINEAR | {"duration": 300, "horizon": 13.5},
        },
        tab="realtime",
    ),
    "wavebot-generator": Preset(
        "WaveBot with its generator",
        "The drivetrain of WecOptTool's first tutorial. The friction of the hull is our choice.",
        _WAVEBOT | {"pto": {"force_max": 750}, "drivetrain": _WAVEBOT_DRIVETRAIN},
    ),
    "gear-ratio": Preset(
        "WaveBot: gear ratio and radius",
        "A high gear ratio spares the windings, but makes more of the shaft's friction and inertia.",
        _WAVEBOT
        | {
            "drivetrain": _WAVEBOT_DRIVETRAIN,
            "study": {
                "vary": {"drivetrain.gear_ratio": [3, 40], "device.outer_radius": [0.5, 2]},
                "maximise": "mean_power",
                "method": "sweep",
                "steps": 10,
            },
        },
        tab="studies",
    ),
    "tethered": Preset(
        "Tethered buoy",
        "A line cannot push, so the force may not fall below minus its pretension. All values are our choice.",
        {
            "device": {"kind": "cylinder", "radius": 4, "draft": 3},
            "sea": {"kind": "bretschneider", "hs": 2, "tp": 7},
            "pto": {"force_max": 400e3, "force_min": -120e3, "stroke_max": 2},
            "drivetrain": {
                "gear_ratio": 80,
                "inertia": 0.5,
                "friction": 0.4,
                "torque_constant": 4.4,
                "resistance": 0.06,
            },
        },
    ),
    "two-body": Preset(
        "Thesis 6.1: ring and spar",
        "The limits act on the motion of the ring along the spar. The sea, limits and friction are our choice.",
        {
            "simulation": _LINEAR,
            "device": _RING | {"kind": "two_body", "spar_radius": 4, "spar_draft": 30, "friction": [20e3, 10e3]},
            "sea": {"kind": "bretschneider", "hs": 2.5, "tp": 9},
            "pto": {"force_max": 700e3, "stroke_max": 1.5},
        },
    ),
    "rm3": Preset(
        "Reference Model 3",
        "Sizes and masses are from Neary et al. (2014) and WEC-Sim. The float is flat and the plate thicker here.",
        {
            "device": {
                "kind": "two_body",
                "float_outer_radius": 10,
                "float_inner_radius": 3.1,
                "float_draft": 2.5,
                "spar_radius": 3,
                "spar_draft": 29,
                "plate_radius": 15,
                "plate_thickness": 0.2,
                "mass": [727e3, 878e3],
                "friction": 0,
                "drag_coefficient": [1, 5],
            },
            "sea": {"kind": "bretschneider", "hs": 2.25, "te": 8.5},
            "pto": {"force_max": 2e6, "stroke_max": 2},
        },
    ),
    "three-tethers": Preset(
        "Sphere on three tethers",
        "The sphere and its tethers are from Sergiienko et al. (2016). The sea, springs and limits are our choice.",
        {
            "water": {"depth": 50},
            "device": {
                "kind": "sphere",
                "radius": 5,
                "draft": 13.5,
                "modes": ["surge", "sway", "heave"],
                "line_count": 3,
                "line_angle": _AT_RIGHT_ANGLES,
                "line_stiffness": 1.5e5,
                "line_pretension": 1.5e6,
                "takeoffs": ["line 1", "line 2", "line 3"],
            },
            "sea": {"kind": "bretschneider", "hs": 2, "tp": 9},
            "pto": {"force_max": 300e3, "stroke_max": 2},
        },
    ),
    "flywheel": Preset(
        "Pitching hull with a flywheel",
        "The Pioneer buoy and flywheel, with the figures of WecOptTool's fourth tutorial. The limits are our choice.",
        {
            "device": {
                "kind": "wavebot",
                "outer_radius": 1.651,
                "inner_radius": 1.397,
                "cylinder_draft": 0.06,
                "draft": 0.5,
                "modes": ["pitch"],
                "centre_of_mass": 0.242,
                "mass": 7484,
                "dry_modes": ["pitch"],
                "dry_mass": 25,
                "dry_stiffness": 106.1,
                "coulomb_friction": 2,
                "coulomb_velocity": 0.5,
            },
            "sea": {"kind": "regular", "amplitude": 0.15, "period": 2.857},
            "pto": {"force_max": 25, "stroke_max": 2.356},
            "numerics": {"harmonics": 9},
        },
    ),
}


@cache
def preset(name: str = DEFAULT) -> Case:
    """Give a case to start from. `wecscope preset` lists them.

    Args:
        name: Such as "buoy", "wavebot", "rm3" or "least-cost".

    Returns:
        The `Case`.
    """
    if name not in PRESETS:
        raise CaseError({"": f'There is no preset "{name[:30]}". {suggestion(name, PRESETS)}'})
    return Case(name=PRESETS[name].title, **PRESETS[name].tables)


def preset_titled(name: str) -> Case | None:
    """The preset from which a case of this name comes."""
    return next((preset(key) for key, entry in PRESETS.items() if entry.title == name.removesuffix(EDITED)), None)
