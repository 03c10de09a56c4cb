"""A hull's hydrostatics, and what a finer mesh changes."""

from wecscope.app.readouts.rows import quantity_rows
from wecscope.core import Solution
from wecscope.core.description import hydrostatics
from wecscope.core.units import format_share


def hydrostatics_rows(solution: Solution) -> list[list[str]]:
    bodies = hydrostatics(solution.case, solution.problem)
    units = {
        "mass": "kg",
        "stiffness": "N/m",
        "friction": "N s/m",
        "volume": "m³",
        "waterplane_area": "m²",
        "wetted_area": "m²",
    }
    return quantity_rows({key: unit for key, unit in units.items() if key in bodies[0]}, bodies, solution.case.terms)


def mesh_changes(changes: dict[str, float]) -> str:
    mass, damping, excitation = map(format_share, changes.values())
    return f"Added mass moves by {mass}, damping by {damping} and excitation by {excitation}."
