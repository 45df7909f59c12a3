"""All that a click on a chart does, without a mouse, and in the dark theme."""

import pytest
from playwright.sync_api import expect

from scripts.driver import PATIENCE
from tests.browser.studies import open_on

expect.set_options(timeout=PATIENCE)
GROUND = """plot =>
  plot._fullLayout.map._subplot.map.getStyle()?.layers[0].paint["background-color"]"""


def wait_for_clicks(app, key):
    app.plot(key).and_(app.page.locator('[data-clicks="ground"]')).wait_for()


def test_mark_sites_step_through_plans_and_edit_one(app, town):
    app.page.emulate_media(color_scheme="dark")
    open_on(app, town, "data")
    app.press("Status")
    wait_for_clicks(app, "board")
    app.keys("board", "+", "n", "Enter", "n", "n", "p", "Enter")
    app.see("2 open today")
    expect(app.plot("board").locator(".kbcl-reading")).to_contain_text("<b>Plot</b>")
    app.go_to("Explore")
    app.press("Add")
    app.fill("How many to add", 2)
    app.press("Run")
    app.see("This plan is suggested")
    app.page.wait_for_function(
        "plot => plot.layout.meta.keys.length > 2", arg=app.plot("front").element_handle()
    )
    app.keys("front", "Home", "ArrowRight")
    app.see("Plan 2 of")
    app.press("Edit by hand")
    wait_for_clicks(app, "map")
    app.keys("map", "n", "Enter")
    app.see("This plan has 3 sites")
    app.see("than this search could")  # since the westernmost site is one of today's
    app.choose("Open or close a site", "Open <b>Plot</b>")
    expect(app.page.locator(".kbcl-bars .kbcl-open")).to_have_count(4)
    assert app.plot("map").evaluate(GROUND) == "#1b2027"
    app.page.emulate_media(color_scheme="light")
    app.page.wait_for_function(
        f"plot => ({GROUND})(plot) === '#ffffff'", arg=app.plot("map").element_handle()
    )

    app.go_to("Data")
    app.press("Draw on a plane")
    app.plot("board").locator(".xaxislayer-above").wait_for(state="attached")
    wait_for_clicks(app, "board")
    app.keys("board", "Enter", "Shift+ArrowUp", "Enter")
    app.see("2 points")
    app.go_to("Explore")
    app.see("Your drawing")  # in place of the plans for the town
    assert [x for x, _ in app.places("map", "demand")] == pytest.approx([50, 50], abs=1)


def test_drag_a_home_in_the_lesson_and_hide_a_series(app):
    app.open("learn")
    # The fourth point from the east is the home with the worst trip.
    app.keys("lesson", *"pppp", "Enter", *["Shift+ArrowLeft"] * 3, "Enter")
    expect(app.button("Put the points back")).to_be_enabled()
    expect(app.page.locator("tr", has_text="yours")).not_to_contain_text("5.10")
    app.press("2. No single best")
    app.keys("sums", "3")
    assert app.trace("sums", "Never chosen")["visible"] == "legendonly"
