"""The NetCDF file that `hydro.export` writes: one or two bodies of revolution in heave."""

import numpy as np

from wecscope.core.readers.bem.data import Assumed, BemResults, Mode
from wecscope.core.readers.bem.dataset import Dataset
from wecscope.core.readers.bem.finish import finish
from wecscope.core.readers.bem.limits import check_size, positive
from wecscope.core.readers.bem.modes import with_full_names

VARIABLES = [
    *("omega", "influenced_body", "added_mass", "radiation_damping"),
    *("excitation_real", "excitation_imag", "hydrostatic_stiffness", "displaced_mass"),
]


def read_own_export(dataset: Dataset, assumed: Assumed) -> BemResults:
    bodies, omega = dataset.labels("influenced_body"), dataset.numbers("omega").ravel()
    check_size(modes=len(bodies), frequencies=len(omega))
    by_body = {"influenced_body": len(bodies)}
    matrix = {"omega": len(omega)} | by_body | {"radiating_body": len(bodies)}
    vector = {"omega": len(omega), "heading": 1} | by_body
    density = positive(_attribute(dataset, "rho"), "density")
    stiffnesses, volumes = dataset.array("hydrostatic_stiffness", by_body), dataset.array("displaced_mass", by_body)
    modes = [
        Mode("heave", "heave", body, None, stiffnesses[body], volumes[body] / density) for body in range(len(bodies))
    ]
    stored = BemResults(
        format="wecscope NetCDF",
        facts={"Units": "SI"},
        modes=with_full_names(modes, bodies),
        omega=omega,
        added_mass=dataset.array("added_mass", matrix),
        radiation_damping=dataset.array("radiation_damping", matrix),
        headings=np.zeros(1),
        excitation=dataset.array("excitation_real", vector) + 1j * dataset.array("excitation_imag", vector),
        density=density,
        gravity=positive(_attribute(dataset, "g"), "gravity"),
        depth=_attribute(dataset, "water_depth"),
    )
    return finish(stored, assumed, "exp(+iwt)")


def _attribute(dataset: Dataset, name: str) -> float:
    value = dataset.attributes.get(name)
    if not isinstance(value, float):
        raise dataset.fault(f"the attribute `{name}` is missing. Export the coefficients again.")
    return value
