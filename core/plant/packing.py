"""From a device and its details to the arrays that the compiled loop reads."""

import math
from collections.abc import Sequence

import numpy as np

from wecscope.core.base.errors import ComputationError
from wecscope.core.base.numeric import Real
from wecscope.core.model.cut_off import CutOff
from wecscope.core.model.laws import Law
from wecscope.core.model.radiation import Radiation
from wecscope.core.model.system import System
from wecscope.core.plant.details import Details
from wecscope.core.plant.linear import Model
from wecscope.core.plant.pressure import Pressure
from wecscope.core.plant.tables import Drives, Elements, Steps

_TURN_A_STEP = 0.2
"""rad. A step on a stiff spring or stop is shortened until its oscillation advances by no more."""
_MOST_PARTS = 20_000
_KNOTS = np.geomspace(1e-6, 50, 900)
"""Where a force law is tabulated on either side of zero, in units of its variable's usual size."""
_CORNERS = 100
"""The knots that are kept on either side for a law's own corners."""


def pack_elements(
    device: System, radiation: Radiation, pressure: Pressure, details: Details, step: float, usual: Real
) -> tuple[Steps, Elements]:
    """`usual` holds the size of each mode's position, and then of its velocity."""
    modes = len(device.modes)
    directions = np.reshape(
        [
            *np.eye(modes)[list(pressure.modes)],
            *(law.direction for law in device.laws),
            *device.kinematics[list(details.end_stops)],
            *(line.kinematics for line in device.lines),
            *device.kinematics,
        ],
        (-1, modes),
    )
    laws = slice(len(pressure.modes), len(pressure.modes) + len(device.laws))
    stops = slice(laws.stop, laws.stop + len(details.end_stops))
    knots = np.reshape([_knots_of(law, usual) for law in device.laws], (-1, 2 * (len(_KNOTS) + _CORNERS) + 1))
    law_forces = np.reshape([law.force(values) for law, values in zip(device.laws, knots, strict=True)], knots.shape)
    is_spring = np.array([law.variable == "position" for law in device.laws], dtype=bool)
    end_stops = np.array(list(details.end_stops.values()), dtype=float).reshape(-1, 3)

    inertia = device.loaded.mass + radiation.added_mass
    mobility = np.einsum("em,me->e", directions, np.linalg.solve(inertia, directions.T))
    slopes = is_spring[:, None] * np.abs(np.diff(law_forces) / np.diff(knots))
    spring_turns = step * np.sqrt(mobility[laws, None] * slopes)
    stop_turns = step * np.maximum(np.sqrt(mobility[stops] * end_stops[:, 1]), mobility[stops] * end_stops[:, 2])
    parts = math.ceil(max(spring_turns.max(initial=_TURN_A_STEP), stop_turns.max(initial=0)) / _TURN_A_STEP)
    if parts > _MOST_PARTS:
        raise ComputationError("An end stop or a spring is too stiff to simulate on so light a device. Soften it.")
    nearer = np.minimum(np.abs(knots[:, 1:]), np.abs(knots[:, :-1]))
    stiff_beyond = np.full(len(directions), np.inf)
    stiff_beyond[laws] = np.where(spring_turns > _TURN_A_STEP, nearer, np.inf).min(axis=1)
    stiff_beyond[stops] = end_stops[:, 0]

    steps = _pack_steps(device, radiation, directions, np.array([step, step / parts]), parts, stiff_beyond)
    gives = steps.gives[:, laws, 0] / np.where(is_spring, 2, steps.lengths[:, None])
    unresisted = knots + gives[..., None] * law_forces
    # A law that falls too steeply for the step jumps across that stretch.
    unresisted = np.maximum.accumulate(unresisted - 1e-9 * knots, axis=-1) + 1e-9 * knots
    lines = np.array([(line.pretension, line.stiffness) for line in device.lines], dtype=float).reshape(-1, 2)
    winches = np.array([row.argmax() if row.any() else -1 for row in device.line_takeoffs], dtype=np.int64)
    has_flow = bool(details.drag_points)
    return steps, Elements(
        pressure.rises, pressure.forces, is_spring, unresisted, law_forces, has_flow, end_stops, lines, winches
    )


def _knots_of(law: Law, usual: Real) -> Real:
    sizes = usual[int(law.variable == "velocity")]
    regular = float(np.abs(law.direction) @ sizes or 1.0) * _KNOTS
    positive = np.union1d(regular, law.corners)
    beyond = positive[-1] * (1 + np.arange(1, len(_KNOTS) + _CORNERS - len(positive) + 1) / _CORNERS)
    positive = np.append(positive, beyond)
    return np.concatenate([-positive[::-1], [0], positive])


def _pack_steps(
    device: System, radiation: Radiation, directions: Real, lengths: Real, parts: int, stiff_beyond: Real
) -> Steps:
    modes = len(device.modes)
    models = [Model.of(device, radiation, length) for length in lengths]
    forcing = np.array([model.forcing for model in models])
    pushes = directions @ forcing[:, : 2 * modes].mT
    gives = np.einsum("em,leom->leo", directions, pushes.reshape(2, -1, 2, modes))
    transition = np.array([model.transition for model in models])
    arrays = map(np.ascontiguousarray, (transition, forcing, directions, pushes, gives, stiff_beyond))
    return Steps(lengths, parts, *arrays)


def pack_drives(device: System, ratings: Sequence[CutOff], details: Details, step: float) -> Drives:
    rows = [
        (
            rating.effort,
            rating.lowest_force,
            rating.highest_force,
            rating.power,
            rating.reverse_power,
            rating.voltage / train.effort_per_current,
            rating.loss,
            train.loss,
            train.inductance / train.effort_per_current**2,
            train.gear_ratio**2 * train.inertia,
            train.gear_ratio**2 * train.friction,
            train.gear_ratio**2 * train.stiffness,
        )
        for rating, train in zip(ratings, device.drivetrains, strict=True)
    ]
    columns = np.ascontiguousarray(np.transpose(rows), dtype=float)
    return Drives._make([*columns, *lag_of(details, step)])


def lag_of(details: Details, step: float) -> tuple[Real, float]:
    """Give the weights of the present and earlier demands, and of the last output. Demands are joined by lines."""
    whole, share = divmod(details.delay / step, 1)
    weights = np.append(np.zeros(int(whole)), [1 - share, share]) if details.delay else np.ones(1)
    if not details.bandwidth:
        return weights, 0.0
    rate = 2 * math.pi * details.bandwidth * step
    persistence = math.exp(-rate)
    mean_rest = -math.expm1(-rate) / rate
    return np.convolve(weights, [1 - mean_rest, mean_rest - persistence]), persistence
