"""The table that says where the device stands."""

from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Self

from pydantic import model_validator

from wecscope.core.base.errors import CaseError, Question, faults_at
from wecscope.core.base.froude import Scale
from wecscope.core.case.affects import Affects
from wecscope.core.case.attachment import FROUDE_FACTOR, File
from wecscope.core.case.climates import CLIMATES, DEFAULT_CLIMATE, REAL_SITES, SYNTHETIC, RealSite
from wecscope.core.case.parameter import Choice, Number
from wecscope.core.case.seas import GAMMA, USUAL_GAMMA
from wecscope.core.case.wave_file import WaveFile
from wecscope.core.io.at_scale import at_scale
from wecscope.core.io.attachment import Attachment
from wecscope.core.io.waves.data import SeaStates
from wecscope.core.io.waves.places import describe_place
from wecscope.core.waves.spectra import zero_crossing_ratio

_FILE = File("Wave data", "", "A scatter table, or a series of sea states or of spectra.", excludes="climate")
_CLIMATE = Choice(
    "Built-in site",
    "",
    "A real test site, or a synthetic climate that comes from a stated distribution.",
    excludes="file",
    options={name: site.title for name, site in REAL_SITES.items()}
    | {name if name != DEFAULT_CLIMATE else "": f"Synthetic, {name}" for name in SYNTHETIC},
    default=DEFAULT_CLIMATE,
)
_PERIOD = Choice(
    "Periods",
    "",
    "What the periods are, for a file that does not say.",
    options={"": "As the file says", "te": "Energy period Te", "tp": "Peak period Tp"},
)
_SPECTRUM = Choice(
    "Spectrum",
    "",
    "The shape that each sea state is given. Automatic is a file's own spectra, or else Bretschneider.",
    options={"": "Automatic", "bretschneider": "Bretschneider", "jonswap": "JONSWAP"},
    default="measured",
)
_RATED = Number(
    "Mean power cap",
    "W",
    "Caps the mean power of each sea state, and not its peaks. To rate the generator, limit its power.",
    valid=(1e-6, 1e12),
    usual=(1e3, 2e6),
    off="no cap",
    affects=Affects.RATING,
)
_CUT_OUT = Number(
    "Cut-out height",
    "m",
    "Above this wave height the device is parked.",
    valid=(1e-4, 50),
    usual=(1, 12),
    off="none",
    affects=Affects.RATING,
)
USUAL_WAVES = 20_000
_WAVES = Number(
    "Waves solved",
    "",
    "Shared among the sea states by their energy. Four times as many halve the error of the annual energy.",
    valid=(10, 1e6),
    usual=(2000, 200_000),
    whole=True,
)
_MERGE = Number(
    "Cells merged",
    "",
    "With 2, each block of 2 by 2 cells is solved as one sea state of the same wave power. It is quicker but coarser.",
    valid=(1, 6),
    usual=(1, 4),
    whole=True,
)
_CONTROLLERS = Choice(
    "Controllers",
    "",
    "The machine's own controller and the optimum take about half the time, and the optimum alone a fifth.",
    options={"": "All", "as_built": "As built, and the optimum", "optimum": "The optimum only"},
    default="all",
)
USUAL_SAFETY_FACTOR = 1.35
_SAFETY_FACTOR = Number(
    "Safety factor",
    "",
    "Multiplies each load to give its design value.",
    valid=(1, 10),
    usual=(1, 2),
    affects=Affects.RATING,
)
STORM_KEYS = {1: ("one_year_hs", "one_year_tp"), 50: ("extreme_hs", "extreme_tp")}
"""Those of a storm's height and peak period, by its return period in years."""


def _storm_height(years: int) -> Number:
    help = f"Of the sea with a {years}-year return period. A time series of some years gives its own."
    return Number(f"{years}-year height", "m", help, "H_s", valid=(1e-4, 50), usual=(3, 18), affects=Affects.STORMS)


def _storm_period(years: int) -> Number:
    help = "The peak period of that sea."
    return Number(f"{years}-year period", "s", help, "T_p", valid=(0.05, 1000), usual=(6, 22), affects=Affects.STORMS)


