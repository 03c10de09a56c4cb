"""A machine's signals against time, as they are drawn and exported."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from wecscope.core.base.labelled import Array, Contents, Labelled
from wecscope.core.base.numeric import Real
from wecscope.core.base.tables import to_csv
from wecscope.core.model.terms import TRANSLATION, Terms

_COLUMNS = ("elevation", "excitation", "position", "velocity", "force", "power")


@dataclass(frozen=True, eq=False, repr=False)
class TimeSeries(Labelled):
    """The `elevation`, `excitation`, `position`, `velocity`, `force` and delivered `power` against `time`, in SI units.

    With several take-offs, each signal is by take-off and sample.
    """

    time: Real
    elevation: Real
    excitation: Real
    position: Real
    velocity: Real
    force: Real
    power: Real
    drivetrain: dict[str, Real] = field(default_factory=dict)
    """The mechanical_power, and the generator's torque, speed, current and voltage, where the case has them."""
    terms: tuple[Terms, ...] = (TRANSLATION,)
    """By take-off, whether it translates or turns."""

    @classmethod
    def of(cls, time: Real, signals: list[Real], drivetrain: dict[str, Real], terms: tuple[Terms, ...]) -> Self:
        """From signals by take-off and sample."""
        named = dict(zip(_COLUMNS, map(squeezed, signals), strict=True))
        of_drivetrain = {name: squeezed(signal) for name, signal in drivetrain.items()}
        return cls(time, **named, drivetrain=of_drivetrain, terms=terms)

    def during(self, kept: slice) -> Self:
        """Only these samples."""
        signals = {name: getattr(self, name)[..., kept] for name in ("time", *_COLUMNS)}
        drivetrain = {name: each[..., kept] for name, each in self.drivetrain.items()}
        return replace(self, **signals, drivetrain=drivetrain)

    def to_csv(self) -> str:
        """The text of a CSV file. Several take-offs have their columns side by side, numbered from 1."""
        return to_csv(self._columns())

    def __iter__(self) -> Iterator[dict[str, float]]:
        """A row for each sample, which is what `pandas.DataFrame` takes."""
        named = self._columns()
        return (dict(zip(named, row, strict=True)) for row in zip(*named.values(), strict=True))

    def _signals(self) -> dict[str, Real]:
        return {name: getattr(self, name) for name in _COLUMNS} | self.drivetrain

    def _columns(self) -> dict[str, Real]:
        signals = self._signals()
        if self.power.ndim > 1:
            signals = {f"{name}_{at + 1}": rows[at] for at in range(len(self.power)) for name, rows in signals.items()}
        return {"time": self.time} | signals

    def _units(self, unit: str) -> str:
        """Give the take-offs' own form of a unit, or where they differ, each one's in turn."""
        units = [terms.unit(unit) for terms in self.terms]
        return units[0] if len(set(units)) == 1 else ", ".join(units)

    def contents(self) -> Contents:
        units = {"elevation": "m", "power": "W", "mechanical_power": "W", "torque": "N m", "speed": "rad/s"}
        units |= {"current": "A", "voltage": "V"}
        units |= {"excitation": self._units("N"), "force": self._units("N")}
        units |= {"position": self._units("m"), "velocity": self._units("m/s")}
        arrays: dict[str, Array] = {"time": ("time", self.time, "s")}
        dimensions = ("time",) if self.power.ndim == 1 else ("takeoff", "time")
        if self.power.ndim > 1:
            arrays["takeoff"] = "takeoff", np.arange(1, len(self.power) + 1), ""
        arrays |= {name: (dimensions, values, units.get(name, "")) for name, values in self._signals().items()}
        return Contents({"samples": (len(self.time), ""), "step": (float(np.diff(self.time[:2]).sum()), "s")}, arrays)


def squeezed(signals: np.ndarray) -> np.ndarray:
    """Without the axis of the take-offs, if there is only one."""
    return signals[0] if len(signals) == 1 else signals
