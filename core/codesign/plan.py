"""A case's study table, checked and made definite."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from wecscope.core.case import Case
from wecscope.core.case.parameter import Number, PerBody
from wecscope.core.case.study import MOST_DESIGNS
from wecscope.core.case.table import suggestion
from wecscope.core.errors import CaseError, faults_at
from wecscope.core.expressions import Expression
from wecscope.core.results import RESULTS, SITE_RESULTS, check_name
from wecscope.core.units import round_to_digits

OBJECTIVES = {
    "mean_power": "Mean power",
    "annual_energy_mwh": "Annual energy",
    "mean_power / volume": "Power per volume",
    "mean_power / wetted_area": "Power per wetted area",
    "mean_power / force_max": "Power per unit of force rating",
}
_TABLES = ("device", "pto", "sea", "water", "numerics", "site")
_OF_DEVICE = ("natural_period", "mass", "volume", "wetted_area")
_SLOW = ("min_force", "min_stroke")


@dataclass(frozen=True)
class Variable:
    key: str
    low: float
    high: float
    parameter: Number
    second: float | None = None
    """Where each of two bodies has such a number, the first's is varied and this is the second's."""

    def stated(self, value: float) -> float | tuple[float, float]:
        """As the case takes it."""
        return value if self.second is None else (value, self.second)

    @property
    def logarithmic(self) -> bool:
        return 0 < 20 * self.low <= self.high and not self.parameter.whole

    def at(self, share: float) -> float:
        """The value this far through the range, with no more digits than tell it from its neighbours."""
        low, high = self.low, self.high
        value = low * (high / low) ** share if self.logarithmic else low + share * (high - low)
        digits = 4 + max(0, math.ceil(math.log10(max(abs(low), abs(high)) / (high - low)) - 0.5))
        return min(max(round(value) if self.parameter.whole else round_to_digits(value, digits=digits), low), high)


@dataclass(frozen=True, eq=False)
class Objective:
    expression: Expression
    sign: int
    """1 to maximise and -1 to minimise."""


@dataclass(frozen=True, eq=False)
class Plan:
    case: Case
    variables: list[Variable]
    objectives: list[Objective]
    conditions: list[tuple[Expression, Expression]]
    """In each pair, the first must not exceed the second."""

    @classmethod
    def of(cls, case: Case) -> Self:
        """Raises `CaseError`, at a key of the study table, if it does not suit the case."""
        case.check_single()
        study, objectives = case.study, []
        with faults_at("study.vary"):
            variables = [_variable(case, key, ends) for key, ends in (study.vary or default_range(case)).items()]
        names = cls(case, variables, [], [])
        for key, sign in (("maximise", 1), ("minimise", -1)):
            with faults_at(f"study.{key}"):
                objectives += [Objective(names.checked(text), sign) for text in _listed(getattr(study, key))]
                if len(objectives) > 3:
                    raise ValueError("A study has three objectives at most.")
        with faults_at("study.subject_to"):
            conditions = [names._condition(text) for text in _listed(study.subject_to)]
        plan = cls(case, variables, objectives, conditions)
        plan._check_size()
        return plan

    @property
    def sweeps(self) -> bool:
        return self.case.study.method == "sweep" or not (self.case.study.method or self.objectives)

    @property
    def steps(self) -> int:
        return self.case.study.steps or (20 if len(self.variables) == 1 else 10)

    @property
    def budget(self) -> int:
        """The number of designs: exact for a sweep, and at most about this for an optimisation."""
        if self.sweeps:
            return self.steps ** len(self.variables)
        usual = 80 * len(self.variables) if len(self.objectives) == 1 else 240 * min(len(self.variables), 4)
        return self.case.study.designs or usual

    @cached_property
    def recorded(self) -> list[str]:
        """The results that are kept for each design."""
        if self.over_site:
            return [*SITE_RESULTS, *_OF_DEVICE]
        return [name for name in RESULTS if self.sweeps or name not in _SLOW or name in self._used]

    @property
    def over_site(self) -> bool:
        return self.case.study.over == "site" or bool(self._used & (SITE_RESULTS.keys() - RESULTS.keys()))

    @property
    def _used(self) -> set[str]:
        expressions = [each.expression for each in self.objectives] + [
            side for pair in self.conditions for side in pair
        ]
        return {name for expression in expressions for name in expression.names}

    def key_for(self, name: str) -> str:
        """The dotted key that a last name, such as `radius`, stands for. Other names stay as they are."""
        varied = [each.key for each in self.variables if each.key.endswith(f".{name}")]
        if name in RESULTS and not varied:
            return name
        return next(iter(varied + [key for table in _TABLES if self.case.parameter(key := f"{table}.{name}")]), name)

    def checked(self, text: str) -> Expression:
        expression, varied = Expression(text), [each.key for each in self.variables]
        for key in (self.key_for(name) for name in expression.names if name not in SITE_RESULTS):
            check_name(key, self.case)
            if key not in RESULTS and key not in varied and not isinstance(self.case.values().get(key), float | int):
                raise ValueError(f"The case gives no value for {key}. Set it, or vary it.")
        return expression

    def inputs(self) -> dict[str, Any]:
        """The dotted keys that the designs depend on, with each varied one left out."""
        skipped = ["name", "simulation.", *["site."] * (not self.over_site)]
        pairs = {each.key: each.stated(each.low) for each in self.variables if each.second is not None}
        for each in self.variables:
            skipped += [each.key, f"{each.key.partition('.')[0]}.{each.parameter.excludes or '-'}"]
        return (
            {
                key: value
                for key, value in self.case.values().items()
                if key not in skipped and f"{key.partition('.')[0]}." not in skipped
            }
            | pairs
            | {"study.vary": ";".join(f"{each.key}:{each.low}:{each.high}" for each in self.variables)}
        )

    def _condition(self, text: str) -> tuple[Expression, Expression]:
        parts = re.split(r"(<=?|>=?|≤|≥)", text)
        if len(parts) != 3:
            raise ValueError(f'"{text[:60]}" needs one <= or >=, as in peak_stroke <= 1.')
        left, right = self.checked(parts[0]), self.checked(parts[2])
        return (left, right) if parts[1][0] in "<≤" else (right, left)

    def _check_size(self) -> None:
        if self.over_site and (local := sorted(self._used & RESULTS.keys() - {*self.recorded})):
            raise CaseError({"study.over": f"{local[0]} belongs to one sea state, and has no value over a site."})
        if not self.sweeps and not self.objectives:
            raise CaseError({"study.maximise": "An optimisation needs something to maximise or to minimise."})
        if self.sweeps and len(self.variables) > 2:
            raise CaseError({"study.vary": "A sweep varies one or two numbers. Give an objective to optimise more."})
        if self.budget > MOST_DESIGNS:
            raise CaseError({"study.steps": f"That makes {self.budget} designs, and the most is {MOST_DESIGNS}."})


def variable_keys(case: Case) -> dict[str, Number]:
    """The numbers of this case that can be varied."""
    keys = [f"{name}.{key}" for name in _TABLES for key in getattr(case, name).parameters()]
    found = {key: each.each if isinstance(each := case.parameter(key), PerBody) else each for key in keys}
    return {key: each for key, each in found.items() if isinstance(each, Number) and key not in case.from_file}


def default_range(case: Case, key: str = "pto.force_max") -> dict[str, tuple[float, float]]:
    """A range to start from. For limits it does not follow their values, so that loading a design keeps the study."""
    parameter, value = variable_keys(case)[key], case.values().get(key)
    value = value[0] if isinstance(value, tuple) else value
    low, high = parameter.usual_at(case.device.size)
    if key.startswith("pto.") and high > 100 * low:
        low, high = 10 * low, 0.2 * high
    elif isinstance(value, float) and value > 0 and low > 0 and high > 5 * low and not key.startswith("pto."):
        low, high = max(0.6 * value, parameter.valid[0]), min(1.6 * value, parameter.valid[1])
    return {key: (round_to_digits(low, digits=3), round_to_digits(high, digits=3))}


def _variable(case: Case, key: str, ends: tuple[float | str, float | str]) -> Variable:
    if key in case.from_file:
        raise ValueError(f"{key} is fixed by the device's file.")
    if key not in (known := variable_keys(case)):
        raise ValueError(f"{key} is not a number of this case. {suggestion(key, known)}")
    try:
        low, high = (known[key].read(end) for end in ends)
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None
    if low is None or high is None or not low < high:
        raise ValueError(f"{key}: The lowest value comes first, and must be below the highest.")
    if not isinstance(case.parameter(key), PerBody) or len(case.device.bodies) == 1:
        return Variable(key, low, high, known[key])
    if (given := case.values().get(key)) is None:
        raise ValueError(f"{key} is varied for the first body only. Give the case a value for each body first.")
    return Variable(key, low, high, known[key], given[1] if isinstance(given, tuple) else given)


def _listed(text: str | None) -> list[str]:
    return text.split("; ") if text else []
