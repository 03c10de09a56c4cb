"""The plant and its controllers in one compiled loop. Only this file sees both, and it passes on readings alone."""

from wecscope.core.base.compiling import compiled, inlined
from wecscope.core.base.numeric import Real
from wecscope.core.causal.deciding import decide
from wecscope.core.causal.tables import Filter, Mind, Program, Sensors, Shape
from wecscope.core.plant.stepping import step_through
from wecscope.core.plant.tables import Demand, Drives, Elements, Memory, Record, Scratch, Steps


@compiled
def steer_through(
    estimator: Filter,
    shape: Shape,
    program: Program,
    mind: Mind,
    sensors: Sensors,
    noise: Real,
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
    """Do as `step_through` does, and decide every few steps. The `noise` is by decision, device and sensor."""
    devices, takeoffs = demand.effort.shape
    decision = 0
    for step in range(now, now + count):
        if step % sensors.every == 0:
            for device in range(devices):
                _read(sensors, memory.states[device], noise[decision, device])
                efforts = sensors.efforts[device]
                decide(estimator, shape, program, mind, device, sensors.readings, efforts, demand.effort[device])
                for takeoff in range(takeoffs):
                    efforts[takeoff] = 0.0
            decision += 1
        step_through(
            steps, elements, drives, kernel, demand, memory, scratch, record, waves, ramp, step, row, column, 1
        )
        for device in range(devices):
            for takeoff in range(takeoffs):
                sensors.efforts[device, takeoff] += record.effort[device, takeoff, column] / sensors.every
            for stop in range(len(sensors.stops)):
                sensors.efforts[device, sensors.stops[stop]] += record.stop_load[device, stop, column] / sensors.every
        row = row + 1 if row + 1 < len(waves) else 0
        column += 1


@inlined
def _read(sensors: Sensors, state: Real, noise: Real) -> None:
    for sensor in range(len(sensors.readings)):
        reading = noise[sensor]
        for mode in range(sensors.weights.shape[1]):
            reading += sensors.weights[sensor, mode] * state[mode]
        sensors.readings[sensor] = reading
