"""For a device that rotates, a force is a torque and a stroke is an angle. Everything is written for translation."""

import re
from dataclasses import dataclass, replace

from wecscope.core.case.parameter import Number, Parameter, PerBody

CHANNEL_UNITS = {"force": "N", "stroke": "m", "velocity": "m/s", "submergence": "m"}
_UNITS = {
    "N": "N m",
    "m": "rad",
    "m/s": "rad/s",
    "kg": "kg m²",
    "N/m": "N m/rad",
    "N s/m": "N m s/rad",
    "W/N²": "W/(N m)²",
}
_WORDS = {
    "force": "torque",
    "forces": "torques",
    "stroke": "angle",
    "strokes": "angles",
    "position": "angle",
    "mass": "inertia",
}
_WORD = re.compile(rf"(?<![\w.])(?:([Aa]) (?=stroke|mass))?({'|'.join(_WORDS)})\b", re.I)
_USUAL = {"m": (0.03, 1.5), "m/s": (0.03, 3), "kg": (2e5, 2e7)}
_KEYS = ("pto.force_max", "pto.stroke_max", "pto.velocity_max", "pto.loss")
_KEYS_OF_DEVICE = ("device.mass", "device.friction", "device.stiffness", "device.mooring_stiffness")
ROTATED_KEYS = _KEYS + _KEYS_OF_DEVICE
_SYMBOLS = {"F_max": "Γ_max", "Z_max": "θ_max", "V_max": "Ω_max", "m": "I"}


@dataclass(frozen=True)
class Terms:
    rotates: bool = False

    def unit(self, unit: str) -> str:
        """For a quantity of the take-off or the mode that has this unit in translation."""
        return _UNITS.get(unit, unit) if self.rotates else unit

    def of(self, channel: str) -> str:
        return self.unit(CHANNEL_UNITS[channel])

    def say(self, text: str) -> str:
        """Only for our own sentences, never for a user's."""

        def swap(found: re.Match[str]) -> str:
            word = _WORDS[found[2].lower()]
            return (f"{found[1]}n " if found[1] else "") + (word.title() if found[2][0].isupper() else word)

        return _WORD.sub(swap, text) if self.rotates else text

    def parameter(self, key: str, parameter: Parameter) -> Parameter:
        if not self.rotates or key not in ROTATED_KEYS:
            return parameter
        help, symbol = self.say(parameter.help), _SYMBOLS.get(parameter.symbol, parameter.symbol)
        said = replace(
            parameter, label=self.say(parameter.label), unit=self.unit(parameter.unit), help=help, symbol=symbol
        )
        if isinstance(said, PerBody):
            return replace(said, each=self.parameter(key, said.each))  # type: ignore[arg-type]
        assert isinstance(said, Number)
        return replace(said, usual=_USUAL.get(parameter.unit, said.usual))
