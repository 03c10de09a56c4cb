"""Solve the whole machine on standard input with WecOptTool, in SI. This runs in the peer's own environment."""

import json
import sys
from contextlib import suppress

import jax.numpy as jnp
import numpy as np
import wecopttool as wot
import xarray as xr

SUBSTEPS = 8


def solve(machine, scale):
    omega, kinematics, limits = np.array(machine["omega"]), np.array(machine["kinematics"]), machine["limits"]
    impedance, excitation, two_port = (np.array(machine[key]) @ [1, 1j] for key in ("impedance", "force", "two_port"))
    count, modes, f1 = len(omega), kinematics.shape[1], omega[0] / (2 * np.pi)
    pto = wot.pto.PTO(1, kinematics, wot.controllers.unstructured_controller(), two_port, None, ["pto"])
    signals = {"force": pto.force, "stroke": pto.position, "velocity": pto.velocity, "current": pto.transduced_flow}

    def within(name, lowest, highest):
        def margins(wec, x_wec, x_opt, wave):
            values = signals[name](wec, x_wec, x_opt, wave, SUBSTEPS).flatten()
            return jnp.concatenate([1 - values / end for end in (lowest, highest) if end])

        return {"type": "ineq", "fun": margins}

    def coulomb_friction(wec, x_wec, x_opt, wave, nsubsteps=1):
        level, smoothing = machine["coulomb"]
        return -level * jnp.tanh(pto.velocity(wec, x_wec, x_opt, wave, nsubsteps) / smoothing) @ kinematics

    wec = wot.WEC.from_impedance(
        omega / (2 * np.pi),
        xr.DataArray(impedance, dims=["omega", "radiating_dof", "influenced_dof"], coords={"omega": omega}),
        xr.DataArray(
            excitation[:, None],
            dims=["omega", "wave_direction", "influenced_dof"],
            coords={"omega": omega, "wave_direction": [0.0]},
        ),
        np.array(machine["stiffness"]),
        f_add={"pto": pto.force_on_wec, "seal": coulomb_friction},
        constraints=[within(name, *ends) for name, ends in limits.items()],
    )
    (result,) = wec.solve(
        wot.waves.elevation_fd(f1, count, 0.0, 1, np.ones((count, 1, 1)), np.zeros((count, 1, 1))),
        pto.average_power,
        2 * count,
        x_wec_0=np.zeros(2 * count * modes),
        x_opt_0=np.zeros(2 * count),
        scale_x_wec=1 / machine["stroke_size"],
        scale_x_opt=1 / machine["force_size"],
        scale_obj=scale / (machine["stroke_size"] * machine["force_size"]),
        optim_options={"maxiter": 1000, "disp": False, "ftol": 1e-6},
    )
    return -float(result.fun)


wot.set_loglevel("error")
given, powers = json.load(sys.stdin), []
for objective_scale in (0.3, 3, 30):
    with suppress(Exception):  # It raises where its solver fails, and then another scale may do.
        powers.append(solve(given, objective_scale))
print(json.dumps(max(powers, default=None)))
