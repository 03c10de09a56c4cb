"""The kinds of sea. Each can state its waves on a grid of harmonics, and a design wave at any frequency."""

import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from wecscope.core.base.errors import CaseError, Question
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Number, Numbers
from wecscope.core.case.table import Kind
from wecscope.core.waves.directions import CrossingWaves, Directions
from wecscope.core.waves.spectra import energy_period_ratio, random_waves, spectrum

MAX_HARMONICS = 250_000


def _period(label: str, symbol: str, help: str, excludes: str = "") -> Number:
    return Number(label, "s", help, symbol, excludes, valid=(0.05, 1000), usual=(3, 20))


_HEADING = Number(
    "Heading",
    "°",
    "The direction in which the waves travel, from +x towards +y. For measured directions, x points east.",
    "β",
    valid=(-360, 360),
    usual=(0, 180),
    affects=Affects.HEADING,
)
_SPREADING = Number(
    "Spreading",
    "",
    "The s of cos²ˢ(angle / 2): about 10 for a wind sea, and 25 to 75 for swell.",
    "s",
    valid=(1, 1000),
    usual=(4, 100),
    off="one direction",
    affects=Affects.HEADING,
)

USUAL_DURATION = 10800.0
_DURATION = Number(
    "Duration",
    "s",
    "How long the sea lasts. The verdict, the extremes and the ratings speak of this time.",
    valid=(1, 1e7),
    usual=(600, 43200),
    scaled=False,
    affects=Affects.DURATION,
)


class Sea(Kind):
    affects = Affects.SEA_STATE
    heading: Annotated[float | None, _HEADING] = None
    duration: Annotated[float | None, _DURATION] = None
    spreading: Annotated[float | None, _SPREADING] = None
    height_key: ClassVar[str]
    """The key that grows in proportion to the waves."""

    @property
    def significant_height(self) -> float:
        """Four times the standard deviation of the elevation (m)."""
        raise NotImplementedError

    @property
    def peak_period(self) -> float:
        """Period (s) of the largest waves."""
        raise NotImplementedError

    @property
    def own_repeat_period(self) -> float | None:
        """The time (s) after which this sea repeats, if it fixes one."""
        return None

    @property
    def own_harmonics(self) -> int:
        """The number of harmonics that this sea spells out."""
        return 1

    @property
    def is_random(self) -> bool:
        """Whether another seed gives other waves."""
        return self.own_repeat_period is None

    @property
    def is_excerpt(self) -> bool:
        """Whether its record shows only a part of the sea, so that the verdict needs more."""
        return self.is_random

    @property
    def whole(self) -> Self:
        """All that was measured, for a sea that is a stretch of that."""
        return self

    @property
    def questions(self) -> dict[str, Question]:
        """What its file still asks, by the key that takes the answer."""
        return {}

    @property
    def directions(self) -> Directions | None:
        """Those that come with its waves, before any heading or spreading is applied."""
        return None

    def elevation(self, omega: Real) -> Complex:
        """Complex amplitudes (m) on the harmonics `omega`."""
        raise NotImplementedError

    def design_amplitude(self, omega: Real) -> Real:
        """The amplitude (m) of a regular wave that stands for this sea at each frequency, whatever the grid."""
        raise NotImplementedError

    @classmethod
    def example(cls, hs: float, tp: float) -> Self:
        """A sea of this kind with about this significant height and peak period."""
        raise NotImplementedError


class Regular(Sea):
    title = "Regular wave"
    height_key = "amplitude"
    kind: Literal["regular"] = "regular"
    amplitude: Annotated[
        float, Number("Amplitude", "m", "Half the height from trough to crest.", "a", valid=(1e-5, 50), usual=(0.05, 6))
    ]
    period: Annotated[float, _period("Period", "T", "Time from crest to crest.")]

    @property
    def significant_height(self) -> float:
        return math.sqrt(8) * self.amplitude

    @property
    def peak_period(self) -> float:
        return self.period

    @property
    def own_repeat_period(self) -> float:
        return self.period

    def elevation(self, omega: Real) -> Complex:
        return self.amplitude * (np.arange(len(omega)) == 0) + 0j

    def design_amplitude(self, omega: Real) -> Real:
        return np.full_like(omega, self.amplitude)

    @classmethod
    def example(cls, hs: float, tp: float) -> Self:
        return cls(amplitude=round_to_digits(hs / math.sqrt(8)), period=round_to_digits(tp))


NO_WAVES = "Still water has no waves to absorb. It serves for a decay test, which `simulate` runs."


class Still(Sea):
    """No waves at all, for a decay test."""

    title = "Still water"
    kind: Literal["still"] = "still"

    @property
    def significant_height(self) -> float:
        return 0.0

    @property
    def peak_period(self) -> float:
        raise CaseError({"sea.kind": NO_WAVES})

    @property
    def is_random(self) -> bool:
        return False

    @classmethod
    def example(cls, hs: float, tp: float) -> Self:
        return cls()


_HS = Number("Wave height", "m", "Significant wave height.", "H_s", valid=(1e-5, 50), usual=(0.25, 10))
_TP = _period("Peak period", "T_p", "Period at the peak of the spectrum.", "te")
_TE = _period("Energy period", "T_e", "Period of a regular wave with the same height and power.", "tp")
SEED = Number(
    "Seed",
    "",
    "Picks the random phases of the waves.",
    valid=(0, 2**32 - 1),
    usual=(0, 30),
    whole=True,
    affects=Affects.PHASES,
)
USUAL_GAMMA = 3.3
GAMMA = Number(
    "Peak enhancement", "", "How sharp the peak is; 1 gives Bretschneider.", "γ", valid=(1, 20), usual=(1, 7)
)


