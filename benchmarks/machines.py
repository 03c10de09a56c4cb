"""Machines of several modes: WecOptTool's four devices in both tools, and the cost of modes."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np

from benchmarks.control import HERE, peer_python
from benchmarks.measuring import table, timed_power
from tests.support.cases import solved
from wecscope.core import Case, preset

EXAMPLES = HERE.parent / "examples"
SAMPLES = Path(os.environ.get("WECSCOPE_SAMPLES", "samples")) / "bem"


def pairs(values):
    return np.stack([np.real(values), np.imag(values)], axis=-1).tolist()


def peer_power(solution):
    """WecOptTool gets every mode, the two-port and the law. Only the hydrodynamic coefficients are ours."""
    problem, given = solution.problem, solution.problem.limits
    system, omega, train = problem.system, problem.waves.omega, problem.port.drivetrain
    coefficients, constant = system.hydrodynamics.at(omega), train.effort_per_current + 0 * omega
    ends = {
        "force": (-given.get("force_min", given.get("force", 0)), given.get("force", 0)),
        "stroke": np.array([-1, 1]) * given.get("stroke", 0),
        "velocity": np.array([-1, 1]) * given.get("speed", 0) / train.gear_ratio,
        "current": np.array([-1, 1]) * given.get("torque", 0) / train.torque_constant,
    }
    machine = {
        "omega": omega.tolist(),
        "kinematics": system.kinematics.tolist(),
        "impedance": pairs(system.impedance(coefficients)),
        "stiffness": system.stiffness.tolist(),
        "force": pairs(coefficients.excitation * problem.waves.elevation[:, None]),
        "two_port": pairs(
            np.array(
                [[-train.impedance(omega), -constant], [-constant, train.resistance + 1j * omega * train.inductance]]
            )
        ),
        "coulomb": next(((law.level, law.smoothing) for law in system.laws), (0, 1)),
        # Its force acts on the hull, and ours resists it.
        "limits": {name: [-float(high), -float(low)] for name, (low, high) in ends.items() if low or high},
        "force_size": solution.peak_force,
        "stroke_size": solution.peak_stroke,
    }
    command = [peer_python(), "-W", "ignore", HERE / "wecopttool_machine.py"]
    return json.loads(
        subprocess.run(command, input=json.dumps(machine), capture_output=True, text=True, check=True).stdout
    )


def four_devices():
    cases = {"WaveBot": preset("wavebot-generator"), "AquaHarmonics": Case.load(EXAMPLES / "aquaharmonics.toml")}
    if (lupa := SAMPLES / "lupa/wecopttool_capytaine_2.2/bem.nc").exists():
        cases["LUPA"] = Case.load(EXAMPLES / "lupa.toml", {"device.file": lupa})
    rows = []
    for name, case in (cases | {"Pioneer": preset("flywheel")}).items():
        theirs = peer_power(solution := solved(case))
        rows.append([name, f"{theirs:.4g} W" if theirs else "no answer", f"{solution.mean_power:.4g} W"])
    table(["Device", "WecOptTool", "wecscope"], rows)


def cost_of_modes():
    one = preset().replace({"numerics.harmonics": 80})
    more = {"device.modes": ["surge", "heave", "pitch", "roll"], "device.centre_of_mass": -4.2}
    cases = {
        "One mode": one,
        "Four modes, one take-off": one.replace(more),
        "Three take-offs": preset("three-tethers").replace({"numerics.harmonics": 80}),
    }
    times = {name: timed_power(case, 41)[0] for name, case in cases.items()}
    rows = [[name, f"{1e3 * seconds:.1f} ms", f"{seconds / times['One mode']:.1f}"] for name, seconds in times.items()]
    table(["Machine", "Time", "Over one mode"], rows)


def main():
    four_devices()
    cost_of_modes()
