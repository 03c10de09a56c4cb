"""The real-time controllers on the shape-based paper's two models, and how their time grows with the duration."""

from benchmarks.measuring import table
from wecscope.cache import hydrodynamics
from wecscope.core import preset
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import controllers_for, run_controller


def setup_of(case):
    return SimulationSetup.of(case, hydrodynamics(case))


def main():
    rows = []
    for name in ("rs10", "simple-model"):
        setup = setup_of(preset(name))
        for controller in controllers_for(setup):
            found = run_controller(setup, controller).summary()
            numbers = f"{found['mean_power']:.4g}", f"{found['share_of_optimum']:.1%}", f"{found['roughness']:.2f}"
            rows.append([f"`{name}`", controller, *numbers, f"{found['realtime_factor']:.0f}"])
    table(["Preset", "Controller", "Power (W)", "Of the optimum", "Roughness", "Times real time"], rows)
    durations = (300, 1200, 4800)
    settings = [setup_of(preset("rs10").replace({"simulation.duration": duration})) for duration in durations]
    table(
        ["RS10, duration (s)", *durations],
        [["Shape-based", *(f"{run_controller(each, 'shape').seconds:.2f} s" for each in settings)]],
    )
