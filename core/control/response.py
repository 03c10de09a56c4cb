"""What a device does under one control: its power, its peaks and its time histories."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wecscope.core.control.feedback import Gains
from wecscope.core.control.problem import Problem
from wecscope.core.control.series import peak, sample
from wecscope.core.numeric import Complex, Real
from wecscope.core.tables import to_csv


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """One repeat period in even steps, with the end point left out. SI units; power is net of the loss."""

    time: Real
    elevation: Real
    excitation: Real
    position: Real
    velocity: Real
    force: Real
    power: Real

    def to_csv(self) -> str:
        """An array has its devices' columns side by side, numbered from 1."""
        if self.power.ndim == 1:
            return to_csv(vars(self))
        signals = {name: rows for name, rows in vars(self).items() if name != "time"}
        numbered = {f"{name}_{at + 1}": rows[at] for at in range(len(self.power)) for name, rows in signals.items()}
        return to_csv({"time": self.time} | numbered)


@dataclass(frozen=True, eq=False)
class Response:
    problem: Problem = field(repr=False)
    velocity: Complex = field(repr=False)
    """Complex amplitude (m/s) of each harmonic."""
    gains: Gains | None = None
    """For a damper or a PI controller."""

    @property
    def force(self) -> Complex:
        """Complex amplitude (N) of each harmonic of the force, which is positive when it resists upward motion."""
        return self.problem.channels["force"](self.velocity)

    @property
    def mean_power(self) -> float:
        """W"""
        return self.problem.mean_power(self.velocity)

    @cached_property
    def peaks(self) -> dict[str, float]:
        """The largest magnitude, at any instant, of each signal that can be limited."""
        return {name: channel.peak(self.velocity) for name, channel in self.problem.channels.items()}

    @property
    def mode_velocities(self) -> Complex:
        """By harmonic and mode (m/s)."""
        port = self.problem.port
        return port.blocked_motion * self.problem.waves.elevation[:, None] + port.mode_shape * self.velocity[:, None]

    @property
    def positions(self) -> Complex:
        """By harmonic and mode (m)."""
        return self.mode_velocities / (1j * self.problem.port.omega[:, None])

    @property
    def peak_motions(self) -> list[float]:
        """By mode (m)."""
        return [peak(position) for position in self.positions.T]

    def power_flow(self) -> dict[str, float]:
        """Where the mean power (W) of the excitation goes."""
        problem, motion = self.problem, self.mode_velocities
        damping = problem.dynamics.hydrodynamics.at(problem.port.omega).radiation_damping
        return {
            "absorbed": self.mean_power,
            "pto_loss": problem.loss * float(np.sum(np.abs(self.force) ** 2)) / 2,
            "friction": float(np.sum(problem.dynamics.friction * np.abs(motion) ** 2)) / 2,
            "drag": problem.drag_power(self.velocity),
            "radiated": float(np.einsum("ki,kij,kj->", motion.conj(), damping, motion).real) / 2,
        }

    @property
    def rms_force(self) -> float:
        return float(np.linalg.norm(self.force)) / 2**0.5

    @cached_property
    def power_swing(self) -> tuple[float, float]:
        """The peak power (W), and the mean of the power that flows back into the sea."""
        force, velocity = sample(np.array([self.force, self.velocity]), max(64 * len(self.problem.waves.omega), 2048))
        power = np.atleast_2d(force * (velocity - self.problem.loss * force)).sum(axis=0)
        return float(power.max()), abs(float(np.minimum(power, 0).mean()))

    def summary(self) -> dict[str, Any]:
        return {
            "mean_power": self.mean_power,
            "gains": vars(self.gains) if self.gains else None,
            **{f"peak_{name}": value for name, value in self.peaks.items()},
            "rms_force": self.rms_force,
            "peak_power": self.power_swing[0],
            "reverse_power": self.power_swing[1],
            "power_flow": self.power_flow(),
        }

    def time_series(self, samples: int | None = None) -> TimeSeries:
        """By default, with at least 16 samples in a period of the top harmonic."""
        problem, harmonics = self.problem, len(self.velocity)
        count = samples or max(16 * harmonics, 256)
        if count <= 2 * harmonics:
            raise ValueError(f"{harmonics} harmonics need more than {2 * harmonics} samples, not {count}.")
        position = problem.channels["stroke"](self.velocity)
        signals = sample(
            np.array([problem.waves.elevation, problem.blocked_force, position, self.velocity, self.force]), count
        )
        elevation, excitation, position, velocity, force = signals
        time = np.arange(count) * problem.waves.repeat_period / count
        return TimeSeries(
            time, elevation, excitation, position, velocity, force, force * (velocity - problem.loss * force)
        )
