"""The names that each box for a formula can take, for assets/formulas.js to list and complete."""

from typing import Any

from wecscope.app.presentation.wording import input_label
from wecscope.core import Case
from wecscope.core.analysis.results import RESULTS, SITE_RESULTS
from wecscope.core.base.expressions import FUNCTIONS
from wecscope.core.case.cost import ROUGH, Money
from wecscope.core.case.settings import COMBINABLE
from wecscope.core.case.study import Formulas
from wecscope.core.studies.codesign.plan import variable_keys
from wecscope.core.studies.site.cost import cost_names

_OF_COSTS = {
    ROUGH: "The built-in estimate",
    "rated_power": "The generator's rating",
    "rated_force": "The {force} limit, or else its peak",
    "rated_stroke": "The {stroke} limit, or else its peak",
}


def formula_names(key: str, case: Case) -> dict[str, Any]:
    """Give each name with what it stands for. A control that takes no formula gets nothing."""
    parameter = case.parameter(key)
    if key == "pto.own_signal":
        return {"names": [(name, case.terms.title(name)) for name in COMBINABLE]}
    if not isinstance(parameter, Formulas | Money):
        return {}
    results = {name: result.label_in(case.terms) for name, result in (RESULTS | SITE_RESULTS).items()}
    stated = case.values()
    inputs = {
        name: input_label(case, name) for name in variable_keys(case) if isinstance(stated.get(name), float | int)
    }
    if isinstance(parameter, Formulas):
        inputs |= {name: input_label(case, name) for name in case.study.vary or () if case.parameter(name)}
        names = results | inputs
    else:
        labels = {f"cost.{name}": other.label for name, other in case.cost.parameters().items()} | inputs
        titles = {name.rpartition(".")[2]: label for name, label in reversed(labels.items())} | results
        titles |= {name: case.terms.say(title) for name, title in _OF_COSTS.items()}
        names = {name: titles.get(name, "") for name in cost_names(case)}
    return {"names": [*names.items(), *((f"{name}(", "A function") for name in FUNCTIONS)]}
