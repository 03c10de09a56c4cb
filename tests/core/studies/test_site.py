import csv

import numpy as np
import pytest
from pytest import approx
from scipy.stats import weibull_min
from support.cases import solved

from wecscope.cache import hydrodynamics
from wecscope.core import CaseError, Reliability, assess_site, inspect_file, preset, rate_limit, sam_power_matrix
from wecscope.core.analysis.as_built.assessment import judge_as_built
from wecscope.core.analysis.extremes.records import AtConfidence, Records
from wecscope.core.case.climates import SYNTHETIC
from wecscope.core.io.attachment import Attachment
from wecscope.core.studies.site.energy import SiteEnergy
from wecscope.core.studies.site.merging import merging_error
from wecscope.core.studies.site.rating_curves import ratings
from wecscope.core.studies.site.scatter import scatter_of
from wecscope.core.studies.site.states import sea_states

TABLE = Attachment("site.csv", b"Hs/Te,6.5,8.5\n1.25,40,10\n1.75,20,5\n7.25,0,5\n")
CASE = preset().replace({"site.file": TABLE, "numerics.harmonics": 24, "site.waves": 1500})


@pytest.fixture(scope="module")
def energy():
    return assess_site(CASE, hydrodynamics(CASE))


def test_the_year_is_the_weighted_sum_and_infeasible_hours_are_kept(energy):
    states = [(1.25, 6.5, 40), (1.25, 8.5, 10), (1.75, 6.5, 20), (1.75, 8.5, 5), (7.25, 8.5, 5)]
    found = []
    for hs, te, weight in states:
        state = CASE.replace({"sea.hs": hs, "sea.te": te})
        long = {"numerics.harmonics": 1600, "numerics.repeat_period": 400 * state.sea.peak_period}
        found.append((solved(state.replace(long)), weight / 80))
    assert [solution.status for solution, _ in found] == ["optimal"] * 4 + ["infeasible"]
    summary = energy.summary()
    assert summary["mean_power"] == approx(sum((each.mean_power or 0) * share for each, share in found), rel=0.02)
    assert summary["annual_energy_mwh"] == approx(summary["mean_power"] * 8766e-6)
    assert summary["infeasible_hours"] == approx(8766 * 5 / 80)
    deep_water = sum(1025 * 9.81**2 / (64 * np.pi) * hs**2 * te * weight / 80 for hs, te, weight in states)
    assert summary["mean_wave_power"] == approx(deep_water, rel=0.02)
    causal, optimum, passive, pi, damper = (totals["mean_power"] for totals in summary["controllers"].values())
    assert optimum > causal > pi > 0.9 * damper > 0
    assert optimum > passive > damper


def test_a_rating_caps_each_sea_state_and_a_cut_out_parks_it(energy):
    capped = SiteEnergy(CASE.replace({"site.rated_power": 1e3, "site.cut_out_hs": 1.5}), energy.states).summary()
    assert capped["mean_power"] == approx(1e3 * 50 / 80)
    assert (capped["infeasible_hours"], capped["cut_out_hours"]) == approx((0, 8766 * 30 / 80))


@pytest.mark.slow
def test_each_point_against_a_limit_is_that_design_s_year():
    curve = rate_limit(CASE, hydrodynamics(CASE), "stroke")
    for index in (2, -2):
        changes = {"pto.stroke_max": curve.limit[index], "site.controllers": "optimum"}
        sized = assess_site(CASE.replace(changes), hydrodynamics(CASE)).totals()
        assert curve.annual_energy_mwh[index] == approx(sized["annual_energy_mwh"], rel=0.04)
        assert curve.infeasible_hours[index] == approx(sized["infeasible_hours"], abs=300)


@pytest.mark.slow
def test_sams_layout_has_kilowatts_on_its_own_grid(energy):
    case = CASE.replace({"extremes.overruns_per_hour": 10})  # A rate needs no verdict in each of its 300 cells.
    header, *rows = csv.reader(sam_power_matrix(case, hydrodynamics(CASE)).splitlines())
    assert (header[:2], header[-1], rows[0][0], rows[-1][0]) == (["Hs/Te", "0.5"], "20.5", "0.25", "9.75")
    assert float(rows[3][7]) == approx(energy.power()[2] / 1e3, rel=0.06)  # Its waves are other ones.


def test_gathering_records_into_cells_keeps_their_wave_power():
    random = np.random.default_rng(1)
    hs, te = random.weibull(2, 3000).round(2) * 2 + 0.1, random.lognormal(2, 0.2, 3000).round(2)
    text = "Hm0,Te\n" + "".join(f"{a:.2f},{b}\n" for a, b in zip(hs, te, strict=True))
    scatter = scatter_of(CASE.replace({"site.file": Attachment("a.csv", text.encode())}).site.sea_states)
    assert len(scatter.hs) < 300
    assert scatter.share @ (scatter.hs**2 * scatter.period) == approx(np.mean(hs**2 * te))


