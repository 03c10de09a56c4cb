"""The page that goes with an export: masses, limits and sign conventions. It is plain text, so no name is markup."""

import textwrap
from collections.abc import Iterator, Sequence
from importlib.metadata import version

import numpy as np

from wecscope.app.presentation.readouts import loads as load_words
from wecscope.app.presentation.wording import case_title, input_label, listing
from wecscope.core import Case, Loads, Solution
from wecscope.core.analysis.bodies import bodies_of
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.numeric import Real
from wecscope.core.case.details import details_of
from wecscope.core.case.devices import Revolved
from wecscope.core.case.file_devices import Mesh
from wecscope.core.case.flap import Flap
from wecscope.core.case.rigid import Rigid
from wecscope.core.model.laws import QuadraticDrag
from wecscope.core.model.system import System
from wecscope.core.studies.hand_over.stl import deck_heights

_WIDTH = 100
_FILES = {
    "hydro.h5": "BEMIO's file, with six modes for each body. It has no state space, so use the convolution.",
    ".stl": "A body's hull in metres, with the origin at its centre of mass.",
    "gains.csv": "The best damper and PI controller in each sea state. Empty cells mean that it is parked there.",
    "loads.csv": "The load cases, with their design values.",
    "fatigue.csv": "The cycles a year of the take-off's load, by range.",
    "exported.toml": "The case, which wecscope opens.",
}
_CONVENTIONS = [
    "Units are SI. The z axis points up from still water, and waves of heading 0 travel towards +x.",
    "Signals are Re[x exp(+iwt)], and the waves' phase is that at the origin. Rotations are about the centre of mass.",
    "In hydro.h5, multiply the added mass by rho, the damping by rho w, and the excitation and the stiffness by rho g.",
    "A take-off acts against its own motion with damping * velocity + stiffness * position, cut off at its limit. "
    "A negative stiffness pushes it away from rest. The gains were tuned with that cut-off, so keep it.",
    "A limit on the motion is half of the full range. With a drivetrain, the gains set only the generator's own share.",
]


def model_page(solution: Solution, loads: Loads | None, files: list[str], warnings: list[ModelWarning]) -> str:
    case = solution.case
    system = solution.problem.system.device.with_its_laws
    sections = {
        "Files": _files(files),
        "Warnings": map(str, warnings),
        "Water": [f"Density {case.water.density:g} kg/m³, gravity {case.water.gravity:g} m/s², {_depth(case)}."],
        "Bodies": _bodies(case, system),
        "Modes": _modes(system),
        "Take-offs": _takeoffs(case, system),
        "Conventions": _CONVENTIONS,
        "Loads": _loads(loads) if loads and loads.cases else [],
    }
    lines = [case_title(case), f"Exported by wecscope {version('wecscope')}."]
    for heading, section in sections.items():
        paragraphs = [text if "\n" in text else textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in section]
        lines += ["", heading, "-" * len(heading), *paragraphs] if paragraphs else []
    return "\n".join(lines) + "\n"


def _files(files: list[str]) -> Iterator[str]:
    for name in files:
        yield from (f"{name}: {text}" for ending, text in _FILES.items() if name.endswith(ending) and "/" not in name)
    if any("/" in name for name in files):
        yield "wave-groups/: The undisturbed wave at the hull round each peak load, and the response to it."


def _depth(case: Case) -> str:
    if case.water.depth:
        return f"depth {case.water.depth:g} m"
    return "deep water" if case.device.knows_the_depth else "depth not stated, and written as infinite"


def _bodies(case: Case, system: System) -> Iterator[str]:
    device = case.device
    if not device.hulls:
        yield "The shape is not known. Modes without coefficients are zeros, and both centres are at the origin."
        yield "Put in the centre about which the coefficients were found. The masses are under Modes."
        return
    for number, body in enumerate(bodies_of(case), 1):
        yield f"body{number}, {body.name}: displaces {body.volume:.6g} m³, {_mass(case, system, number - 1)}."
        yield f"  Centre of mass {_listed(body.centre_of_mass)} m, of buoyancy {_listed(body.centre_of_buoyancy)} m."
    yield from _assumed(case)


