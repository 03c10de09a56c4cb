"""What a user should know before believing a run."""

from collections.abc import Iterator

from wecscope.core.analysis.as_built.assessment import failure_warnings
from wecscope.core.analysis.plant_validity import shape_warnings, wetting_warnings
from wecscope.core.analysis.validity import model_warnings
from wecscope.core.base.errors import ModelWarning
from wecscope.core.base.units import format_quantity, format_share
from wecscope.core.causal.controller import Causal
from wecscope.core.hydro.coefficients import MAX_DOUBT
from wecscope.core.model.radiation import MOST_POWER_ERROR
from wecscope.core.model.terms import Terms
from wecscope.core.realtime.benchmark import benchmark_of
from wecscope.core.realtime.loop import Constant, Control
from wecscope.core.realtime.settling import Outcome
from wecscope.core.realtime.setup import SimulationSetup
from wecscope.core.realtime.tally import POWER_LIMITS

NOTABLE_OVERSHOOT = 0.005
_NOTABLE_DRIFT = 0.03


def limit_word(name: str, terms: Terms) -> str:
    return POWER_LIMITS.get(name) or terms.word(name)


def own_warnings(setup: SimulationSetup, outcome: Outcome, control: Control) -> Iterator[ModelWarning]:
    """Give those of one controller, with the state of the hull first."""
    tally = outcome.settled
    terms = setup.case.terms
    yield from wetting_warnings(setup.case, tally.wetting)
    for name, share in tally.overshoots.items():
        if share <= NOTABLE_OVERSHOOT or setup.is_still:
            continue
        detail = f"It was exceeded by {format_share(share)}, so this run is not within the limits."
        if name == "tension":
            yield ModelWarning("A line went slack", "The snap when it tightens again is not modelled.")
        elif name == "stroke" and tally.end_stop_force:
            force = format_quantity(tally.end_stop_force, terms.of("force"))
            yield ModelWarning(
                "The end stop was hit", f"It gave way by {format_share(share)} of the limit, and took {force}."
            )
        else:
            yield ModelWarning(f"The {limit_word(name, terms)} limit was not held", detail)
    is_causal = isinstance(control, Causal)
    is_planned = not (is_causal or isinstance(control, Constant))
    if is_causal:
        yield from failure_warnings(outcome.loop.failures)
    elif outcome.loop.failures:
        detail = f"In {outcome.loop.failures} updates the solver failed, so the last plan or a damper was used."
        yield ModelWarning("Some plans failed", detail)
    is_noisy = is_causal or (is_planned and setup.case.simulation.prediction_error)
    if outcome.drift > _NOTABLE_DRIFT and not is_noisy:
        advice = "The device is too lightly damped to settle." if setup.goes_on else "Leave the duration automatic."
        detail = f"It changed by {format_share(outcome.drift)} while the waves came back to where they were."
        yield ModelWarning("The motion has not settled", f"{detail} {advice}")
    if is_planned and not setup.record.is_convex:
        detail = "They only push less to allow for it. The drive then clips any power beyond its limit."
        yield ModelWarning("Plans do not model the converter", detail)


def shared_warnings(setup: SimulationSetup) -> Iterator[ModelWarning]:
    """Give those that hold for every controller."""
    plant = setup.plant
    if not (setup.is_still or setup.has_endless_waves):
        yield from _of_waves(setup)
    if plant.power_error > MOST_POWER_ERROR or plant.radiation_error > 2 * MAX_DOUBT:
        detail = (
            f"No model fits them closely. The best moves a damper's power by {format_share(plant.power_error)}, "
            f"and the radiated power by {format_share(plant.radiation_error)}."
        )
        yield ModelWarning("The radiation's coefficients are noisy", detail)
    yield from shape_warnings(setup.case)


def case_warnings(setup: SimulationSetup) -> list[ModelWarning]:
    """Give those of the sea and the hull, which `solve` has too."""
    if setup.is_still:
        return setup.case.device.warnings_in(setup.case.water, setup.hydrodynamics.mesh_refinement)
    return model_warnings(setup.case, setup.record, None)


def benchmark_warnings(setup: SimulationSetup) -> list[ModelWarning]:
    benchmark = benchmark_of(setup)
    best = benchmark.response
    coarse = benchmark.global_power
    if not (best and coarse and setup.record.is_bandlimited) or setup.has_own_waves:
        return []
    if best.mean_power <= coarse + MAX_DOUBT * abs(coarse):
        return []
    detail = (
        f"It gives {format_quantity(coarse, 'W')} with the case's {setup.record.harmonics}, and "
        f"{format_quantity(best.mean_power, 'W')} with any number. Shares refer to the latter."
    )
    return [ModelWarning("The optimum gains from more harmonics", detail)]


def _of_waves(setup: SimulationSetup) -> Iterator[ModelWarning]:
    sea = setup.case.sea
    measured = setup.duration - setup.measured_from
    repeat = format_quantity(setup.repeat * setup.step, "s")
    if measured > 1.5 * setup.repeat and sea.is_excerpt and not setup.goes_on:
        why = "Clear numerics.repeat_period for new waves." if sea.is_random else "No more was measured."
        detail = f"The same {repeat} are played again and again, so the peaks are not those of the run's length."
        yield ModelWarning("The sea repeats", f"{detail} {why}")
    if not (setup.covers_whole_periods or setup.has_own_waves):
        detail = (
            f"Its means cover {format_quantity(measured * setup.step, 's')} of a sea that repeats after {repeat}, "
            "so they differ from the sea's. Leave the duration automatic."
        )
        yield ModelWarning("The run is short", detail)
