"""`python -m scripts.pictures` takes the screenshots in docs/ again."""

from kbcl_core import load_sample
from scripts.browser import chromium, laptop_page, server
from scripts.driver import App
from scripts.environment import PROJECT


def shoot(app: App, name: str) -> None:
    app.page.mouse.move(0, 0)
    app.page.wait_for_timeout(3000)
    app.page.screenshot(path=PROJECT / "docs" / f"{name}.png")


def follow_the_tutorial(app: App) -> None:
    app.go_to("Data")
    app.load_sample("San Francisco, by road")
    app.press("Status")
    sites = load_sample("san-francisco-roads").sites
    for number in 3, 7, 14, 17:
        app.click_place("board", *sites.places[sites.ids.index(f"Store_{number}")])
        app.settle()
    shoot(app, "tutorial-data")
    app.go_to("Explore")
    app.fill("Sites to open", 6)
    app.fill("Most that may close", 0)
    app.page.locator("summary").filter(has_text="More aims").click()
    app.fill("Trips should be within", 4000)
    app.press("Run")
    app.see("The front is complete")
    shoot(app, "tutorial-explore")
    with app.page.expect_download() as download:
        app.press("Download the report")
    app.go_to("Scenarios")
    app.press("Two plans")
    shoot(app, "tutorial-difference")
    app.page.goto("about:blank")
    app.page.set_content(download.value.path().read_text("utf-8"))
    app.page.set_viewport_size({"width": 800, "height": 1050})
    shoot(app, "tutorial-report")


if __name__ == "__main__":
    with server() as (address, _), chromium() as browser:
        app = App(laptop_page(browser), address)
        app.open()
        app.press("Run")
        app.wait_for_the_end()
        shoot(app, "explore")
        follow_the_tutorial(app)
