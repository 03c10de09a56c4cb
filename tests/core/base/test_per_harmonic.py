"""The short cuts for small matrices, against NumPy."""

import numpy as np
import pytest
from pytest import approx

from wecscope.core.base.per_harmonic import apply, inverse


@pytest.mark.parametrize("columns", [1, 2, 3])
@pytest.mark.parametrize("rows", [1, 2, 3])
def test_they_are_plain_linear_algebra(rows, columns):
    random = np.random.default_rng(10 * rows + columns)
    matrices = random.normal(size=(7, rows, columns, 2)) @ [1, 1j]
    signals = random.normal(size=(4, columns, 7, 2)) @ [1, 1j]
    assert apply(matrices, signals) == approx(np.einsum("krc,nck->nrk", matrices, signals))
    if rows == columns:
        assert inverse(matrices) == approx(np.linalg.inv(matrices))
