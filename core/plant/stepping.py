"""The plant's inner loop. It is compiled, so it is written in loops over plain arrays, which tables.py describes.

The linear part is stepped exactly, under forces that are constant over a step. Each element's force is that at the
middle of the step, so the method is implicit and of second order. The elements are solved in turn until they agree.
"""

import math

from wecscope.core.base.compiling import compiled, inlined
from wecscope.core.base.numeric import Real
from wecscope.core.plant.drive import burnt, clipped, within_power, within_voltage
from wecscope.core.plant.tables import FREE, LOCKED, Demand, Drives, Elements, Memory, Record, Scratch, Steps

_MOST_SWEEPS = 60
_AGREED = 1e-3
"""The share by which the elements' forces may still change in the last sweep."""


@compiled
def step_through(
    steps: Steps,
    elements: Elements,
    drives: Drives,
    kernel: Real,
    demand: Demand,
    memory: Memory,
    scratch: Scratch,
    record: Record,
    waves: Real,
    ramp: float,
    now: int,
    row: int,
    column: int,
    count: int,
) -> None:
    """Take `count` steps from the step `now`, starting at this `row` of the waves and this `column` of the record."""
    taps = kernel.shape[2]
    for step in range(now, now + count):
        growth = math.sin(math.pi / 2 * step / ramp) ** 2 if step < ramp else 1.0
        for device in range(len(memory.states)):
            for signal in range(len(scratch.waves)):
                scratch.waves[signal] = growth * waves[row, device, signal]
            if taps:
                scratch.waves[1] += memory.radiated[device, step % taps]
            record.elevation[device, 0, column] = scratch.waves[0]
            for mode in range(len(scratch.loads)):
                record.excitation[device, mode, column] = scratch.waves[1 + mode]
            _take_step(steps, elements, drives, demand, memory, scratch, record, device, step, column)
        if taps:
            _radiate(kernel, memory, record, step % taps, column)
        row = row + 1 if row + 1 < len(waves) else 0
        column += 1


@inlined
def _take_step(
    steps: Steps,
    elements: Elements,
    drives: Drives,
    demand: Demand,
    memory: Memory,
    scratch: Scratch,
    record: Record,
    device: int,
    step: int,
    column: int,
) -> None:
    """Try a whole step. If that meets a stiff stop, take short ones in its place."""
    ring = len(drives.lag)
    newest = step % ring if ring > 1 else 0
    for takeoff in range(len(drives.effort)):
        lagging = drives.persistence * memory.asked[device, takeoff]
        for back in range(1, ring):
            lagging += drives.lag[back] * memory.demands[device, takeoff, newest - back]
        scratch.lagging[takeoff] = lagging
        memory.demands[device, takeoff, newest] = 0.0

    level = 0
    left = 1
    while left:
        _balance(steps, elements, drives, demand, memory, scratch, device, level)
        if level == 0 and steps.parts > 1 and _meets_a_stop(steps, memory.states[device], scratch.ahead):
            level = 1
            left = steps.parts
            continue
        share = steps.lengths[level] / steps.lengths[0]
        _write_down(steps, elements, drives, memory, scratch, record, device, level, column)
        for takeoff in range(len(drives.effort)):
            memory.demands[device, takeoff, newest] += share * scratch.demands[takeoff]
        for index in range(len(scratch.coasting)):
            pushed = 0.0
            for mode in range(len(scratch.loads)):
                pushed += steps.forcing[level, index, mode] * scratch.loads[mode]
            memory.states[device, index] = scratch.coasting[index] + pushed
        left -= 1

    for takeoff in range(len(drives.effort)):
        demanded = memory.demands[device, takeoff, newest]
        memory.asked[device, takeoff] = scratch.lagging[takeoff] + drives.lag[0] * demanded


