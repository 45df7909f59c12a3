from itertools import product

from playwright.sync_api import expect

from kbcl_core import evaluate, read_problem, solve, with_rules
from kbcl_core.analysis.first_plan import first_plan
from scripts.driver import PATIENCE
from tests.browser.studies import open_on

expect.set_options(timeout=PATIENCE)

CLIPPED_LABELS = """plot => {
  const frame = plot.getBoundingClientRect();
  const outside = box => box.left < frame.left || box.right > frame.right;
  const labels = [...plot.querySelectorAll("text")];
  return labels.filter(text => outside(text.getBoundingClientRect())).map(text => text.textContent);
}"""


def test_add_two_stations_edit_a_plan_by_hand_compare_and_sweep(app, town):
    lines = town[1].read_text().splitlines()
    statuses = ["status", *["existing"] * 3, *[""] * 17]
    town[1].write_text("\n".join(map(",".join, zip(lines, statuses, strict=True))))
    problem = with_rules(read_problem(*town), max_closures=0)
    front = solve(problem, 5)
    first = first_plan(front, evaluate(problem, [1, 2, 3]))
    open_on(app, town)
    app.press("Add")
    app.fill("How many to add", 2)
    expect(app.page.get_by_label("(k)")).to_have_value("5")
    app.press("Run")
    app.see(f"{len(front)} plans. The front is complete")
    new = [problem.sites.names[row] for row in first.rows[3:]]
    app.see(f"Open {' and '.join(new)}: the ")
    app.see("Against today, this plan cuts")
    app.wait_until("front", "plot.data.some(trace => /^today$/i.test(trace.name))")

    app.press("Edit by hand")
    app.plot("map").and_(app.page.locator('[data-clicks="ground"]')).wait_for()
    app.click_place("map", *problem.sites.places[first.rows[-1]])
    app.see("This plan has 4 sites")
    app.press("Pin this plan")
    app.page.get_by_role("button", name="Show plan").click()
    app.see("Against “My plan, k = 4”")

    app.go_to("Scenarios")
    expect(app.page.locator(".kbcl-grid")).to_contain_text(", selected")  # it opens on the pins
    app.press("Runs")
    app.plot("overlay")
    app.press("Two plans")
    app.choose("To", "My plan")
    opening = "plot.scene?.marks.filter(mark => mark.symbol === 'opens')"
    app.wait_until("difference", f"{opening}.length === 1")
    app.press("How many sites?")
    app.fill("should be within", 2500)
    app.fill("To k", 6)
    app.press("Sweep")
    app.see("to bring 90% of the demand within 2.5 km")
    expect(app.page.locator(".kbcl-grid tr")).to_have_count(5)


def test_made_sites_statuses_a_table_of_times_and_four_aims(app, town, tmp_path):
    today, times = tmp_path / "today.csv", tmp_path / "times.csv"
    today.write_text("id,lat,lon\nold,52.01,5.02\n")
    app.open("data")
    app.upload("demand", town[0])
    app.upload_more("Today's sites", "existing", today)
    app.choose("Make candidates", "Where people are")
    app.fill("About how many", 9)
    app.press("Make them")
    app.see("10 sites · made by kbcl")
    app.press("Status")
    app.choose("Status", "excluded")
    app.click_place("board", *app.places("board", "sites")[0])
    app.wait_until("board", "plot.scene?.marks.some(mark => mark.symbol === 'excluded')")
    pairs = product(range(1, 301), enumerate([*range(1, 10), "old"]))
    rows = [f"{home},{site},{(home * (n + 3)) % 11}" for home, (n, site) in pairs]
    times.write_text("\n".join(["home,site,minutes", *rows]))
    app.upload_more("Travel", "matrix", times)

    app.go_to("Explore")
    app.press("Afresh")
    app.fill("(k)", 3)
    app.see("84 in all")
    app.fill("should be within, min", 4)
    app.press("Run")
    app.see("Within 4 min")
    for axis in "Beyond the standard", "Largest load":
        app.choose("Axes", axis)
        app.page.keyboard.press("Escape")
    expect(app.plot("front").locator(".xtitle")).to_have_text("Beyond the standard")

    app.press("Narrow down")
    lines = app.plot("lines")
    expect(lines.locator(".xtick")).to_have_count(6)
    assert lines.evaluate(CLIPPED_LABELS) == []