def test_a_period_of_unknown_kind_is_asked_for():
    unlabelled = {"site.file": Attachment("a.csv", b",6,8\n1,1,2\n2,3,4\n")}
    with pytest.raises(CaseError, match=r"site.period: .*Choose from .te.*tp"):
        CASE.replace(unlabelled)
    assert CASE.replace(unlabelled | {"site.period": "Tp"}).site.period_kind == "tp"


@pytest.mark.parametrize("climate", SYNTHETIC.values(), ids=SYNTHETIC)
def test_a_synthetic_climate_follows_its_stated_distribution(climate):
    states = climate.sea_states
    assert states.weight.sum() == approx(1, abs=0.005)
    assert states.weight @ states.hs == approx(weibull_min(climate.shape, scale=climate.scale).mean(), rel=0.015)


def test_each_sea_state_has_its_own_waves_and_every_design_the_same():
    def phases(case):
        return [np.angle(state.problem()[0].waves.elevation[60:90]) for state in sea_states(case, hydrodynamics(case))]

    own, other = phases(CASE), phases(CASE.replace({"device.mass": 2e5, "pto.force_max": 1e6}))
    assert own[0] != approx(own[1])
    assert own[3] == approx(other[3])


@pytest.mark.slow
def test_the_allowed_rate_decides_what_is_parked():
    case = CASE.replace({"site.file": Attachment("site.csv", b"Hs/Te,7,8\n4.75,1,0\n5.25,0,0\n"), "site.waves": 600})
    strict, lenient = (
        assess_site(case.replace({"extremes.overruns_per_hour": rate}), hydrodynamics(case)) for rate in (10, 200)
    )
    assert 20 < strict.matrix("overruns_per_hour")[0] < 120
    assert (strict.totals()["annual_energy_mwh"], lenient.totals()["infeasible_hours"]) == (0, 0)
    assert lenient.peak("force") == approx(4e5, rel=0.01)
    assert lenient.peak("stroke") > 2.5


def test_the_years_fatigue_load_weighs_each_sea_states_damage(energy):
    ranges, share = energy.matrix("equivalent_force_range"), energy.scatter.share
    assert energy.totals()["equivalent_force_range"] ** 3 == approx(share[:4] @ ranges[:4] ** 3)


def test_a_files_own_spectra_are_used():
    hertz = np.arange(0.04, 0.4, 0.01)
    density = 8 * np.exp(-(((hertz - 0.07) / 0.012) ** 2)) + 2 * np.exp(-(((hertz - 0.2) / 0.03) ** 2))
    text = "#YY  MM DD hh mm " + " ".join(f"{each:.4f}" for each in hertz)
    text += "".join(f"\n2020 01 01 0{hour} 00 " + " ".join(f"{each:.2f}" for each in density) for hour in range(2))
    file = Attachment("buoy.txt", text.encode())
    case = preset().replace({"site.file": file, "site.waves": 200, "pto.force_max": None, "pto.stroke_max": None})
    measured = solved(
        case.replace({"sea.kind": "measured", "sea.file": file, "numerics.harmonics": 200}).replace(
            {"numerics.repeat_period": 500}
        )
    )
    own, shaped = (
        assess_site(each, hydrodynamics(case)) for each in (case, case.replace({"site.spectrum": "bretschneider"}))
    )
    assert own.totals()["mean_power"] == approx(measured.mean_power, rel=0.02)
    assert shaped.totals()["mean_power"] != approx(measured.mean_power, rel=0.1)


@pytest.mark.slow
def test_the_annual_energy_moves_little_with_the_seed_and_knows_its_error():
    site = {
        "site.climate": "energetic",
        "site.merge": 5,
        "site.waves": 2000,
        "sea.duration": 1800,
        "site.controllers": "as_built",
    }
    case = preset().replace(site | {"pto.force_max": 1e6, "pto.stroke_max": 2.5})
    years = [assess_site(case.replace({"sea.seed": seed}), hydrodynamics(case)) for seed in (1, 2, 3)]
    for controller in ("optimum", "causal"):
        energies = [year.totals(controller)["annual_energy_mwh"] for year in years]
        assert np.ptp(energies) < 3 * years[0].totals(controller)["annual_energy_error_mwh"] < 0.4 * np.mean(energies)


@pytest.mark.slow
def test_a_sea_state_that_the_grid_misses_gets_the_automatic_one_and_a_warning():
    case = CASE.replace(
        {"site.file": Attachment("site.csv", b"Hs/Te,2,12\n1,10,10\n2,0,1\n"), "numerics.repeat_period": 160}
    )
    assert "The grid under numerics is not used. This holds for 4174 h" in " ".join(
        assess_site(case, hydrodynamics(case)).summary()["warnings"]
    )


