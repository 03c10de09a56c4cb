"""Every tab and kind of case, in each window: nothing is clipped or overprinted, and nothing is logged."""

import pytest

from wecscope.core.case.presets import PRESETS

SCREENS = [
    {"view.tab": "explore"},
    *({"view.tab": "limits", "view.part": part} for part in ("controllers", "sizing", "certainty", "record", "wire")),
    {"view.tab": "hull"},
    *({"view.tab": "site", "view.part": part} for part in ("year", "cost")),
    *({"view.tab": tab, "view.part": ""} for tab in ("studies", "realtime", "array", "compare")),
]
FOUR_LIMITS = {"pto.velocity_max": 1.3, "pto.submergence_max": 1.9, "pto.loss": 1e-7}
CASES = {name: {"preset": name} for name in PRESETS} | {
    "drag": {"device.drag_coefficient": 1, "pto.loss": 1e-7},
    "four limits": FOUR_LIMITS,
    "own gains": {"pto.damping": 3e5, "pto.stiffness": -1e5},
    "generator": {"generator": "suggested", "pto.efficiency": 0.9, "pto.power_max": 4e5, "drivetrain.speed_max": 170},
    "infeasible": {"pto.force_max": 5e4},
}
SEEN = {
    "buoy": SCREENS,
    "flap": [SCREENS[index] for index in (2, 6, 7, 9)],
    "generator": [SCREENS[index] for index in (0, 1)],
    "infeasible": [SCREENS[index] for index in (0, 1, 4)],
    "own gains": [SCREENS[index] for index in (0, 1, 3, 7)],
    "array": [SCREENS[index] for index in (1, 6)],
    "two-body": [SCREENS[index] for index in (1, 6, 10)],
    "three-tethers": [SCREENS[index] for index in (1, 6)],
    "simple-model": [SCREENS[index] for index in (6, 10)],
}
"""Each case on the screens that it changes."""
QUICKLY = {"study.steps": 3, "study.designs": 20, "site.waves": 100, "sea.duration": 200}
FEW_HARMONICS = {"numerics.harmonics": 30}
FEW_SEA_STATES = "Hs/Te,6.5,8.5\n1.25,40,10\n2.25,20,5\n"


LAPTOP, DESK, PHONE = (1280, 720), (1440, 900), (390, 844)


def faults_at(dashboard, sizes):
    faults = []
    for width, height in sizes:
        dashboard.page.set_viewport_size({"width": width, "height": height})
        dashboard.page.wait_for_timeout(150)  # A panel that has just changed is measured, and drawn again.
        dashboard.settle()
        faults += [f"at {width}: {fault}" for fault in dashboard.clipped()]
    return faults


def faults_on(dashboard, screens, sizes=(LAPTOP,)):
    faults = []
    for screen in screens:
        dashboard.set(screen)
        dashboard.finish_jobs()
        faults += [f"{screen} {fault}" for fault in faults_at(dashboard, sizes)]
    return faults


FRAME_SIZES = """Object.fromEntries(
  [...document.querySelectorAll("[data-plot]")]
    .filter((frame) => frame.clientWidth)
    .map((frame) => [frame.dataset.plot, [frame.clientWidth, frame.clientHeight]])
)"""


def test_the_page_rests_only_when_a_new_tab_is_drawn_at_its_own_sizes(dashboard):
    dashboard.set({"view.tab": "hull", "sea.kind": "regular"})
    dashboard.finish_jobs(as_built=True)
    sent_before_rest = dashboard.page.evaluate(
        """() => new Promise((resolve) => {
          const send = window.fetch;
          let sizes = null;
          window.fetch = (path, options) => {
            if (path === "api/view") sizes = JSON.parse(options.body).sizes;
            return send(path, options);
          };
          const observer = new MutationObserver(() => {
            if (document.body.dataset.busy === "true") return;
            observer.disconnect();
            window.fetch = send;
            resolve(sizes);
          });
          observer.observe(document.body, { attributeFilter: ["data-busy"] });
          wecscope.session.set({ "view.tab": "explore" });
        })"""
    )
    assert "plane" in sent_before_rest
    assert sent_before_rest == dashboard.page.evaluate(FRAME_SIZES)