@inlined
def _balance(
    steps: Steps,
    elements: Elements,
    drives: Drives,
    demand: Demand,
    memory: Memory,
    scratch: Scratch,
    device: int,
    level: int,
) -> None:
    """Find the elements' forces over one step, starting from those of the last."""
    state = memory.states[device]
    forces = memory.forces[device]
    modes = len(scratch.loads)
    _predict(steps, state, forces, scratch, level)
    first_law = len(elements.rises)
    first_stop = first_law + len(elements.is_spring)
    first_line = first_stop + len(elements.stops)
    first_takeoff = first_line + len(elements.lines)
    for _ in range(_MOST_SWEEPS):
        moved = 0.0
        size = 0.0
        for element in range(len(forces)):
            start = _along(steps, element, state, 0)
            end = _along(steps, element, scratch.ahead, 0)
            give = steps.gives[level, element, 0]
            free_travel = end - start + give * forces[element]
            if element < first_law:
                rise = (start + end) / 2 - scratch.waves[0]
                force = -pressure_at(
                    elements.rises[element], elements.pressures[element], rise, scratch.waves, 1 + modes
                )
            elif element < first_stop:
                force = _law(elements, element - first_law, start, free_travel, scratch.waves, steps, level)
            elif element < first_line:
                is_resolved = level == 1 or steps.parts == 1
                force = _stop(elements.stops[element - first_stop], start, end, steps.lengths[level]) * is_resolved
            elif element < first_takeoff:
                line = element - first_line
                tension = elements.lines[line, 0] + elements.lines[line, 1] * (start + end) / 2
                if elements.winches[line] >= 0:
                    tension += _on_hull(steps, drives, state, scratch, forces, elements.winches[line], level)
                force = max(-tension, 0.0)
            else:
                takeoff = element - first_takeoff
                force = _effort(steps, elements, drives, demand, memory, scratch, device, takeoff, level)
            change = force - forces[element]
            forces[element] = force
            for mode in range(modes):
                scratch.loads[mode] -= change * steps.directions[element, mode]
            for index in range(2 * modes):
                scratch.ahead[index] -= change * steps.pushes[level, element, index]
            moved += give * change**2
            size += give * force**2
        if moved <= _AGREED**2 * size or len(forces) == 1:
            break


@inlined
def _predict(steps: Steps, state: Real, forces: Real, scratch: Scratch, level: int) -> None:
    """Fill in the scratch for a step under these forces."""
    modes = len(scratch.loads)
    for index in range(len(state)):
        total = 0.0
        for other in range(len(state)):
            total += steps.transition[level, index, other] * state[other]
        scratch.coasting[index] = total
    for mode in range(modes):
        load = scratch.waves[1 + mode]
        for element in range(len(forces)):
            load -= forces[element] * steps.directions[element, mode]
        scratch.loads[mode] = load
    for index in range(2 * modes):
        total = scratch.coasting[index]
        for mode in range(modes):
            total += steps.forcing[level, index, mode] * scratch.loads[mode]
        scratch.ahead[index] = total


@inlined
def _along(steps: Steps, element: int, state: Real, order: int) -> float:
    """Give the position along an element, or for an `order` of 1 the velocity."""
    modes = steps.directions.shape[1]
    total = 0.0
    for mode in range(modes):
        total += steps.directions[element, mode] * state[order * modes + mode]
    return total


@inlined
def _middle(steps: Steps, element: int, state: Real, ahead: Real, step: float) -> float:
    """Give the position along an element in the middle of a step, by a cubic through its ends."""
    ends = _along(steps, element, state, 0) + _along(steps, element, ahead, 0)
    slowing = _along(steps, element, state, 1) - _along(steps, element, ahead, 1)
    return ends / 2 + slowing * step / 8


@inlined
def _meets_a_stop(steps: Steps, state: Real, ahead: Real) -> bool:
    for element in range(len(steps.stiff_beyond)):
        start = _along(steps, element, state, 0)
        end = _along(steps, element, ahead, 0)
        middle = _middle(steps, element, state, ahead, steps.lengths[0])
        if max(abs(start), abs(middle), abs(end)) > steps.stiff_beyond[element]:
            return True
    return False


