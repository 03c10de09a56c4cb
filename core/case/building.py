"""From a case to its system and its control problem."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from wecscope.core.base.errors import CaseError
from wecscope.core.base.numeric import Real
from wecscope.core.base.units import format_quantity
from wecscope.core.case import Case
from wecscope.core.case.devices import Device
from wecscope.core.case.directions import wave_directions
from wecscope.core.case.effort import check_array_size
from wecscope.core.case.hydrodynamics import check_answered, hydrodynamic_inputs
from wecscope.core.case.limits import limit_weights
from wecscope.core.case.mechanics import laws_of, lowest_mode, matrices_of
from wecscope.core.case.realisation import Elevations, grid_of, realise
from wecscope.core.case.rigid import Rigid
from wecscope.core.case.settings import Water
from wecscope.core.case.several import Listed, each_of
from wecscope.core.control.gains import Gains
from wecscope.core.control.grids import on_grid_of, shortened
from wecscope.core.control.law_problem import LawProblem
from wecscope.core.control.overrun import best_effort
from wecscope.core.control.problem import Problem
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.drivetrain import Drivetrain
from wecscope.core.model.modes import Line, Mode
from wecscope.core.model.system import System
from wecscope.core.waves.directions import Rose

_MOST_EQUIVALENTS = 12
_HARMONICS_FOR_EQUIVALENTS = 400


def build_device(case: Case, hydrodynamics: Hydrodynamics) -> System:
    """The case's device on its own."""
    check_answered(case)
    if hydrodynamics.made_for != hydrodynamic_inputs(case):
        raise ValueError("These hydrodynamics were made for another hull, water or heading. Get them for this case.")
    takeoffs = len(case.device.ptos)
    drivetrains = tuple(replace(train, combination=case.pto.combination) for train in case.drivetrain.models(takeoffs))
    system = _system_of(case.device, case.water, drivetrains, hydrodynamics.of_one_device)
    weights = limit_weights(case)
    return replace(system, limit_weights={**weights, **system.limit_weights}) if weights else system


@lru_cache(maxsize=48)
def _system_of(
    device: Device, water: Water, drivetrains: tuple[Drivetrain, ...], hydrodynamics: Hydrodynamics
) -> System:
    """Other limits or another sea leave the system as it is, with all that it has worked out."""
    lines = _lines_of(device, water)
    weights = {"tension": lines[0].scale / np.array([line.scale for line in lines])} if lines else {}
    system = System(
        device.dofs,
        device.ptos,
        hydrodynamics,
        *matrices_of(device, hydrodynamics, water),
        drivetrains,
        laws_of(device, water),
        limit_weights=weights,
        lines=lines,
    )
    _check_stable(device, water, system)
    return system


def _lines_of(device: Device, water: Water) -> tuple[Line, ...]:
    if not isinstance(device, Rigid):
        return ()
    lines = zip(device.taut_lines(water), device.arrangements.lines, strict=True)
    return tuple(Line(tuple(row.tolist()), line.axial_stiffness, line.pretension) for line, row in lines if row.any())


def _check_stable(device: Device, water: Water, system: System) -> None:
    if mode := _falling_mode(system) and _falling_mode(system.loaded):
        if device.stiffness is None and isinstance(device, Rigid) and mode.terms.rotates:
            fault = f"The hull would capsize: it is statically unstable in {mode.name}. Lower the centre of mass."
            raise CaseError({"device.centre_of_mass": fault})
        mooring = device.mooring(water)
        key = "mooring_stiffness" if lowest_mode(mooring, system.mass)[0] < -1e-4 else "stiffness"
        fault = f"The device is statically unstable: with its mooring, the stiffness drives {mode.name} away from rest."
        raise CaseError({f"device.{key}": fault})
    train = min(system.drivetrains, key=lambda each: each.stiffness)
    if train.stiffness < 0 and system.static_stiffness <= 0:
        softest = format_quantity(train.stiffness - system.static_stiffness / train.gear_ratio**2, "N m/rad")
        fault = f"This makes the device unstable. With this hull and gear ratio it must be above {softest}."
        raise CaseError({"drivetrain.stiffness": fault})


def _falling_mode(system: System) -> Mode | None:
    """One that would drift from rest within a few minutes. Slower drifts are a mesh's round-off."""
    lowest, mode = lowest_mode(system.stiffness, system.mass)
    return system.modes[mode] if lowest < -1e-4 else None


