import csv

import numpy as np
import pytest
from pytest import approx
from scipy.stats import weibull_min
from support.cases import solved

from wecscope.cache import hydrodynamics
from wecscope.core import CaseError, assess_site, preset, rate_limit, sam_power_matrix
from wecscope.core.case.attachment import Attachment
from wecscope.core.site.energy import SiteEnergy
from wecscope.core.site.scatter import scatter_of
from wecscope.core.waves.climates import CLIMATES

TABLE = Attachment("site.csv", b"Hs/Te,6.5,8.5\n1.25,40,10\n2.25,20,5\n7.25,0,5\n")
CASE = preset().replace({"site.file": TABLE, "numerics.harmonics": 24})


@pytest.fixture(scope="module")
def energy():
    return assess_site(CASE, hydrodynamics(CASE))


def test_the_year_is_the_weighted_sum_and_infeasible_hours_are_kept(energy):
    states = [(1.25, 6.5, 40), (1.25, 8.5, 10), (2.25, 6.5, 20), (2.25, 8.5, 5), (7.25, 8.5, 5)]
    found = [(solved(CASE.replace({"sea.hs": hs, "sea.te": te})), weight / 80) for hs, te, weight in states]
    assert [solution.status for solution, _ in found] == ["optimal"] * 4 + ["infeasible"]
    summary = energy.summary()
    assert summary["mean_power"] == approx(sum((each.mean_power or 0) * share for each, share in found), rel=1e-3)
    assert summary["annual_energy_mwh"] == approx(summary["mean_power"] * 8766e-6)
    assert summary["infeasible_hours"] == approx(8766 * 5 / 80)
    deep_water = sum(1025 * 9.81**2 / (64 * np.pi) * hs**2 * te * weight / 80 for hs, te, weight in states)
    assert summary["mean_wave_power"] == approx(deep_water, rel=0.02)
    optimum, pi, damper = (each["mean_power"] for each in summary["controllers"].values())
    assert optimum > pi >= damper > 0


def test_a_rating_caps_each_sea_state_and_a_cut_out_parks_it(energy):
    capped = SiteEnergy(CASE.replace({"site.rated_power": 1e3, "site.cut_out_hs": 2}), energy.states).summary()
    assert (capped["mean_power"], capped["capacity_factor"]) == approx((1e3 * 50 / 80, 50 / 80))
    assert (capped["infeasible_hours"], capped["cut_out_hours"]) == approx((0, 8766 * 30 / 80))


def test_each_point_against_a_limit_is_that_design_s_year():
    curve = rate_limit(CASE, hydrodynamics(CASE), "stroke")
    for index in (1, -2):
        sized = assess_site(CASE.replace({"pto.stroke_max": curve.limit[index]}), hydrodynamics(CASE)).totals()
        assert curve.annual_energy_mwh[index] == approx(sized["annual_energy_mwh"], rel=2e-3)
        assert curve.infeasible_hours[index] == approx(sized["infeasible_hours"])


def test_sams_layout_has_kilowatts_on_its_own_grid(energy):
    header, *rows = csv.reader(sam_power_matrix(CASE, hydrodynamics(CASE)).splitlines())
    assert (header[:2], header[-1], rows[0][0], rows[-1][0]) == (["Hs/Te", "0.5"], "20.5", "0.25", "9.75")
    assert float(rows[4][7]) == approx(energy.power()[2] / 1e3)


def test_gathering_records_into_cells_keeps_their_wave_power():
    random = np.random.default_rng(1)
    hs, te = random.weibull(2, 3000).round(2) * 2 + 0.1, random.lognormal(2, 0.2, 3000).round(2)
    text = "Hm0,Te\n" + "".join(f"{a:.2f},{b}\n" for a, b in zip(hs, te, strict=True))
    scatter = scatter_of(CASE.replace({"site.file": Attachment("a.csv", text.encode())}).site.sea_states)
    assert len(scatter.hs) < 300
    assert scatter.share @ (scatter.hs**2 * scatter.period) == approx(np.mean(hs**2 * te))


def test_a_period_of_unknown_kind_is_asked_for():
    unlabelled = {"site.file": Attachment("a.csv", b",6,8\n1,1,2\n2,3,4\n")}
    with pytest.raises(CaseError, match=r"site.period: .*te or tp"):
        CASE.replace(unlabelled)
    assert CASE.replace(unlabelled | {"site.period": "Tp"}).site.period_kind == "tp"


@pytest.mark.parametrize("climate", CLIMATES.values(), ids=CLIMATES)
def test_a_synthetic_climate_follows_its_stated_distribution(climate):
    states = climate.sea_states
    assert states.weight.sum() == approx(1, abs=0.005)
    assert states.weight @ states.hs == approx(weibull_min(climate.shape, scale=climate.scale).mean(), rel=0.015)
