"""The section on real-time control."""

from functools import partial

from wecscope.app.presentation import captions
from wecscope.app.presentation.figures import realtime
from wecscope.app.presentation.readouts.simulation import (
    simulation_header,
    simulation_remark,
    simulation_rows,
    simulation_warnings,
)
from wecscope.app.presentation.wording import quantity
from wecscope.app.report.parts import Block, Plot, ReportContext, Rows, Warnings
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.base.units import format_share
from wecscope.core.case.simulation import CONTROLLERS
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.simulation import chosen_controller


def simulation(context: ReportContext) -> list[Block]:
    setup = SimulationSetup.of(context.case, context.solution.problem.system.hydrodynamics)
    setup.check_plans()
    name, result = chosen_controller(setup), context.finish(simulation_tasks.controllers_job(context.case))
    records = result["runs"]
    record = next(each for each in records if each["controller"] == name)
    instant = realtime.nearest_plan(record, (setup.measured_from + setup.duration) // 2)
    return [
        f"{quantity(record['duration'], 's')} from rest, with a horizon of {quantity(record['horizon'], 's')}. "
        f"The radiation fit has order {record['radiation_order']}, "
        f"and its power is off by {format_share(record['radiation_error'])}.",
        Rows(simulation_header(setup), simulation_rows(setup, records), basis=setup.basis_of()),
        simulation_remark(setup, records),
        Warnings(simulation_warnings(result)),
        Plot(
            "The energy absorbed after the device has settled.",
            partial(realtime.energy_figure, setup, result),
            230,
            basis=setup.basis_of(),
        ),
        Plot(
            captions.which_takeoff(context.solution, 0) + "Any plan that is drawn was made at the vertical line.",
            partial(realtime.run_figure, setup, record, instant),
            basis=setup.basis_of(CONTROLLERS[name]),
        ),
    ]
