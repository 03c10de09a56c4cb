"""From a case to the control problem of one device."""

from wecscope.core.case import Case
from wecscope.core.control.channels import CHANNELS
from wecscope.core.control.drag import DragProblem
from wecscope.core.control.port import Dynamics
from wecscope.core.control.problem import Problem
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.waves.realisation import realise


def pose(case: Case, hydrodynamics: Hydrodynamics) -> Problem:
    case.check_single()
    dynamics = Dynamics.of(case, hydrodynamics)
    waves = realise(case, dynamics.natural_frequency)
    limits = {name: limit for name in CHANNELS if (limit := getattr(case.pto, f"{name}_max")) is not None}
    kind = DragProblem if dynamics.drag else Problem
    return kind(dynamics, waves, dynamics.port(waves.omega), limits, case.pto.loss or 0.0)
