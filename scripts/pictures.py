"""`python -m scripts.pictures` takes the screenshots in docs/ again."""

from scripts.browser import chromium, laptop_page, server
from scripts.driver import App
from scripts.environment import PROJECT
from scripts.make_city import FOLDER


def shoot(app: App, name: str) -> None:
    app.page.mouse.move(0, 0)
    app.page.wait_for_timeout(3000)
    app.page.screenshot(path=PROJECT / "docs" / f"{name}.png")


def move_a_fire_station(app: App) -> None:
    app.open("data")
    files = [FOLDER / name for name in ("blocks.geojson", "stations.csv", "streets.geojson")]
    app.page.locator(".st-key-all_upload input[type=file]").set_input_files(files)
    app.press("residents")
    shoot(app, "tutorial-data")
    app.press("Use these files")
    app.see("Today's 9 stations")
    app.press("Move")
    app.fill("A response should be within", 4)
    app.press("Run")
    app.see("The front is complete")
    shoot(app, "tutorial-explore")
    app.press("Who gains")
    app.choose("The column that names", "district")
    app.press("Run")
    app.see("gains most")
    app.see("The front is complete")
    with app.page.expect_download() as download:
        app.press("Report")
    app.go_to("Scenarios")
    app.press("Two plans")
    shoot(app, "tutorial-difference")
    app.page.goto("about:blank")
    app.page.set_content(download.value.path().read_text("utf-8"))
    app.page.set_viewport_size({"width": 800, "height": 1050})
    shoot(app, "tutorial-report")


def add_a_station_from_a_log(app: App) -> None:
    app.open("data")
    app.upload("demand", FOLDER / "calls.csv")
    app.page.get_by_role("button", name="Leave out these").click()
    app.press("Count each incident once")
    app.unfold("Times:")
    app.plot("fit").evaluate("plot => plot.scrollIntoView({block: 'center'})")
    shoot(app, "tutorial-fit")
    app.press("Use these times")
    app.go_to("Explore")
    app.press("Add")
    app.fill("How many to add", 1)
    app.fill("A response should be within", 4)
    app.unfold("Backup and busy units")
    app.fill("Backup should be within", 5)
    app.page.get_by_role("button", name="Use the log's").click()
    app.settle()
    app.press("Run")
    app.see("The front is complete")
    app.choose("Shade the map by", "Backup")
    shoot(app, "tutorial-cover")


def close_a_school(app: App) -> None:
    app.open()
    app.press("Try a question")
    app.page.get_by_role("menuitem", name="Which school should close?").click()
    app.see("Who goes where?")
    app.press("Run")
    app.wait_for_the_end()
    shoot(app, "tutorial-zones")
    app.press("Edit by hand")
    app.choose("Give them to", "Newmarsh School")
    app.press("Lock them")
    app.click_at("map", 0.56, 0.66)
    app.see("Search around 1 lock")
    app.page.get_by_test_id("stMain").evaluate("page => page.scrollTo(0, 0)")
    shoot(app, "tutorial-redrawing")


if __name__ == "__main__":
    with server() as (address, _), chromium() as browser:
        app = App(laptop_page(browser), address)
        app.open()
        app.press("Run")
        app.wait_for_the_end()
        shoot(app, "explore")
        move_a_fire_station(app)
        add_a_station_from_a_log(App(laptop_page(browser), address))
        close_a_school(App(laptop_page(browser), address))
