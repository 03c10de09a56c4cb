"""The table that says where the device stands."""

from typing import Annotated, Self

from pydantic import model_validator

from wecscope.core.case.attachment import Attachment, File
from wecscope.core.case.parameter import Choice, Number
from wecscope.core.case.seas import GAMMA
from wecscope.core.case.table import Table
from wecscope.core.errors import CaseError, faults_at
from wecscope.core.readers.recognise import read_as
from wecscope.core.readers.waves.data import SeaStates
from wecscope.core.waves.climates import CLIMATES, DEFAULT_CLIMATE

_FILE = File("Wave data", "", "A scatter table, a series of sea states, or NDBC data.", excludes="climate")
_CLIMATE = Choice(
    "Example",
    "",
    "Generated from a stated distribution, not measured.",
    excludes="file",
    options={name if name != DEFAULT_CLIMATE else "": f"Synthetic, {name}" for name in CLIMATES},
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
    "The shape that each sea state is given.",
    options={"": "Bretschneider", "jonswap": "JONSWAP"},
    default="bretschneider",
)
_RATED = Number(
    "Rated power", "W", "Caps the mean power of each sea state.", valid=(1e-6, 1e12), usual=(2e4, 2e6), off="no cap"
)
_CUT_OUT = Number(
    "Cut-out height", "m", "Above this wave height the device is parked.", valid=(1e-4, 50), usual=(1, 12), off="none"
)


class Site(Table):
    file: Annotated[Attachment | None, _FILE] = None
    climate: Annotated[str | None, _CLIMATE] = None
    period: Annotated[str | None, _PERIOD] = None
    spectrum: Annotated[str | None, _SPECTRUM] = None
    gamma: Annotated[float | None, GAMMA] = None
    rated_power: Annotated[float | None, _RATED] = None
    cut_out_hs: Annotated[float | None, _CUT_OUT] = None

    @property
    def sea_states(self) -> SeaStates:
        if self.file:
            return read_as((SeaStates,), "a table or a series of sea states", self.file)
        return CLIMATES[self.climate or DEFAULT_CLIMATE].sea_states

    @property
    def period_kind(self) -> str:
        return self.sea_states.period_kind or self.period or ""

    @model_validator(mode="after")
    def _knows_its_periods(self) -> Self:
        with faults_at("file"):
            stated = self.sea_states.period_kind
        if not self.period_kind:
            raise CaseError({"period": "The file does not say which period it holds. Choose te or tp."})
        if self.file and self.period and self.period != self.period_kind:
            raise CaseError({"period": f"The file says that its periods are {str(stated).title()}. Leave this out."})
        if self.gamma and self.spectrum != "jonswap":
            raise CaseError({"gamma": "This applies to the jonswap spectrum only."})
        return self
