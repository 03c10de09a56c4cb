"""The plant against published results, closed forms and the frequency domain."""

import numpy as np
import pytest
from pytest import approx
from support import published
from support.cases import on_linear_hull, oscillator, simulated, solved
from support.convergence import in_small_waves
from support.samples import SAMPLES, needs_samples

from wecscope.core import Case, CaseError, preset
from wecscope.core.case.still_water import decay_case

FLOAT_ON_SPAR = {
    "float_outer_radius": 10,
    "float_inner_radius": 3.2,
    "float_draft": 3,
    "spar_radius": 3,
    "spar_draft": 30,
}
NARROW_MOONPOOL = Case(device={"kind": "two_body", **FLOAT_ON_SPAR}, sea={"kind": "bretschneider", "hs": 1, "tp": 6})


@pytest.mark.parametrize("height", published.DROPS)
def test_a_dropped_sphere_turns_where_task_10s_cfd_does(height):
    decay = simulated(published.dropped_sphere(height)).decay
    assert approx(np.array(published.DROPS[height]), rel=0.012) == np.array([decay.times[:2], decay.peaks[:2]]).T


@pytest.mark.parametrize("period", published.STEEP_WAVES)
def test_a_sphere_in_a_steep_wave_moves_as_in_task_10s_nonlinear_codes(period):
    amplitude, _, expected = published.STEEP_WAVES[period]
    run = simulated(published.sphere_in_steep_wave(period))
    assert np.ptp(run.trace.positions[0, run.measured_from :]) / 2 / amplitude == approx(expected, rel=0.05)


def test_the_preset_rm3_gives_the_power_of_wec_sims_example():
    device = dict(preset("rm3").device)
    assert simulated(published.wec_sim_example(device)).mean_power == approx(published.WEC_SIM_RM3, rel=0.05)


@needs_samples
def test_wec_sims_own_coefficients_give_the_power_of_its_example():
    device = {
        "kind": "imported",
        "file": SAMPLES / "bem/rm3/wamit/rm3.out",
        "modes": [3, 9],
        "mass": published.RM3_MASSES,
    }
    assert simulated(published.wec_sim_example(device)).mean_power == approx(published.WEC_SIM_RM3, rel=0.05)


@pytest.mark.parametrize("name", ["buoy", "rs10", "two-body", "rm3", "three-tethers", "flap", "tethered", "array"])
def test_in_small_waves_the_nonlinear_hull_gives_the_frequency_domains_power(name):
    case = in_small_waves(name)
    run = simulated(case, "fixed")
    assert run.mean_power == approx(solved(on_linear_hull(case)).fixed_power, rel=0.005)


@pytest.mark.parametrize("case", [preset(), preset("wavebot"), preset("two-body"), NARROW_MOONPOOL])
def test_the_model_of_radiation_is_stable_and_close_and_the_device_passive(case):
    plant = simulated(case, "locked").setup.plant
    model = plant.radiation
    damping = model.impedance(np.geomspace(1e-3, 1e3, 20_000)).real + plant.system.friction
    assert np.linalg.eigvals(model.a).real.max() < 0
    assert np.linalg.eigvalsh((damping + damping.mT) / 2).min() >= 0
    assert model.power_error < 0.01


def test_a_moonpools_spike_does_not_spoil_the_plant():
    case = on_linear_hull(NARROW_MOONPOOL).replace({"pto.damping": 1e6})
    assert simulated(case, "fixed").mean_power == approx(solved(case).fixed_power, rel=0.01)


@needs_samples
@pytest.mark.parametrize("path", ["capytaine_2.3.1/rm3_hydrodynamics.nc", "wamit/rm3.out", "nemoh_2.3", "nemoh_3.0.2"])
def test_noisy_coefficients_get_as_many_states_as_their_power_needs(path):
    device = {"kind": "imported", "file": SAMPLES / "bem/rm3" / path, "modes": [3, 9], "mass": [744e3, 909e3]}
    case = Case(device=device | {"stiffness": [2.87e6, 2.84e5]}, pto={"damping": 2e6})
    run = simulated(case, "fixed")
    assert run.mean_power == approx(solved(case).fixed_power, rel=0.01)
    assert run.setup.plant.power_error < 0.01


def test_the_decay_of_an_oscillator_has_its_period_and_damping_ratio():
    decay = simulated(decay_case(oscillator(damping=2e4)), initial_position=-0.3).decay
    ratio = 3e4 / (2 * np.sqrt(3e5 * 1e5))
    period = 2 * np.pi / np.sqrt(3 * (1 - ratio**2))
    assert (decay.period, decay.damping_ratio) == approx((period, ratio), rel=1e-3)
    assert decay.peaks[0] == approx(0.3 * np.exp(-np.pi * ratio / np.sqrt(1 - ratio**2)), rel=1e-3)


def test_a_device_that_creeps_back_has_no_period():
    decay = simulated(decay_case(oscillator(damping=2e6))).decay
    assert (decay.times, decay.period, decay.damping_ratio) == ([], None, None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"simulation.controller": "mpc"}, "In still water the take-off is idle"),
        ({"simulation.initial_position": 0}, "never moves"),
        ({"device.stiffness": 0}, "Nothing pulls this device back"),
    ],
)
def test_a_decay_test_that_makes_no_sense_is_refused(changes, message):
    with pytest.raises(CaseError, match=message):
        simulated(decay_case(oscillator()).replace(changes))


def test_still_water_has_no_optimum():
    with pytest.raises(CaseError, match="no waves to absorb"):
        solved(decay_case(preset()))


def test_a_decay_test_starts_clear_of_the_end_stops():
    stopped = preset().replace({"pto.stroke_max": 0.2, "pto.end_stop_stiffness": 1e8})
    run = simulated(decay_case(stopped), "fixed")
    assert run.end_stop_force == 0
    assert run.decay.period == approx(simulated(decay_case(preset()), "fixed").decay.period, rel=0.005)
