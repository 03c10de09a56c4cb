"""What follows a moving slider, against what is shown at rest."""

import numpy as np
import pytest
from pytest import approx

from wecscope.cache import hydrodynamics
from wecscope.cache.store.coefficients import coarse_hydrodynamics
from wecscope.core import preset, solve
from wecscope.core.analysis import solution
from wecscope.core.analysis.solving import solve_roughly
from wecscope.core.control.utilisation import utilisation


@pytest.mark.parametrize("seed", range(8))
def test_it_holds_the_limits_and_is_close(seed):
    case = preset().replace({"sea.seed": seed, "pto.force_max": 1.5e5 + 8e4 * seed})
    exact, rough = solve(case, hydrodynamics(case)), solve_roughly(case, hydrodynamics(case))
    assert (rough.status, rough.utilisation) == (exact.status, approx(exact.utilisation, rel=0.015))
    assert rough.mean_power == approx(exact.mean_power, rel=0.015)
    assert not rough.optimum or rough.optimum.usage <= 1


@pytest.mark.parametrize("changes", [{}, {"numerics.harmonics": 80}, {"device.drag_coefficient": 1}], ids=str)
def test_the_power_needs_neither_the_utilisation_nor_the_unconstrained_optimum(changes, monkeypatch):
    case = preset().replace({"pto.force_max": 7e5} | changes)
    with monkeypatch.context() as patched:
        patched.delattr(solution, "utilisation")
        patched.delattr(solution, "without_limits")
        lazy = solve(case, hydrodynamics(case))
        assert (lazy.status, lazy.mean_power > 0) == ("optimal", True)
    assert lazy.utilisation == approx(utilisation(lazy.problem).value, rel=1e-3)
    assert lazy.utilisation < 0.95 * lazy.most_needed
    assert lazy.unconstrained_power > lazy.mean_power


@pytest.mark.parametrize("seed", range(6))
def test_a_coarse_mesh_is_close(seed):
    random = np.random.default_rng(seed)
    shape = {"device.radius": random.uniform(3, 8), "device.draft": random.uniform(3, 8)}
    case = preset().replace(shape | {"sea.tp": random.uniform(7, 12), "pto.force_max": 1e6})
    coarse = solve_roughly(case, coarse_hydrodynamics(case))
    exact = solve(case, hydrodynamics(case))
    assert coarse.mean_power == approx(exact.mean_power, rel=0.015)
    assert ("coarse mesh" in str(coarse.basis), "coarse mesh" in str(exact.basis)) == (True, False)


@pytest.mark.parametrize("name", ["rm3", "array", "flap"])
def test_other_devices_keep_their_mesh(name):
    assert coarse_hydrodynamics(preset(name)) is None
