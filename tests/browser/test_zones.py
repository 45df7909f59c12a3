"""A school closes, the zones are redrawn by hand, and they leave as polygons."""

import geopandas as gpd
import pytest
import shapely
from playwright.sync_api import expect

from kbcl_core import load_sample
from kbcl_core.search.zoning.warmup import warm_up_zoning
from scripts.driver import PATIENCE
from tests.browser.studies import open_on

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module", autouse=True)
def compiled_zoning():
    warm_up_zoning()


def test_close_a_school_move_a_block_by_hand_and_export_the_zones(app):
    city, page = load_sample("alderford-schools"), app.page
    app.open()
    app.press("Try a question")
    page.get_by_role("menuitem", name="Which school should close?").click()
    app.see("outside the fill of 80% to 100%")
    app.fill_more("Seconds", 4)
    app.press("Run")
    app.wait_for_the_end()
    expect(page.locator(".kbcl-answer")).to_contain_text("pupils change school")
    expect(page.locator(".kbcl-bars .kbcl-closing")).to_have_count(1)
    expect(page.locator(".kbcl-bars")).not_to_contain_text("⚠")
    app.see("In the forecast pupils_2035")
    app.wait_until("map", f"plot.scene?.plan === '{app.selected_key()}' && plot.scene.moved.length")
    school = city.sites.names.index("Newmarsh School")
    west = int(city.demand.places[:, 0].argmin())  # far from that school's zone

    app.press("Edit by hand")
    app.wait_until("map", "plot.dataset.clicks === 'ground'")
    app.click_place("map", *city.sites.places[school])
    expect(page.get_by_role("combobox", name="Give them to")).to_have_value("Newmarsh School")
    app.click_place("map", *city.demand.places[west])
    app.see("Not in one piece around its school: Newmarsh School")
    app.press("Undo")
    expect(page.get_by_text("Not in one piece")).to_have_count(0)

    sites = app.plot("map").evaluate("plot => plot.scene.sites")
    shapes = shapely.from_wkb([city.demand.outlines[id_] for id_ in city.demand.ids])
    zone = shapely.union_all(shapes[[site == school for site in sites]])
    border = shapely.length(shapely.intersection(shapes, zone.boundary))
    block = max((row for row, site in enumerate(sites) if site != school), key=border.__getitem__)
    app.press("Lock them")
    app.click_place("map", *city.demand.places[block])
    app.wait_until("map", f"plot.scene?.sites[{block}] === {school} && plot.scene.locked.length")
    app.press("Search around 1 lock")
    app.wait_for_the_end()
    app.press("Who moves")
    expect(page.locator(".kbcl-grid").first).to_contain_text("closes")
    with page.expect_download() as download:
        app.press("Download the zones (GeoPackage)")

    download.value.save_as(path := download.value.path().with_suffix(".gpkg"))
    zones = gpd.read_file(path, layer="catchments").to_crs(4326)
    assert len(zones) == 9
    assert shapely.area(zones.geometry.array).sum() == pytest.approx(shapely.area(shapes).sum())
    (holder,) = zones.geometry[zones.contains(shapes[block].representative_point())]
    assert holder.distance(shapely.Point(city.sites.places[school])) < 1e-4


def test_zones_come_from_a_file_and_a_band_that_cannot_be_met_is_mended(app, town, tmp_path):
    town[1].write_text("name,lat,lon,seats\nWest,52.025,5.01,6000\nEast,52.025,5.07,6000\n")
    halves = [shapely.box(west, 51.9, east, 52.1) for west, east in ((4.9, 5.02), (5.02, 5.1))]
    gpd.GeoSeries(halves, crs=4326).to_file(tmp_path / "areas.geojson")
    open_on(app, town, "data")
    app.upload_more("Today's zones", "zones", tmp_path / "areas.geojson")
    app.go_to("Explore")
    app.choose("Who goes where", "Within capacity")
    app.press("Keep")
    app.see("room for 12,000 in 2 sites")
    expect(app.button("Run")).to_be_disabled()
    app.page.get_by_role("button", name="Use 0% to 1").click()
    app.fill_more("Seconds", 1)
    app.press("Run")
    app.see("Redraw the zones, so that")
    app.wait_for_the_end()

    app.press("Edit by hand")
    app.press("Draw round them")
    for corner in (5.001, 52.001), (5.08, 52.001), (5.08, 52.049):
        app.click_place("map", *corner)
    app.wait_until("map", "plot.scene?.lines.at(-1).places.length === 3")
    app.press("Give them")
    app.see("too many")


def test_another_school_is_closed_by_hand_and_its_zones_are_redrawn(app, town):
    sites = ["West,52.025,5.01", "Mid,52.025,5.04", "East,52.025,5.07"]
    town[1].write_text("\n".join(["name,lat,lon,seats", *(f"{site},50000" for site in sites)]))
    open_on(app, town, k=3, assign="capacity", seconds=1)
    app.press("Run")
    app.wait_for_the_end()
    app.press("Edit by hand")
    app.press("Open or close")
    app.wait_until("map", "plot.dataset.clicks === 'ground'")
    app.click_place("map", 5.01, 52.025)
    app.see("My plan")
    app.button("Redraw the zones").click()
    app.see("Redrawing the zones")
    expect(app.page.get_by_text("Redrawing the zones")).to_have_count(0)
    for _ in "redrawing", "closing":
        app.press("Undo")
    expect(app.button("Undo")).to_be_disabled()


def test_a_school_that_must_close_is_named_on_explore_and_outdates_the_exports(app):
    app.open()
    app.press("Try a question")
    app.page.get_by_role("menuitem", name="Which school should close?").click()
    app.see("Which must close")
    app.fill_more("Seconds", 1)
    app.choose("Which must close", "Highcroft")
    app.page.keyboard.press("Escape")
    app.press("Run")
    app.see("Close Highcroft School and redraw the zones")
    app.wait_for_the_end()
    app.press("Add")
    app.see("Out of date")
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text("Highcroft School")
    app.go_to("Scenarios")
    app.press("Save and export")
    app.see("have changed since this plan was found")
