"""From a planner's question to an answer that can be read."""

import re
from itertools import combinations

from playwright.sync_api import expect

from kbcl_core import evaluate, load_sample, solve, with_rules
from kbcl_core.analysis.first_plan import first_plan
from kbcl_core.charts.front_chart import plan_key
from scripts.driver import PATIENCE
from scripts.make_city import FOLDER

expect.set_options(timeout=PATIENCE)
COUNT_CLICKS = 'window.clicks = 0; addEventListener("pointerup", () => window.clicks++, true)'
CUT_SHORT = "all => all.filter(each => each.scrollWidth > each.clientWidth).map(x => x.textContent)"


def overlap(a, b):
    is_beside = a["right"] <= b["left"] or b["right"] <= a["left"]
    return not is_beside and a["top"] < b["bottom"] and b["top"] < a["bottom"]


def test_ten_clicks_lead_from_a_fresh_visit_and_three_files_to_the_report(app):
    problem = with_rules(load_sample("alderford-fire"), max_closures=1, standard=4)
    today = evaluate(problem, problem.sites.existing)
    first = first_plan(solve(problem, 9, objectives="f1,f2,f3,uncovered"), today)
    (closes,), (opens,) = {*today.rows} - {*first.rows}, {*first.rows} - {*today.rows}
    names, page = problem.sites.names, app.page
    app.open()
    page.evaluate(COUNT_CLICKS)

    page.get_by_role("link", name="My own files").click()
    with page.expect_file_chooser() as chooser:
        page.locator(".st-key-all_upload").get_by_role("button", name="Upload").last.click()
    chooser.value.set_files(
        [FOLDER / name for name in ("blocks.geojson", "stations.csv", "streets.geojson")]
    )
    app.press("residents")
    app.press("Use these files")
    app.see("Today's 9 stations")
    app.press("Move")
    page.get_by_role("spinbutton", name="A response should be within, min").click()
    page.keyboard.type("4")
    app.press("Run")
    app.see("The front is complete")
    with page.expect_download() as download:
        app.press("Report")

    assert page.evaluate("window.clicks") <= 10
    assert names[opens] in download.value.path().read_text("utf-8")
    expect(page.locator(".kbcl-answer")).to_contain_text(
        f"Move {names[closes]} to {names[opens]}: the number of residents beyond 4 min falls"
    )
    app.wait_until("map", f"plot.scene?.plan === '{plan_key(first)}'")
    for part in ".kbcl-answer", ".kbcl-tiles", ".st-key-front", ".st-key-map", ".kbcl-bars":
        expect(page.locator(part)).to_be_in_viewport(ratio=0.999)
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollTop") == 0
    boxes = app.plot("map").evaluate("plot => plot.names")
    assert {box["text"] for box in boxes} == {names[row] for row in (closes, *first.rows)}
    assert not any(overlap(*pair) for pair in combinations(boxes, 2))
    expect(page.locator(".kbcl-legend")).to_contain_text(re.compile("Opens.*Closes.*Beyond 4 min"))
    expect(page.locator(".kbcl-scale")).to_have_text(re.compile(r"^\d km$"))
    expect(page.locator(".kbcl-table tbody tr").first).to_contain_text("Today")
    app.choose("Shade the map by", "Change from today")
    expect(page.locator(".kbcl-legend")).to_contain_text("The same")


def test_the_first_screen_runs_the_search_and_can_be_read_on_a_phone(app):
    app.open()
    for label in "(k)", "Worst time (f1)", "Variety (α)", "Swing (β)":
        expect(app.page.get_by_text(label).first).to_be_in_viewport()
    app.see("possible plans")  # too many to try them all
    app.page.set_viewport_size({"width": 390, "height": 844})
    app.page.reload()
    app.press("Run")
    app.see("Suggested")
    assert app.page.locator(".kbcl-tiles :is(span, b, small)").evaluate_all(CUT_SHORT) == []
    assert app.page.get_by_test_id("stMain").evaluate_all(CUT_SHORT) == []