def build_problem(
    case: Case,
    hydrodynamics: Hydrodynamics,
    equivalents: Sequence[float] | None = None,
    elevation_at: Elevations | None = None,
    rose: Rose | None = None,
) -> Problem:
    """In an array, linear dampings and springs stand in for the force laws. `equivalents` that are known save work.

    `elevation_at` and `rose` give waves and their directions in place of those of the case's sea.
    """
    hydrodynamics = in_its_sea(case, hydrodynamics, rose)
    device = build_device(case, hydrodynamics)
    waves = realise(case, device.natural_frequency, elevation_at)
    check_array_size(case.takeoffs, len(waves.omega))
    limits = case.limits
    if device.lines:
        limits["tension"] = device.lines[0].scale
    loss = (case.pto.loss or 0.0) + device.drivetrains[0].loss
    kind = LawProblem if device.laws else Problem
    port = device.port(waves.omega, spread=True)
    alone = kind(device, waves, port, limits, loss, {}, case.pto.converter, bool(case.numerics.harmonics))
    if case.devices == 1:
        return alone
    if device.laws:
        device = device.linearised(equivalents or _equivalents(alone.convex))
    array = device.repeated(case.devices, hydrodynamics)
    return Problem(
        array, waves, array.port(waves.omega, spread=True), limits, loss, {}, alone.converter, alone.is_bandlimited
    )


def build_for_plant(
    case: Case, hydrodynamics: Hydrodynamics, elevation_at: Elevations | None = None, rose: Rose | None = None
) -> Problem:
    """Give the same with no optimum sought. An array's equivalents, which the plant ignores, are those of a damper."""
    equivalents = None
    if case.devices > 1 and case.has_laws:
        device = build_device(case, hydrodynamics)
        waves = realise(case, device.natural_frequency)
        alone = shortened(LawProblem(device, waves, device.port(waves.omega), {}), _HARMONICS_FOR_EQUIVALENTS)
        equivalents = alone.equivalent(alone.matched_velocity).system.equivalent_values
    return build_problem(case, hydrodynamics, equivalents, elevation_at, rose)


def in_its_sea(case: Case, hydrodynamics: Hydrodynamics, rose: Rose | None = None) -> Hydrodynamics:
    """Give the hydrodynamics for the directions of the case's sea, or for those of a `rose` in its place."""
    check_answered(case)
    directions = wave_directions(case, rose or case.sea.directions)
    if directions is None and hydrodynamics.directions is None:
        return hydrodynamics
    return hydrodynamics.in_sea(directions, directions.main_heading if directions else case.sea.heading)


def own_gains(case: Case, system: System) -> Gains | None:
    """The user's, if any. Raises `CaseError` for a spring that leaves the device with no position of rest."""
    if not case.pto.has_gains:
        return None
    gains = Gains.of(_each_gain(case.pto.damping), _each_gain(case.pto.stiffness))
    if gains.are_stable(system):
        return gains
    if isinstance(gains.spring, tuple):
        raise CaseError({"pto.stiffness": "These springs make the device unstable. Make the negative ones weaker."})
    softest = format_quantity(-system.static_stiffness, case.terms.unit("N/m"))
    raise CaseError({"pto.stiffness": f"This makes the device unstable. It must be above {softest}."})


def _each_gain(value: Listed | None) -> Real:
    return each_of(value, len(value) if isinstance(value, tuple) else 1)


def count_harmonics(case: Case, hydrodynamics: Hydrodynamics) -> int:
    """Those of the case's problem, without building it. Raises `CaseError` if they are too many."""
    harmonics = grid_of(case, build_device(case, hydrodynamics).natural_frequency or 0.0)[1]
    check_array_size(case.takeoffs, harmonics)
    return harmonics


def _equivalents(problem: Problem) -> list[float]:
    """Give those that lose as much power as the laws, in the optimum for themselves (Bacelli's thesis, section 5.1)."""
    record = shortened(problem, _HARMONICS_FOR_EQUIVALENTS)
    values = np.array(record.equivalent(record.matched_velocity).system.equivalent_values)
    for _ in range(_MOST_EQUIVALENTS):
        control = best_effort(record.linearised(values.tolist()))
        felt = on_grid_of(record, control).equivalent(control.pto_velocity, control.problem).system.equivalent_values
        step = felt - values
        if (np.abs(step) <= 3e-3 * np.abs(values)).all():
            break
        values = values + 2 / 3 * step
    return values.tolist()
