"""How sure is a result? Its spread over seeds, and its change on finer grids."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from wecscope.core.analysis.solving import chosen_control
from wecscope.core.base.labelled import Contents, Labelled, by_column
from wecscope.core.case import Case
from wecscope.core.case.building import build_device, build_problem
from wecscope.core.case.realisation import realise
from wecscope.core.control.optimum import optimise
from wecscope.core.control.utilisation import utilisation
from wecscope.core.hydro.coefficients import Hydrodynamics

QUANTITIES = ("mean_power", "peak_force", "peak_stroke", "utilisation")
SEEDS = 10
_MOST_UNKNOWNS = 1000
"""Take-offs times harmonics, beyond which only the seeds are tried."""

Trial = dict[str, Any]
"""Its `group`, `seed` and `status`, and each of the `QUANTITIES`, which is None where it does not exist."""


@dataclass(frozen=True, repr=False)
class Spread(Labelled):
    """How the results change with the seed and the numerical settings. `assess_spread` gives it."""

    trials: list[Trial]
    """The first is the case itself."""

    def values(self, group: str, quantity: str) -> list[float]:
        return [trial[quantity] for trial in self.trials if trial["group"] == group and trial[quantity] is not None]

    def change(self, group: str, quantity: str) -> float | None:
        """The group's mean against that of the same seeds on the case's own grid, as a share of the latter."""
        base = {trial["seed"]: trial[quantity] for trial in self.trials if trial["group"] == "seeds"}
        pairs = [(trial[quantity], base[trial["seed"]]) for trial in self.trials if trial["group"] == group]
        new, old = np.reshape([pair for pair in pairs if None not in pair], (-1, 2)).sum(axis=0)
        return float((new - old) / abs(old)) if old else None

    def summary(self) -> dict[str, Any]:
        def over_seeds(values: list[float]) -> dict[str, float] | None:
            return {"lowest": min(values), "mean": float(np.mean(values)), "highest": max(values)} if values else None

        statuses = [trial["status"] for trial in self.trials if trial["group"] == "seeds"]
        return {
            "seeds": len(statuses),
            "infeasible_seeds": statuses.count("infeasible"),
            "not_found_seeds": statuses.count("not_found"),
            "over_seeds": {quantity: over_seeds(self.values("seeds", quantity)) for quantity in QUANTITIES},
            **{group: {q: self.change(group, q) for q in QUANTITIES} for group in ("more_harmonics", "longer_record")},
            "trials": self.trials,
        }

    def contents(self) -> Contents:
        units = {"group": "", "seed": "", "mean_power": "W", "utilisation": ""}
        units |= {"peak_force": self._unit("N"), "peak_stroke": self._unit("m")}
        numbers = {name: (self.summary()[name], "") for name in ("seeds", "infeasible_seeds")}
        return Contents(numbers, by_column("trial", self.trials, units))


def assess_spread(case: Case, hydrodynamics: Hydrodynamics) -> Spread:
    """Solve for ten seeds, and again with twice the record and twice any given harmonics, where the sea allows.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.

    Returns:
        The trials, with each one's power (W), peaks (N, m) and utilisation.
    """
    return Spread(list(run_trials(variations(case, hydrodynamics), hydrodynamics))).made_from(case)


def variations(case: Case, hydrodynamics: Hydrodynamics) -> list[tuple[str, Case]]:
    waves, sea = realise(case, build_device(case, hydrodynamics).natural_frequency), case.sea
    doubled = 2 * len(waves.omega)
    seeded = [case]
    if sea.is_random:
        seeded = [case.replace({"sea.seed": (case.values()["sea.seed"] + step) % 2**32}) for step in range(SEEDS)]
    found = [("seeds", each) for each in seeded]
    if case.takeoffs * doubled > _MOST_UNKNOWNS:
        return found
    more_harmonics = {
        "numerics.harmonics": doubled,
        "numerics.repeat_period": waves.repeat_period if sea.is_random else None,
    }
    if case.numerics.harmonics:  # Otherwise the result is converged already.
        found += [("more_harmonics", trial.replace(more_harmonics)) for trial in seeded[:3]]
    if sea.is_random:  # A longer record draws other phases, so it needs all the seeds to tell its effect from chance.
        longer = {
            "numerics.harmonics": case.numerics.harmonics and doubled,
            "numerics.repeat_period": 2 * waves.repeat_period,
        }
        found += [("longer_record", trial.replace(longer)) for trial in seeded]
    return found


def run_trials(cases: list[tuple[str, Case]], hydrodynamics: Hydrodynamics) -> Iterator[Trial]:
    for group, case in cases:
        problem = build_problem(case, hydrodynamics)
        verdict = utilisation(problem)
        outcome = optimise(problem, verdict=verdict)
        best = chosen_control(case, problem, outcome.control)
        yield {
            "group": group,
            "seed": case.values()["sea.seed"] if case.sea.is_random else None,
            "mean_power": best and best.mean_power,
            "peak_force": best and best.rated_peaks["force"],
            "peak_stroke": best and best.peaks["stroke"],
            "utilisation": None
            if outcome.status == "not_found"
            else min(verdict.value, best.usage if best else math.inf),
            "status": outcome.status,
        }