def test_infeasible_hours_are_a_warning_and_the_table_has_the_shares(energy):
    assert "548 h a year" in str(energy.warnings[0])
    first = next(csv.DictReader(energy.to_csv().splitlines()))
    assert float(first["occurrence"]) == approx(1 / 2)


def test_a_sites_table_is_read_back_as_one_site(tmp_path):
    case = preset().replace({"site.climate": "sheltered", "site.merge": 4, "numerics.harmonics": 16, "site.waves": 10})
    case = case.replace({"sea.duration": 300})
    (tmp_path / "site.csv").write_text(assess_site(case, hydrodynamics(case)).to_csv())
    assert inspect_file(tmp_path / "site.csv")["warnings"] == []


def test_a_controller_that_was_not_solved_is_refused_by_name(energy):
    for ask in (energy.totals, energy.power):
        with pytest.raises(CaseError, match=r'no controller "fixed"\. Choose from causal, optimum, passive, pi'):
            ask("fixed")


def test_the_force_limits_tried_for_two_bodies_lie_round_a_usual_rating():
    case = preset("rm3").replace({"device.drag_coefficient": None, "site.climate": "pacwave-south"})
    limits = ratings(case, hydrodynamics(case), "force")
    assert limits[0] < case.pto.force_max < limits[-1] < 15 * case.pto.force_max


def test_the_generator_is_rated_and_costed_by_its_peak_and_not_by_a_cap_on_the_mean(energy):
    capped = SiteEnergy(CASE.replace({"site.rated_power": 3e4}), energy.states)
    totals = capped.totals("causal")
    assert totals["generator_rating"] == totals["peak_power"] > 10 * totals["rated_power"]
    assert totals["capacity_factor"] == approx(totals["mean_power"] / totals["peak_power"])
    assert capped.cost("causal").parts == energy.cost("causal").parts
    limited = SiteEnergy(CASE.replace({"pto.power_max": 2e5}), energy.states)
    assert limited.generator_rating("causal") == 2e5


def test_the_waterfall_leads_from_the_waves_to_what_is_delivered(energy):
    steps = energy.waterfall()
    assert list(steps) == ["resource", "ideal", "controller", "real_hull", "drivetrain", "parked", "delivered"]
    assert steps["resource"] == approx(10 * energy.mean_wave_power * 8766e-6)
    assert steps["drivetrain"] == approx(steps["real_hull"])
    assert steps["parked"] == approx(energy.totals("causal")["annual_energy_mwh"])
    assert steps["delivered"] == approx(0.95 * 0.98 * steps["parked"])


@pytest.mark.slow
@pytest.mark.parametrize("controller", ["causal", "pi"])
def test_a_sea_state_is_parked_just_where_its_own_verdict_does_not_hold(controller):
    heights = [2.0, 2.5, 3.0, 3.5, 4.0]
    table = "Hs,Tp\n" + "".join(f"{hs},8\n" for hs in heights)
    site = {"site.file": Attachment("a.csv", table.encode()), "site.waves": 150, "site.controllers": "as_built"}
    case = preset().replace(site | {"pto.controller": controller, "pto.force_max": 4.5e5, "sea.duration": 1200})
    year = assess_site(case, hydrodynamics(case))
    seas = [case.replace({"sea.hs": hs}) for hs in heights]
    as_built = [judge_as_built(sea, hydrodynamics(case)).holds for sea in seas]
    ideal = [Reliability(1200, 0.9, utilisations(sea), []).status == "holds" for sea in seas]
    assert (~year.infeasible(controller)).tolist() == as_built
    assert (~year.infeasible()).tolist() == ideal
    assert 0 < sum(as_built) < sum(ideal) < len(heights)


def utilisations(case):
    return AtConfidence.of(Records.of(case, hydrodynamics(case))).utilisations


@pytest.mark.parametrize("merge", [2, 3, 4])
def test_the_error_from_merging_is_about_that_of_a_known_power_matrix(merge):
    records = preset().replace({"site.climate": "pacwave-south"}).site.sea_states
    fine = scatter_of(records)
    coarse = scatter_of(records, merge)

    def power(scatter):
        return scatter.hs**1.3 * np.exp(-(np.log(scatter.period / 8) ** 2))

    error = abs(coarse.share @ power(coarse) - fine.share @ power(fine))
    assert merging_error(coarse, records, power(coarse), np.ones(len(coarse.hs))) == approx(error, rel=0.5)
    assert merging_error(fine, records, power(fine), np.ones(len(fine.hs))) == 0
