"""The science of wecscope: a case and its hydrodynamics in, frozen results out.

from wecscope.cache import hydrodynamics
from wecscope.core import Case, solve

case = Case.load("examples/wavebot.toml")
print(solve(case, hydrodynamics(case)).mean_power)
"""

from wecscope.core.case import Case
from wecscope.core.description import describe_hydrodynamics
from wecscope.core.errors import CaseError, ComputationError
from wecscope.core.feasibility.assessment import Feasibility, assess_feasibility
from wecscope.core.presets import preset
from wecscope.core.solution import Solution, solve

__all__ = [
    "Case",
    "CaseError",
    "ComputationError",
    "Feasibility",
    "Solution",
    "assess_feasibility",
    "describe_hydrodynamics",
    "preset",
    "solve",
]
