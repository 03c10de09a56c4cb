"""How much power does each force rating buy?"""

from wecscope.cache import hydrodynamics
from wecscope.core import Feasibility, preset, solve

case = preset("buoy")
hydro = hydrodynamics(case)  # The same for every sea and limit.

for force in (100e3, 200e3, 400e3, 800e3):
    solution = solve(case.replace({"pto.force_max": force}), hydro)
    if solution.mean_power is None:
        print(f"{force / 1e3:4.0f} kN  infeasible: {Feasibility(solution).remedies[0].advice}")
    else:
        print(f"{force / 1e3:4.0f} kN  {solution.mean_power / 1e3:.0f} kW")
