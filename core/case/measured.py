"""A sea from one record of a user's file: a spectrum, a height and a period, or a stretch of elevation."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.case.attachment import Attachment, File
from wecscope.core.case.parameter import Number
from wecscope.core.case.seas import SEED, Sea, random_waves
from wecscope.core.errors import CaseError, Caveat, FileError, faults_at
from wecscope.core.numeric import Complex, Real
from wecscope.core.readers.reading import Reading
from wecscope.core.readers.recognise import read_as
from wecscope.core.readers.waves.data import Elevation, SeaStates
from wecscope.core.waves.records import harmonics_of, record_peak_period, stretches
from wecscope.core.waves.spectra import energy_period_ratio, spectrum

_RECORD = Number(
    "Record", "", "Counted from 1, among the file's valid records.", valid=(1, 1e7), usual=(1, 10), whole=True
)
_SCALE = Number("Scale of heights", "", "Multiplies the measured waves.", valid=(1e-4, 100), usual=(0.2, 3))


@dataclass(frozen=True, eq=False)
class Record:
    omega: Real
    density: Real
    """m² s/rad"""
    hs: float
    peak_period: float
    label: str
    duration: float | None = None
    harmonics: Complex | None = None
    """For an elevation record, which has its own phases."""


class Measured(Sea):
    title = "Measured, from a file"
    height_key = "scale"
    kind: Literal["measured"] = "measured"
    file: Annotated[Attachment, File("Waves", "", "Spectra, sea states or an elevation record.")]
    record: Annotated[int, _RECORD] = 1
    scale: Annotated[float, _SCALE] = 1.0
    seed: Annotated[int, SEED] = 1

    @property
    def chosen(self) -> Record:
        return _record(self.file, self.record)

    @property
    def significant_height(self) -> float:
        return self.scale * self.chosen.hs

    @property
    def peak_period(self) -> float:
        return self.chosen.peak_period

    @property
    def own_repeat_period(self) -> float | None:
        return self.chosen.duration

    @property
    def caveats(self) -> list[Caveat]:
        return _waves_in(self.file).warnings

    def elevation(self, omega: Real) -> Complex:
        if (own := self.chosen.harmonics) is not None:
            return self.scale * np.pad(own, (0, len(omega)))[: len(omega)]
        # Each harmonic takes the variance of its own band, so that a narrow peak cannot fall between two.
        grid, density = self.chosen.omega, self.chosen.density
        held = np.concatenate([[0], np.cumsum(np.diff(grid) * (density[1:] + density[:-1]) / 2)])
        bands = np.diff(np.interp(np.append(omega, omega[-1] + omega[0]) - omega[0] / 2, grid, held))
        return self.scale * random_waves(bands.clip(0), self.seed)

    def design_amplitude(self, omega: Real) -> Real:
        shape = np.interp(omega, self.chosen.omega, self.chosen.density / self.chosen.density.max())
        return self.significant_height * np.sqrt(shape / 8)

    @model_validator(mode="after")
    def _has_that_record(self) -> Self:
        with faults_at("file"):
            count = count_records(self.file)
        if self.record > count:
            raise CaseError({"record": f"The file has {count} {'record' if count == 1 else 'records'}."})
        if not (self.chosen.hs >= 1e-5 and 0.05 <= self.chosen.peak_period <= 1000):
            raise CaseError({"record": "This record holds no waves. Choose another."})
        return self


def count_records(file: Attachment) -> int:
    if not isinstance(found := _waves_in(file), SeaStates):
        return len(_stretches(file))
    if found.period_kind is None:
        raise FileError(f"{file.name} does not say whether its periods are Te or Tp. Use it on the Site tab.")
    return len(found.hs)


def _waves_in(file: Attachment) -> Reading:
    return read_as((SeaStates, Elevation), "wave data", file)


@lru_cache(maxsize=4)
def _stretches(file: Attachment) -> list[tuple[str, Real, float]]:
    found = read_as((Elevation,), "", file)
    return [
        (f"{probe}, " * (len(found.probes) > 1) + f"from {place * len(part) * found.step:.0f} s", part, found.step)
        for probe, elevation in zip(found.probes, found.elevation, strict=True)
        for place, part in enumerate(stretches(elevation, found.step))
    ]


@lru_cache(maxsize=16)
def _record(file: Attachment, number: int) -> Record:
    if not isinstance(found := _waves_in(file), SeaStates):
        return _of_elevation(*_stretches(file)[number - 1])
    hs, period = float(found.hs[number - 1]), float(found.period[number - 1])
    label = "" if found.time is None else f"{found.time[number - 1].astype('datetime64[m]')} UTC".replace("T", " ", 1)
    if found.frequency is None or found.density is None:
        peak = period / energy_period_ratio(1) if found.period_kind == "te" else period
        omega = 2 * math.pi / peak * np.append(0, np.geomspace(0.4, 30, 400))
        return Record(omega, spectrum(omega, hs, peak, 1), hs, peak, f"{label} as Bretschneider".strip())
    omega, density = 2 * math.pi * found.frequency, found.density[number - 1] / (2 * math.pi)
    ends = [max(2 * omega[0] - omega[1], 0), 2 * omega[-1] - omega[-2]]
    peak = 2 * math.pi / max(float(omega[density.argmax()]), 1e-9)
    return Record(np.insert(omega, [0, len(omega)], ends), np.pad(density, 1), hs, peak, label)


def _of_elevation(label: str, elevation: Real, step: float) -> Record:
    duration, peak, harmonics = len(elevation) * step, record_peak_period(elevation, step), harmonics_of(elevation)
    omega = 2 * math.pi / duration * np.arange(1, len(harmonics) + 1)
    # Drift would count as very long waves, whose power has almost no bound.
    harmonics = np.where(omega * peak < 2 * math.pi / 4, 0, harmonics)
    width = 1 + 2 * int(duration / peak / 12)
    density = np.convolve(np.abs(harmonics) ** 2 / (2 * omega[0]), np.hanning(width + 2), "same")[: len(omega)]
    hs = math.sqrt(8) * float(np.linalg.norm(harmonics))
    return Record(omega, density, hs, peak, label, duration, harmonics)
