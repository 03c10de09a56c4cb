"""The tables that have the same keys in every case: water, power take-off and numerics."""

import math
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import model_validator

from wecscope.core.base.errors import CaseError, faults_at
from wecscope.core.base.expressions import linear_weights
from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Choice, Number, Text, of_motion
from wecscope.core.case.seas import MAX_HARMONICS, REPEAT_PERIOD
from wecscope.core.case.several import Listed, Several, each_of
from wecscope.core.case.table import CaseTable
from wecscope.core.model.drivetrain import Converter

_DEPTH = Number("Water depth", "m", "Depth of a flat seabed.", "h", valid=(0.01, 2e4), usual=(8, 300), off="deep water")
_DENSITY = Number("Density", "kg/m³", "Sea water is 1025, fresh water 1000.", "ρ", valid=(100, 2e4), usual=(990, 1040))
_GRAVITY = Number("Gravity", "m/s²", "Acceleration of free fall.", "g", valid=(0.1, 100), usual=(9.7, 9.9))


class Water(CaseTable):
    affects = Affects.HYDRODYNAMICS
    depth: Annotated[float | None, _DEPTH] = None
    density: Annotated[float, _DENSITY] = 1025.0
    gravity: Annotated[float, _GRAVITY] = 9.81

    @property
    def seabed(self) -> float:
        """The depth (m), infinite in deep water."""
        return self.depth or math.inf


def _limit(label: str, unit: str, symbol: str, help: str, usual: tuple[float, float]) -> Number:
    return Number(label, unit, help, symbol, valid=(1e-6, 1e12 if unit == "N" else 1e4), usual=usual, off="no limit")


_FORCE = of_motion(
    _limit("{Force}", "N", "F_max", "Largest {force} that the power take-off can apply, either way.", (1e4, 1e7)),
    "Γ_max",
)
_STROKE = of_motion(
    _limit("{Stroke}", "m", "Z_max", "Largest travel from rest, either way: half the full range.", (0.1, 10)),
    "θ_max",
    (0.03, 1.5),
)
_VELOCITY = of_motion(
    _limit("Velocity", "m/s", "V_max", "Highest speed of the power take-off, either way.", (0.1, 10)),
    "Ω_max",
    (0.03, 3),
)
_SUBMERGENCE = _limit("Submergence", "m", "S_max", "Largest wave elevation minus hull position, either way.", (0.1, 10))
_LOSS = of_motion(
    Number(
        "Heat loss",
        "W/N²",
        "The power that is lost is this times the {force} squared, as in a generator's windings.",
        valid=(0, 1e6),
        usual=(1e-8, 1e-5),
        off="no loss",
    )
)


_LOWER_FORCE = of_motion(
    Number(
        "Negative {force}",
        "N",
        "A smaller limit for one direction, as for a rope that can only pull. The {force} limit then holds the other.",
        "F_min",
        valid=(-1e12, -1e-6),
        usual=(-1e6, -1e4),
        off="no limit",
    ),
    "Γ_min",
)
_EFFICIENCY = Number(
    "Efficiency",
    "",
    "Of the converter, which takes its share in both directions.",
    "η",
    valid=(0.05, 1),
    usual=(0.5, 1),
    off="no loss",
)
_POWER = Number(
    "Power",
    "W",
    "The highest at any instant, at the generator's terminals.",
    "P_max",
    valid=(1e-6, 1e12),
    usual=(1e3, 5e6),
    off="no limit",
)
_REVERSE_POWER = Number(
    "Reverse power",
    "W",
    "The most that may flow back. Zero is a passive machine.",
    "P_rev",
    valid=(0, 1e12),
    usual=(0, 5e5),
    off="no limit",
)
_DAMPING = of_motion(
    Number(
        "Own damping",
        "N s/m",
        "Your own controller: this times the velocity, plus its stiffness times the {position}, cut off at the limit.",
        "B_pto",
        valid=(0, 1e13),
        usual=(1e4, 1e7),
        off="none",
        affects=Affects.GAINS,
    )
)
_STIFFNESS = of_motion(
    Number(
        "Own stiffness",
        "N/m",
        "The spring of your own controller. A negative one lengthens the natural period.",
        "K_pto",
        valid=(-1e13, 1e13),
        usual=(-8e5, 8e5),
        off="none",
        affects=Affects.GAINS,
    )
)

_STOP_STIFFNESS = of_motion(
    Number(
        "Stop stiffness",
        "N/m",
        "Of an end stop beyond the {stroke} limit. The optimum never touches it, and other controllers may.",
        "K_stop",
        valid=(0, 1e13),
        usual=(1e6, 1e9),
        off="none",
        affects=Affects.PLANT,
    )
)
_STOP_DAMPING = of_motion(
    Number(
        "Stop damping",
        "N s/m",
        "Of an end stop beyond the {stroke} limit.",
        "B_stop",
        valid=(0, 1e13),
        usual=(1e5, 2e7),
        off="none",
        affects=Affects.PLANT,
    )
)

