"""`python -m scripts.pictures` takes the screenshots in docs/ again."""

from scripts.browser import chromium, laptop_page, server
from scripts.driver import App
from scripts.environment import PROJECT


def shoot(app: App, name: str) -> None:
    app.page.mouse.move(0, 0)
    app.page.wait_for_timeout(3000)
    app.page.screenshot(path=PROJECT / "docs" / f"{name}.png")


if __name__ == "__main__":
    with server() as (address, _), chromium() as browser:
        app = App(laptop_page(browser), address)
        app.open()
        app.press("Run")
        app.wait_for_the_end()
        shoot(app, "explore")
