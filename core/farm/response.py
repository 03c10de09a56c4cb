"""What an array does under one control. Powers are totals, and peaks and RMS values are the worst device's."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wecscope.core.control.coupled import CoupledProblem, apply
from wecscope.core.control.response import Response, TimeSeries


@dataclass(frozen=True, eq=False)
class ArrayResponse(Response):
    problem: CoupledProblem = field(repr=False)

    @cached_property
    def devices(self) -> list[Response]:
        """Each on its own, with what the others radiate as part of its excitation."""
        return [
            Response(self.problem.exactly_at(index, self.velocity), each) for index, each in enumerate(self.velocity)
        ]

    @property
    def rms_force(self) -> float:
        return max(device.rms_force for device in self.devices)

    @property
    def peak_motions(self) -> list[float]:
        return [self.peaks["stroke"]]

    def time_series(self, samples: int | None = None) -> TimeSeries:
        """But for the time, each column is by device and sample."""
        each = [vars(device.time_series(samples)) for device in self.devices]
        return TimeSeries(
            **{name: np.array([one[name] for one in each]) for name in each[0]} | {"time": each[0]["time"]}
        )

    def power_flow(self) -> dict[str, float]:
        motion, friction = self.velocity, self.problem.dynamics.friction[0]
        rubbed = friction * float(np.sum(np.abs(motion) ** 2)) / 2
        return {
            "absorbed": self.mean_power,
            "pto_loss": self.problem.loss * float(np.sum(np.abs(self.force) ** 2)) / 2,
            "friction": rubbed,
            "drag": 0.0,
            "radiated": float(np.vdot(motion, apply(self.problem.impedance.real, motion)).real) / 2 - rubbed,
        }

    def summary(self) -> dict[str, Any]:
        devices = [
            {"mean_power": device.mean_power, **{f"peak_{name}": value for name, value in device.peaks.items()}}
            for device in self.devices
        ]
        return super().summary() | {"devices": devices}
