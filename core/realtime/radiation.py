"""The memory of radiated waves as a stable, passive state-space model.

Poles come from vector fitting (Gustavsen and Semlyen, 1999). Residues are then fitted under the condition that the
damping is positive at every frequency, for every combination of the modes.
"""

from dataclasses import dataclass
from functools import lru_cache

import daqp
import numpy as np
from scipy.linalg import block_diag

from wecscope.core.errors import ComputationError
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.numeric import Complex, Real

_GOOD_ENOUGH = 0.01
_MOST_POLES = 16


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
    """The RMS misfit of the impedance there, over the peak damping."""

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


@lru_cache(maxsize=4)
def fit_radiation(hydrodynamics: Hydrodynamics) -> Radiation:
    """The lowest order that fits to 1%, or else the best."""
    own = hydrodynamics.omega
    omega = np.union1d(np.linspace(own[0], own[-1], 120), own[:: 1 + len(own) // 120])
    found = hydrodynamics.at(omega)
    modes = found.added_mass.shape[1]
    if not (np.ptp(found.added_mass, axis=0).any() or np.ptp(found.radiation_damping, axis=0).any()):
        no_states = np.zeros((0, 0)), np.zeros((0, modes)), np.zeros((modes, 0))
        return Radiation(found.added_mass[0], found.radiation_damping[0], *no_states, omega)
    root = np.sqrt(np.maximum(hydrodynamics.peak_damping, 1e-3 * hydrodynamics.peak_damping.max()))
    scale, top = np.outer(root, root), omega[-1]
    target = (found.radiation_damping + 1j * omega[:, None, None] * found.added_mass) / scale
    # Small dampings count for more. Far above the peak the coefficients are noisy, and no sea has waves there.
    size = np.linalg.norm(target.real, axis=(1, 2))
    middle = np.average(omega, weights=size.clip(max=1) ** 2)
    weight = 1 / (size + 0.3) / (1 + (omega / (2 * middle)) ** 4)

    fits: list[Radiation] = []
    for count in range(2, _MOST_POLES + 1, 2):
        a, b = _realise(_poles(omega / top, target.reshape(len(omega), -1), weight, count))
        if (terms := _passive_terms(omega / top, target, weight, a, b)) is None:
            continue
        misfit = np.linalg.norm(np.tensordot(_basis(omega / top, a, b), terms, 1) - target, axis=(1, 2))
        error = float(np.sqrt(np.average(misfit**2, weights=weight**2)))
        *residues, damping, inertia = terms * scale
        states = np.kron(top * a, np.eye(modes)), np.kron(top * b[:, None], np.eye(modes)), np.hstack(residues)
        fits.append(Radiation(inertia / top, damping, *states, omega, error))
        if error < _GOOD_ENOUGH:
            break
    if not fits:
        raise ComputationError("No passive model fits this hull's radiation. Check its coefficients on the Hull tab.")
    return next(fit for fit in fits if fit.error <= 1.15 * min(each.error for each in fits))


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


def _passive_terms(omega: Real, target: Complex, weight: Real, a: Real, b: Real) -> Real | None:
    """A symmetric matrix for each function of the basis."""
    modes, design = target.shape[1], _stacked(_basis(omega, a, b), weight)
    row, column = np.triu_indices(modes)
    near = [abs(pole.imag) + pole.real * np.linspace(-6, 6, 200) for pole in np.linalg.eigvals(a)]
    checked = _basis(np.unique(np.abs(np.concatenate([[0, 1e9], np.geomspace(1e-3, 30, 1500), *near]))), a, b).real
    normal = design.T @ design
    hessian = np.kron(np.eye(len(row)), normal + 1e-9 * np.diag(np.diag(normal)))
    gradient = -(design.T @ _stacked(target[:, row, column], weight)).T.ravel()
    terms, conditions = np.zeros((design.shape[1], modes, modes)), np.zeros((0, len(hessian)))
    solution = np.linalg.solve(hessian, -gradient)
    for _ in range(25):  # Each round forbids the deepest dips below zero, in the directions in which they occur.
        terms[:, row, column] = terms[:, column, row] = solution.reshape(len(row), -1).T
        values, vectors = np.linalg.eigh(np.tensordot(checked, terms, 1))
        least = np.pad(values[:, 0], 1, constant_values=np.inf)
        dips = np.flatnonzero((least[1:-1] < -2e-4) & (least[1:-1] <= np.minimum(least[:-2], least[2:])))
        if not len(dips):
            break
        mixes = vectors[dips, :, 0][:, row] * vectors[dips, :, 0][:, column] * np.where(row == column, 1, 2)
        conditions = np.vstack([conditions, (mixes[:, :, None] * checked[dips, None]).reshape(len(dips), -1)])
        ends = np.full(len(conditions), 1e30), np.zeros(len(conditions))
        solution, _, flag, _ = daqp.solve(hessian, gradient, conditions, *ends)
        if flag < 1:
            return None
    terms[-2] += np.eye(modes) * (1e-5 - 1.2 * min(values.min(), 0))  # This lifts what is left.
    return terms
