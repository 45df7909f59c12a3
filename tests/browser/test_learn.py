from playwright.sync_api import expect

from kbcl_core import solve
from kbcl_core.learn.examples import village
from kbcl_core.learn.exercises import OBJECTIVES, K
from scripts.driver import PATIENCE
from tests.browser.studies import open_on

expect.set_options(timeout=PATIENCE)
PIXEL = """(plot, [x, y]) => {
  const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
  return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
}"""


def test_the_lesson_from_start_to_end(app):
    app.open("learn")
    app.see("The Pareto front has 2 plans")
    app.press("5")
    expect(app.page.locator("tr", has_text="yours")).to_contain_text("2, 3, 5")
    expect(app.page.locator("tr", has_text="yours")).to_contain_text("5.00")
    mouse = app.page.mouse
    mouse.move(*app.plot("lesson").evaluate(PIXEL, [10, 3]))
    mouse.down()
    mouse.move(*app.plot("lesson").evaluate(PIXEL, [5, 4]), steps=3)
    mouse.up()
    expect(app.page.locator("tr", has_text="yours")).to_contain_text("3.16")

    app.press("2. No single best")
    assert app.trace("sums", "Never chosen")["x"]

    app.press("3. SO+PR, step by step")
    app.see("Round 1, construction")
    for button, phase in (
        ("Next phase", "descent"),
        ("Next phase", "oscillation"),
        ("Back", "descent"),
    ):
        app.press(button)
        app.see(f"Round 1, {phase}")

    app.press("Skip to")
    app.page.get_by_role("menuitem", name="Relinking").click()
    app.see(", relinking.")
    app.page.get_by_role("slider", name="Step").press("End")
    app.see("plans of the true front")

    app.press("4. Exercises")
    app.press("Check")
    app.see("Not yet")
    answer = solve(village(), K, objectives=OBJECTIVES).compromise.sites
    for site in "1", "2", "3", "4", *answer:
        app.press(site)
    app.press("Check")
    app.see("Right:")


def test_a_race(app):
    app.open("methods")
    app.fill("Seconds for each", 1)
    app.press("Start the race")
    expect(app.page.locator(".kbcl-grid tr")).to_have_count(4)
    expect(app.button("Start the race")).to_be_enabled()
    app.page.wait_for_function(
        "plot => plot.data.length === 3", arg=app.plot("progress").element_handle()
    )
    assert app.trace("fronts", "NSGA-II")["x"]
    expect(app.page.get_by_text("Out of date")).to_have_count(0)
    app.go_to("Data")
    app.press("Draw on a plane")
    app.go_to("Methods")
    app.see("Out of date")


def test_a_series_in_another_tab_shows_and_can_be_stopped(app):
    app.open("methods")
    app.fill("Seconds for each", 100)
    app.press("Start the race")
    app.press("α against β")
    app.see("An earlier race, grid, sweep or test must end first")
    app.press("Stop")
    expect(app.button("Try the grid")).to_be_enabled()


def test_alpha_and_beta_are_shown_on_the_users_own_points(app, town):
    open_on(app, town, k=3)
    app.press("Watch α and β at work")
    app.see("Round 1, construction")
    app.wait_until("lesson", "plot.ground?.isGeographic")
    app.page.get_by_role("slider", name="Swing").press("Home")
    app.settle()
    app.press("Skip to")
    app.page.get_by_role("menuitem", name="Oscillation").click()
    app.see("β is 0, so no site is added")
