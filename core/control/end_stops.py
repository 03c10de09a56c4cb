"""The best control that never touches an end stop, as a problem without that stop.

A stiff stop defeats a local search, but a control that stays clear of it does not feel it at all.
"""

from dataclasses import fields, replace

import numpy as np

from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.problem import Problem
from wecscope.core.model.port import Port
from wecscope.core.model.signals import UNLIMITED


def clear_of_the_stops(problem: Problem) -> Problem | None:
    """Give the problem with limits in place of its stops. None if it has none, or one that no limit can stand for."""
    system = problem.system
    stops = [law for law in system.laws if law.free_travel]
    if not stops:
        return None
    limits = dict(problem.limits)
    weights = dict(system.limit_weights)
    for stop in stops:
        for name, rows in (("stroke", system.kinematics), ("motion", np.eye(len(system.modes)))):
            is_along = np.array([np.allclose(np.abs(row), np.abs(stop.direction)) for row in rows])
            if is_along.any():
                _add_limit(limits, weights, name, is_along, stop.free_travel)
                break
        else:
            return None
    others = tuple(law for law in system.laws if not law.free_travel)
    free = replace(system, laws=others, limit_weights=weights)
    parts = {part.name: getattr(problem, part.name) for part in fields(problem)}
    parts |= {"system": free, "port": _without_stops(problem), "limits": limits}
    return (LawProblem if others else Problem)(**parts)


def _add_limit(
    limits: dict[str, float], weights: dict[str, np.ndarray], name: str, rows: np.ndarray, travel: float
) -> None:
    """Lower a limit to this travel in some of its rows."""
    values = np.full(len(rows), np.inf)
    if name in limits:
        values = limits[name] / weights.get(name, np.ones(len(rows)))
    values = np.where(rows, np.minimum(values, travel), values)
    limits[name] = float(values.min())
    weights[name] = np.maximum(limits[name] / values, UNLIMITED)


def _without_stops(problem: Problem) -> Port:
    is_kept = [not law.free_travel for law in problem.system.laws]
    port = problem.port
    return replace(port, directions=port.directions[is_kept], compliance=port.compliance[:, :, is_kept])
