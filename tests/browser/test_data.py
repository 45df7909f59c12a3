import re

import geopandas as gpd
import pandas as pd
import pytest
import shapely
from playwright.sync_api import expect

from scripts.driver import PATIENCE
from tests.browser.studies import open_on

expect.set_options(timeout=PATIENCE)


def test_draw_a_problem_on_a_plane_and_solve_it(app):
    app.open("data")
    app.press("Draw on a plane")
    app.see("First the demand")
    app.press("Scatter")
    for corner in (0.2, 0.2), (0.8, 0.2), (0.5, 0.8):
        app.click_at("board", *corner)
    app.press("Scatter here")
    app.see("100 points")

    app.press("Sites")
    app.press("Add")
    for place in (0.5, 0.5), (0.3, 0.3), (0.7, 0.3), (0.9, 0.9):
        app.click_at("board", *place)  # as fast as it goes: none may be lost
    app.see("4 sites")
    app.press("Remove")
    app.click_at("board", 0.9, 0.9)
    app.see("3 sites")
    app.press("Undo")
    app.see("4 sites")
    assert app.places("board", "sites")[0] == pytest.approx((50, 50), abs=1)

    app.go_to("Explore")
    app.fill("(k)", 4)
    app.press("Run")
    app.see("Plan 1 of 1")
    app.wait_until("map", "plot.scene?.plan === '0,1,2,3'")


def test_drawn_points_mix_with_uploaded_ones_on_the_map(app, town):
    app.open("data")
    app.upload("sites", town[1])
    app.see("The sample's other layer lies elsewhere")
    app.press("Sites")
    app.press("Add")
    centre = app.plot("board").evaluate("plot => plot.layout.map.center")
    app.click_at("board", 0.5, 0.5)
    app.see("21 sites · plots.csv · 1 drawn")
    app.settle()
    drawn = app.places("board", "sites")[-1]
    assert drawn == pytest.approx((centre["lon"], centre["lat"]), abs=1e-3)

    app.press("Move")
    app.click_at("board", 0.5, 0.5)
    app.click_at("board", 0.5, 0.25)
    app.wait_until("board", f"plot.ground.sites.places.at(-1)[1] > {centre['lat'] + 0.005}")


def test_names_are_edited_in_the_table(app):
    app.open("data")
    app.load_sample("The paper's ten points")
    app.settle()
    grid = app.page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    app.page.mouse.dblclick(box["x"] + 0.3 * box["width"], box["y"] + 50, delay=50)
    app.page.locator(".gdg-input").fill("Old mill")
    app.page.keyboard.press("Enter")
    app.wait_until("board", "plot.ground.demand.labels[0].includes('Old mill')")


def test_a_bad_file_is_explained_and_loses_nothing(app, tmp_path):
    bad = tmp_path / "bad.csv"
    bad.write_text("lat,lon\n52.1,21.0\n**north**,21.1\n")
    app.open("data")
    app.upload("demand", bad)
    expect(app.page.get_by_role("alert")).to_contain_text("'**north**' in row 3")
    app.see("2,125")
    app.press("Leave out row 3")
    app.see("1 point · bad.csv")


def test_a_zipped_shapefile_loads_and_a_swapped_file_is_mended_with_a_click(app, town, tmp_path):
    homes = pd.read_csv(town[0])
    places = gpd.points_from_xy(homes.pop("lon"), homes.pop("lat"), crs=4326)
    gpd.GeoDataFrame(homes, geometry=places).to_crs(28992).to_file(tmp_path / "homes.shp.zip")
    town[1].write_text(town[1].read_text().replace("lat,lon", "lon,lat"))
    app.open("data")
    app.upload("demand", tmp_path / "homes.shp.zip")
    app.see("Amersfoort / RD New")
    app.upload("sites", town[1])
    app.see("One of them has latitude and longitude swapped")
    app.press("Swap the axes of the sites")
    app.see("The data is ready")
    app.wait_until("board", "plot.ground.sites.places[0][1] > 52")


def test_streets_are_drawn(app, town, tmp_path):
    street = shapely.linestrings(pd.read_csv(town[1])[["lon", "lat"]].to_numpy())
    gpd.GeoSeries([street], crs=4326).to_file(tmp_path / "streets.geojson")
    open_on(app, town, "data")
    app.upload_more("Travel", "roads", tmp_path / "streets.geojson")
    app.wait_until("board", "plot.ground.streets.length >= 20")


def test_drawing_starts_at_a_towns_scale_and_jumps_to_a_typed_town(app):
    app.open("data")
    app.press("Draw on a map")
    expect(app.page.locator(".kbcl-scale")).to_have_text(re.compile(r"^(500 m|[12] km)$"))
    app.fill("Go to a town", "Krakow")
    app.wait_until("board", "Math.abs(plot.layout.map.center.lon - 19.94) < 0.1")
    app.click_at("board", 0.5, 0.5)
    app.wait_until("board", "plot.ground.demand.places.length === 1")
    assert app.places("board", "demand")[0] == pytest.approx((19.94, 50.06), abs=0.1)


@pytest.fixture
def slow_down(page):
    """The tests share the tab, so it must get its speed back."""
    session = page.context.new_cdp_session(page)
    yield lambda: session.send("Emulation.setCPUThrottlingRate", {"rate": 3})
    session.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    session.detach()


def test_quick_clicks_in_a_slow_browser_go_to_the_layer_that_was_chosen_for_each(app, slow_down):
    app.open("data")
    app.press("Draw on a plane")
    app.wait_until("board", "plot.dataset.clicks === 'ground'")
    board = app.plot("board").bounding_box()
    sites = app.page.get_by_role("radio", name="Sites").bounding_box()
    slow_down()
    spots = [(board["x"] + 90 + 40 * n, board["y"] + 150) for n in range(12)]
    for x, y in *spots[:7], (sites["x"] + 9, sites["y"] + 9), *spots[7:]:
        app.page.mouse.click(x, y)
        app.page.wait_for_timeout(60)
    app.see("5 sites · 5 drawn")
    app.see("7 points · 7 drawn")
