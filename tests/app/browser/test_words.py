"""Terms explain themselves, and formulas complete their names."""

from playwright.sync_api import expect


def test_a_term_explains_itself_on_hover_and_on_focus(dashboard):
    meaning = dashboard.field("meaning")
    dashboard.field("tiles").get_by_text("Utilisation").hover()
    expect(meaning).to_contain_text("How much of its limits")
    dashboard.page.mouse.move(5, 5)
    expect(meaning).to_be_hidden()
    dashboard.field("tiles").get_by_text("Capture width").focus()
    expect(meaning).to_contain_text("per metre of crest")
    expect(meaning).to_be_in_viewport(ratio=1)
    dashboard.page.keyboard.press("Escape")
    expect(meaning).to_be_hidden()


def test_a_formula_box_lists_and_completes_its_names(dashboard):
    dashboard.set({"preset": "wavebot", "view.tab": "studies", "study.steps": 2, "study.method": "sweep"})
    box = dashboard.field("study.maximise")
    names = dashboard.field("study.maximise-names")
    box.click()
    expect(names).to_contain_text("as_built_power")
    dashboard.page.keyboard.type("mean_p")
    dashboard.page.keyboard.press("Tab")
    dashboard.page.keyboard.type(" / displaced")
    expect(names.get_by_role("option")).to_have_count(1)
    dashboard.page.keyboard.press("ArrowDown")
    dashboard.page.keyboard.press("Enter")
    expect(box).to_have_value("mean_power / volume")
    box.press("Control+Enter")
    dashboard.settle()
    assert dashboard.shown_case().study.maximise == "mean_power / volume"
