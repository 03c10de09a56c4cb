"""The part of a response that is drawn against time: all of a short record, or the highest waves of a long one."""

from dataclasses import dataclass

import numpy as np

from wecscope.core.base.fourier import sample
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.control.response import Response
from wecscope.core.control.time_series import TimeSeries
from wecscope.core.waves.harmonics import Waves

_FEWEST_HARMONICS = 32
_WAVES_DRAWN = 24


@dataclass(frozen=True, eq=False)
class Excerpt:
    """Of `samples` even steps over the repeat period, those that are `kept`."""

    samples: int
    kept: slice
    step: float
    """s"""

    @classmethod
    def of(cls, waves: Waves, samples_a_harmonic: int) -> "Excerpt":
        """The harmonics that count are those with waves, since a force may have any number more."""
        samples = samples_a_harmonic * max(len(np.trim_zeros(waves.elevation, "b")), _FEWEST_HARMONICS)
        if not waves.are_many:
            return cls(samples, slice(0, samples), waves.repeat_period / samples)
        length = min(round(_WAVES_DRAWN * samples / waves.count), samples)
        crest = int(np.abs(sample(waves.elevation, samples)).argmax())
        first = min(max(crest - length // 2, 0), samples - length)
        return cls(samples, slice(first, first + length), waves.repeat_period / samples)

    @property
    def is_whole(self) -> bool:
        return self.kept == slice(0, self.samples)

    @property
    def span(self) -> tuple[float, float]:
        """When it begins, and how long it lasts (s)."""
        return self.kept.start * self.step, (self.kept.stop - self.kept.start - (not self.is_whole)) * self.step

    def sample(self, harmonics: Complex) -> Real:
        return sample(harmonics, self.samples)[..., self.kept]

    def history(self, response: Response, name: str) -> Real:
        return response.history(name, self.samples)[..., self.kept]

    def motions(self, response: Response) -> Real:
        return response.motions(self.samples)[..., self.kept]

    def series(self, response: Response) -> TimeSeries:
        return response.time_series(self.samples).during(self.kept)
