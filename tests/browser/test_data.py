import geopandas as gpd
import pandas as pd
import pytest
import shapely
from playwright.sync_api import expect

from scripts.driver import PATIENCE

expect.set_options(timeout=PATIENCE)

# The names of the traces that are painted at the first site, from the top down.
STACK_AT_A_SITE = """plot => {
  const {map} = plot._fullLayout.map._subplot, {lon, lat} = plot.data.find(t => t.name === "sites");
  const marks = map.queryRenderedFeatures(map.project([lon[0], lat[0]]));
  const names = marks.map(mark => plot._fullData.find(t => mark.layer.id.includes(t.uid)).name);
  return !plot.drawing && names.includes("streets") && names.includes("sites") && names;
}"""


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
    sites = app.trace("board", "sites")
    assert (sites["x"][0], sites["y"][0]) == pytest.approx((50, 50), abs=1)

    app.go_to("Explore")
    app.fill("Sites to open", 4)
    app.press("Run")
    app.see("Plan 1 of 1")
    assert len(app.trace("map", "open sites")["x"]) == 4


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
    sites = app.trace("board", "sites")
    assert (sites["lon"][-1], sites["lat"][-1]) == pytest.approx(
        (centre["lon"], centre["lat"]), abs=1e-3
    )

    app.press("Move")
    app.click_at("board", 0.5, 0.5)
    app.click_at("board", 0.5, 0.25)
    app.page.wait_for_function(
        "([plot, lat]) => plot.data.find(trace => trace.name === 'sites').lat.at(-1) > lat + 0.005",
        arg=[app.plot("board").element_handle(), centre["lat"]],
    )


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
    app.page.wait_for_function(
        "plot => plot.data[0].hovertext[0].includes('Old mill')",
        arg=app.plot("board").element_handle(),
    )


def test_a_bad_file_is_explained_and_loses_nothing(app, tmp_path):
    bad = tmp_path / "bad.csv"
    bad.write_text("lat,lon\n52.1,21.0\n**north**,21.1\n")
    app.open("data")
    app.upload("demand", bad)
    expect(app.page.get_by_role("alert")).to_contain_text("'**north**' in row 3")
    app.see("3,662 points")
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
    app.page.wait_for_function(
        "plot => plot.data.find(trace => trace.name === 'sites').lat[0] > 52",
        arg=app.plot("board").element_handle(),
    )


def test_streets_are_drawn_beneath_the_sites(app, town, tmp_path):
    street = shapely.linestrings(pd.read_csv(town[1])[["lon", "lat"]].to_numpy())
    gpd.GeoSeries([street], crs=4326).to_file(tmp_path / "streets.geojson")
    app.open("data")
    app.upload("demand", town[0])
    app.upload("sites", town[1])
    app.upload_more("Travel", "roads", tmp_path / "streets.geojson")
    stack = app.page.wait_for_function(STACK_AT_A_SITE, arg=app.plot("board").element_handle())
    assert stack.json_value()[0] == "sites"
