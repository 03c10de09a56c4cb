"""A mesh is refined until its own check passes."""

import pytest
from pytest import approx
from support import mesh_files
from support.cases import solved

from wecscope.cache import hydrodynamics
from wecscope.core import Case, preset
from wecscope.core.io.attachment import Attachment

WIDE = Case(
    water={"depth": 3.1},
    device={"kind": "cylinder", "radius": 20, "draft": 1},
    sea={"kind": "bretschneider", "hs": 0.3, "tp": 4},
    numerics={"harmonics": 40},
)


@pytest.mark.slow
def test_a_wide_hull_in_short_waves_gets_a_finer_mesh():
    solution = solved(WIDE)
    assert hydrodynamics(WIDE).mesh_refinement > 1
    assert not [warning for warning in solution.warnings if "mesh" in warning.title]
    assert solution.damper_power == approx(solved(WIDE.replace({"numerics.mesh_refinement": 2})).damper_power, rel=0.04)


@pytest.mark.parametrize(
    ("case", "refinement"),
    [(preset(), 1), (WIDE.replace({"numerics.mesh_refinement": 0.5}), 0.5)],
    ids=["fine", "coarse"],
)
def test_a_mesh_that_passes_or_is_coarse_on_purpose_is_kept(case, refinement):
    assert hydrodynamics(case).mesh_refinement == refinement


@pytest.mark.slow
def test_a_thin_plate_gets_a_finer_mesh():
    plate = mesh_files.box(6, 6, -2.05, -2)
    device = {"kind": "mesh", "file": Attachment("plate.gdf", mesh_files.gdf(plate)), "mooring_stiffness": 1e5}
    case = Case(device=device, sea={"kind": "regular", "amplitude": 0.3, "period": 6})
    assert hydrodynamics(case).mesh_refinement == 1.5
    assert not [warning for warning in solved(case).warnings if "thin" in warning.title]
