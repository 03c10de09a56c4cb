"""A case at another scale, by Froude's law. Each exponent follows from the key's unit, so no key can be forgotten."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wecscope.core.base.errors import CaseError, ModelWarning, faults_at
from wecscope.core.base.froude import Scale
from wecscope.core.base.units import round_to_digits
from wecscope.core.case import Case
from wecscope.core.case.arrangements import Place, Places
from wecscope.core.case.cost import Cost
from wecscope.core.case.line_keys import LINE_UNITS
from wecscope.core.case.mechanics import usual_places
from wecscope.core.case.parameter import LONGEST_TEXT, Number, Numbers
from wecscope.core.case.rigid import Rigid
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.case.several import NONE, Several
from wecscope.core.case.site import Site
from wecscope.core.case.study import Study
from wecscope.core.model.signals import SIGNALS
from wecscope.core.model.terms import Terms
from wecscope.core.studies.codesign.plan import read_variable

USUAL_FACTOR = 20.0
FACTOR = Number(
    "Scale", "", "With 20, the model is at 1:20. Below one, it is enlarged.", valid=(1e-3, 1e3), usual=(2, 100)
)
DENSITY = Number("Tank's water", "kg/m³", "Fresh water has 1000 kg/m³.", valid=(100, 2e4), usual=(990, 1030))
_OF_THE_FILE = ("device.length_scale", "site.point", "sea.point")
"""They say how a file is read, and the file stays as it is."""
_SCALE_IN_NAME = re.compile(r"(.*?)(?:, at 1:(\d+\.?\d*))?")
_DIGITS = 13
_TYPED_DIGITS = 9


def scale_case(case: Case, factor: float | str, density: float | str | None = None) -> Case:
    """Give the whole case as a model at 1 : `factor`, by Froude's law. Its files stay, and are scaled as they are read.

    Args:
        case: The case.
        factor: The lengths are divided by this. With its inverse, the model's case gives the first one again.
        density: That of the model's water (kg/m³), if it differs.

    Returns:
        The model's case. In the same water, its powers are lower by the factor to the 3.5.
    """
    scale = scale_of(case, factor, density)
    if case.device.own_laws:
        raise CaseError({"device.own_laws": "A law that is written in Python cannot be scaled. Leave it out."})
    given = {key: value for key, value in case.values().items() if not key.startswith("tank.")}
    unstated = {key: value for key, value in _dimensional_defaults(case).items() if key not in given}
    model = {key: _scaled(case, key, value, scale) for key, value in (given | unstated).items()}
    model |= _own_signal(case, scale)
    model |= _for_files(case, scale)
    model["name"] = _name(case.name, scale.factor)
    for key, default in _dimensional_defaults(case).items():
        if model[key] == default != given.get(key):
            del model[key]
    try:
        return Case.from_values(model)
    except CaseError as error:
        raise CaseError({key: f"At 1:{scale.factor:g}: {fault}" for key, fault in error.faults.items()}) from None


def scale_of(case: Case, factor: float | str, density: float | str | None) -> Scale:
    """Raises `CaseError` for a factor or a density that is out of range."""
    with faults_at("factor"):
        number = FACTOR.read(factor.strip().removeprefix("1:") if isinstance(factor, str) else factor)
    with faults_at("density"):
        return Scale(number, 1.0 if density is None else DENSITY.read(density) / case.water.density)


def scaling_warnings(case: Case) -> list[ModelWarning]:
    """Say which of the case's keys Froude's law cannot carry to another scale."""
    warnings = []
    if case.has_laws:
        detail = "Drag and friction follow Froude's law here, but a small model has relatively more. Calibrate them."
        warnings.append(ModelWarning("The Reynolds number is not kept", detail))
    if case.cost != Cost() or case.study != Study():
        detail = "Costs, and any numbers within a study's expressions, stay as they are written."
        warnings.append(ModelWarning("Expressions are not scaled", detail))
    if case.tank.file:
        warnings.append(ModelWarning("The measurement is left out", "It belongs to the scale at which it was made."))
    return warnings


def _dimensional_defaults(case: Case) -> dict[str, float]:
    """Give the values in force for keys that are left out, where those have a dimension."""
    defaults = {"sea.duration": USUAL_DURATION}
    has_drivetrain = any(value is not None for key, value in case.drivetrain if key != "gear_ratio")
    if has_drivetrain:
        defaults |= {"drivetrain.gear_ratio": 1.0, "drivetrain.torque_constant": 1.0}
    return defaults


def _scaled(case: Case, key: str, value: Any, scale: Scale) -> Any:
    table, _, name = key.rpartition(".")
    parameter = getattr(case, table).parameters().get(name) if table else None
    if key == "device.lines":
        return [_in_units(line, LINE_UNITS, scale) for line in value]
    if key == "device.spring_table":
        (terms,) = _one_kind(case, key)
        return [_in_units(point, [terms.unit("m"), terms.unit("N")], scale) for point in value]
    if key == "study.vary":
        return {varied: _range(case, varied, ends, scale) for varied, ends in value.items()}
    if isinstance(parameter, Places):
        return [_place(case, place, scale) for place in value]
    if key in _OF_THE_FILE or not isinstance(parameter, Number | Numbers) or not parameter.unit:
        return value
    if not parameter.in_rotation:
        return _times(value, scale.of(parameter.unit))
    owners = _owners(case, key, value) if isinstance(parameter, Several) else _one_kind(case, key)
    return _by_owner(value, [scale.of(parameter.in_terms(terms).unit) for terms in owners])


def _owners(case: Case, key: str, value: Any) -> list[Terms]:
    """Give the terms of each mode, take-off or place that a key's value is about."""
    device = case.device
    name = key.removeprefix("device.")
    modes = [mode.terms for mode in device.dofs]
    wet = len(device.wet_modes)
    if name in ("quadratic_damping", "coulomb_friction", "coulomb_velocity", "spring_table"):
        law = name.replace("velocity", "friction")
        arrangements = replace(device.arrangements, takeoffs=device.ptos)
        places = getattr(device, f"{law}_on") or usual_places(device, law)
        return [arrangements.find(place).terms for place in places]
    if name in ("dry_mass", "dry_stiffness"):
        return modes[wet:]
    if key == "simulation.initial_position":
        worked = [mode for place, mode in enumerate(device.dofs) if any(at.kinematics[place] for at in device.ptos)]
        return [max(worked, key=lambda mode: mode.follows_waves).terms]
    if key in ("simulation.position_noise", "pto.loss"):
        return [device.ptos[0].terms]
    if not (key.startswith("device.") or key == "pto.motion_max"):
        return [takeoff.terms for takeoff in device.ptos]
    if isinstance(value, tuple):
        return modes[: len(value)]
    if name == "mooring_stiffness" and not isinstance(device, Rigid):
        return [modes[wet - 1]]
    return modes[:wet] if name == "friction" else [Terms(device.rotates)]


