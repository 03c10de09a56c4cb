"""The memory of radiated waves as a stable, passive state-space model.

Poles come from vector fitting (Gustavsen and Semlyen, 1999). Residues are then fitted under the condition that the
device loses energy at every frequency, in every combination of the modes.

Coefficients with a moonpool's spike or a solver's noise are not quite those of any causal system, so no model fits them
everywhere. The fit is therefore closest where the sea moves the device.
"""

from dataclasses import dataclass

import daqp
import numpy as np
from scipy.linalg import block_diag

from wecscope.core.base.errors import ComputationError
from wecscope.core.base.numeric import Complex, Real
from wecscope.core.model.system import System

_GOOD_ENOUGH = 0.01
_POLES = (2, 4, 6, 8, 10, 12, 14, 16, 20, 24, 32)
_FEW_POLES = 16
"""More are tried only while the misfit moves the power by over `_AIMED_POWER_ERROR`."""
_AIMED_POWER_ERROR, MOST_POWER_ERROR = 0.002, 0.01
_BACKGROUND = 0.1
"""The weight of frequencies that the sea lacks. A controller's force reaches them too."""
_FRICTION_LENT = 0.25
"""The share of the friction that may make up for a dip of the model's damping below zero."""


@dataclass(frozen=True, eq=False)
class Radiation:
    """The force is `added_mass v' + damping v + c x`, where `x' = a x + b v`."""

    added_mass: Real
    damping: Real
    a: Real
    b: Real
    c: Real
    omega: Real
    """The frequencies that were fitted."""
    error: float = 0.0
    """The misfit of the radiation's power in this sea, over the power that radiation and friction take."""
    power_error: float = 0.0
    """The share by which that misfit moves the power of a matched damper."""

    @property
    def order(self) -> int:
        return len(self.a)

    def impedance(self, omega: Real) -> Complex:
        """`B + i w A`, by frequency, mode and mode."""
        s = 1j * omega[:, None, None]
        return (
            s * self.added_mass
            + self.damping
            + self.c @ np.linalg.solve(s * np.eye(self.order) - self.a, self.b + 0 * s)
        )


def fit_radiation(system: System, probes: Real, forces: Complex) -> Radiation:
    """Give the model of the lowest order that fits to 1%, or else the best.

    The sea exerts these `forces`, by frequency and mode, at the frequencies of the `probes`.
    """
    hydrodynamics = system.hydrodynamics
    grid = np.linspace(hydrodynamics.omega[0], hydrodynamics.omega[-1], 120)
    omega = np.concatenate([probes, grid])
    coefficients = hydrodynamics.at(omega)
    modes = len(system.modes)
    if not (np.ptp(coefficients.added_mass, axis=0).any() or np.ptp(coefficients.radiation_damping, axis=0).any()):
        no_states = np.zeros((0, 0)), np.zeros((0, modes)), np.zeros((modes, 0))
        return Radiation(coefficients.added_mass[0], coefficients.radiation_damping[0], *no_states, grid)

    friction = system.friction.diagonal()
    top = grid[-1]
    usual = hydrodynamics.peak_damping + friction
    root = np.sqrt(np.maximum(usual, 0.1 * usual.max()))
    scale = np.outer(root, root)
    target = (coefficients.radiation_damping + 1j * omega[:, None, None] * coefficients.added_mass) / scale
    impedance = system.loaded.impedance(coefficients)[: len(probes)]
    dampers = system.matched_dampers(impedance)

    def motion_with(misfit: Complex | float) -> Complex:
        return np.linalg.solve(impedance + misfit + dampers, forces[..., None])[..., 0]

    def power_of(matrices: Real | Complex, velocity: Complex) -> float:
        return float(np.abs(np.einsum("ki,kij,kj->k", velocity.conj(), matrices[: len(probes)], velocity)).sum())

    motion = motion_with(0)
    lost = power_of(coefficients.radiation_damping + np.diag(friction), motion)
    in_sea = np.sum(np.abs(motion * root) ** 2, axis=1) / lost
    # Small dampings count for more. Far above the peak the coefficients are noisy.
    size = np.linalg.norm(target[len(probes) :].real, axis=(1, 2))
    elsewhere = 1 / (size + 0.3) / (1 + (grid / (2 * np.average(grid, weights=size.clip(max=1) ** 2))) ** 4)
    weight = np.concatenate([np.sqrt(in_sea * in_sea.sum()), _BACKGROUND * elsewhere / np.linalg.norm(elsewhere)])

    fits: list[tuple[float, Radiation]] = []
    for count in _POLES:
        if count > _FEW_POLES and fits and _best(fits).power_error <= _AIMED_POWER_ERROR:
            break
        a, b = _realise(_poles(omega / top, target.reshape(len(omega), -1), weight, count))
        terms = _passive_terms(omega / top, target, weight, a, b, _FRICTION_LENT * friction / root**2)
        if terms is None:
            continue
        *residues, damping, inertia = terms * scale
        if np.linalg.eigvalsh(inertia / top + system.mass).min() <= 0:
            continue
        misfit = np.tensordot(_basis(omega / top, a, b), terms, 1) - target
        error = power_of(misfit * scale, motion) / lost
        moved = motion_with(misfit[: len(probes)] * scale)
        power_error = abs(power_of(dampers, moved) / power_of(dampers, motion) - 1)
        residual = max(
            error,
            _GOOD_ENOUGH * power_error / _AIMED_POWER_ERROR,
            float(np.linalg.norm(weight[:, None, None] * misfit)),
        )
        states = np.kron(top * a, np.eye(modes)), np.kron(top * b[:, None], np.eye(modes)), np.hstack(residues)
        fits.append((residual, Radiation(inertia / top, damping, *states, grid, error, power_error)))
        if residual < _GOOD_ENOUGH:
            break
    if not fits:
        raise ComputationError("No passive model fits this hull's radiation. Check its coefficients on the Hull tab.")
    return _best(fits)


