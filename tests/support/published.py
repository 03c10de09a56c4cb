"""The plant's cases with published answers. The tests, the benchmark and the manual's figures all use these."""

from wecscope.core import Case, preset

DROPS = {1: [(2.23, -0.8684), (4.45, 0.6366)], 5: [(2.50, -4.2155), (4.91, 2.9278)]}
"""By height (m), the time (s) and position (m) of the first turning points. NREL's CFD for IEA OES Task 10."""
STEEP_WAVES = {8: (3.139, 634e3, 0.665), 10: (4.905, 932_118, 0.620), 11: (5.935, 1_077e3, 0.575)}
"""By period (s): the amplitude (m), the damping (N s/m), and the nonlinear codes' motion over the amplitude."""
WEC_SIM_RM3 = 286e3
"""W, in WEC-Sim's example with the coupling between the bodies."""
RM3_POWERS = {6.5: 65e3, 8.5: 84e3, 10.5: 72e3, 14.5: 35e3}
"""W electrical at Hs 2.25 m, by energy period (s), from Neary et al. (2014)."""
RM3_MASSES = [725_833, 886_691]
"""kg, those that the float and the spar of that example displace."""


def task_10_sphere(sea, hull="nonlinear", damping=0, **simulation):
    return Case(
        water={"density": 1000},
        device={"kind": "sphere", "radius": 5, "friction": 0},
        sea=sea,
        pto={"damping": damping},
        simulation={"controller": "fixed", "hydrodynamics": hull} | simulation,
    )


def dropped_sphere(height, hull="nonlinear"):
    return task_10_sphere({"kind": "still"}, hull, initial_position=height, duration=20)


def sphere_in_steep_wave(period, hull="nonlinear"):
    amplitude, damping, _ = STEEP_WAVES[period]
    return task_10_sphere({"kind": "regular", "amplitude": amplitude, "period": period}, hull, damping)


def wec_sim_example(device):
    """A regular wave of 2.5 m and 8 s in fresh water, with a damper of 1.2 MN s/m and no drag."""
    return Case(
        water={"density": 1000},
        device=device | {"friction": 0, "drag_coefficient": None},
        sea={"kind": "regular", "amplitude": 1.25, "period": 8},
        pto={"damping": 1.2e6},
        simulation={"controller": "fixed", "hydrodynamics": "linear"},
    )


def rm3_at(energy_period, damping=None):
    """The preset without its limits, in a sea of the published power matrix."""
    free = {"pto.force_max": None, "pto.stroke_max": None, "pto.efficiency": 0.8, "pto.damping": damping}
    return preset("rm3").replace(free | {"sea.te": energy_period, "numerics.repeat_period": 1800})
