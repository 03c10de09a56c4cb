"""Every number names its basis, and no two statements on one basis disagree."""

import json
import random
import re

import numpy as np
import pytest
from support.round_trips import VIEWS, download, draft_of, send, words
from support.statements import by_subject, disagreements, in_report, on_page

from wecscope.app.dashboard.pages import PAGES
from wecscope.app.dashboard.pages.filling import check_bases
from wecscope.cache import hydrodynamics
from wecscope.core import Comparison, assess_reliability, compare, preset, solve
from wecscope.core.case.presets import PRESETS
from wecscope.core.studies.comparison.side_by_side import beyond_doubt

pytestmark = pytest.mark.usefixtures("jobs_at_once", "few_waves")
BRIEFLY = {"sea.duration": 200}
STATING = [
    {"view.tab": "explore"},
    *({"view.controller": name} for name in ("damper", "pi", "passive", "unconstrained")),
    *({"view.tab": "limits", "view.part": part} for part in ("controllers", "certainty")),
    {"view.tab": "compare"},
]
OF_THE_INPUTS = {"hull", "mesh", "statics", "added-mass", "damping", "excitation", "impedance", "response", "sections"}
OF_THE_INPUTS |= {"site-occurrence", "load-storms", "tank-model", "memory", "fitted", "estimates"}


def page_of(case, **changes):
    edits = {key.replace("__", "."): value for key, value in changes.items()}
    return send({"set": edits}, state={"draft": draft_of(case)})


def at_rest(reply):
    return send(state=reply["state"])


def all_stated(case, views=STATING):
    state = {"draft": draft_of(case)}
    replies = [send({"set": view}, state=state) for view in views]
    solution = solve(case, hydrodynamics(case))
    waves = "duration" if case.sea.is_random else solution.basis.waves
    statements = [statement for reply in replies for statement in on_page(reply, waves)]
    unticked = {f"report-{name}": "no" for name in ("sizing", "feasibility", "site", "cost", "loads", "study")}
    unticked |= {"report-realtime": "no", "report-array": "no"}
    return [*statements, *in_report(download("report.html", replies[0]["state"] | {"view": unticked}))]


def seeded_case(seed):
    draw = random.Random(seed)
    limits = {"pto.force_max": round(draw.uniform(1.5e5, 7e5), -3), "pto.stroke_max": round(draw.uniform(0.8, 2), 2)}
    sea = {"sea.seed": seed, "sea.hs": round(draw.uniform(2, 4), 2)}
    if seed % 3 == 0:
        sea = {"sea.kind": "regular", "sea.amplitude": round(draw.uniform(0.7, 1.8), 2), "sea.period": 8}
    return preset().replace(BRIEFLY | limits | sea)


def test_the_same_numbers_stand_on_the_page_in_compare_and_in_the_report():
    case = preset().replace(BRIEFLY | {"pto.force_max": 2e5, "numerics.harmonics": 20})
    statements = all_stated(case, [*STATING, {"view.tab": "limits", "view.part": "sizing"}])
    assert not disagreements(statements)
    places = {subject: set().union(*values.values()) for subject, values in by_subject(statements).items()}
    sample = solve(case, hydrodynamics(case)).basis.waves
    assert places["ideal", sample, "Mean power"] == {"tiles", "rivals", "compare", "report"}
    assert places["damper", sample, "Mean power"] == {"tiles", "rivals", "compare", "report"}
    assert places["as built", "duration", "Mean power"] == {"banner", "loads", "compare", "report"}
    assert places["as built", "duration", "Least force limit"] >= {"sizing-tiles", "needs", "compare", "report"}


@pytest.mark.slow
@pytest.mark.parametrize("name", PRESETS)
def test_no_preset_disagrees_with_itself(name):
    assert not disagreements(all_stated(preset(name).replace(BRIEFLY)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 7))
def test_no_seeded_case_disagrees_with_itself(seed):
    assert not disagreements(all_stated(seeded_case(seed)))


@pytest.mark.parametrize(
    "view", [view for view in VIEWS if view.get("view.tab") not in ("site", "realtime", "studies")]
)
def test_every_panel_with_results_names_its_basis(view):
    props = send({"set": view}, state={"draft": draft_of(preset("wavebot"))})["props"]
    bare = {name.removesuffix("-basis") for name in props if name.endswith("-basis") and not words(props[name])}
    assert bare <= OF_THE_INPUTS