def _one_kind(case: Case, key: str) -> set[Terms]:
    kinds = set(_owners(case, key, None))
    if len(kinds) > 1:
        raise CaseError({key: "It acts on both a translation and a rotation, which scale differently. Choose one."})
    return kinds


def _by_owner(value: Any, factors: list[float]) -> Any:
    """Scale a number, a list or a matrix. A number that is for both translations and rotations becomes a list."""
    if len(set(factors)) == 1:
        return _times(value, factors[0])
    if np.ndim(value) == 2:
        by_pair = np.sqrt(np.outer(factors, factors))
        return [list(map(_times, row, by_column)) for row, by_column in zip(value, by_pair.tolist(), strict=True)]
    items = value if isinstance(value, tuple) else [value] * len(factors)
    scaled = list(map(_times, items, factors))
    is_one_number_again = isinstance(value, tuple) and len(set(value)) > 1 and len(set(scaled)) == 1
    return scaled[0] if is_one_number_again else scaled


def _times(value: Any, factor: float) -> Any:
    """The result is rounded so that scaling there and back gives a typed number again, to its last digit."""
    if isinstance(value, tuple):
        return [_times(item, factor) for item in value]
    if value == NONE or factor == 1:
        return value
    exact = factor * value
    typed = round_to_digits(exact, digits=_TYPED_DIGITS)
    is_typed = math.isclose(typed, exact, rel_tol=10 ** (2 - _DIGITS))
    return typed if is_typed else round_to_digits(exact, digits=_DIGITS)


def _in_units(values: Sequence[float], units: Sequence[str], scale: Scale) -> list[float]:
    return [_times(value, scale.of(unit)) for value, unit in zip(values, units, strict=True)]


def _place(case: Case, place: Place, scale: Scale) -> Any:
    """In a row that moves along a line, the weight of a rotation is a lever."""
    if isinstance(place, str) or case.device.arrangements.find(place).terms.rotates:
        return place
    return _in_units(place, ["m" if mode.terms.rotates else "" for mode in case.device.dofs], scale)


def _range(case: Case, key: str, ends: tuple[float | str, float | str], scale: Scale) -> list[float]:
    """Raises `CaseError` for a range that does not suit the case, as the study itself would."""
    with faults_at("study.vary"):
        variable = read_variable(case, key, ends)
    return _in_units([variable.low, variable.high], [variable.parameter.unit] * 2, scale)


def _own_signal(case: Case, scale: Scale) -> dict[str, Any]:
    """The sum keeps the unit of its first signal, so the others' weights change."""
    if not case.pto.combination:
        return {}
    factors = [scale.of(case.terms.unit(SIGNALS[name].unit)) for name, _ in case.pto.combination]
    terms = [
        f"{_times(weight, factors[0] / factor):.{_DIGITS}g} * {name}"
        for (name, weight), factor in zip(case.pto.combination, factors, strict=True)
    ]
    limit = case.pto.own_signal_max
    return {"pto.own_signal": " + ".join(terms), "pto.own_signal_max": limit and _times(limit, factors[0])}


def _for_files(case: Case, scale: Scale) -> dict[str, float | None]:
    """Give the keys by which the case's files and its site are scaled as they are read."""
    changes = {}
    for table in ("device", "sea") if case.site == Site() else ("device", "sea", "site"):
        owner = getattr(case, table)
        for key, factor in {"froude_factor": scale.factor, "density_ratio": scale.density_ratio}.items():
            if key in owner.parameters():
                product = _times(getattr(owner, key) or 1.0, factor)
                changes[f"{table}.{key}"] = None if product == 1 else product
    return changes


def _name(name: str, factor: float) -> str:
    named = _SCALE_IN_NAME.fullmatch(name)
    assert named
    whole = round_to_digits(factor * float(named[2] or 1), digits=5)
    if not name or whole == 1:
        return named[1]
    ending = f", at 1:{whole:g}"
    return named[1][: LONGEST_TEXT - len(ending)] + ending
