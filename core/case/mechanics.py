"""A device's matrices and force laws, from its keys."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wecscope.core.base.errors import CaseError, Question, faults_at
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import round_to_digits
from wecscope.core.case.arrangements import check_independent
from wecscope.core.case.devices import Device
from wecscope.core.case.settings import Water
from wecscope.core.case.several import Listed, as_matrix, check_count, each_of
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.laws import CoulombFriction, FunctionLaw, Law, QuadraticDrag, TabulatedSpring
from wecscope.core.model.modes import TakeOff

LAW_KEYS = ("drag_coefficient", "quadratic_damping", "coulomb_friction", "spring_table", "own_laws")
_MOST_LAWS = 12


def check_mechanics(device: Device, water: Water) -> None:
    """Raises `CaseError` for keys that do not suit the device's modes."""
    with faults_at("dry_modes"):
        names, wet = [mode.name for mode in device.dofs], len(device.wet_modes)
    for key in ("mass", "stiffness", "friction", "mooring_stiffness"):
        with faults_at(key):
            check_count(getattr(device, key), names, "mode", wet)
    if isinstance(device.stiffness, float) and wet > 1 and device.stiffness and device.kind != "lumped":
        raise CaseError({"stiffness": "Give one value for each mode: first; second."})
    for key in ("dry_mass", "dry_stiffness"):
        if getattr(device, key) is not None and not device.dry_modes:
            raise CaseError({"dry_modes": f"A value is needed, or {key} has no meaning."})
        with faults_at(key):
            check_count(getattr(device, key), names[wet:], "inner body")
    if device.dry_modes and not device.dry_mass:
        small = [_usual_dry_mass(device.size, mode.terms.rotates) for mode in device.dofs[wet:]]
        choice = (small if len(small) > 1 else small[0], "Use a small one")
        raise CaseError({"dry_mass": Question("A value is needed for each inner body.", [choice])})
    device.check_lines()
    with faults_at("takeoffs"):
        check_independent(device.ptos)
    if len(laws_of(device, water)) > _MOST_LAWS:
        key = next(key for key in LAW_KEYS if getattr(device, key))
        raise CaseError({key: f"A device can have {_MOST_LAWS} force laws at most, counting each place once."})


def _usual_dry_mass(size: float, rotates: bool) -> float:
    return round_to_digits(300 * size**3 * (size**2 / 4 if rotates else 1), digits=1)


def matrices_of(device: Device, hydrodynamics: Hydrodynamics, water: Water) -> tuple[Real, Real, Real]:
    """Its mass, friction and stiffness."""
    modes, wet = device.dofs, len(device.wet_modes)

    def given(value: float | tuple) -> Real:
        """A number is for the wet modes."""
        return as_matrix(value if isinstance(value, tuple) else (value,) * wet, len(modes))

    mass, ratio = device.own_mass(hydrodynamics, water), device.friction_ratio
    friction = np.diag((device.usual_friction_ratio if ratio is None else ratio) * hydrodynamics.peak_damping)
    friction = friction if device.friction is None else given(device.friction)
    stiffness = hydrodynamics.stiffness_matrix if device.stiffness is None else given(device.stiffness)
    stiffness = stiffness + device.mooring(water)
    masses, springs = (each_of(value, len(modes) - wet) for value in (device.dry_mass, device.dry_stiffness))
    for place, (dry_mass, spring) in enumerate(zip(masses, springs, strict=True), wet):
        between = np.eye(len(modes))[place] - np.eye(len(modes))[modes[place].host]
        mass[place, place] = dry_mass
        stiffness += spring * np.outer(between, between)
    if len(modes) > 1 or isinstance(device.mass, tuple):
        _check_definite(mass, friction)
    return mass, friction, stiffness


def _check_definite(mass: Real, friction: Real) -> None:
    if mass.diagonal().min() <= 0 or lowest_mode(mass, mass)[0] <= 1e-9:
        fault = "This matrix is not positive definite, so some motion would have no kinetic energy, or less than none."
        raise CaseError({"device.mass": fault})
    if lowest_mode(friction, mass)[0] < -1e-6 * np.abs(friction.diagonal() / mass.diagonal()).max():
        raise CaseError(
            {"device.friction": "This matrix is not positive semidefinite, so some motion would gain energy."}
        )


