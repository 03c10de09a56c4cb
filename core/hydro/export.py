"""All of a device's coefficients as files, at frequencies that resolve them. Signals are `Re[x exp(+iwt)]`."""

from itertools import product

import numpy as np

from wecscope.core.case import Case
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.tables import to_csv


def coefficients_csv(case: Case, hydrodynamics: Hydrodynamics) -> str:
    """SI, with phases in degrees. With two bodies, a column's name ends with theirs."""
    case.check_single()
    found, bodies = hydrodynamics.at(hydrodynamics.omega), case.device.bodies
    suffixes = [f"_{body.split()[0]}" if len(bodies) > 1 else "" for body in bodies]
    columns = {"omega": found.omega, "period": 2 * np.pi / found.omega}
    for name, (i, j) in product(("added_mass", "radiation_damping"), zip(*np.triu_indices(len(bodies)), strict=True)):
        columns[name + suffixes[i] + suffixes[j]] = getattr(found, name)[:, i, j]
    for suffix, force in zip(suffixes, found.excitation.T, strict=True):
        columns |= {
            f"excitation_magnitude{suffix}": np.abs(force),
            f"excitation_phase{suffix}": np.angle(force, deg=True),
        }
    return to_csv(columns)


def coefficients_netcdf(case: Case, hydrodynamics: Hydrodynamics) -> bytes:
    import xarray

    case.check_single()
    found, bodies, water = hydrodynamics.at(hydrodynamics.omega), list(case.device.bodies), case.water
    matrix, vector = ("omega", "influenced_body", "radiating_body"), ("omega", "influenced_body")
    unit, motion = case.terms.unit, "rotation" if case.device.rotates else "translation"
    dataset = xarray.Dataset(
        {
            "added_mass": (matrix, found.added_mass, {"units": unit("kg")}),
            "radiation_damping": (matrix, found.radiation_damping, {"units": unit("N s/m")}),
            "excitation_real": (vector, found.excitation.real, {"units": f"{unit('N')}/m"}),
            "excitation_imag": (vector, found.excitation.imag, {"units": f"{unit('N')}/m"}),
            "hydrostatic_stiffness": (vector[1], hydrodynamics.hydrostatic_stiffness, {"units": unit("N/m")}),
            "displaced_mass": (vector[1], hydrodynamics.displaced_mass, {"units": unit("kg")}),
        },
        coords={
            "omega": ("omega", found.omega, {"units": "rad/s"}),
            "influenced_body": bodies,
            "radiating_body": bodies,
        },
        attrs={
            "convention": "Re[x exp(+i omega t)]",
            "rho": water.density,
            "g": water.gravity,
            "water_depth": water.seabed,
        },
    )
    return bytes(dataset.assign_attrs(source="wecscope", motion=motion, case=case.to_toml()).to_netcdf(engine="scipy"))
