"""The science of wecscope: a case and its hydrodynamics in, frozen results out.

from wecscope.cache import hydrodynamics
from wecscope.core import Case, solve

case = Case.load("examples/wavebot.toml")
print(solve(case, hydrodynamics(case)).mean_power)
"""

from wecscope.core.case import Case
from wecscope.core.codesign.running import run_study
from wecscope.core.comparison.pins import Comparison
from wecscope.core.comparison.side_by_side import compare
from wecscope.core.description import describe_hydrodynamics
from wecscope.core.errors import CaseError, ComputationError
from wecscope.core.farm.solution import ArraySolution
from wecscope.core.farm.trends import array_trend
from wecscope.core.feasibility.assessment import Feasibility
from wecscope.core.hydro.export import coefficients_csv, coefficients_netcdf
from wecscope.core.inspection import inspect_file
from wecscope.core.presets import preset
from wecscope.core.realtime.sensitivity import simulation_sensitivity
from wecscope.core.realtime.simulation import simulate
from wecscope.core.site.energy import assess_site, rate_limit
from wecscope.core.site.sam import sam_power_matrix
from wecscope.core.solution import Solution
from wecscope.core.solving import assess_feasibility, solve
from wecscope.core.studies.limit_map import limit_map
from wecscope.core.studies.sizing import size_limit
from wecscope.core.studies.spread import assess_spread

__all__ = [
    "ArraySolution",
    "Case",
    "CaseError",
    "Comparison",
    "ComputationError",
    "Feasibility",
    "Solution",
    "array_trend",
    "assess_feasibility",
    "assess_site",
    "assess_spread",
    "coefficients_csv",
    "coefficients_netcdf",
    "compare",
    "describe_hydrodynamics",
    "inspect_file",
    "limit_map",
    "preset",
    "rate_limit",
    "run_study",
    "sam_power_matrix",
    "simulate",
    "simulation_sensitivity",
    "size_limit",
    "solve",
]