_CONTROLLER = Choice(
    "Controller",
    "",
    "The machine's own, for which the as-built verdict, ratings and year are found.",
    options={"": "Causal, from sensors", "pi": "Best PI", "damper": "Best damper", "fixed": "Own gains"},
    default="causal",
    affects=Affects.AS_BUILT,
)

COMBINABLE = ("force", "stroke", "velocity", "torque", "speed", "current", "voltage")
CONVERTER_KEYS = ("efficiency", "power_max", "reverse_power_max")


_MOTION = Several.of(
    _limit(
        "Mode motion", "m", "", "Largest travel of each mode itself. In a list, none leaves a mode free.", (0.1, 10)
    ),
    "mode",
)
_MOTION = replace(_MOTION, in_rotation=replace(_MOTION, unit="rad", usual=(0.03, 1.5)))
_OWN_SIGNAL = Text("Formula to limit", "", "A limit of your own, on a sum in SI units such as force + 2e5 * velocity.")
_OWN_LIMIT = Number(
    "Formula", "", "The formula's largest value, either way.", valid=(1e-9, 1e15), usual=(1e4, 1e7), off="no limit"
)


def per_takeoff(number: Number) -> Several:
    return Several.of(number, "take-off")


class Pto(CaseTable):
    force_max: Annotated[Listed | None, per_takeoff(_FORCE)] = None
    stroke_max: Annotated[Listed | None, per_takeoff(_STROKE)] = None
    velocity_max: Annotated[Listed | None, per_takeoff(_VELOCITY)] = None
    submergence_max: Annotated[float | None, _SUBMERGENCE] = None
    loss: Annotated[float | None, _LOSS] = None
    force_min: Annotated[Listed | None, per_takeoff(_LOWER_FORCE)] = None
    power_max: Annotated[Listed | None, per_takeoff(_POWER)] = None
    reverse_power_max: Annotated[Listed | None, per_takeoff(_REVERSE_POWER)] = None
    efficiency: Annotated[float | None, _EFFICIENCY] = None
    controller: Annotated[str | None, _CONTROLLER] = None
    damping: Annotated[Listed | None, per_takeoff(_DAMPING)] = None
    stiffness: Annotated[Listed | None, per_takeoff(_STIFFNESS)] = None
    end_stop_stiffness: Annotated[Listed | None, per_takeoff(_STOP_STIFFNESS)] = None
    end_stop_damping: Annotated[Listed | None, per_takeoff(_STOP_DAMPING)] = None
    motion_max: Annotated[Listed | None, _MOTION] = None
    own_signal: Annotated[str | None, _OWN_SIGNAL] = None
    own_signal_max: Annotated[Listed | None, per_takeoff(_OWN_LIMIT)] = None

    @property
    def converter(self) -> Converter:
        given: dict[str, Any] = {key: value for key in CONVERTER_KEYS if (value := getattr(self, key)) is not None}
        listed = {key: value for key, value in given.items() if isinstance(value, tuple)}
        given |= {key: tuple(each_of(at, len(at), math.inf).tolist()) for key, at in listed.items()}
        return Converter(**given)

    @property
    def combination(self) -> tuple[tuple[str, float], ...]:
        """The weights of the `own_signal`."""
        return linear_weights(self.own_signal, COMBINABLE) if self.own_signal else ()

    @model_validator(mode="after")
    def _has_a_signal_to_limit(self) -> Self:
        with faults_at("own_signal"):
            if not self.combination and self.own_signal_max:
                raise ValueError("A value is needed, or own_signal_max has no meaning.")
        return self

    @model_validator(mode="after")
    def _has_the_gains_that_it_chose(self) -> Self:
        if self.controller == "fixed" and not self.has_gains:
            raise CaseError({"controller": "Give your own gains first: a damping, a stiffness or both."})
        return self

    @property
    def machine_controller(self) -> str:
        """The name of the controller that the machine has as built."""
        return self.controller or "causal"

    @property
    def has_gains(self) -> bool:
        return self.damping is not None or self.stiffness is not None


_HARMONICS = Number(
    "Harmonics",
    "",
    "Gives every signal only this many frequencies. Left automatic, the optimum is converged.",
    "n",
    valid=(1, MAX_HARMONICS),
    usual=(1, 200),
    whole=True,
)
_REFINEMENT = Number(
    "Mesh refinement",
    "",
    "Multiplies the panels in each direction. From 1 up, a mesh that fails its check is refined further.",
    valid=(0.5, 3),
    usual=(0.5, 2),
    affects=Affects.HYDRODYNAMICS,
)


class Numerics(CaseTable):
    affects = Affects.GRID
    harmonics: Annotated[int | None, _HARMONICS] = None
    repeat_period: Annotated[float | None, REPEAT_PERIOD] = None
    mesh_refinement: Annotated[float, _REFINEMENT] = 1.0
