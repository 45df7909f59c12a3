import csv

import psutil
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from kbcl_core import evaluate, read_problem
from scripts.browser import server
from scripts.driver import PATIENCE, App
from tests.browser.studies import open_on

expect.set_options(timeout=PATIENCE)
CAMERA = "plot => plot._fullLayout.scene._scene.getCamera().eye"
ZOOM = "plot => plot._fullLayout.map._subplot.map.getZoom()"


def solve_town(app, town):
    open_on(app, town, k=4)
    app.press("Run")
    app.see("The front is complete")


def start_long_run(app):
    app.open()
    app.fill_more("Seconds", 600)
    app.press("Run")
    app.see("Suggested")


def wait_for_the_map(app, key):
    app.wait_until("map", f"plot.scene?.plan === '{key}'")
    marks = app.plot("map").evaluate("plot => plot.scene.marks")
    rows = sorted(mark["site"] for mark in marks if mark["symbol"] == "open")
    assert ",".join(map(str, rows)) == key
    return rows


def shortest_worst_trip(app):
    return min(x for name in ("plans", "selected") for x in app.trace("front", name)["x"] if x)


def turn_and_zoom(app):
    # Only the first drawing may ignore a drag, and for half a second.
    app.wait_until("front", "plot.data.some(trace => trace.name === 'plans')")
    app.page.wait_for_timeout(1000)
    untouched = app.plot("front").evaluate(CAMERA), app.plot("map").evaluate(ZOOM)
    box, mouse = app.plot("front").bounding_box(), app.page.mouse
    mouse.move(box["x"] + 60, box["y"] + 60)
    mouse.down()
    mouse.move(box["x"] + 100, box["y"] + 70, steps=4)
    mouse.up()
    app.plot("map").hover()
    app.plot("map").get_by_role("button", name="Zoom in").click()
    app.page.wait_for_timeout(2000)
    view = app.plot("front").evaluate(CAMERA), app.plot("map").evaluate(ZOOM)
    assert view[0] != pytest.approx(untouched[0], abs=0.01)
    assert view[1] > untouched[1]
    return view


def assert_view(app, view):
    assert app.plot("front").evaluate(CAMERA) == pytest.approx(view[0], abs=0.01)
    assert app.plot("map").evaluate(ZOOM) == pytest.approx(view[1])


def test_a_click_on_a_3d_point_selects_its_plan_everywhere(app, town):
    solve_town(app, town)
    problem = read_problem(*town)
    app.see("Suggested")
    for key in "front", "map":
        box = app.plot(key).bounding_box()
        assert box["y"] + box["height"] <= 768
    first, view = app.selected_key(), turn_and_zoom(app)

    key = app.hover_on_a_plan(below=15)  # on its stem, which must not hide it
    app.page.mouse.down()
    app.page.mouse.up()

    assert key != first
    rows = wait_for_the_map(app, key)
    plan = evaluate(problem, [row + 1 for row in rows])
    expect(app.page.locator(".kbcl-tiles")).to_contain_text(f"{plan.f2:,.0f}")
    expect(app.page.locator(".kbcl-bars")).to_contain_text(f"<b>Plot</b> {rows[0]}")
    expect(app.page.locator(f'tr[data-key="{key}"]')).to_have_attribute("aria-selected", "true")
    assert_view(app, view)


def test_the_table_selects_and_the_downloads_follow(app, town):
    solve_town(app, town)
    app.page.locator(".kbcl-table tbody tr").first.click()
    app.see("Plan 1 of")
    app.page.keyboard.press("ArrowDown")
    app.see("Plan 2 of")
    rows = wait_for_the_map(app, app.selected_key())

    tables = []
    for label in "Download all plans (CSV)", "Download who goes where (CSV)":
        with app.page.expect_download() as download:
            app.press(label)
        tables.append(
            list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
        )
    plans, trips = tables
    assert plans[1]["sites"] == "; ".join(str(row + 1) for row in rows)
    assert len(trips) == 300
    assert {trip["site"] for trip in trips} == set(plans[1]["sites"].split("; "))


def test_changed_settings_outdate_the_results_and_two_objectives_are_flat(app, town):
    solve_town(app, town)
    app.see("α and β have no effect")
    app.press("Load spread (f3)")
    app.see("Out of date")
    app.fill_more("Seconds", 2)
    app.press("Run SO+PR anyway")
    app.see("s of search")
    expect(app.page.get_by_text("Out of date")).to_have_count(0)
    app.plot("front").locator(".scatterlayer .point").first.hover(force=True)
    app.plot("front").locator(".hovertext").wait_for()
    app.page.mouse.down()
    app.page.mouse.up()
    expect(app.page.locator(".kbcl-tiles")).to_contain_text("SelectedPlan 1 of")

    app.fill("(k)", 21)
    app.see("k is 21, more than the 20 candidate sites")
    expect(app.button("Run")).to_be_disabled()
    expect(app.plot("map")).to_be_visible()