@inlined
def pressure_at(rises: Real, table: Real, rise: float, waves: Real, first_signal: int) -> float:
    """Look up what the real pressure adds on one hull. Its `rises` and `table` are those of a `Pressure`."""
    place = (rise - rises[0]) / (rises[1] - rises[0])
    row = int(min(place, len(rises) - 2.0)) if place > 0 else 0
    share = place - row
    force = table[row, 0] + share * (table[row + 1, 0] - table[row, 0])
    share = clipped(share, 0.0, 1.0)
    for term in range(1, table.shape[1]):
        force += (table[row, term] + share * (table[row + 1, term] - table[row, term])) * waves[first_signal + term - 1]
    return force


@inlined
def _law(
    elements: Elements, law: int, start: float, free_travel: float, waves: Real, steps: Steps, level: int
) -> float:
    """Look up the force that agrees with the motion which it leaves. Beyond its ends the table goes on straight."""
    value = start + free_travel / 2 if elements.is_spring[law] else free_travel / steps.lengths[level]
    if elements.has_flow:
        value -= waves[len(waves) - len(elements.is_spring) + law]
    values = elements.unresisted[level, law]
    below = 0
    above = len(values) - 1
    while above - below > 1:
        between = (below + above) // 2
        if values[between] <= value:
            below = between
        else:
            above = between
    forces = elements.law_forces[law]
    return forces[below] + (value - values[below]) / (values[above] - values[below]) * (forces[above] - forces[below])


@inlined
def _stop(stop: Real, start: float, end: float, step: float) -> float:
    """Give an end stop's mean force over a step. Its spring's work is then just the energy that it stores."""
    first = start - clipped(start, -stop[0], stop[0])
    last = end - clipped(end, -stop[0], stop[0])
    in_contact = (last - first) / (end - start) if end != start else 1.0
    return stop[1] * in_contact * (first + last) / 2 + stop[2] * (last - first) / step


@inlined
def _on_hull(
    steps: Steps, drives: Drives, state: Real, scratch: Scratch, forces: Real, takeoff: int, level: int
) -> float:
    """Give a take-off's whole force: its effort, and that of its drivetrain's spring, friction and inertia."""
    element = len(forces) - len(drives.effort) + takeoff
    start = _along(steps, element, state, 0)
    end = _along(steps, element, scratch.ahead, 0)
    quickening = _along(steps, element, scratch.ahead, 1) - _along(steps, element, state, 1)
    impulse = drives.friction[takeoff] * (end - start) + drives.inertia[takeoff] * quickening
    return forces[element] + drives.stiffness[takeoff] * (start + end) / 2 + impulse / steps.lengths[level]


@inlined
def _effort(
    steps: Steps,
    elements: Elements,
    drives: Drives,
    demand: Demand,
    memory: Memory,
    scratch: Scratch,
    device: int,
    takeoff: int,
    level: int,
) -> float:
    """Give the effort that agrees with the demand, the drive's limits and the motion which it leaves."""
    state = memory.states[device]
    forces = memory.forces[device]
    element = len(forces) - len(drives.effort) + takeoff
    step = steps.lengths[level]
    give = steps.gives[level, element, 0]
    slowing = steps.gives[level, element, 1]
    start = _along(steps, element, state, 0)
    end = _along(steps, element, scratch.ahead, 0)
    travel = end - start + give * forces[element]

    if demand.hold[device] == FREE:
        per_travel = demand.damping[device, takeoff] / step + demand.spring[device, takeoff] / 2
        wanted = demand.effort[device, takeoff] + demand.spring[device, takeoff] * start
        wanted += per_travel * (travel - give * scratch.lagging[takeoff])
        wanted /= 1 + per_travel * give * drives.lag[0]
        if len(drives.lag) > 1:  # A drive that lags is never sent more than it can give.
            wanted = clipped(wanted, drives.lowest_force[takeoff], drives.highest_force[takeoff])
            wanted = clipped(wanted, -drives.effort[takeoff], drives.effort[takeoff])
        scratch.demands[takeoff] = wanted
        effort = scratch.lagging[takeoff] + drives.lag[0] * wanted
    else:
        scratch.demands[takeoff] = 0.0
        effort = forces[element] + _along(steps, element, scratch.ahead, 1) / slowing
    if demand.hold[device] == LOCKED:
        return effort

    before = memory.efforts[device, takeoff]
    effort = within_power(effort, before, travel / step, give / step, step, drives, takeoff)
    effort = within_voltage(effort, before, travel / step, give / step, step, drives, takeoff)
    lowest = drives.lowest_force[takeoff]
    for line in range(len(elements.winches)):
        if elements.winches[line] == takeoff:  # A line cannot push.
            lowest = max(lowest, -elements.lines[line, 0] - elements.lines[line, 1] * (start + end) / 2)
    absorbed = drives.stiffness[takeoff] * give / 2
    absorbed += (drives.friction[takeoff] * give + drives.inertia[takeoff] * slowing) / step
    passed = 1 - absorbed
    carried = _on_hull(steps, drives, state, scratch, forces, takeoff, level) - passed * forces[element]
    effort = clipped(effort, (lowest - carried) / passed, (drives.highest_force[takeoff] - carried) / passed)
    return clipped(effort, -drives.effort[takeoff], drives.effort[takeoff])


