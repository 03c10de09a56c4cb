"""Linear algebra with one small matrix for each harmonic.

Matrices are by harmonic, row and column. Signals are by row and harmonic. Matrices of one column take a short cut, so
that a machine with one take-off pays nothing for being the case of one. Some of two columns do too, since LAPACK takes
far longer to call than to work.
"""

import math

import numpy as np

from wecscope.core.base.numeric import Complex, Real

_CHECKERED = np.array([[1, -1], [-1, 1]])


def apply(matrices: Complex, signals: Complex) -> Complex:
    """The signals may have further axes in front."""
    if matrices.shape[2] == 1:
        return matrices[:, :, 0].T * signals
    if matrices.shape[1] == 1:
        return (matrices[:, 0].T * signals).sum(axis=-2, keepdims=True)
    if matrices.shape[2] == 2:
        return matrices[:, :, 0].T * signals[..., :1, :] + matrices[:, :, 1].T * signals[..., 1:, :]
    products = matrices @ signals.reshape(math.prod(signals.shape[:-2]), *signals.shape[-2:]).T
    return np.ascontiguousarray(products.T).reshape(*signals.shape[:-2], *products.shape[1::-1])


def solve_per_harmonic(matrices: Complex, signals: Complex) -> Complex:
    if matrices.shape[2] == 1:
        return signals / matrices[:, :, 0].T
    return np.ascontiguousarray(np.linalg.solve(matrices, signals.T[:, :, None])[:, :, 0].T)


def product(left: Complex, right: Complex) -> Complex:
    if left.shape[1] == right.shape[2] == 1 < left.shape[2]:
        return np.einsum("kr,kr->k", left[:, 0], right[:, :, 0])[:, None, None]
    return left * right if left.shape[2] == 1 else left @ right


def inverse(matrices: Complex) -> Complex:
    if matrices.shape[2] == 1:
        return 1 / matrices
    if matrices.shape[2] != 2:
        return np.linalg.inv(matrices)
    determinants = matrices[:, 0, 0] * matrices[:, 1, 1] - matrices[:, 0, 1] * matrices[:, 1, 0]
    cofactors = matrices[:, ::-1, ::-1] * _CHECKERED
    return cofactors.mT / determinants[:, None, None]


def adjoint(matrices: Complex) -> Complex:
    return matrices.conj().swapaxes(1, 2)


def diagonal(matrices: Complex) -> Complex:
    """As signals."""
    return matrices.diagonal(axis1=1, axis2=2).T


def as_diagonal(signals: Complex) -> Complex:
    return signals.T[:, :, None] if len(signals) == 1 else signals.T[:, :, None] * np.eye(len(signals))


def identity_times(factors: Complex, size: int) -> Complex:
    return factors[:, None, None] * np.eye(size)


def floor_eigenvalues(hermitian: Complex, floor: Real) -> Complex:
    """`floor` is by harmonic."""
    if hermitian.shape[2] == 1:
        return np.maximum(hermitian.real, floor[:, None, None])
    values, vectors = np.linalg.eigh(hermitian)
    return vectors * np.maximum(values, floor[:, None])[:, None, :] @ adjoint(vectors)


def eigendecomposition(matrices: Complex) -> tuple[Complex, Complex]:
    """The eigenvalues as signals, and the eigenvectors as columns."""
    if matrices.shape[2] == 1:
        return diagonal(matrices), np.ones(matrices.shape)
    values, vectors = np.linalg.eig(matrices)
    return values.T, vectors
