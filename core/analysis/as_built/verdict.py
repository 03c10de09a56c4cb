"""The verdict as built: whether the machine's own controller holds the limits for the sea's duration."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from wecscope.core.analysis.bases import as_built_words, duration_words
from wecscope.core.analysis.extremes.statistics import Statistics
from wecscope.core.analysis.feasibility.remedies import Remedy
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.labelled import Contents, Labelled


@dataclass(frozen=True, repr=False)
class AsBuilt(Labelled):
    """What a controller that can exist does on the nonlinear plant, in SI units. `assess_as_built` gives it."""

    controller: str
    """One of "causal", "pi", "damper" and "fixed", as `pto.controller` says."""
    force_reserve: float | None
    """The share of the force that the causal controller's plan leaves unused. None for gains."""
    duration: float
    """The length of each record (s)."""
    confidence: float
    records: int
    failures: int
    """The records in which a limit was overrun."""
    holds: bool
    statistics: Statistics
    """The mean power, the peaks and the fatigue, from some whole records."""
    overruns_per_hour: float
    """The crests and troughs an hour that pass a limit. Those that an end stop takes are not among them."""
    worst_limit: str
    """The name of the limit that is passed furthest, or that is come nearest to. Empty if none can be overrun."""
    worst_usage: float
    """The highest share of it that was reached in any record."""
    end_stop_hits_per_hour: float | None = None
    end_stop_force: float | None = None
    """The highest force (N) on an end stop in any record. Both are None without end stops."""
    failed_steps: int = 0
    """The decisions at which no plan was found, so that the take-offs braked."""
    remedies: list[Remedy] | None = None
    """Changes of a single value, each of which makes the limits hold. None until they are known."""
    ratings: dict[str, float | None] = field(default_factory=dict)
    """As many of "min_force", "min_stroke" and "largest_hs" as are known."""
    warnings: tuple[ModelWarning, ...] = ()

    @property
    def basis(self) -> Basis:
        error = self.statistics.power_error_share
        return Basis(as_built_words(self.controller), duration_words(self.duration, self.records), error, True)

    @property
    def chance(self) -> float:
        """The share of the records in which the limits hold throughout."""
        return 1 - self.failures / self.records

    @property
    def status(self) -> Literal["holds", "marginal", "fails"]:
        """One of "holds", "marginal" (in half the records or more, but below the confidence) and "fails"."""
        if self.holds:
            return "holds"
        return "marginal" if 0.5 <= self.chance < self.confidence else "fails"

    @property
    def mean_power(self) -> float:
        """The mean power (W) that is delivered."""
        return self.statistics.mean_power

    @property
    def peak_force(self) -> float:
        """The median of the whole records' largest forces (N)."""
        return self.statistics.peaks["force"]

    @property
    def peak_stroke(self) -> float:
        """The same for the stroke (m)."""
        return self.statistics.peaks["stroke"]

    @property
    def peak_power(self) -> float:
        """The same for the power (W)."""
        return self.statistics.peaks["power"]

    @property
    def min_force(self) -> float | None:
        """The least force limit (N) that holds at the confidence. Zero if any does, and None if none does."""
        return self.ratings.get("min_force")

    @property
    def min_stroke(self) -> float | None:
        """The same for the stroke limit (m)."""
        return self.ratings.get("min_stroke")

    @property
    def largest_hs(self) -> float | None:
        """The highest significant wave height (m) that holds at the confidence. None if no edge was found."""
        return self.ratings.get("largest_hs")

    @property
    def is_rated(self) -> bool:
        return self.ratings.keys() >= {"min_force", "min_stroke", "largest_hs"}

    def summary(self) -> dict[str, Any]:
        """What `wecscope extremes --json` prints under "as_built"."""
        loads = {key: value for key, value in self.statistics.summary().items() if key != "exceedance"}
        named = ["controller", "status", "duration", "records", "confidence", "force_reserve", "overruns_per_hour"]
        named += ["worst_limit", "worst_usage", "end_stop_hits_per_hour", "end_stop_force", "failed_steps"]
        named += ["min_force", "min_stroke", "largest_hs"]
        return {
            **loads,
            "basis": str(self.basis),
            **{name: getattr(self, name) for name in named},
            "chance_within_limits": self.chance,
            "remedies": [vars(remedy) for remedy in self.remedies or ()],
            "warnings": list(map(str, self.warnings)),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        listed = stored["remedies"]
        return replace(
            cls(**stored),
            statistics=Statistics(**stored["statistics"]),
            remedies=listed and [Remedy(**remedy) for remedy in listed],
            warnings=tuple(ModelWarning(**warning) for warning in stored["warnings"]),
        )

    def contents(self) -> Contents:
        force = self._unit("N")
        stroke = self._unit("m")
        units = {"controller": "", "status": "", "chance_within_limits": "", "mean_power": "W", "overruns_per_hour": ""}
        units |= {"peak_force": force, "peak_stroke": stroke, "peak_power": "W"}
        units |= {"min_force": force, "min_stroke": stroke, "largest_hs": "m", "duration": "s"}
        summary = self.summary()
        return Contents({name: (summary[name], unit) for name, unit in units.items()}, {}, self.warnings)
