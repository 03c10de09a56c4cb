"""How well the plant keeps its books, and how its error falls with the step."""

import numpy as np

from wecscope.core import preset
from wecscope.core.case.details import details_of
from wecscope.core.control.referee import plant_of
from wecscope.core.plant.periodic import steady_motion

from .cases import problem_of
from .published import sphere_in_steep_wave


def under_a_damper(name):
    """A preset with a damper that suits its size, and a nonlinear hull if it can have one."""
    case = preset(name)
    damping = 1e8 if case.terms.rotates else 3e5 * (case.device.size / 5) ** 2.5
    return case.replace({"pto.damping": damping, "simulation.hydrodynamics": None, "simulation.duration": None})


def in_small_waves(name):
    case = under_a_damper(name)
    return case.replace({f"sea.{case.sea.height_key}": "1%", "device.drag_coefficient": None})


def with_every_loss(name):
    """In its own sea, with drag, and with end stops that it often meets."""
    case = under_a_damper(name)
    stroke = 0.2 * (case.pto.stroke_max or 0.5)
    return case.replace(
        {"pto.stroke_max": stroke, "pto.end_stop_damping": 3 * case.pto.damping, "device.drag_coefficient": 1}
    )


def energy_imbalance(run):
    """The work of the waves that no loss accounts for, as a share of it, over the settled repeat periods of a run.

    The radiated energy is taken from the hull's own coefficients, and not from the model that the plant steps.
    """
    trace = run.trace.during(slice(run.measured_from, None))
    device = trace.system.device.loaded
    seconds = trace.steps * trace.step
    supplied = np.sum(trace.excitations * trace.velocities) * trace.step + trace.pressure_work
    absorbed = np.sum(trace.signal("effort") * trace.signal("velocity")) * trace.step
    harmonics = 2 * np.fft.rfft(trace.record.velocities, norm="forward")[..., 1:]
    omega = 2 * np.pi / seconds * np.arange(1, harmonics.shape[-1] + 1)
    damping = device.hydrodynamics.at(omega).radiation_damping + device.friction
    lost = np.einsum("dik,kij,djk->", harmonics.conj(), damping, harmonics).real / 2 * seconds
    return 1 - (absorbed + lost + trace.resisted_work) / supplied


def errors_by_step(counts=(20, 40, 80, 160)):
    """By steps a wave, the error of the power of a sphere with drag in a steep wave, against 2,560 steps."""
    case = sphere_in_steep_wave(10).replace({"device.drag_coefficient": 1})
    problem = problem_of(case)

    def power(steps):
        plant = plant_of(problem, details_of(case), steps)
        return steady_motion(plant, plant.demand(case.pto.damping)).mean_power

    finest = power(2560)
    return {steps: abs(power(steps) / finest - 1) for steps in counts}
