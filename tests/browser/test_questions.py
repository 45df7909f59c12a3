"""What is on screen is what runs, and every result keeps to the question that it answers."""

import subprocess
import sys

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from playwright.sync_api import expect

from kbcl_core import read_problem, solve, today, with_roads, with_rules
from kbcl_core.analysis.first_plan import first_plan
from kbcl_core.model.units import format_distance
from scripts.driver import App
from tests.browser.studies import open_on
from tests.browser.test_keeping import eventually, saved_study


@pytest.fixture
def streets(town, tmp_path):
    plots = pd.read_csv(town[1]).assign(status=["existing"] * 2 + [""] * 18, price=range(10, 30))
    plots.to_csv(town[1], index=False)
    line = shapely.linestrings(plots[["lon", "lat"]].to_numpy())
    gpd.GeoSeries([line], crs=4326).to_file(tmp_path / "streets.geojson")
    return tmp_path / "streets.geojson"


def bring(app, town):
    app.open("data")
    app.upload("demand", town[0])
    app.upload("sites", town[1])


def test_two_plans_are_compared_at_one_speed(app, town, streets):
    fast = with_roads(read_problem(*town), streets, speed=50)
    open_on(app, town, "data", k=2)
    app.upload_more("Travel", "roads", streets)
    app.choose("Speed, to get minutes", "30 km/h")
    app.go_to("Explore")
    app.press("Run")
    app.see("The front is complete")
    app.press("Pin this plan")
    app.go_to("Data")
    app.unfold("Travel")
    app.choose("Speed, to get minutes", "50 km/h")
    app.go_to("Scenarios")
    app.press("Two plans")
    app.see("Both plans are worked out with the demand, the travel and the rules as they stand now")
    plans = today(fast), first_plan(solve(fast, 2), today(fast))
    expect(app.page.locator(".kbcl-grid tr", has_text="Worst time").locator("td")).to_have_text(
        ["Worst time", *(format_distance(plan.f1, "min") for plan in plans), "−46.3 min"]
    )
    app.go_to("Explore")
    app.fill("(k)", 3)
    app.press("Run")
    app.see("k = 2” under these assumptions")


def test_each_of_two_tabs_runs_what_it_shows(app, town):
    open_on(app, town)
    app.fill("(k)", 3)
    other = App(app.page.context.new_page(), app.address)
    other.page.goto(app.page.url)
    other.fill("(k)", 2)
    other.press("Run")
    other.see("The front is complete")
    app.press("Run")
    expect(app.page.locator(".kbcl-bars .kbcl-open")).to_have_count(3)
    expect(app.page.get_by_label("(k)")).to_have_value("3")
    other.press("Pin this plan")  # any click shows the new result, and so its k too
    expect(other.page.get_by_label("(k)")).to_have_value("3")
    other.go_to("Data")
    other.load_sample("The paper's ten points")
    app.press("Run")
    app.see("The data was changed in another tab")


def test_capacities_are_typed_and_pasted_down_the_table(app, town):
    def capacities():
        study = saved_study(app.page)
        return study and dict(study.question.draft.parts["sites"].layer.capacities)

    bring(app, town)
    app.press("Sites")
    keyboard = app.page.keyboard
    app.page.get_by_test_id("stDataFrame").click(position={"x": 60, "y": 50})
    for key in "Home", *["ArrowRight"] * 3:
        keyboard.press(key, delay=100)
    for size in range(101, 113):  # more rows than are in view
        keyboard.press("Enter")
        app.page.locator(".gdg-input").fill(str(size))
        keyboard.press("Enter")
        app.settle()
    typed = {str(row): 100 + row for row in range(1, 13)}
    eventually(lambda: capacities() == typed)
    app.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    app.page.evaluate("navigator.clipboard.writeText('7\\n8\\n9')")
    keyboard.press("ControlOrMeta+v")
    eventually(lambda: capacities() == typed | {"13": 7, "14": 8, "15": 9})


def test_a_replaced_study_is_listed_and_can_be_reopened_or_deleted(app, town):
    bring(app, town)
    app.press("Draw on a map")
    app.see("Your earlier study is kept")
    app.open("data")
    app.press("Earlier studies")
    app.page.get_by_role("link", name="homes.csv, plots.csv").click()
    app.go_to("Data")
    app.see("300 points · homes.csv")
    app.press("Earlier studies")
    app.page.on("dialog", lambda dialog: dialog.accept())
    app.page.get_by_role("button", name="Delete Where to put 3 sites: a drawing").click()
    app.see("This browser has no earlier study")


def test_a_study_dropped_on_any_uploader_can_change_its_speed_and_columns(app, town, streets):
    data = "--demand homes.csv --sites plots.csv --roads streets.geojson --speed 30"
    command = [sys.executable, "-m", "kbcl_core", *f"solve {data} -k 2 --out a.kbcl".split()]
    subprocess.run(command, cwd=streets.parent, check=True)
    app.open("data")
    app.upload_more("Today's sites", "existing", streets.with_name("a.kbcl"))
    app.see("20 sites · plots.csv")
    app.unfold("Travel")
    app.choose("Speed, to get minutes", "50 km/h")
    app.see("The speed is 50 km/h everywhere")
    app.unfold("Change how it is read")
    app.choose("Whom to count", "none")
    expect(app.page.get_by_text("Demand is from 'population'")).to_have_count(0)


def test_a_budget_steers_the_search(app, town, streets):
    problem = with_rules(read_problem(*town), site_costs=dict(enumerate(range(10, 30), 1)))
    front = solve(problem, 3, limits={"cost": 40})
    bring(app, town)
    app.page.locator(".st-key-sites_panel summary").click()
    app.choose("Cost, for a budget", "price")
    app.go_to("Explore")
    app.press("Afresh")
    app.fill("(k)", 3)
    app.fill_more("Budget", 20)
    app.press("Run")
    app.see("No plan with k = 3 has cost at most 20. The nearest has cost 33")
    app.fill("Budget", 40)
    app.press("Run")
    expect(app.page.locator(".kbcl-table tbody tr")).to_have_count(len(front) + 1)  # and today
    cost = first_plan(front, today(problem)).cost
    expect(app.page.locator(".kbcl-tiles")).to_contain_text(f"Cost{cost:g}")


def test_more_aims_stays_unfolded_when_the_settings_above_it_change(app, town):
    open_on(app, town, k=2)
    app.see("Every plan will be tried")
    app.unfold("More aims")
    app.choose("Method", "SO+PR")
    app.see("There are 190 possible plans")
    app.settle()
    expect(app.page.get_by_role("spinbutton", name="Seconds")).to_be_visible()
