"""Coefficients in Capytaine's layout, as Capytaine itself and our own reader take them."""

import io

import capytaine
import numpy as np
import pytest
import xarray as xr
from capytaine.bem.airy_waves import froude_krylov_force
from capytaine.io.xarray import merge_complex_values
from capytaine.post_pro import rao
from pytest import approx
from support import bem_files
from support.cases import solved
from support.kinds import small_case

from wecscope.cache import hydrodynamics
from wecscope.core import Case, capytaine_netcdf, coefficients_netcdf, preset
from wecscope.core.io.attachment import Attachment
from wecscope.core.io.recognise import read

hdf5_in_this_process = bem_files.hdf5_in_this_process


def test_capytaine_finds_our_motion_from_it():
    case = Case(device={"kind": "cylinder", "radius": 5, "draft": 6, "friction": 0, "mass": 6e5})
    dataset = merge_complex_values(xr.load_dataset(io.BytesIO(capytaine_netcdf(case, hydrodynamics(case)))))
    problem = solved(case).problem
    ours = problem.channels["stroke"](problem.motion_under(0))[0]
    assert rao(dataset).values.ravel().conj() * problem.waves.elevation == approx(ours, abs=1e-6)
    assert dataset.omega.values == approx(dataset.omega.values[0] * np.arange(1, len(ours) + 1))


@pytest.mark.usefixtures("hdf5_in_this_process")
@pytest.mark.parametrize("write", [capytaine_netcdf, coefficients_netcdf])
@pytest.mark.parametrize(("machine", "motions"), [("flap", ["pitch"]), ("two_body", ["heave", "heave"])])
def test_both_layouts_come_back_with_their_motions(write, machine, motions):
    case = small_case(machine, "regular")
    found = read(Attachment("bem.nc", write(case, own := hydrodynamics(case))))
    assert [mode.motion for mode in found.modes] == motions
    assert found.excitation[:, 0] == approx(own.at(found.omega).excitation)


def froude_krylov_of(case):
    dataset = merge_complex_values(xr.load_dataset(io.BytesIO(capytaine_netcdf(case, hydrodynamics(case)))))
    assert (dataset.Froude_Krylov_force + dataset.diffraction_force).values == approx(dataset.excitation_force.values)
    return dataset.Froude_Krylov_force.values[0, 0]


def by_capytaine(mesh, motions, centre, case):
    body = capytaine.FloatingBody(mesh, capytaine.rigid_body_dofs(only=motions, rotation_center=centre))
    problem = capytaine.DiffractionProblem(
        body=body.immersed_part(water_depth=case.water.seabed),
        period=case.sea.period,
        wave_direction=np.radians(case.sea.heading),
        water_depth=case.water.seabed,
        rho=case.water.density,
    )
    return np.array(list(froude_krylov_force(problem).values()))


OBLIQUE = {"sea": {"kind": "regular", "amplitude": 1, "period": 7, "heading": 30}, "numerics": {"harmonics": 1}}


def cylinder_mesh(radius, draft, x=0):
    return capytaine.mesh_vertical_cylinder(length=2 * draft, radius=radius, center=(x, 0, 0), resolution=(12, 90, 40))


def test_the_froude_krylov_force_on_a_cylinder_is_capytaines():
    device = {"kind": "cylinder", "radius": 5, "draft": 6, "centre_of_mass": -4.2, "modes": ["surge", "heave", "pitch"]}
    case = Case(device=device, **OBLIQUE)
    expected = by_capytaine(cylinder_mesh(5, 6), ["Surge", "Heave", "Pitch"], (0, 0, -4.2), case)
    assert froude_krylov_of(case) == approx(expected, rel=0.01)


def test_the_froude_krylov_force_on_a_flap_is_capytaines():
    case = preset("thesis-table-4.1").replace({"sea.heading": 30})
    mesh = capytaine.mesh_parallelepiped(size=(1, 15, 30), resolution=(4, 20, 60))
    assert froude_krylov_of(case) == approx(by_capytaine(mesh, ["Pitch"], (0, 0, -15), case), rel=0.01)


@pytest.mark.slow
def test_the_froude_krylov_force_on_each_body_has_its_own_depth_and_place():
    pair = Case(device={"kind": "cylinder", "radius": 5, "draft": 6}, array={"positions": [[0, 0], [40, 0]]}, **OBLIQUE)
    expected = [by_capytaine(cylinder_mesh(5, 6, x), ["Heave"], (0, 0, 0), pair)[0] for x in (0, 40)]
    assert froude_krylov_of(pair) == approx(np.array(expected), rel=0.01)
    ring_and_spar = Case(device=preset("two-body").device, **OBLIQUE)
    expected = by_capytaine(cylinder_mesh(4, 30), ["Heave"], (0, 0, 0), ring_and_spar)
    assert froude_krylov_of(ring_and_spar)[1] == approx(expected[0], rel=0.01)
