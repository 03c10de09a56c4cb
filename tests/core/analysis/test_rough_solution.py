"""What follows a moving slider, against what is shown at rest."""

import pytest
from pytest import approx

from wecscope.cache import hydrodynamics
from wecscope.core import preset, solve
from wecscope.core.analysis.solving import solve_roughly


@pytest.mark.parametrize("seed", range(8))
def test_it_holds_the_limits_and_is_close(seed):
    case = preset().replace({"sea.seed": seed, "pto.force_max": 1.5e5 + 8e4 * seed})
    exact, rough = solve(case, hydrodynamics(case)), solve_roughly(case, hydrodynamics(case))
    assert (rough.status, rough.utilisation) == (exact.status, approx(exact.utilisation, rel=0.015))
    assert rough.mean_power == approx(exact.mean_power, rel=0.015)
    assert not rough.optimum or rough.optimum.usage <= 1