@inlined
def _write_down(
    steps: Steps,
    elements: Elements,
    drives: Drives,
    memory: Memory,
    scratch: Scratch,
    record: Record,
    device: int,
    level: int,
    column: int,
) -> None:
    """Add a step that has been balanced to the record."""
    state = memory.states[device]
    forces = memory.forces[device]
    ahead = scratch.ahead
    modes = len(scratch.loads)
    step = steps.lengths[level]
    share = step / steps.lengths[0]
    for mode in range(modes):
        middle = (state[mode] + ahead[mode]) / 2 + (state[modes + mode] - ahead[modes + mode]) * step / 8
        record.positions[device, mode, column] += share * middle
        record.velocities[device, mode, column] += share * (ahead[mode] - state[mode]) / step
    for element in range(len(forces)):
        travel = _along(steps, element, ahead, 0) - _along(steps, element, state, 0)
        record.work[device, element, column] += forces[element] * travel
    for stop in range(len(elements.stops)):
        force = forces[len(elements.rises) + len(elements.is_spring) + stop]
        record.stop_force[device, stop, column] = max(record.stop_force[device, stop, column], abs(force))
        record.stop_load[device, stop, column] += share * force
    for takeoff in range(len(drives.effort)):
        element = len(forces) - len(drives.effort) + takeoff
        if level == 1 and _along(steps, element, state, 1) * _along(steps, element, ahead, 1) < 0:
            stroke = _middle(steps, element, state, ahead, step)
            if abs(stroke) > abs(record.turn[device, takeoff, column]):
                record.turn[device, takeoff, column] = stroke
        velocity = (_along(steps, element, ahead, 0) - _along(steps, element, state, 0)) / step
        effort = forces[element]
        before = memory.efforts[device, takeoff]
        induced = drives.inductance[takeoff] * (effort - before) / step
        generated = effort * (velocity - drives.loss[takeoff] * effort)
        released = -induced * (effort + before) / 2
        power = generated + released - burnt(generated, released, drives.power[takeoff])
        record.effort[device, takeoff, column] += share * effort
        record.force[device, takeoff, column] += share * _on_hull(steps, drives, state, scratch, forces, takeoff, level)
        record.power[device, takeoff, column] += share * power
        record.voltage[device, takeoff, column] += share * (velocity - drives.resistance[takeoff] * effort - induced)
        memory.efforts[device, takeoff] = effort


@inlined
def _radiate(kernel: Real, memory: Memory, record: Record, place: int, column: int) -> None:
    """Send what this step's velocities cause on its way to all devices. `place` is this step's in that memory."""
    devices, _, taps = kernel.shape
    for device in range(devices):
        coming = memory.radiated[device, place + 1 : place + 1 + taps]
        for mover in range(devices):
            velocity = kernel.dtype.type(record.velocities[mover, 0, column])
            weights = kernel[device, mover]
            for lag in range(taps):
                coming[lag] -= weights[lag] * velocity
        if place == taps - 1:
            for lag in range(taps):
                memory.radiated[device, lag] = coming[lag]
                coming[lag] = 0.0