class Site(WaveFile):
    affects = Affects.SITE
    file: Annotated[Attachment | None, _FILE] = None
    climate: Annotated[str | None, _CLIMATE] = None
    period: Annotated[str | None, _PERIOD] = None
    spectrum: Annotated[str | None, _SPECTRUM] = None
    gamma: Annotated[float | None, GAMMA] = None
    rated_power: Annotated[float | None, _RATED] = None
    cut_out_hs: Annotated[float | None, _CUT_OUT] = None
    extreme_hs: Annotated[float | None, _storm_height(50)] = None
    extreme_tp: Annotated[float | None, _storm_period(50)] = None
    one_year_hs: Annotated[float | None, _storm_height(1)] = None
    one_year_tp: Annotated[float | None, _storm_period(1)] = None
    safety_factor: Annotated[float | None, _SAFETY_FACTOR] = None
    froude_factor: Annotated[float | None, FROUDE_FACTOR] = None
    waves: Annotated[int | None, _WAVES] = None
    merge: Annotated[int | None, _MERGE] = None
    controllers: Annotated[str | None, _CONTROLLERS] = None

    @property
    def real(self) -> RealSite | None:
        """The built-in site that it names, unless that is synthetic."""
        return REAL_SITES.get(self.climate or "")

    @property
    def peak_enhancement(self) -> float:
        return self.gamma or USUAL_GAMMA if self.spectrum == "jonswap" else 1

    @property
    def title(self) -> str:
        """Its name for people."""
        return f"{self._name} at 1:{self.froude_factor:g}" if self.froude_factor else self._name

    @property
    def _name(self) -> str:
        if self.file:
            place = describe_place(*self.point) if self.point and not self.station else self.station
            return ", ".join(filter(None, [self.file.name, self.part, place, self.column]))
        return self.real.title if self.real else f"the synthetic {self.climate or DEFAULT_CLIMATE} climate"

    @property
    def questions(self) -> dict[str, Question]:
        return self._as_read().questions

    @property
    def sea_states(self) -> SeaStates:
        """Raises `CaseError` while its file has open questions."""
        states = self._as_read()
        if states.questions:
            raise CaseError(dict(states.questions)).within("site")
        states = at_scale(states, Scale(self.froude_factor or 1.0))
        return _with_peak_periods(states, self.peak_enhancement) if states.period_kind == "tz" else states

    def _as_read(self) -> SeaStates:
        if self.file:
            return self.read_file((SeaStates,), "a table or a series of sea states")
        return CLIMATES[self.climate or DEFAULT_CLIMATE].sea_states

    @property
    def period_kind(self) -> str:
        stated = self._as_read().period_kind
        return "tp" if stated == "tz" else stated or self.period or ""

    @model_validator(mode="after")
    def _knows_its_periods(self) -> Self:
        if self.answers and not self.file:
            raise CaseError({self.answers[0][0]: "This is for a site from a file. Leave it out."})
        with faults_at("file"):
            stated = self._as_read().period_kind
        faults: dict[str, str] = dict(self.questions)
        if stated == "tz" and not self.spectrum:
            cause = "The file has only the zero-crossing period Tz. Its ratio to Tp depends on the spectrum."
            raise CaseError(faults | {"spectrum": Question(cause, list(_SPECTRUM.options.items())[1:])})
        if not self.period_kind:
            cause = "The file does not say which period it holds."
            raise CaseError(faults | {"period": Question(cause, list(_PERIOD.options.items())[1:])})
        if self.file and self.period and self.period != self.period_kind:
            raise CaseError({"period": f"The file says that its periods are {str(stated).title()}. Leave this out."})
        if self.gamma and self.spectrum != "jonswap":
            raise CaseError({"gamma": "This applies to the jonswap spectrum only."})
        return self


@lru_cache(maxsize=4)
def _with_peak_periods(states: SeaStates, gamma: float) -> SeaStates:
    ratio = zero_crossing_ratio(gamma)
    return replace(
        states,
        period=states.period / ratio,
        period_kind="tp",
        bins=states.bins and (states.bins[0], states.bins[1] / ratio),
        facts=states.facts | {"Converted": f"Tp = Tz / {ratio:.3f}, as in the stated spectrum"},
    )