def test_a_run_survives_a_reload_and_a_change_of_page_until_it_is_stopped(app):
    start_long_run(app)
    app.page.reload()
    app.see("Searching:")
    app.go_to("Data")
    app.go_to("Explore")
    app.see("Searching:")
    expect(app.page.get_by_label("Seconds")).to_have_value("600")

    app.press("Stop")
    app.see("s of search, and")
    worst = shortest_worst_trip(app)
    app.fill_more("Seconds", 1)
    app.press("Search longer")
    expect(app.button("Stop")).to_be_enabled()
    expect(app.button("Search longer")).to_be_enabled()
    assert shortest_worst_trip(app) <= worst


def test_a_site_keeps_its_colour_through_runs_and_a_reload(app, town):
    def colours():
        marks = app.plot("map").evaluate("plot => plot.scene.marks")
        return {mark["site"]: mark["colour"] for mark in marks if mark["symbol"] == "open"}

    solve_town(app, town)
    wait_for_the_map(app, app.selected_key())
    before = colours()
    app.fill("(k)", 16)
    app.press("Run")
    app.wait_until("map", "plot.scene?.plan.split(',').length === 16")
    app.see("The front is complete")
    app.page.reload()
    after = colours()
    assert len(set(after.values())) == 16
    assert before.keys() & after.keys()
    assert all(before[site] == after[site] for site in before.keys() & after.keys())


def test_the_server_never_counts_on_a_message_that_the_browser_may_have_dropped(app):
    frames = []
    app.page.on("websocket", lambda ws: ws.on("framereceived", lambda frame: frames.append(frame)))
    app.open()
    app.fill_more("Seed", 2)  # the same map is drawn again
    kinds = {ForwardMsg.FromString(frame).WhichOneof("type") for frame in frames}
    assert "delta" in kinds
    assert "ref_hash" not in kinds


def test_a_growing_front_keeps_the_view_and_a_dead_search_keeps_the_front(app, running_server):
    start_long_run(app)
    app.page.locator(".kbcl-table tbody tr").nth(5).wait_for()
    view = turn_and_zoom(app)
    app.page.locator(".kbcl-table tbody tr").nth(1).dispatch_event("mousedown")
    expect(app.page.locator(".kbcl-tiles")).not_to_contain_text("Suggested")
    drawn = app.plot("front").get_attribute("data-drawn")
    app.press("Stop")
    app.wait_for_the_end()
    picked = app.page.locator(".kbcl-bars").inner_text()
    app.press("Search longer")
    expect(app.plot("front")).not_to_have_attribute("data-drawn", drawn)
    app.see("Searching:")

    for child in psutil.Process(running_server[1]).children():
        child.kill()

    app.see("The search stopped unexpectedly")
    assert app.trace("front", "plans")["x"]
    assert app.page.locator(".kbcl-bars").inner_text() == picked
    assert_view(app, view)


# Streamlit sends what happens in one tick as one message, which names only the first fragment.
CLICK_AS_THE_MAP_FETCHES = """control => {
  const map = document.querySelector(".st-key-map .kbcl-plot");
  map.component.setStateValue("events", [{ lacks: [], time: Date.now() }]);
  control.click();
}"""


def test_a_click_counts_when_the_map_is_fetching_ahead(app):
    start_long_run(app)
    app.press("Stop")
    app.wait_for_the_end()
    app.settle()
    app.button("Pin this plan").evaluate(CLICK_AS_THE_MAP_FETCHES)
    app.see("is on the Scenarios page")
    app.settle()
    app.button("Search longer").evaluate(CLICK_AS_THE_MAP_FETCHES)
    app.see("Searching:")


@pytest.mark.parametrize(("path", "button"), [("explore", "Run"), ("methods", "Race")])
def test_a_page_works_when_opened_first_on_a_fresh_server(page, tmp_path, path, button):
    with server(folder=tmp_path) as (address, _):
        app = App(page, address)
        app.open(path)
        expect(page.get_by_text(button, exact=True).first).to_be_visible()
        expect(page.get_by_test_id("stTopNavLink").filter(has_text="Data").first).to_be_visible()
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
        expect(page.get_by_role("dialog")).to_have_count(0)
        page.goto("about:blank")
