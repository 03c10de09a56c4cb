"""The control problem written out densely, and given to library solvers."""

import numpy as np
import piqp
from scipy.optimize import linprog


def _limit_rows(problem, samples):
    """offset + rows @ u is each limited signal over its limit at even instants, where the velocity is scale * u."""
    port, blocked = problem.port, problem.port.excitation[0] * problem.waves.elevation
    turns = np.exp(1j * np.outer(2 * np.pi * np.arange(samples) / samples, np.arange(1, len(port.omega) + 1)))
    signals = {"force": (blocked, -port.impedance[:, 0, 0]), "stroke": (0 * blocked, 1 / (1j * port.omega))}
    signals["velocity"] = 0 * blocked, np.ones(len(blocked))
    signals["submergence"] = problem.waves.elevation, -1 / (1j * port.omega)  # Of a single body.
    scale = 1 / sum(np.abs(signals[name][1]) / limit for name, limit in problem.limits.items())
    offsets, rows = [], []
    for name, limit in problem.limits.items():
        offset, gain = signals[name]
        offsets.append((turns @ offset).real / limit)
        rows.append(np.hstack([(turns * gain * scale).real, -(turns * gain * scale).imag]) / limit)
    return np.concatenate(offsets), np.vstack(rows), scale, blocked


def _mean_column(problem, samples):
    """What the last unknown, a mean stroke, adds to the same rows, and the mean force for a unit of it."""
    stiffness = problem.system.rest_stiffness[0, 0]
    per_metre = {"force": -stiffness, "stroke": 1, "velocity": 0, "submergence": -problem.system.rest_shape[0, 0]}
    column = np.repeat([per_metre[name] / limit for name, limit in problem.limits.items()], samples)
    unit = np.abs(column).max() or 1
    return column[:, None] / unit, stiffness / unit


def dense_power(problem, samples):
    """An upper bound on the optimum, since the limits hold at the samples only. None if the library fails."""
    offset, rows, scale, blocked = _limit_rows(problem, samples)
    impedance, loss = problem.port.impedance[:, 0, 0], problem.loss
    drive = blocked * (0.5 + loss * impedance.conj()) * scale
    unit = np.linalg.norm(drive)
    hessian = np.tile((impedance.real + loss * np.abs(impedance) ** 2) * scale**2, 2) / unit
    gradient = -np.concatenate([drive.real, drive.imag, [0]]) / unit
    column, mean_force = _mean_column(problem, samples)
    rows = np.hstack([rows, column])
    hessian = np.append(hessian, 2 * loss * mean_force**2 / unit)
    solver = piqp.DenseSolver()
    solver.setup(
        np.asfortranarray(np.diag(hessian)), gradient, G=np.asfortranarray(rows), h_l=-1 - offset, h_u=1 - offset
    )
    if solver.solve() != piqp.PIQP_SOLVED:
        return None
    x = solver.result.x
    return -unit * x @ (hessian * x / 2 + gradient) - loss * np.sum(np.abs(blocked) ** 2) / 2


def dense_utilisation(problem, samples):
    """A lower bound, for the same reason."""
    offset, rows, _, _ = _limit_rows(problem, samples)
    rows = np.hstack([rows, _mean_column(problem, samples)[0]])
    stretch = -np.ones((len(rows), 1))
    cost = np.eye(rows.shape[1] + 1)[-1]
    matrix, bound = np.block([[rows, stretch], [-rows, stretch]]), np.concatenate([-offset, offset])
    results = (linprog(cost, matrix, bound, bounds=(None, None), method=method) for method in ("highs", "highs-ipm"))
    return next((result.fun for result in results if result.success), None)
