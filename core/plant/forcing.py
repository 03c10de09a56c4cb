"""All that the plant needs of its waves, as signals in time."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.fft import fft, ifft, next_fast_len

from wecscope.core.base.fourier import sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.model.laws import Law, QuadraticDrag
from wecscope.core.model.system import System
from wecscope.core.plant.details import Details, DragPoint
from wecscope.core.plant.pressure import Pressure
from wecscope.core.waves.dispersion import wavenumber

BLOCK = 2**17
"""Steps. A longer record is sampled a block at a time, so that its samples never fill the memory."""


def per_metre_of_wave(system: System, omega: Real, pressure: Pressure, details: Details) -> Complex:
    """Give the signals by device, signal and harmonic.

    They are the elevation, each mode's excitation, the pressure's signals, and the water's velocity along each law.
    """
    hydrodynamics = system.hydrodynamics
    device = system.device
    forces, incident = hydrodynamics.forcing(hydrodynamics.at(omega), spread=True)
    forces = forces.reshape(-1, len(device.modes), len(omega))
    elevations = incident[:: len(device.modes), None]
    flows = [_flow_along(law, system, omega, details) for law in device.laws] if details.drag_points else []
    following = np.reshape([*pressure.signals, *flows], (1, -1, len(omega)))
    return np.concatenate([elevations, forces, elevations * following], axis=1)


def _flow_along(law: Law, system: System, omega: Real, details: Details) -> Complex:
    """Give the water's velocity for a drag on one mode. Any other law acts within the machine, and gets none."""
    modes = np.flatnonzero(law.direction)
    point = details.drag_points.get(int(modes[0]))
    if not (isinstance(law, QuadraticDrag) and len(modes) == 1 and point):
        return np.zeros(len(omega), dtype=complex)
    return law.direction[modes[0]] * _flow_at(point, system, omega, details) / point.arm


def _flow_at(point: DragPoint, system: System, omega: Real, details: Details) -> Complex:
    assert details.water
    seabed = details.water.seabed
    k = wavenumber(omega, seabed, details.water.gravity)
    direct = np.exp(k * point.level) / -np.expm1(-2 * k * seabed)
    mirrored = direct * np.exp(-2 * k * (point.level + seabed))
    if point.motion == "heave":
        return 1j * omega * (direct - mirrored)
    along = np.cos if point.motion == "surge" else np.sin
    directions = system.hydrodynamics.directions
    if directions:
        share = along(np.radians(directions.headings)) @ directions.parts(omega)
    else:
        share = along(math.radians(details.heading))
    return share * omega * (direct + mirrored) + 0j


@dataclass(frozen=True, eq=False)
class Forcing:
    harmonics: Complex
    """By device, signal and harmonic."""
    steps: int
    """In one repeat period."""
    overlap: int = 0
    """If any, each period after the first has new phases, and takes over from the last in so many steps."""
    is_kept: bool = False
    """Whether even a long period is sampled whole, and kept for the next run."""

    def table(self, first: int, count: int) -> tuple[Real, int]:
        """Give samples by step, device and signal, and the row of the `first` step. The rows go round."""
        if self.overlap:
            return self._renewed(first, count), 0
        if self.is_kept or self.steps <= BLOCK:
            return self._whole, first % self.steps
        return self.stretch(first, count), 0

    @cached_property
    def _whole(self) -> Real:
        return np.ascontiguousarray(np.moveaxis(sample(self.harmonics, self.steps), -1, 0))

    def _renewed(self, first: int, count: int) -> Real:
        """Blend independent periods by a sine and a cosine, which keeps the variance as it is."""
        table = np.zeros((count, *self.harmonics.shape[:2]))
        for period in range(max(first - self.overlap, 0) // self.steps, (first + count - 1) // self.steps + 1):
            start = period * self.steps
            steps = np.arange(max(first, start), min(first + count, start + self.steps + self.overlap))
            coming = np.clip((steps - start) / self.overlap, 0, 1) if period else 1
            going = np.clip((steps - start - self.steps) / self.overlap, 0, 1)
            turns = np.random.RandomState([period, 4]).uniform(0, 2 * np.pi, self.harmonics.shape[2]) * bool(period)
            samples = sample(self.harmonics * np.exp(1j * turns), self.steps).take(steps, axis=-1, mode="wrap")
            table[steps - first] += np.moveaxis(samples * np.sin(np.pi / 2 * (coming - going)), -1, 0)
        return table

    def stretch(self, first: int, count: int) -> Real:
        """Sample a part of the period by Bluestein's chirps, by step, device and signal."""
        devices, signals, harmonics = self.harmonics.shape
        before, kernel, after = _chirps(harmonics, count, self.steps)
        before = before * np.exp(2j * np.pi * (np.arange(1, harmonics + 1) * first % self.steps) / self.steps)
        table = np.empty((count, devices, signals))
        for device, signal in np.ndindex(devices, signals):
            convolved = ifft(fft(self.harmonics[device, signal] * before, len(kernel)) * kernel)
            table[:, device, signal] = (after * convolved[harmonics - 1 :][:count]).real
        return table


@lru_cache(maxsize=2)
def _chirps(harmonics: int, count: int, steps: int) -> tuple[Complex, Complex, Complex]:
    """Give the factors before, within and after the convolution. Phases are reduced as integers, to stay exact."""

    def chirp(index: np.ndarray) -> Complex:
        return np.exp(1j * np.pi * (index**2 % (2 * steps)) / steps)

    kernel = fft(chirp(np.arange(-harmonics, count)).conj(), next_fast_len(harmonics + count))
    return chirp(np.arange(1, harmonics + 1)), kernel, chirp(np.arange(count))
