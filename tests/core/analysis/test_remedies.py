"""Whatever is offered as a limit that works does work when it is given back."""

import numpy as np
import pytest
from support.cases import solved

from wecscope.core import Case, Feasibility, preset

STALK = [[4, 0], [4, -2], [1.5, -3], [1.5, -9], [5, -9], [5, -10], [0, -10]]
KINDS = {
    "linear": {},
    "drag": {"device.drag_coefficient": 1.5},
    "array": {"array.layout": "pair"},
    "array with drag": {"array.layout": "pair", "device.drag_coefficient": 1.3},
}


def assert_all_that_is_offered_works(case):
    found = Feasibility(solved(case))
    assert bool(found.remedies) == (not found.solution.optimum)
    for remedy in found.remedies:
        # It lands on the edge, where the power of a case with drag may be known only as a lower bound.
        mended = solved(case.replace({remedy.key: remedy.value}))
        assert mended.optimum.holds_all
        assert mended.status == "optimal" or case.has_laws
    for key, least in {"pto.force_max": found.min_force, "pto.stroke_max": found.min_stroke}.items():
        if found.solution.optimum:
            assert least <= case.values()[key]
        if least:
            assert solved(case.replace({key: least})).optimum.holds_all
            below = solved(case.replace({key: 0.97 * least}))
            assert below.status == ("infeasible" if below.problem.is_linear else "not_found")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 20))])
def test_remedies_and_smallest_limits(kind, seed):
    random = np.random.default_rng(seed)
    changes = {"pto.force_max": 10 ** random.uniform(4.5, 5.8), "pto.stroke_max": random.uniform(0.4, 1.5)}
    changes |= {"sea.tp": random.uniform(5, 12), "sea.seed": seed, "numerics.harmonics": 16}
    changes |= {"pto.velocity_max": random.uniform(0.6, 2)} if seed % 3 == 2 else {}
    assert_all_that_is_offered_works(preset().replace(changes | KINDS[kind]))


@pytest.mark.parametrize(
    "case",
    [
        Case(
            device={"kind": "profile", "points": STALK},
            sea={"kind": "bretschneider", "hs": 3.58, "tp": 13.6, "seed": 18},
            pto={"force_max": 2e6, "stroke_max": 1.1, "velocity_max": 1.91, "loss": 6.02e-7},
        ),
        Case(
            device={"kind": "cylinder", "radius": 5, "draft": 6, "friction_ratio": 0.05, "drag_coefficient": 1.3},
            sea={"kind": "regular", "amplitude": 1.06, "period": 6.2, "heading": 30},
            pto={"force_max": 38.2e3, "stroke_max": 0.545},
            array={"layout": "pair", "spacing": 20},
        ),
        pytest.param(
            Case(
                device={"kind": "cylinder", "radius": 5, "draft": 6, "drag_coefficient": 2},
                sea={"kind": "bretschneider", "hs": 3.5, "tp": 6, "seed": 7},
                pto={"force_max": 257e3, "stroke_max": 1.88},
            ),
            marks=pytest.mark.slow,
        ),
    ],
    ids=["insensitive to the force", "array with drag", "strong drag"],
)
@pytest.mark.slow
def test_delicate_cases(case):
    assert_all_that_is_offered_works(case)