@pytest.mark.slow
def test_panels_that_shrink_under_a_held_slider_are_drawn_again_on_release(dashboard):
    page = dashboard.page
    dashboard.set({"sea.kind": "regular"})
    slider = page.locator('[data-slider="pto.force_max"]')
    share = slider.evaluate("(input) => input.value / input.max")
    slider.hover(position={"x": 7 + share * (slider.bounding_box()["width"] - 14), "y": 4})
    dashboard.finish_jobs(as_built=True)
    before = page.evaluate(FRAME_SIZES)

    page.mouse.down()  # On the thumb, so that no new job keeps the page asking.
    page.set_viewport_size({"width": 1440, "height": 800})
    page.wait_for_timeout(500)  # Long enough for any request that the new size sets off.
    assert page.evaluate("wecscope.session.state().jobs") == []
    with page.expect_request("**/api/view", timeout=5000) as asked:
        page.mouse.up()
    assert asked.value.post_data_json["sizes"] == page.evaluate(FRAME_SIZES) != before


def test_cut_and_overprinted_text_is_found(dashboard):
    spoiled = {
        ".tile .value": ("white-space: nowrap; letter-spacing: 40px", "is cut off"),
        "#plane-basis": ("margin-top: -20px", "overprints"),
        "#verdict": ("min-width: 2000px", "scrolls sideways"),
    }
    for selector, (style, fault) in spoiled.items():
        element = dashboard.page.locator(selector).first
        element.evaluate("(element, style) => { element.style.cssText = style; }", style)
        assert fault in " ".join(dashboard.clipped())
        element.evaluate("(element) => { element.style.cssText = ''; }")


@pytest.mark.slow
def test_six_pins_presenting_and_a_phone(dashboard):
    dashboard.set({"preset": "wavebot"})
    for number in range(6):
        dashboard.set({"pto.force_max": 500 + 100 * number, "pins.add": f"A rather long name for design {number}"})
    dashboard.set({"pto.force_max": 1234})
    faults = faults_on(dashboard, [SCREENS[0], SCREENS[-1]], (DESK, LAPTOP, PHONE))
    assert all(dashboard.page.get_by_label(f"Remove {letter}").is_visible() for letter in "ABCDEF")
    dashboard.set({"pins.clear": True, "array.layout": "pair", "view.against": "heading"})
    crowded = [SCREENS[index] for index in (0, 1, 10, 11)]
    faults += faults_on(dashboard, crowded, (PHONE,))
    dashboard.set({"view.present": "on"})
    faults += faults_on(dashboard, crowded, (DESK, LAPTOP))
    assert not faults, "; ".join(faults)


@pytest.mark.parametrize("name", ["drag", "four limits", "wavebot", "flap"])
@pytest.mark.slow
def test_the_crowded_screens(dashboard, name):
    dashboard.set(CASES[name] | {"sea.duration": 300})
    assert not (faults := faults_on(dashboard, SCREENS[:2])), "; ".join(faults)


@pytest.mark.slow
def test_every_preset(dashboard):
    faults = []
    for name in PRESETS:
        dashboard.set({"preset": name, "view.tab": "explore"})
        dashboard.wait_until("() => !document.querySelector('#main.stale')", 120)
        faults += [f"{name} {fault}" for fault in faults_at(dashboard, (DESK, LAPTOP, PHONE))]
    faults += faults_on(dashboard, [{"preset": "case-c", "study.designs": 20}], (DESK, LAPTOP, PHONE))
    assert not faults, "; ".join(faults)


@pytest.mark.slow
@pytest.mark.parametrize("name", SEEN)
def test_every_screen(dashboard, name, tmp_path):
    (tmp_path / "site.csv").write_text(FEW_SEA_STATES)
    dashboard.set(CASES[name] | QUICKLY | ({} if name in ("flap", "simple-model") else FEW_HARMONICS))
    dashboard.upload("Open", tmp_path / "site.csv")
    dashboard.wait_until("() => wecscope.session.state().view.tab === 'site'")
    assert not (faults := faults_on(dashboard, SEEN[name])), "; ".join(faults)


@pytest.mark.slow
def test_switching_presets_and_tabs_quickly_logs_nothing(dashboard):
    for name in ("wavebot", "flap", "two-body", "thesis-6.8", "buoy"):
        for screen in ({"preset": name}, *SCREENS[:2], SCREENS[6], SCREENS[-1]):
            dashboard.page.evaluate("(changes) => wecscope.session.set(changes)", screen)
            dashboard.page.wait_for_timeout(90)
    dashboard.settle()
    assert dashboard.errors == []
