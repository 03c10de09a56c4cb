"""The science of wecscope: a case and its hydrodynamics in, frozen results out.

from wecscope.cache import hydrodynamics
from wecscope.core import Case, solve

case = Case.load("examples/wavebot.toml")
print(solve(case, hydrodynamics(case)).mean_power)
"""

from wecscope.core.analysis.array_solution import ArraySolution
from wecscope.core.analysis.as_built.assessment import assess_as_built
from wecscope.core.analysis.as_built.verdict import AsBuilt
from wecscope.core.analysis.description import describe_hydrodynamics
from wecscope.core.analysis.export import capytaine_netcdf, coefficients_csv, coefficients_netcdf
from wecscope.core.analysis.extremes.assessment import Extremes, assess_extremes
from wecscope.core.analysis.extremes.reliability import Reliability, assess_reliability
from wecscope.core.analysis.feasibility.assessment import Feasibility, assess_feasibility
from wecscope.core.analysis.generator import suggest_drivetrain
from wecscope.core.analysis.inspection import inspect_file
from wecscope.core.analysis.solution import Solution
from wecscope.core.analysis.solving import solve
from wecscope.core.base.basis import Basis
from wecscope.core.base.errors import CaseError, ComputationError
from wecscope.core.case import Case
from wecscope.core.case.own_law import ForceLaw
from wecscope.core.case.presets import preset
from wecscope.core.realtime.sensitivity import simulation_sensitivity
from wecscope.core.realtime.simulation import simulate
from wecscope.core.studies.array_trends import array_trend
from wecscope.core.studies.codesign.running import run_study
from wecscope.core.studies.comparison.pins import Comparison
from wecscope.core.studies.comparison.side_by_side import compare
from wecscope.core.studies.limit_map import limit_map
from wecscope.core.studies.loads.assessment import assess_loads
from wecscope.core.studies.loads.table import Loads
from wecscope.core.studies.site.energy import assess_site
from wecscope.core.studies.site.rating_curves import rate_limit
from wecscope.core.studies.site.sam import sam_power_matrix, sam_resource
from wecscope.core.studies.sizing import size_limit
from wecscope.core.studies.spread import assess_spread
from wecscope.core.studies.tank.calibration import Calibration, calibrate
from wecscope.core.studies.tank.scaling import scale_case
from wecscope.core.studies.tank.sea_states import TankMatrix, tank_matrix

__all__ = [
    "ArraySolution",
    "AsBuilt",
    "Basis",
    "Calibration",
    "Case",
    "CaseError",
    "Comparison",
    "ComputationError",
    "Extremes",
    "Feasibility",
    "ForceLaw",
    "Loads",
    "Reliability",
    "Solution",
    "TankMatrix",
    "array_trend",
    "assess_as_built",
    "assess_extremes",
    "assess_feasibility",
    "assess_loads",
    "assess_reliability",
    "assess_site",
    "assess_spread",
    "calibrate",
    "capytaine_netcdf",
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
    "sam_resource",
    "scale_case",
    "simulate",
    "simulation_sensitivity",
    "size_limit",
    "solve",
    "suggest_drivetrain",
    "tank_matrix",
]