class Spectral(Sea):
    height_key = "hs"
    hs: Annotated[float, _HS]
    tp: Annotated[float | None, _TP] = None
    te: Annotated[float | None, _TE] = None
    seed: Annotated[int, SEED] = 1

    @property
    def enhancement(self) -> float:
        return 1.0

    @property
    def significant_height(self) -> float:
        return self.hs

    @property
    def peak_period(self) -> float:
        return self.tp or self.energy_period / energy_period_ratio(self.enhancement)

    @property
    def energy_period(self) -> float:
        return self.te or self.peak_period * energy_period_ratio(self.enhancement)

    def density(self, omega: Real) -> Real:
        """Variance density (m² s/rad)."""
        return spectrum(omega, self.hs, self.peak_period, self.enhancement)

    def elevation(self, omega: Real) -> Complex:
        return random_waves(self.density(omega) * omega[0], self.seed)

    def design_amplitude(self, omega: Real) -> Real:
        peak = self.density(np.array(2 * math.pi / self.peak_period))
        return self.hs * np.sqrt(self.density(omega) / peak / 8)

    @classmethod
    def example(cls, hs: float, tp: float) -> Self:
        return cls(hs=round_to_digits(hs), tp=round_to_digits(tp))

    @model_validator(mode="after")
    def _has_a_period(self) -> Self:
        if self.tp is None and self.te is None:
            raise CaseError({"tp": "Give the peak period tp or the energy period te."})
        return self


class Bretschneider(Spectral):
    title = "Bretschneider"
    kind: Literal["bretschneider"] = "bretschneider"


class Jonswap(Spectral):
    title = "JONSWAP"
    kind: Literal["jonswap"] = "jonswap"
    gamma: Annotated[float, GAMMA] = USUAL_GAMMA

    @property
    def enhancement(self) -> float:
        return self.gamma


REPEAT_PERIOD = Number(
    "Repeat period", "s", "Time after which the sea repeats itself.", "T_r", valid=(0.05, 1e7), usual=(10, 600)
)
_AMPLITUDES = Numbers(
    "Amplitudes", "m", "Amplitude of harmonics 1, 2, 3 and so on.", "a_k", valid=(0, 50), most=MAX_HARMONICS
)
_PHASES = Numbers(
    "Phases", "deg", "Phase of each harmonic; zero unless given.", "φ_k", valid=(-1e6, 1e6), most=MAX_HARMONICS
)
_HEADINGS = Numbers(
    "Headings",
    "deg",
    "For crossing waves. The amplitudes and phases then list the harmonics of each heading in turn.",
    valid=(-720, 720),
    most=360,
)


class Components(Sea):
    """The elevation is the sum of `a_k cos(k w_0 t + phase_k)`, over all harmonics of each of the `headings`."""

    title = "Wave by wave"
    height_key = "amplitudes"
    kind: Literal["components"] = "components"
    repeat_period: Annotated[float, REPEAT_PERIOD]
    amplitudes: Annotated[tuple[float, ...], _AMPLITUDES]
    phases: Annotated[tuple[float, ...] | None, _PHASES] = None
    headings: Annotated[tuple[float, ...] | None, _HEADINGS] = None

    @property
    def significant_height(self) -> float:
        return math.sqrt(8) * float(np.linalg.norm(self._trains.sum(axis=0)))

    @property
    def peak_period(self) -> float:
        return self.repeat_period / (1 + int(np.argmax(self._sizes)))

    @property
    def own_repeat_period(self) -> float:
        return self.repeat_period

    @property
    def own_harmonics(self) -> int:
        return len(self.amplitudes) // len(self.headings or [0])

    @property
    def directions(self) -> CrossingWaves | None:
        return CrossingWaves(np.array(self.headings), self._trains) if self.headings else None

    @property
    def _trains(self) -> Complex:
        """By heading and harmonic."""
        given = np.array(self.amplitudes) * np.exp(1j * np.radians(self.phases or 0.0))
        return given.reshape(-1, self.own_harmonics)

    @property
    def _sizes(self) -> Real:
        """By harmonic, over all headings."""
        return np.linalg.norm(np.reshape(self.amplitudes, (-1, self.own_harmonics)), axis=0)

    def elevation(self, omega: Real) -> Complex:
        return np.pad(self._trains.sum(axis=0), (0, len(omega)))[: len(omega)]

    def design_amplitude(self, omega: Real) -> Real:
        shape = np.pad(self._sizes, 1) / self._sizes.max()
        harmonic = omega * self.repeat_period / (2 * math.pi)
        return self.significant_height / math.sqrt(8) * np.interp(harmonic, np.arange(len(shape)), shape)

    @classmethod
    def example(cls, hs: float, tp: float) -> Self:
        amplitudes = [round_to_digits(hs * share) for share in (0, 0, 0.12, 0.27, 0.17, 0.09)]
        return cls(repeat_period=round_to_digits(4 * tp), amplitudes=tuple(amplitudes))

    @model_validator(mode="after")
    def _holds_waves(self) -> Self:
        if max(self.amplitudes) < 1e-5:
            raise CaseError({"amplitudes": "At least one amplitude must be above zero (1e-5 m or more)."})
        if self.phases and len(self.phases) != len(self.amplitudes):
            raise CaseError({"phases": f"There are {len(self.phases)} phases for {len(self.amplitudes)} amplitudes."})
        if self.headings and len(self.amplitudes) % len(self.headings):
            raise CaseError({"headings": f"{len(self.amplitudes)} amplitudes cannot be shared evenly among these."})
        if self.headings and self.heading is not None:
            raise CaseError({"headings": "Give heading or headings, not both."})
        if self.significant_height < 1e-5:
            raise CaseError({"phases": "These waves cancel each other at the origin. Move one of their phases."})
        return self