def test_a_panel_that_is_filled_without_its_basis_is_not_sent():
    with pytest.raises(RuntimeError, match="plane was filled without its basis"):
        check_bases(PAGES["explore"], {"plane": {"figure": {}}})


def test_a_sample_that_contradicts_the_verdict_is_explained():
    case = preset().replace(BRIEFLY | {"sea.seed": 7, "pto.force_max": 3.6e5, "extremes.confidence": 0.5})
    case = case.replace({"sea.hs": 1.01 * case.sea.hs / solve(case, hydrodynamics(case)).utilisation})
    assert assess_reliability(case, hydrodynamics(case)).status == "holds"
    props = at_rest(page_of(case))["props"]
    assert "infeasible in this sample" in words(props["tiles"])
    assert "rare wave group" in words(props["verdict-advice"])


def test_a_wave_group_takes_over_the_whole_view_and_the_worst_is_the_worst():
    case = preset().replace(BRIEFLY | {"pto.force_max": 1.5e5})
    worst = max(assess_reliability(case, hydrodynamics(case)).utilisations)
    certainty = page_of(case, view__tab="limits", view__part="certainty")
    changes = certainty["props"]["worst-group"]["children"]["props"]["data-set"]
    props = send({"set": json.loads(changes)}, state=certainty["state"])["props"]
    assert props["verdict-word"]["children"] == "Wave group"
    assert all("wave group at" in words(props[f"{name}-basis"]) for name in ("tiles", "histories"))
    assert float(re.search(r"Utilisation(\d\.\d+)", words(props["tiles"]))[1]) == pytest.approx(worst, rel=0.05)


def test_an_infeasible_case_has_no_power_flow():
    props = page_of(preset("thesis-6.8").replace({"pto.stroke_max": 0.3}), view__tab="limits", view__part="wire")[
        "props"
    ]
    assert not props["cascade"]["figure"]["data"]
    assert "No control" in words(props["usage"])


def test_the_site_speaks_of_the_controller_on_show_and_a_cell_says_what_it_found():
    case = preset().replace(BRIEFLY | {"site.merge": 6, "site.waves": 30, "numerics.harmonics": 12})
    site = page_of(case, view__tab="site", view__controller="damper")
    energy = re.search(r"Annual energy(\S+ \S?Wh)", words(site["props"]["site-tiles"]))[1]
    assert f"Best damper, nonlinear hull: {energy} a year" in words(site["props"]["verdict-sentence"])
    assert not disagreements(on_page(site, "duration"))

    matrix = site["props"]["site-matrix"]["figure"]
    meta = matrix["layout"]["meta"]
    cell = next(cell for row in matrix["data"][0]["customdata"] for cell in row if cell and cell[2] == "runs")
    opened = send({"set": meta["also"] | dict(zip(meta["keys"], cell, strict=True))}, state=site["state"])
    assert "the best damper runs here" in words(opened["props"]["cell"])
    assert words(opened["props"]["tiles-basis"]).startswith("Best damper")
    assert send({"set": {"pto.force_max": 1e5}}, state=opened["state"])["props"]["cell"]["hidden"]


def test_a_change_within_the_error_is_none():
    case = preset("wavebot").replace({"pto.force_max": 500})
    cases = [case, case.replace({"pto.force_max": 501}), case.replace({"pto.force_max": 600})]
    compared = compare(Comparison.of(cases), hydrodynamics)
    _, near, far = compared.columns
    assert compared.change(near, "mean_power") > 0
    assert compared.notable_change(near, "mean_power") == 0
    assert compared.notable_change(far, "mean_power") == compared.change(far, "mean_power") > 0.05


@pytest.mark.parametrize(
    ("before", "after", "is_same"), [(26, 0, False), (26, 1, False), (1, 20, False), (9, 11, True)]
)
def test_counts_of_rare_overruns_are_the_same_only_within_their_scatter(before, after, is_same):
    change = after / before - 1
    notable = beyond_doubt(change, max(after, 1) ** -0.5, before**-0.5)
    assert notable == (0 if is_same else change)


def test_the_map_agrees_with_the_curve_on_which_side_the_design_lies():
    props = page_of(preset().replace(BRIEFLY | {"numerics.harmonics": 20}), view__tab="limits")["props"]
    least = props["force-curve"]["figure"]["data"][0]["x"][1]
    edge = next(trace for trace in props["map"]["figure"]["data"] if trace.get("line", {}).get("width") == 2.5)
    assert np.interp(1.5, edge["y"], edge["x"]) == pytest.approx(least, rel=0.002)
