"""The section on real-time control, for a case that sets up a simulation."""

from functools import partial

from wecscope.app.figures import realtime
from wecscope.app.readouts.simulation import SIMULATION_HEADER, simulation_remark, simulation_rows
from wecscope.app.report.parts import Block, Plot, Rows, Subject
from wecscope.app.wording import quantity
from wecscope.cache.jobs import simulation_tasks
from wecscope.core.case.simulation import CONTROLLERS, Simulation
from wecscope.core.realtime.setting import Setting
from wecscope.core.realtime.simulation import chosen_controller
from wecscope.core.units import format_share


def simulation(subject: Subject) -> list[Block]:
    if subject.case.simulation == Simulation() and subject.tab != "realtime":
        return []
    setting, say = Setting.of(subject.solution), subject.case.terms.say
    name, records = chosen_controller(setting), subject.finish(simulation_tasks.controllers_job(subject.case))
    record = next(each for each in records if each["controller"] == name)
    instant = realtime.nearest_plan(record, setting.duration // 2)
    return [
        f"{quantity(record['duration'], 's')} from rest, with a horizon of {quantity(record['horizon'], 's')}. "
        f"Radiation has order {record['radiation_order']}, and is off by {format_share(record['radiation_error'])}.",
        Rows([say(text) for text in SIMULATION_HEADER], simulation_rows(subject.solution, records)),
        say(simulation_remark(records)),
        Plot("Energy after the start has settled.", partial(realtime.energy_figure, setting, records), 230),
        Plot(
            f"{CONTROLLERS[name]}, with any plan made at the upright line.",
            partial(realtime.run_figure, setting, record, instant),
        ),
    ]
