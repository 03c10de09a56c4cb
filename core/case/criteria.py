"""The table that says how hours of sea are judged."""

import math
from typing import Annotated

from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Number
from wecscope.core.case.table import CaseTable

USUAL_CONFIDENCE, USUAL_OVERRUNS, USUAL_EXPONENT = 0.9, 10.0, 3.0

_CONFIDENCE = Number(
    "Confidence",
    "",
    "The limits should hold for the whole duration with this probability.",
    valid=(0.5, 0.99),
    usual=(0.5, 0.99),
    affects=Affects.CONFIDENCE,
)
_OVERRUNS = Number(
    "Overruns allowed",
    "/h",
    "How often the motion may pass its limit before a site parks the device. "
    "The best damper and PI are tuned to it, or else to 10.",
    valid=(0.01, 1e5),
    usual=(0.1, 100),
    scaled=False,
)
_EXPONENT = Number(
    "Fatigue exponent",
    "",
    "Slope of the S-N curve: 3 for welded steel, about 10 for composites.",
    "m",
    valid=(1, 20),
    usual=(3, 12),
)


class Criteria(CaseTable):
    affects = Affects.COUNTING

    confidence: Annotated[float | None, _CONFIDENCE] = None
    overruns_per_hour: Annotated[float | None, _OVERRUNS] = None
    fatigue_exponent: Annotated[float | None, _EXPONENT] = None

    @property
    def wanted_chance(self) -> float:
        return self.confidence or USUAL_CONFIDENCE

    @property
    def allowed_rate(self) -> float:
        """The overruns an hour for which the best gains of one sea are tuned."""
        return self.overruns_per_hour or USUAL_OVERRUNS

    def parking_rate(self, duration: float) -> float:
        """Give the overruns an hour beyond which a site parks the device. By default they are the verdict's."""
        return self.overruns_per_hour or self.verdicts_rate(duration)

    def verdicts_rate(self, duration: float) -> float:
        """Give the overruns an hour at which the limits hold for so many seconds, at the confidence."""
        return -math.log(self.wanted_chance) * 3600 / duration

    @property
    def exponent(self) -> float:
        return self.fatigue_exponent or USUAL_EXPONENT
