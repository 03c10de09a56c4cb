"""The WaveBot's drivetrain beside WecOptTool, and what limits on power cost the default buoy."""

import numpy as np

from benchmarks.control import run_peer
from benchmarks.measuring import table, timed_power
from tests.support.cases import problem_of, solved
from wecscope.core import preset, suggest_drivetrain

IRREGULAR = {"sea.kind": "bretschneider", "sea.amplitude": None, "sea.period": None, "sea.hs": 0.15, "sea.tp": 3.33}


def two_port(problem):
    """WecOptTool's impedance matrix, in units of the limits and with the current that makes the force limit."""
    train, omega = problem.port.drivetrain, problem.waves.omega
    per_force = problem.limits["stroke"] / problem.limits["force"]
    ones = np.ones(len(omega))
    matrix = np.array([[-train.impedance(omega) * per_force, -ones], [-ones, train.loss / per_force * ones]])
    return np.stack([matrix.real, matrix.imag], axis=-1).tolist()


def main():
    rows, regular = [], preset("wavebot-generator").replace({"pto.stroke_max": 0.1})
    irregular = regular.replace(IRREGULAR | {"numerics.harmonics": 40})
    for sea, case in {"Regular, 8 harmonics": regular, "Irregular, 40 harmonics": irregular}.items():
        for passive in (False, True):
            problem = problem_of(case).passive if passive else problem_of(case)
            theirs, their_power = run_peer(problem, two_port=two_port(problem), passive=passive)
            ours, power = timed_power(case.replace({"pto.reverse_power_max": 0}) if passive else case, 21)
            powers = [f"{their_power:.2f} W", f"{power:.2f} W"]
            times = [f"{theirs:.2f} s", f"{1e3 * ours:.1f} ms", f"{theirs / ours:.0f}"]
            rows.append([sea, "Passive" if passive else "Convex", *times, *powers])
    table(["Sea", "Optimum", "WecOptTool", "wecscope", "Ratio", "Its power", "Our power"], rows)

    rows, plain = [], preset()
    cases = {
        "Ideal": plain,
        "Within 325 kW either way": plain.replace({"pto.power_max": 325e3, "pto.reverse_power_max": 325e3}),
        "Passive": plain.replace({"pto.reverse_power_max": 0}),
        "Efficiency 0.9": plain.replace({"pto.efficiency": 0.9}),
        "Suggested generator": plain.replace(suggest_drivetrain(solved(plain))),
    }
    for name, case in cases.items():
        seconds, power = timed_power(case, 11)
        rows.append([name, f"{power / 1e3:.0f} kW", f"{1e3 * seconds:.0f} ms"])
    table(["Default buoy", "Mean power", "Time"], rows)