def lowest_mode(matrix: Real, mass: Real) -> tuple[float, int]:
    """The lowest eigenvalue over the masses, and the mode that moves most in it."""
    values, vectors = np.linalg.eigh(matrix / np.sqrt(np.outer(mass.diagonal(), mass.diagonal())))
    return float(values[0]), int(np.abs(vectors[:, 0]).argmax())


def usual_slip(device: Device, rotates: bool) -> float:
    """The velocity over which Coulomb friction builds up: 0.1 m/s for a hull of 5 m radius, by Froude scaling."""
    return 0.1 * (device.size / 5) ** 0.5 / (device.size if rotates else 1)


def laws_of(device: Device, water: Water) -> tuple[Law, ...]:
    for key in ("quadratic_damping", "coulomb_friction", "spring_table"):
        if getattr(device, f"{key}_on") and getattr(device, key) is None:
            raise CaseError({key: f"A value is needed, or {key}_on has no meaning."})
    return tuple(_laws(device, water)) if any(getattr(device, key) for key in LAW_KEYS) else ()


def usual_places(device: Device, law: str) -> list[str]:
    """Give those where the law of this key acts, unless the case says where."""
    if law in ("coulomb_friction", "spring_table"):
        return [f"take-off {place + 1}" for place in range(len(device.ptos))]
    has_dry = law == "quadratic_damping" and np.size(device.quadratic_damping or 0) == len(device.dofs)
    return [f"mode {place + 1}" for place in range(len(device.dofs if has_dry else device.wet_modes))]


def _laws(device: Device, water: Water) -> Iterator[Law]:
    arrangements = replace(device.arrangements, takeoffs=device.ptos)

    def placed(key: str, values: Listed | None) -> list[tuple[TakeOff, float]]:
        usual = usual_places(device, key)
        with faults_at(f"{key}_on"):
            places = [arrangements.find(place) for place in getattr(device, f"{key}_on", None) or usual]
        with faults_at(key):
            per = "mode" if usual[0].startswith("mode") else "place"
            check_count(values, [place.name or "a row" for place in places], per)
        return [(place, float(at)) for place, at in zip(places, each_of(values, len(places)), strict=True) if at]

    drag = dict[tuple[float, ...], float]()
    for place, coefficient in placed("drag_coefficient", device.drag_coefficient):
        with faults_at("drag_coefficient"):
            drag[place.kinematics] = water.density * coefficient * device.drag_areas[place.kinematics.index(1)] / 2
    for place, damping in placed("quadratic_damping", device.quadratic_damping):
        drag[place.kinematics] = drag.get(place.kinematics, 0) + damping
    yield from (QuadraticDrag(*each) for each in drag.items() if each[1])
    for place, level in placed("coulomb_friction", device.coulomb_friction):
        yield CoulombFriction(
            place.kinematics, level, device.coulomb_velocity or usual_slip(device, place.terms.rotates)
        )
    if device.spring_table:
        points = _from_rest(device.spring_table)
        yield from (TabulatedSpring(place.kinematics, points) for place, _ in placed("spring_table", 1.0))
    for law in device.own_laws or ():
        with faults_at("own_laws"):
            yield FunctionLaw(
                arrangements.find(law.on if isinstance(law.on, str) else tuple(law.on)).kinematics, law.function, law.of
            )


def _from_rest(table: Sequence[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """A table may also spell out the other side, if that is its mirror image."""
    positions = [position for position, _ in table]
    points = ((0.0, 0.0), *(point for point in table if point[0] > 0))
    if np.any(np.diff(positions) <= 0) or len(points) < 2:
        raise CaseError({"spring_table": "The positions must rise from line to line, and the last must be above zero."})
    if any((-position, -force) not in points for position, force in table if position <= 0):
        fault = "The spring must be the same both ways, with no force at rest. Give only the positive positions."
        raise CaseError({"spring_table": fault})
    return points