def _best(fits: list[tuple[float, Radiation]]) -> Radiation:
    """Give the first whose residual is near the least, among any that leave the power as it is."""
    fits = [fit for fit in fits if fit[1].power_error <= _AIMED_POWER_ERROR] or fits
    least = min(residual for residual, _ in fits)
    return next(model for residual, model in fits if residual <= 1.15 * least)


def _realise(poles: Complex) -> tuple[Real, Real]:
    """Real matrices with these poles, of which only the upper one of each pair is given."""
    blocks = [[[p.real, p.imag], [-p.imag, p.real]] if p.imag else [[p.real]] for p in poles]
    return block_diag(*blocks), np.concatenate([[abs(p), 0] if p.imag else [abs(p)] for p in poles])


def _basis(omega: Real, a: Real, b: Real) -> Complex:
    """By frequency: each state's response, then the terms for a constant damping and a constant mass."""
    states = np.linalg.solve(1j * omega[:, None, None] * np.eye(len(a)) - a, b[None, :, None])[..., 0]
    return np.column_stack([states, np.ones(len(omega)), 1j * omega])


def _stacked(values: Complex, weight: Real) -> Real:
    return np.concatenate([values.real * weight[:, None], values.imag * weight[:, None]])


def _poles(omega: Real, target: Complex, weight: Real, count: int) -> Complex:
    poles = np.linspace(0.1, 0.8, count // 2) * (1j - 0.1)
    for _ in range(12):
        a, b = _realise(poles)
        basis = _basis(omega, a, b)
        own = np.linalg.qr(_stacked(basis, weight))[0]
        rows = [_stacked(np.column_stack([-entry[:, None] * basis[:, :count], entry]), weight) for entry in target.T]
        rest = np.vstack([each - own @ (own.T @ each) for each in rows])
        zeros = np.linalg.eigvals(a - np.outer(b, np.linalg.lstsq(rest[:, :-1], rest[:, -1])[0])) + 0j
        zeros = zeros[zeros.imag >= 0]
        poles = -np.maximum(np.abs(zeros.real), 1e-4) + 1j * zeros.imag
        poles *= np.minimum(1, 3 / np.abs(poles))  # A faster pole only mimics a mass, and takes from the true one.
    return poles


def _passive_terms(omega: Real, target: Complex, weight: Real, a: Real, b: Real, slack: Real) -> Real | None:
    """A symmetric matrix for each function of the basis. Each mode's damping may fall below zero by its `slack`."""
    modes, design = target.shape[1], _stacked(_basis(omega, a, b), weight)
    row, column = np.triu_indices(modes)
    near = [abs(pole.imag) + pole.real * np.linspace(-6, 6, 200) for pole in np.linalg.eigvals(a)]
    checked = _basis(np.unique(np.abs(np.concatenate([[0, 1e9], np.geomspace(1e-3, 30, 1500), *near]))), a, b).real
    normal = design.T @ design
    hessian = np.kron(np.eye(len(row)), normal + 1e-9 * np.diag(np.diag(normal)))
    gradient = -(design.T @ _stacked(target[:, row, column], weight)).T.ravel()
    terms, conditions = np.zeros((design.shape[1], modes, modes)), np.zeros((0, len(hessian)))
    solution, floors = np.linalg.solve(hessian, -gradient), np.zeros(0)
    for _ in range(25):  # Each round forbids the deepest dips below zero, in the directions in which they occur.
        terms[:, row, column] = terms[:, column, row] = solution.reshape(len(row), -1).T
        values, vectors = np.linalg.eigh(np.tensordot(checked, terms, 1) + np.diag(slack))
        least = np.pad(values[:, 0], 1, constant_values=np.inf)
        dips = np.flatnonzero((least[1:-1] < -2e-4) & (least[1:-1] <= np.minimum(least[:-2], least[2:])))
        if not len(dips):
            break
        mixes = vectors[dips, :, 0][:, row] * vectors[dips, :, 0][:, column] * np.where(row == column, 1, 2)
        conditions = np.vstack([conditions, (mixes[:, :, None] * checked[dips, None]).reshape(len(dips), -1)])
        floors = np.append(floors, -(vectors[dips, :, 0] ** 2) @ slack)
        solution, _, flag, _ = daqp.solve(hessian, gradient, conditions, np.full(len(floors), 1e30), floors)
        if flag < 1:
            return None
    terms[-2] += np.eye(modes) * (1e-5 - 1.2 * min(values.min(), 0))  # This lifts what is left.
    return terms
