"""Cases for tests."""

import math

import numpy as np

from wecscope.cache import hydrodynamics
from wecscope.core import Case, simulate, solve
from wecscope.core.case.building import build_problem
from wecscope.core.control.linear_gains import linear_damper, linear_pi
from wecscope.core.control.most_power import most_power, power_search
from wecscope.core.control.optimum import optimise
from wecscope.core.control.outcomes import ACCURACY
from wecscope.core.control.utilisation import utilisation


def oscillator(harmonics=9, stiffness=3e5, **pto):
    """At 1 rad/s, E = 100 kN and Z = 10 kN s/m + i (100 kN s/m - stiffness)."""
    return Case(
        device={
            "kind": "lumped",
            "mass": 1e5,
            "damping": 1e4,
            "stiffness": stiffness,
            "excitation": 1e5,
            "friction": 0,
        },
        sea={"kind": "regular", "amplitude": 1, "period": 2 * math.pi},
        pto=pto,
        numerics={"harmonics": harmonics},
    )


def random_case(seed, harmonics=None):
    """From tank to full scale, with and without friction, and from loose limits to hopeless ones."""
    random = np.random.default_rng(seed)
    scale = random.choice([0.1, 1.0, 3.0])
    shapes = [
        {"kind": "cylinder", "radius": 5 * scale, "draft": 6 * scale},
        {"kind": "cylinder", "radius": 5 * scale, "draft": 25 * scale},
        {"kind": "lumped", "mass": 7e5 * scale**3, "damping": 4e4 * scale**2.5, "stiffness": 8e5 * scale**2},
    ]
    period = random.uniform(5, 14) * scale**0.5
    seas = [
        {"kind": "regular", "amplitude": scale, "period": period},
        {"kind": "jonswap", "hs": 2.5 * scale, "tp": period, "seed": seed, "gamma": random.uniform(1, 5)},
    ]
    return Case(
        device=shapes[random.integers(3)] | {"friction_ratio": random.choice([0, 0.1, 1])},
        sea=seas[random.integers(2)],
        pto={
            "force_max": 10 ** random.uniform(4.5, 6.5) * scale**3,
            "stroke_max": 10 ** random.uniform(-0.5, 0.7) * scale,
        },
        numerics={"harmonics": harmonics or int(random.integers(4, 25))},
    )


def solved(case):
    return solve(case, hydrodynamics(case))


def problem_of(case):
    return build_problem(case, hydrodynamics(case))


def power_at_limits(problem, force, stroke):
    """NaN if infeasible."""
    power = optimise(problem.with_limits(problem.limits | {"force": force, "stroke": stroke})).power
    return math.nan if power is None else power


def by_splitting(problem):
    """The optimum by the method for long records, whatever this one's size."""
    return most_power(power_search(problem), utilisation(problem, 0.8).control, ACCURACY)


def linear_controls(problem):
    """The best damper and PI controller that stay within the limits without being cut off. Each may be None."""
    damper = linear_damper(problem)
    return damper, max(filter(None, [linear_pi(problem, damper), damper]), key=lambda pi: pi.mean_power, default=None)


def on_linear_hull(case):
    return case.replace({"simulation.hydrodynamics": "linear"})


def simulated(case, controller=None, **keys):
    """`keys` are those of the simulation table."""
    keys |= {"controller": controller} if controller else {}
    case = case.replace({f"simulation.{key}": value for key, value in keys.items()})
    return simulate(case, hydrodynamics(case))