def _mass(case: Case, system: System, index: int) -> str:
    device = case.device
    if isinstance(device, Flap):
        mass = device.material_density * device.hulls[0].volume
        return f"mass {mass:.6g} kg, hinged at z = {-device.hinge_depth:g} m. The inertia below is about the hinge"
    if not isinstance(device, Rigid):
        return f"mass {system.mass[index, index]:.6g} kg"
    own = {mode.motion: system.mass[place, place] for place, mode in enumerate(device.wet_modes)}
    moving = [own[motion] for motion in ("heave", "surge", "sway") if motion in own]
    mass = min(moving, default=device.floating_mass(case.water))
    inertias = np.array([own.get(motion, mass * device.gyration**2) for motion in ("roll", "pitch", "yaw")])
    return f"mass {mass:.6g} kg, inertia {_listed(inertias)} kg m²"


def _assumed(case: Case) -> Iterator[str]:
    """Say what the export needs and the case does not state."""
    device = case.device
    if not isinstance(device, Rigid):
        yield "Assumed: each centre of mass lies at the centre of buoyancy. Inertias about it are not known."
    elif device.centre_of_mass is None:
        yield "Assumed: the centre of mass lies at the centre of buoyancy. Set device.centre_of_mass to move it."
    if isinstance(device, Rigid) and device.radius_of_gyration is None:
        yield f"Assumed: a radius of gyration of {device.gyration:.4g} m. Set device.radius_of_gyration to change it."
    decks = [f"{height:.4g} m" for height in deck_heights(case) if height]
    if isinstance(device, Revolved) and decks:
        yield f"Assumed: walls that the case leaves open end in the STL at {listing(decks)} above still water."
    if isinstance(device, Mesh):
        yield "The STL has the panels of your mesh. The origin of hydro.h5 is the middle of its waterplane."
    if case.positions:
        yield "The devices act on each other in heave only. In the other motions each is as if it were alone."


def _modes(system: System) -> Iterator[str]:
    names = [mode.name if mode.motion in mode.name else f"{mode.name} in {mode.motion}" for mode in system.modes]
    yield f"The modes of the case: {', '.join(names)}. Constrain all other motions. Matrices are in that order."
    springs = system.stiffness - system.hydrodynamics.stiffness_matrix
    matrices = {"Mass or inertia": system.mass, "Linear friction": system.friction, "Springs beyond buoyancy": springs}
    for title, matrix in matrices.items():
        if matrix.any():
            yield "\n".join([f"{title}:", *(f"  {_listed(row)}" for row in matrix)])
    for law in system.laws:
        along = f"along {_listed(np.array(law.direction))}"
        if isinstance(law, QuadraticDrag):
            yield f"Quadratic damping {along}: {law.coefficient:.6g} v |v|."
        else:
            yield f"A further law of the {law.variable} acts {along}. Its values are in exported.toml."


def _takeoffs(case: Case, system: System) -> Iterator[str]:
    for takeoff in system.takeoffs:
        yield f"{takeoff.name.capitalize()}: its motion is {_listed(np.array(takeoff.kinematics))} times the modes'."
    for key, value in case.values().items():
        parameter = case.parameter(key)
        if key.startswith(("pto.", "drivetrain.")) and parameter:
            yield f"{input_label(case, key)} ({key}): {value} {parameter.unit}".rstrip()
    if details_of(case).end_stops:
        yield "An end stop is a spring and a damper that act beyond the limit on the motion."


def _loads(loads: Loads) -> Iterator[str]:
    yield f"{loads.basis}. {load_words.loads_basis(loads)} {load_words.SCREENING}"
    yield _table([load_words.loads_header(loads), *load_words.loads_rows(loads)])
    yield from map(load_words.storm_source, loads.storms)
    yield from (f"{case.name}. {load_words.doubts_of(case)}" for case in loads.cases if case.doubts)
    yield load_words.fatigue_remark(loads)


def _listed(values: Real) -> str:
    return f"[{', '.join(f'{value + 0.0:.6g}' for value in values.round(12))}]"


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
