"""Seeded cases from tank to full scale and up to the very edge of feasibility, and all that must hold for each."""

import numpy as np

from wecscope.core import Case, ComputationError
from wecscope.core.control.optimum import optimise
from wecscope.core.control.utilisation import utilisation

from .cases import linear_controls, problem_of, solved
from .dense_programs import dense_power, dense_utilisation

_SCALES = (0.02, 0.2, 1.0, 3.0)
_DEVICES = [
    {"kind": "cylinder", "radius": 5, "draft": 6},
    {"kind": "cylinder", "radius": 5, "draft": 25},
    {"kind": "sphere", "radius": 5},
    {"kind": "wavebot", "outer_radius": 8.8, "inner_radius": 3.5, "cylinder_draft": 1.6, "draft": 5.3},
    {
        "kind": "two_body",
        "float_outer_radius": 10,
        "float_inner_radius": 5,
        "float_draft": 8,
        "spar_radius": 4,
        "spar_draft": 30,
    },
    {"kind": "lumped", "mass": 7e5, "damping": 4e4, "stiffness": 8e5},
]
_FROUDE = {"m": 1, "s": 0.5, "m/s": 0.5, "kg": 3, "N": 3, "N/m": 2, "N s/m": 2.5, "W/N²": -2.5}
TOLERANCE = 5e-3
"""On the utilisation, and on the power plus what this share of each limit is worth."""


def scaled(case, scale):
    units = {key: getattr(case.parameter(key), "unit", "") for key in case.values()}
    return case.replace(
        {key: case.values()[key] * scale ** _FROUDE[unit] for key, unit in units.items() if unit in _FROUDE}
    )


def hard_case(seed):
    """At full scale. Half of them lie within 1% of the edge of feasibility, on either side."""
    random = np.random.default_rng(seed)
    device, period = _DEVICES[random.integers(len(_DEVICES))], random.uniform(4, 18)
    seas = [
        {"kind": "regular", "amplitude": 1, "period": period},
        {"kind": "jonswap", "hs": 2.5, "tp": period, "seed": seed, "gamma": random.uniform(1, 7)},
        {"kind": "bretschneider", "hs": 4, "tp": period, "seed": seed},
    ]
    rare = {"velocity_max": 10 ** random.uniform(-0.7, 0.5), "loss": 10 ** random.uniform(-8, -6)}
    rare |= {"submergence_max": 10 ** random.uniform(-0.3, 0.7)} if device["kind"] != "two_body" else {}
    case = Case(
        water={"depth": random.choice([None, 40.0])},
        device=device | {"friction_ratio": random.choice([0, 0, 0.1, 1])},
        sea=seas[random.integers(3)],
        pto={"force_max": 10 ** random.uniform(4, 7), "stroke_max": 10 ** random.uniform(-1, 1)}
        | {key: value for key, value in rare.items() if random.random() < 0.2},
        numerics={"harmonics": int(random.integers(1, 9) if random.random() < 0.3 else random.integers(9, 33))},
    )
    if case.sea.is_random and case.numerics.harmonics < 4:
        case = case.replace({"numerics.harmonics": 4})
    problem = problem_of(case)
    margin = (
        random.choice([1, 1, -1]) * 10 ** random.uniform(-5, -2)
        if random.random() < 0.5
        else 10 ** random.uniform(-2, 1.3)
    )
    factor = max(utilisation(problem).value, 1e-3) * (1 + margin)
    return case.replace({f"pto.{name}_max": limit * factor for name, limit in problem.limits.items()})


def examine(seed):
    """The status, the differences from those references that have an answer, and the checks that failed."""
    scale, other = np.random.default_rng([seed, 1]).choice(_SCALES, 2, replace=False)
    try:
        case = hard_case(seed)
        found, twin = solved(scaled(case, scale)), solved(scaled(case, other))
    except ComputationError:
        return "failed", {}, ["converges"]
    problem, samples = found.problem, max(64 * len(found.problem.waves.omega), 256)
    references = {"HiGHS": dense_utilisation(problem, samples), "Froude scaling": twin.needed}
    errors, failed = _differences("utilisation", found.needed, references, max(found.needed, 0.01)), []
    if found.optimum:
        worth = abs(found.mean_power) + sum(
            found.power_per_limit[name] * limit for name, limit in problem.limits.items()
        )
        references = {
            "PIQP": dense_power(problem, samples),
            "Froude scaling": twin.mean_power and twin.mean_power * (scale / other) ** 3.5,
        }
        errors |= _differences("power", found.mean_power, references, worth)
        damper, pi = linear_controls(problem)
        controls = list(filter(None, [damper, pi, found.optimum]))
        powers = [each.mean_power for each in (*controls, found.unconstrained)]
        failed += ["order of controllers"] * bool(np.diff(powers).min() < -1e-9 * worth)
        # `solve` takes PI's answer where that is better, so the optimiser is also held to it by itself.
        own = optimise(problem).power
        failed += ["optimiser beats PI"] * bool(pi and pi.mean_power - own > TOLERANCE * worth)
        peaks = [
            np.abs(each.history(name, 16 * samples)).max() / limit
            for each in controls
            for name, limit in problem.limits.items()
        ]
        failed += ["limits hold"] * bool(max(peaks) > 1 + 1e-9)
    return found.status, errors, failed + [name for name, error in errors.items() if not error <= TOLERANCE]


def _differences(what, ours, references, size):
    return {
        f"{what} against {name}": abs(ours - theirs) / size for name, theirs in references.items() if theirs is not None
    }
