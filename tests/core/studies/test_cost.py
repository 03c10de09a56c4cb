"""The cost of energy against RM3's table and PySAM, built-in sites, seasons, and the files for SAM."""

import io

import numpy as np
import pytest
from PySAM import Lcoefcr, MhkWave, WaveFileReader
from pytest import approx

from wecscope.cache import hydrodynamics
from wecscope.core import Case, CaseError, assess_site, preset, run_study, sam_power_matrix, sam_resource
from wecscope.core.case.climates import REAL_SITES
from wecscope.core.io.attachment import Attachment
from wecscope.core.io.recognise import read
from wecscope.core.studies.site.cost import CostOfEnergy
from wecscope.core.studies.site.scatter import site_scatter

CASE = Case(
    pto={"force_max": 1e6},
    numerics={"harmonics": 40},
    site={
        "file": Attachment("site.csv", b"Hs/Te,7,9,11\n1.5,20,30,10\n2.5,10,20,10\n"),
        "waves": 300,
        "controllers": "optimum",
    },
)
RM3 = Case(device={"kind": "lumped", "mass": 1613 * 1025, "damping": 1, "stiffness": 1}, pto={"force_max": 2e6})
RM3_YEAR = {"annual_energy_mwh": 85.9 * 8.766, "generator_rating": 286e3, "peak_stroke": 2}


def year(case):
    return assess_site(case, hydrodynamics(case))


@pytest.mark.parametrize(
    ("devices", "capital", "cost"), [(1, 17e6, 4.48), (10, 61e6, 1.45), (50, 207e6, 0.85), (100, 390e6, 0.76)]
)
def test_the_rough_model_gives_the_table_of_rm3(devices, capital, cost):
    found = CostOfEnergy(RM3.replace({"cost.farm_size": devices}), RM3_YEAR, RM3.device.mass)
    assert (devices * found.capital, found.value) == (approx(capital), approx(cost, rel=0.012))


@pytest.mark.parametrize("seed", range(5))
def test_the_arithmetic_is_that_of_sam(seed):
    capital, operating, rate, working, sent = np.random.default_rng(seed).uniform(0.1, 1, 5) * [1e7, 1e6, 0.2, 1, 1]
    table = {"capital": capital, "operating": operating, "fixed_charge_rate": rate}
    found = CostOfEnergy(Case(cost=table | {"availability": working, "transmission_efficiency": sent}), RM3_YEAR)
    sam = Lcoefcr.new()
    sam.SimpleLCOE.assign(
        {"annual_energy": 1e3 * RM3_YEAR["annual_energy_mwh"] * working * sent, "variable_operating_cost": 0}
        | {"capital_cost": capital, "fixed_operating_cost": operating, "fixed_charge_rate": rate}
    )
    sam.execute()
    assert found.value == approx(sam.Outputs.lcoe_fcr)
    for key in ("capital", "operating", "fixed_charge_rate"):
        changed = CostOfEnergy(found.case.replace({f"cost.{key}": 1.2 * table[key]}), RM3_YEAR)
        assert found.sensitivities()[key][1] == approx(changed.value)


def test_costs_are_arithmetic_over_keys_and_results():
    costs = {"structure": "1000 * volume + 10 * radius", "takeoff": "2 * rough", "balance": "1.5 M$"}
    plain, own = year(CASE), year(CASE.replace({f"cost.{key}": text for key, text in costs.items()}))
    expected = plain.cost().parts | {"structure": 1000 * np.pi * 150 + 50, "balance": 1.5e6}
    assert own.cost().parts == approx(expected | {"takeoff": 2 * expected["takeoff"]}, rel=1e-6)
    assert own.summary()["rough_cost_parts"] == ["takeoff", "operating"]
    negative = year(CASE.replace({"cost.capital": "1 - volume"}))
    assert (negative.summary()["cost_of_energy"], negative.warnings[0].title) == (None, "There is no cost of energy")


@pytest.mark.parametrize(
    ("costs", "fault"),
    [
        ({"capital": "2 * volum"}, "cost.capital.*Did you mean volume"),
        ({"capital": "__import__('os')"}, "not allowed"),
        ({"capital": "yaw"}, r"Choose from rough, [^.]*\.$"),
        ({"operating": "0.02 * structure"}, "cost.operating.*cannot refer to another"),
        ({"operating": -1}, "between zero"),
        ({"capital": 1, "structure": 1}, "not both"),
    ],
)
def test_faulty_costs_are_refused_at_their_key(costs, fault):
    with pytest.raises(CaseError, match=fault):
        year(CASE.replace({f"cost.{key}": value for key, value in costs.items()}))


def test_each_device_of_an_array_pays_for_its_own_share():
    pair = CostOfEnergy(CASE.replace({"array.layout": "pair"}), {key: 2 * each for key, each in RM3_YEAR.items()})
    alone = CostOfEnergy(CASE, RM3_YEAR | {"peak_stroke": 4})
    assert (pair.parts, pair.value) == (approx(alone.parts), approx(alone.value))


