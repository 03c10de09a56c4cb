"""The controllers that can be simulated, and how each is run."""

import time
from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from wecscope.core.analysis.as_built.assessment import thrown_out
from wecscope.core.analysis.as_built.commissioning import Commissioning
from wecscope.core.analysis.as_built.designing import belief_of
from wecscope.core.analysis.as_built.machine import Machine
from wecscope.core.analysis.baselines import best_gains, unstable_gains
from wecscope.core.base.errors import CaseError
from wecscope.core.case import Case
from wecscope.core.case.building import own_gains
from wecscope.core.case.details import can_be_nonlinear, is_one_oscillator
from wecscope.core.causal.belief import Tuning
from wecscope.core.causal.controller import Causal, Designer
from wecscope.core.control.gains import Gains
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.plant.plant import UnstableError
from wecscope.core.plant.tables import LOCKED
from wecscope.core.realtime.design import Design
from wecscope.core.realtime.dynamic import DynamicProgramming
from wecscope.core.realtime.latching import best_latching
from wecscope.core.realtime.loop import Constant, Control
from wecscope.core.realtime.receding import PiecewiseForce, ShapeBased
from wecscope.core.realtime.run import Run
from wecscope.core.realtime.settling import run_until_settled
from wecscope.core.realtime.setup import SimulationSetup

_IDLE = Gains(0.0)
_design_of = lru_cache(maxsize=1)(Design.of)


@lru_cache(maxsize=1)
def _best_gains(setup: SimulationSetup) -> dict[str, Gains]:
    return best_gains(setup.case, setup.record)


def _causal(setup: SimulationSetup) -> Causal:
    """Give the controller of the verdict as built, for the steps of this run."""
    tuning = Commissioning(Machine.of(setup.case, setup.hydrodynamics)).commission("causal").control
    assert isinstance(tuning, Tuning)
    return Designer(belief_of(setup.case, setup.record, setup.plant)).controller(tuning)


_LOOKING_AHEAD: dict[str, Callable[[SimulationSetup], Control]] = {
    "shape": lambda setup: partial(ShapeBased, setup, _design_of(setup)),
    "mpc": lambda setup: partial(PiecewiseForce, setup, _design_of(setup)),
    "dp": lambda setup: partial(DynamicProgramming, setup, _design_of(setup)),
    "latching": best_latching,
}
CONTROLLERS: dict[str, Callable[[SimulationSetup], Control]] = {
    "causal": _causal,
    **_LOOKING_AHEAD,
    "pi": lambda setup: Constant(_best_gains(setup)["pi"]),
    "damper": lambda setup: Constant(_best_gains(setup)["damper"]),
    "fixed": lambda setup: Constant(own_gains(setup.case, setup.record.system) or _IDLE),
    "locked": lambda setup: Constant(_IDLE, LOCKED),
}


def simulate(case: Case, hydrodynamics: Hydrodynamics) -> Run:
    """Run the controller that the case's `simulation` table names in the plant. In still water, run a decay test.

    Args:
        case: The case.
        hydrodynamics: Its coefficients, from `wecscope.hydrodynamics(case)`.

    Returns:
        The run, with its `mean_power` (W), `peaks`, `overruns_per_hour`, `share_of_optimum` and `time_series()`.
    """
    setup = SimulationSetup.of(case, hydrodynamics)
    return run_controller(setup, chosen_controller(setup))


def on_both_hulls(case: Case, hydrodynamics: Hydrodynamics) -> Iterator[Run]:
    """Run the case's controller on the linear hull, and then on the nonlinear one if the device has that."""
    yield simulate(case.replace({"simulation.hydrodynamics": "linear"}), hydrodynamics)
    if can_be_nonlinear(case.device):
        yield simulate(case.replace({"simulation.hydrodynamics": "nonlinear"}), hydrodynamics)


def controllers_for(setup: SimulationSetup) -> list[str]:
    """Give those that are compared. A locked take-off absorbs nothing, and is among them only if it was chosen."""
    names = [name for name in CONTROLLERS if not _why_not(setup, name)]
    return [name for name in names if name != "locked" or setup.case.simulation.controller == name]


def chosen_controller(setup: SimulationSetup) -> str:
    name = setup.case.simulation.controller or ("fixed" if setup.is_still else "shape")
    fault = _why_not(setup, name)
    if fault:
        raise CaseError({"simulation.controller": fault})
    return name


def _why_not(setup: SimulationSetup, name: str) -> str:
    case = setup.case
    if setup.is_still:
        return "" if name == "fixed" else "In still water the take-off is idle, or has your own gains. Leave this out."
    if name == "dp" and not is_one_oscillator(case.device):
        return "Dynamic programming needs the two states of a lumped oscillator."
    if name == "latching" and len(case.device.ptos) > 1:
        return "Latching holds and releases one take-off, and this device has several."
    if name == "fixed" and not case.pto.has_gains:
        return "Give your own gains first: pto.damping, pto.stiffness or both."
    return ""


def run_controller(setup: SimulationSetup, name: str, keep: bool = False) -> Run:
    """With `keep`, even a long run keeps its signals."""
    start = time.perf_counter()
    if name in _LOOKING_AHEAD:
        setup.check_plans()
    if setup.is_still and not setup.release:
        raise CaseError({"simulation.initial_position": "In still water, a device that starts at rest never moves."})
    control = CONTROLLERS[name](setup)
    try:
        outcome = run_until_settled(setup, control, keep)
    except UnstableError as error:
        if name == "causal":
            raise thrown_out(setup.case, name, error) from error
        if name == "fixed" or setup.plant.details.lag:
            raise unstable_gains(setup.case, error) from error
        fault = f"{error} The controller's linear model does not hold so far from rest. Limit the motion."
        raise CaseError({"pto.stroke_max": fault}) from error
    return Run(name, setup, control, outcome, time.perf_counter() - start)
