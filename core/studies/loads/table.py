"""The load cases side by side, with their design values."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wecscope.core.analysis.bases import as_built_words
from wecscope.core.analysis.plant_validity import shape_warnings
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.labelled import Contents, Labelled, by_column
from wecscope.core.base.tables import to_csv
from wecscope.core.base.units import format_quantity
from wecscope.core.case import Case
from wecscope.core.case.details import details_of, heaving_surfaces
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.case.site import USUAL_SAFETY_FACTOR
from wecscope.core.model.signals import OVERRUN_SLACK
from wecscope.core.studies.loads.duty import Duty
from wecscope.core.studies.loads.fatigue import Fatigue
from wecscope.core.studies.loads.load_case import FORCES, LOADS, LoadCase
from wecscope.core.studies.loads.search import RECORDS
from wecscope.core.studies.loads.storms import Storm, storm_warnings


@dataclass(frozen=True, eq=False, repr=False)
class Loads(Labelled):
    """The load cases of the machine as built at its site, in SI units. `assess_loads` gives it."""

    case: Case
    cases: list[LoadCase]
    """Each has a `name`, its sea's `hs` and `tp`, `within_model`, and `peaks` with the wave group of each load."""
    storms: list[Storm]
    """The 1-year and the 50-year sea, each with its `hs`, `tp`, `source` and any `contour`."""
    duties: list[Duty]

    @property
    def basis(self) -> Basis:
        control = as_built_words(self.case.pto.machine_controller)
        return Basis(control, f"the worst seas of {self.case.site.title}", is_as_built=True)

    @property
    def extreme_hs(self) -> float | None:
        """The highest significant wave height (m) with a return period of 50 years."""
        return self.storms[-1].hs if self.storms else None

    @property
    def safety_factor(self) -> float:
        return self.case.site.safety_factor or USUAL_SAFETY_FACTOR

    @cached_property
    def fatigue(self) -> Fatigue:
        """The year's rainflow histogram of the force, with its `edges` (N) and the cycles `running` and `parked`."""
        return Fatigue.of(self.case, self.duties)

    @property
    def governing(self) -> tuple[LoadCase, str]:
        """The case with the largest force on a take-off or its end stop, and the name of that load."""
        loads = [(load_case, name) for load_case in self.cases for name in ("peak_force", "end_stop_force")]
        return max(loads, key=lambda pair: pair[0].load(pair[1]) or 0)

    def design_value(self, load_case: LoadCase, name: str) -> float | None:
        """A force of one of the `cases`, such as "peak_force", times the safety factor."""
        value = load_case.load(name)
        return value and self.safety_factor * value

    def unit(self, name: str) -> str:
        """Give that of one of `LOADS`. A line pulls with a force, even where the take-off turns."""
        return LOADS[name] if name == "peak_tension" else self.case.terms.unit(LOADS[name])

    @property
    def overrun_cases(self) -> list[LoadCase]:
        """Those in which the stroke passes its limit, and nothing stops it."""
        limit = self.case.limits.get("stroke", math.inf)
        if details_of(self.case).end_stops:
            return []
        return [case for case in self.cases if case.peaks["peak_stroke"].value > (1 + OVERRUN_SLACK) * limit]

    @property
    def warnings(self) -> list[ModelWarning]:
        case = self.case
        say = case.terms.say
        warnings = storm_warnings(case.site, self.storms) if self.storms else []
        if not all(load_case.within_model for load_case in self.cases):
            detail = "Slamming and breaking waves are not modelled. Take their wave groups to CFD or a tank."
            warnings.insert(0, ModelWarning("Loads outside the model", detail))
        if self.overrun_cases:
            furthest = max(load_case.peaks["peak_stroke"].value for load_case in self.overrun_cases)
            reach = format_quantity(furthest, self.unit("peak_stroke"))
            detail = f"It reaches {reach}, and the case has no end stop. Give it one to find the load of the impact."
            warnings.append(ModelWarning(say("The {stroke} passes its limit"), detail))
        if self.duties and not any(duty["running"] for duty in self.duties):
            detail = "It is parked in every sea state of the site, so it has no loads in production."
            warnings.append(ModelWarning("The machine never runs", detail))
        if any(math.isinf(hull.top) for hull in list(heaving_surfaces(case.device).values())[:1]):
            detail = "Its walls go on upward, so it is never swamped and gains buoyancy without end. Give a freeboard."
            warnings.append(ModelWarning("The hull has no deck", detail))
        if len({takeoff.terms for takeoff in case.device.ptos}) > 1:
            detail = "The loads are of those that move as the first does. List another first to have its loads."
            warnings.append(ModelWarning("Some take-offs are left out", detail))
        return warnings + shape_warnings(case)

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "name": load_case.name,
                "hs": load_case.hs,
                "tp": load_case.tp,
                **{name: load_case.load(name) for name in ("peak_force", "peak_stroke", *FORCES[1:])},
                **{f"design_{name}": self.design_value(load_case, name) for name in FORCES},
                "within_model": load_case.within_model,
                "outside_because": "; ".join(load_case.doubts),
            }
            for load_case in self.cases
        ]

    def summary(self) -> dict[str, Any]:
        """What `wecscope loads --json` prints."""
        governing, name = self.governing
        return {
            "site": self.case.site.title,
            "controller": self.case.pto.machine_controller,
            "duration": self.case.sea.duration or USUAL_DURATION,
            "records": RECORDS,
            "extreme_hs": self.extreme_hs,
            "extreme_tp": self.storms[-1].tp if self.storms else None,
            "storms": [vars(storm) for storm in self.storms],
            "safety_factor": self.safety_factor,
            "cases": self.rows(),
            "governing": {"case": governing.name, "load": name, "design_value": self.design_value(governing, name)},
            "fatigue": self.fatigue.summary(),
            "warnings": list(map(str, self.warnings)),
        }

    def to_csv(self) -> str:
        """The text of a CSV file with a row for each load case, in SI."""
        rows = [row | {"within_model": str(row["within_model"]).lower()} for row in self.rows()]
        return to_csv({key: [row[key] for row in rows] for key in rows[0]})

    def wave_groups(self) -> dict[str, str]:
        """The wave group behind each load that is not zero, as the text of a CSV file, by file name."""
        return {
            re.sub(r"[\W_]+", "-", f"{load_case.name} {name}".lower()) + ".csv": peak.to_csv()
            for load_case in self.cases
            for name, peak in load_case.peaks.items()
            if peak.value
        }

    def contents(self) -> Contents:
        governing, name = self.governing
        numbers = {
            "governing_case": (governing.name, ""),
            "design_load": (self.design_value(governing, name), self.unit(name)),
            "extreme_hs": (self.extreme_hs, "m"),
            "safety_factor": (self.safety_factor, ""),
        }
        units = {"name": "", "hs": "m", "tp": "s"} | {name: self.unit(name) for name in LOADS}
        units |= {f"design_{name}": self.unit(name) for name in FORCES} | {"within_model": ""}
        return Contents(numbers, by_column("name", self.rows(), units), self.warnings)