def test_a_study_finds_the_force_of_least_cost():
    study = {"study.vary": {"pto.force_max": [2e4, 2e7]}, "study.minimise": "cost_of_energy", "study.steps": 4}
    outcome = run_study(CASE.replace(study | {"study.method": "sweep"}), hydrodynamics)
    assert 0 < outcome.best < 3
    assert outcome.objectives[outcome.best, 0] == approx(year(CASE.replace(outcome.changes(outcome.best))).cost().value)
    assert "The costs are rough" in [each.title for each in outcome.warnings]


@pytest.mark.parametrize(
    ("name", "published"), {"PacWave South": 40.7, "pacwave-north": 37, "humboldt": 32.2, "calwave": 39.9}.items()
)
def test_built_in_sites_have_about_their_published_wave_power_and_merging_keeps_it(name, published):
    case = Case(site={"climate": name})
    whole, merged = site_scatter(case.site), site_scatter(case.replace({"site.merge": 3}).site)
    power = [0.4906 * each.share @ (each.hs**2 * each.period) for each in (whole, merged)]
    assert power == approx([published] * 2, rel=0.18)  # The published ones are at the sites' own depths.
    assert power[0] == approx(power[1])
    assert len(merged.hs) < len(whole.hs) / 3


def test_a_case_without_a_site_keeps_its_synthetic_one():
    assert preset().site.sea_states.format == "Synthetic climate"
    assert len(REAL_SITES) == 5


def record(first, last):
    days = np.arange(first, last, dtype="datetime64[D]")
    lines = [f"{day},{2 if day.month in (12, 1, 2) else 1},8" for day in days.tolist()]
    return CASE.replace({"site.file": Attachment("buoy.csv", "\n".join(["time,Hs,Te", *lines]).encode())})


def test_a_record_says_what_it_covers():
    assert "31 days from 2020-08-01 to 2020-08-31, mostly in Aug" in str(year(record("2020-08", "2020-09")).warnings[0])
    found = year(record("2019-01", "2022-02"))
    months, years = found.power_by("month"), found.power_by("year")
    assert "record" not in str(found.warnings)
    assert (len(months), list(years)) == (12, ["2019", "2020", "2021", "2022*"])
    assert months["Jan"] == approx(years["2022*"])
    assert years["2019"] == approx((90 * months["Jan"] + 275 * months["Jul"]) / 365)


def test_each_month_weighs_as_in_a_year_however_often_it_was_measured():
    energies = [year(record("2019-01", last)).totals()["annual_energy_mwh"] for last in ("2020-01", "2020-03")]
    assert energies[1] == approx(energies[0], rel=1e-6)


def read_by_sam(resource, folder):
    (folder / "resource.csv").write_text(resource)
    reader = WaveFileReader.new()
    reader.WeatherReader.wave_resource_model_choice = 0
    reader.WeatherReader.wave_resource_filename = str(folder / "resource.csv")
    reader.execute()
    return reader.Outputs.export()


def test_sam_reads_a_real_site(tmp_path):
    outputs = read_by_sam(sam_resource(Case(site={"climate": "humboldt"})), tmp_path)
    assert np.sum(np.array(outputs["wave_resource_matrix"])[1:, 1:]) == approx(100)
    assert outputs["average_power_flux"] == approx(32.2, rel=0.18)  # The published one is at the site's own depth.


@pytest.mark.slow
@pytest.mark.parametrize("case", [CASE, record("2019-01", "2020-03")], ids=["coarser bins", "series"])
def test_sam_gets_our_annual_energy(case, tmp_path):
    power = np.nan_to_num(np.genfromtxt(io.StringIO(sam_power_matrix(case, hydrodynamics(case))), delimiter=","))
    resource = sam_resource(case)
    assert (power[1:, 9:] > 0).all()
    assert read(Attachment("resource.csv", resource.encode())).weight.sum() == approx(100)
    sam = MhkWave.new()
    losses = dict.fromkeys(["additional", "array_spacing", "downtime", "resource_overprediction", "transmission"], 0)
    sam.MHKWave.assign(
        {
            "wave_power_matrix": power.tolist(),
            "wave_resource_matrix": read_by_sam(resource, tmp_path)["wave_resource_matrix"],
        }
        | {"wave_resource_model_choice": 0, "number_devices": 1, "device_rated_power": 1e4, "system_capacity": 1e4}
        | {f"loss_{name}": value for name, value in losses.items()}
    )
    sam.execute()
    in_sams_year = year(case).totals()["annual_energy_mwh"] * 8760 / 8766
    assert sam.Outputs.annual_energy / 1e3 == approx(in_sams_year, rel=1e-5)
